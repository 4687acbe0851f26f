import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { LOGVIEW, runShell, scratch, startLogview, startProcess, until } from '../support/run.ts';
import { openTerminal } from '../support/terminal.ts';

const records = (from, to) =>
  Array.from({ length: to - from }, (_, n) => `${n % 2 ? 'ERROR' : 'INFO'}:app:record ${from + n}\n`).join('');

function folderWithLog() {
  const cwd = scratch();
  const log = records(0, 100_000);
  writeFileSync(join(cwd, 'in.log'), log);
  execFileSync('mkfifo', ['fifo'], { cwd });
  const read = (name) => (existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), 'utf8') : '');
  return { cwd, log, read };
}

describe('a pipe that stays open after a signal', () => {
  async function signalled() {
    const run = startLogview([]);
    run.child.stdin.write(records(0, 1));
    await until(() => run.output().stdout);
    run.child.kill('SIGTERM');
    // Twice, so that the signal has surely been seen.
    for (const number of [1, 2]) {
      await sleep(100);
      run.child.stdin.write(records(number, number + 1));
      await until(() => run.output().stdout.includes(`record ${number}`));
    }
    return run;
  }
  const stderr = 'logview: the rest of stdin was left unread: its writer had not finished\n';

  test('is left after a while, and that is said', async () => {
    expect(await (await signalled()).finished).toMatchObject({ stderr, status: 143 });
  });

  test('is left at a second signal', async () => {
    const { child, finished } = await signalled();
    child.kill('SIGHUP');
    const { status, signal, ...output } = await finished;
    expect([output.stderr, status ?? signal]).toEqual([stderr, expect.toBeOneOf([129, 'SIGHUP'])]);
  });
});

describe('logview stops, with 0, once no destination has a reader', () => {
  const config = `{version: 1, root: {handlers: [out]}, handlers: {
    out: {class: logging.StreamHandler, stream: 'ext://sys.stdout'}, unused: {class: logging.FileHandler, filename: f}}}`;

  test.each([
    `--split 2> >(head -1 >/dev/null)`,
    `--route 'record -> stdout'`,
    '--config logging.yaml',
    '--tee >(head -1 >/dev/null)',
  ])('%s', async (flags) => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'logging.yaml'), config);
    const script = `yes $'ERROR:app:record\\nINFO:app:record' | logview ${flags} | head -1 >/dev/null; exit \${PIPESTATUS[1]}`;
    expect(await runShell(script, { cwd })).toMatchObject({ stderr: '', status: 0 });
  });
});

test.each(['--split 2> >(head -1 >/dev/null)', '--tee >(head -1 >/dev/null)'])(
  'stdout is whole when the reader of `%s` leaves',
  async (flags) => {
    const { cwd } = folderWithLog();
    const { stdout, stderr, status } = await runShell(`logview in.log ${flags}`, { cwd });
    expect([stdout.match(/^INFO/gm).length, stderr, status]).toEqual([50_000, '', 0]);
  },
);

