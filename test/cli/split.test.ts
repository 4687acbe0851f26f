import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fixture, PYTHON, runLogview, runShell, scratch, startLogview, until } from '../support/run.ts';
import { openTerminal } from '../support/terminal.ts';

const MIXED = 'INFO:a:one\nERROR:a:two\n  more\nDEBUG:b:three\nWARNING:b:four\n';

describe('--split', () => {
  test.each([
    ['--split', 30, '%(asctime)s - %(name)s - %(levelname)s - %(message)s'],
    ['--split', 30, '%(levelname)s:%(name)s:%(message)s'],
    ['--split-at error', 40, '[%(asctime)s] %(levelname)-8s [%(name)s:%(lineno)d] %(message)s'],
  ])('%s equals two CPython handlers divided at %i, for %s', async (flag, threshold, format) => {
    const cwd = scratch();
    const producer = `${PYTHON} ${fixture('programs/split_oracle.py')} low high ${threshold} '${format}'`;
    const { stdout, stderr, status } = await runShell(`${producer} | logview ${flag}`, { cwd });
    expect(stdout).toBe(readFileSync(join(cwd, 'low'), 'utf8'));
    expect(stderr).toBe(readFileSync(join(cwd, 'high'), 'utf8'));
    expect(stderr).toContain('Traceback');
    expect(status).toBe(0);
  });

  test.each(['2>&1 | cat', '>both 2>&1; cat both', '>>both 2>>both; cat both'])(
    'keeps the order with %s',
    async (to) => {
      const input = MIXED.repeat(20_000);
      expect((await runShell(`logview --split ${to}`, { input, cwd: scratch() })).stdout === input).toBe(true);
    },
  );

  test('changes no byte, valid or not', async () => {
    const low = Buffer.from('INFO:a:caf\xe9 \x00\x1b[31m\r\n', 'latin1');
    const high = Buffer.from('ERROR:a:\xff\xfe no newline', 'latin1');
    const { stdoutBytes, stderrBytes } = await runLogview(['--split'], { input: Buffer.concat([low, high]) });
    expect([stdoutBytes, stderrBytes]).toEqual([low, high]);
  });

  test('writes a record without waiting for the next, and sends late lines after it', async () => {
    const { child, output, finished } = startLogview(['--split']);
    child.stdin.write('ERROR:a:failed\n');
    await until(() => output().stderr === 'ERROR:a:failed\n');
    child.stdin.end('  late\nINFO:a:fine\n');
    expect(await finished).toMatchObject({ stdout: 'INFO:a:fine\n', stderr: 'ERROR:a:failed\n  late\n' });
  });

  test('does not hide a real crash behind a quiet record', async () => {
    const program = 'import logging; logging.basicConfig(level=10); logging.info("starting"); 1 / 0';
    const { stdout, stderr } = await runShell(`${PYTHON} -c '${program}' 2>&1 | logview --split`);
    expect(stdout).toBe('INFO:root:starting\n');
    expect(stderr).toMatch(/^Traceback.*ZeroDivisionError/s);
  });

  test('chooses the form for each stream', async () => {
    const cwd = scratch();
    const terminal = openTerminal(`printf '${MIXED}' | logview --split >low`, { cwd });
    expect(await terminal.exited()).toBe(0);
    expect(terminal.screen()).toMatch(/^ERROR +a +two\n {6}more\nWARNING +b +four/);
    expect(readFileSync(join(cwd, 'low'), 'utf8')).toBe('INFO:a:one\nDEBUG:b:three\n');
  });
});
