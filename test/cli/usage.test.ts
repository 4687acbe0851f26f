import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { OPTIONS } from '../../src/cli/option-table.ts';
import { PROJECT, runLogview, runProcess, runShell } from '../support/run.ts';
import { openTerminal } from '../support/terminal.ts';

const lacks = (command: string) => spawnSync(command, ['--version']).error !== undefined;

test.each([
  [['--levle', 'info'], 'unknown option --levle: did you mean --level?'],
  [['--colour=never'], 'did you mean --color?'],
  [['-Z'], 'unknown option -Z: see logview --help'],
  [['--split=yes'], '--split takes no value'],
  [['-l'], '--level needs a value'],
  [['-l', 'warnign'], 'unknown level "warnign": did you mean WARNING?'],
  [['-l', 'app.db'], '--level app.db=DEBUG'],
  [['--color', 'red'], 'use auto, always or never'],
  [['--listen', 'app.log'], 'put a file before --listen'],
  [['-o', 'out.log'], '--tee FILE'],
  [['--tree', '--split'], 'use one of them'],
  [['--attach'], '-- python app.py'],
  [['--check'], '--config FILE'],
  [['--'], 'name the command'],
  [['-q', '(a or'], 'a term is missing'],
  [['-n', 'many'], 'whole number'],
  [['--since', 'noon'], '14:30'],
  [['--since', '1h', '--until', '2h'], 'swap them'],
  [['--keep', 'lots'], '2GiB'],
  [['--key', 'colour=x'], 'time, level, logger or message'],
  [['--define-level', 'AUDIT'], 'NAME=N'],
])('%j is refused in one line', async (args, hint) => {
  const { stdout, stderr, status } = await runLogview(args, { input: 'INFO:a:b\n' });
  expect(stderr).toMatch(/^logview: .*\n$/);
  expect(stderr).toContain(hint);
  expect({ stdout, status }).toEqual({ stdout: '', status: 2 });
});

test('with no input, short usage and status 2', async () => {
  const terminal = openTerminal('logview');
  expect(await terminal.exited()).toBe(2);
  expect(terminal.screen()).toContain('myapp 2>&1 | logview');
});

test('the help opens with examples, fits 80 columns, and has every option, as the manual page has', async () => {
  const { stdout } = await runLogview(['--help']);
  const manual = readFileSync(join(PROJECT, 'dist/logview.1'), 'utf8').replaceAll('\\-', '-');
  expect(stdout.split('\n')[2]).toBe('Examples:');
  expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
  for (const text of [stdout, manual]) expect(OPTIONS.filter(({ long }) => !text.includes(`--${long}`))).toEqual([]);
});

test('--version', async () => {
  const { version } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
  expect((await runLogview(['-V'])).stdout).toBe(`logview ${version}\n`);
});

describe('completions', () => {
  test('bash', async () => {
    const complete = (words: string) =>
      `COMP_WORDS=(logview ${words}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _logview; echo "\${COMPREPLY[@]}"`;
    const { stdout } = await runShell(
      `eval "$(logview --completions bash)"; ${complete('--spl')}; ${complete('-l w')}`,
    );
    expect(stdout).toBe('--split --split-at\nwarning\n');
  });

  test.skipIf(lacks('fish'))('fish, where it is installed', async () => {
    const script = (await runLogview(['--completions', 'fish'])).stdout;
    const { stdout } = await runProcess('fish', ['--no-config', '-c', `${script}\ncomplete -C 'logview --theme d'`]);
    expect(stdout).toMatch(/^dark/);
  });

  test.skipIf(lacks('zsh'))('zsh, where it is installed', async () => {
    const terminal = openTerminal('export SCRIPT="$(logview --completions zsh)"; exec zsh -f');
    terminal.press('autoload compinit; compinit -D -u; eval "$SCRIPT"; echo $((40 + 2))ready\r');
    await terminal.waitFor('42ready');
    terminal.press('logview --the\tli\t');
    await terminal.waitFor('logview --theme light');
    expect(terminal.screen()).not.toContain('_arguments');
  });
});

test('a route to where logview itself listens is refused', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const url = `tcp://127.0.0.1:${server.address().port}`;
  const { stderr, status } = await runLogview(['--listen', url, `--route=-> ${url}`]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(url)]);
});