describe('a destination that takes nothing', () => {
  const givenUp = (name) =>
    new RegExp(
      `^logview: waiting for ${name}, whose reader takes nothing.*\n.*lack the rest\nlogview: gave up .* ${name}: .*\n$`,
    );

  test('is named, and gets everything when its reader comes', async () => {
    const { cwd, log } = folderWithLog();
    const { output, finished } = startLogview(['in.log', '--tee', 'fifo'], { cwd });
    await until(() => output().stderr);
    const late = await runShell('cat fifo', { cwd });
    const { stdout, stderr, status } = await finished;
    expect([late.stdout === log, stdout === log, status]).toEqual([true, true, 0]);
    expect(stderr).toMatch(/^logview: waiting for a program to read from fifo: start one, or stop logview\n/);
  });

  test('is named again when its reader comes and then stalls', async () => {
    const { cwd } = folderWithLog();
    const { output } = startLogview(['in.log', '--tee', 'fifo'], { cwd });
    await until(() => output().stderr);
    startProcess('bash', ['-c', 'exec sleep 100 <fifo'], { cwd });
    await until(() => output().stderr.includes('whose reader'));
    expect(output().stderr).toMatch(/^logview: waiting for a program .*\nlogview: waiting for fifo, whose .*\n$/);
  });

  test('stays named in the viewer for as long as the wait lasts', async () => {
    const { cwd, log } = folderWithLog();
    const terminal = openTerminal('logview in.log --tee fifo', { cwd });
    await terminal.waitFor('waiting for a program');
    // Longer than a passing note is shown.
    await sleep(7000);
    expect(terminal.screen()).toContain('waiting for a program');
    const reader = startProcess('cat', ['fifo'], { cwd });
    await until(() => reader.output().stdoutBytes.length === log.length);
    await terminal.waitForGone('waiting for');
  });

  test('is given up after a signal, when it is a stalled FIFO', async () => {
    const { cwd } = folderWithLog();
    startProcess('bash', ['-c', 'exec sleep 100 <fifo'], { cwd });
    const { child, output, finished } = startLogview(['in.log', '--tee', 'fifo'], { cwd });
    await until(() => output().stderr);
    child.kill('SIGTERM');
    const { stderr, status } = await finished;
    expect(stderr).toMatch(givenUp('fifo'));
    expect(status).toBe(143);
  });

  test('is given up after a signal, when it is stdout', async () => {
    const { cwd } = folderWithLog();
    startProcess('bash', ['-c', 'exec sleep 100 <fifo'], { cwd });
    const script = `exec "${process.execPath}" "${LOGVIEW}" in.log --tee kept >fifo`;
    const { child, output, finished } = startProcess('bash', ['-c', script], { cwd });
    await until(() => output().stderr);
    child.kill('SIGTERM');
    const { stderr, signal } = await finished;
    expect(stderr).toMatch(givenUp('stdout'));
    expect(signal).toBe('SIGTERM');
  });
});

test.each([
  'logs',
  "'logs/*.log' -f",
  'in.log $(seq -f "--tee out%g" 100)',
  'logs/?.log logs/1?.log $(seq -f "--tee out%g" 30)',
])('more files than `ulimit -n` allows are refused before any output: %s', async (args) => {
  const { cwd } = folderWithLog();
  const script = `mkdir logs; for n in {1..100}; do echo INFO:app:$n >logs/$n.log; done; ulimit -n 64; logview ${args}`;
  const stderr = expect.stringMatching(/^logview: \d+ files .*`ulimit -n`.*\n$/);
  expect(await runShell(script, { cwd })).toMatchObject({ stdout: '', stderr, status: 2 });
});

// A limit on the size of files acts as a full disk does, and can be lifted from outside.
test.skipIf(spawnSync('prlimit', ['--version']).error).each([
  ['--tee', 'kept'],
  ['--config', 'logging.yaml'],
])('after a full disk clears, %s starts a new line and counts what was lost', async (...flags) => {
  const { cwd, read } = folderWithLog();
  writeFileSync(
    join(cwd, 'logging.yaml'),
    `{version: 1, root: {level: INFO, handlers: [h]}, formatters: {f: {format: '%(levelname)s:%(name)s:%(message)s'}},
      handlers: {h: {class: logging.FileHandler, filename: kept, formatter: f}}}`,
  );
  const args = ['--fsize=1000:unlimited', process.execPath, LOGVIEW, ...flags];
  const { child, output, finished } = startProcess('prlimit', args, { cwd });
  child.stdin.write(records(0, 100));
  await until(() => output().stderr);
  execFileSync('prlimit', ['--fsize=unlimited', '--pid', String(child.pid)]);
  child.stdin.end(records(100, 200));
  const { stderr, status } = await finished;

  const [before, after] = [read('kept').slice(0, 1000), read('kept').slice(1000)];
  expect([before, after[0], before.at(-1) === '\n']).toEqual([records(0, 100).slice(0, 1000), '\n', false]);
  expect(records(0, 200).endsWith(after)).toBe(true);
  const lost = 200 - (before.match(/\n/g).length + after.match(/record/g).length);
  expect([stderr.split('\n').slice(1), status]).toEqual([
    [`logview: kept can be written again: ${lost} records were lost meanwhile`, ''],
    1,
  ]);
});

test('after bg the viewer routes on without the terminal, and fg brings it back', async () => {
  const { cwd, read } = folderWithLog();
  const producer = 'echo ERROR:app:one; read <fifo; echo ERROR:app:two';
  const script = `set -m; (${producer}) | logview --tee kept; bg; echo >fifo; read line; echo "shell got $line"; read; fg`;
  const terminal = openTerminal(script, { cwd });
  await terminal.waitFor(/^ 1\/1/m);
  terminal.press('\x1a');
  await until(() => read('kept').includes('two'));
  terminal.press('q\r');
  await terminal.waitFor('shell got q');
  terminal.press('\r');
  await terminal.waitFor(/^ 2\/2/m);
  terminal.press('q');
  expect(await terminal.exited()).toBe(0);
});

test('SIGUSR1 also reaches a command that handles it', async () => {
  const command = ['bash', '-c', 'trap "echo got it; exit" USR1; echo ready; while :; do sleep 0.1; done'];
  const { child, output, finished } = startLogview(['--tee', 'kept', '--', ...command], { cwd: scratch() });
  await until(() => output().stdout);
  child.kill('SIGUSR1');
  expect(await finished).toMatchObject({ stdout: 'ready\ngot it\n', status: 0 });
});

test.skipIf(spawnSync('prlimit', ['--version']).error)(
  'a redirected stream of a split outlives a full disk',
  async () => {
    const { cwd, read } = folderWithLog();
    const script = `exec prlimit --fsize=300:unlimited "${process.execPath}" "${LOGVIEW}" --split >out`;
    const { child, output, finished } = startProcess('bash', ['-c', script], { cwd });
    for (const part of [records(0, 100), records(100, 200)]) {
      child.stdin.write(part);
      await until(
        () => output().stderr.includes('cannot write to stdout') && output().stderr.includes(part.slice(-20)),
      );
    }
    execFileSync('prlimit', ['--fsize=unlimited', '--pid', String(child.pid)]);
    child.stdin.end(records(200, 300));
    const { stderr, status } = await finished;
    const low = records(0, 300).replace(/^ERROR.*\n/gm, '');
    const [before, after] = [read('out').slice(0, 300), read('out').slice(300)];
    expect([low.startsWith(before), after[0], low.endsWith(after), status]).toEqual([true, '\n', true, 1]);
    const lost = 150 - (before.match(/\n/g).length + after.match(/record/g).length);
    expect(stderr).toContain(`logview: ${lost} lines were lost on the way to stdout\n`);
  },
);

describe('a file that is left half-way ends after a whole record, and that is said', () => {
  const traced = Array.from({ length: 60_000 }, (_, n) => `ERROR:app:record ${n}\n  detail ${'.'.repeat(n % 70)}\n`);

  function expectWholeRecords(text) {
    const count = text.match(/^ERROR/gm).length;
    expect([count < traced.length, text === traced.slice(0, count).join('')]).toEqual([true, true]);
  }

  test.each(['in.log', 'in.log.gz', '<in.log', '-f in.log -o pretty'])('logview %s', async (input) => {
    const { cwd, read } = folderWithLog();
    writeFileSync(join(cwd, 'in.log'), traced.join(''));
    writeFileSync(join(cwd, 'in.log.gz'), gzipSync(traced.join('')));
    const script = `exec "${process.execPath}" "${LOGVIEW}" ${input} --tee kept`;
    const { child, output, finished } = startProcess('bash', ['-c', script], { cwd });
    child.stdout.pause();
    await until(() => read('kept'));
    child.kill('SIGTERM');
    await until(() => output().stderr.includes('the destinations lack the rest'));
    child.stdout.resume();
    await finished;
    expectWholeRecords(read('kept'));
  });

  test('q in the viewer', async () => {
    const { cwd, read } = folderWithLog();
    writeFileSync(join(cwd, 'in.log'), traced.join(''));
    const terminal = openTerminal('logview in.log --tee kept --tee fifo', { cwd });
    await terminal.waitFor('waiting for a program');
    terminal.press('q');
    await terminal.exited();
    expect(terminal.screen()).toContain('the destinations lack the rest');
    expectWholeRecords(read('kept'));
  });
});
