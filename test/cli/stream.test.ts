import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { jsonLines, PYTHON, runLogview, runShell, scratch, startLogview, until } from '../support/run.ts';
import { openTerminal } from '../support/terminal.ts';

const LOG = `2026-03-01 12:00:00,123 INFO app: started
2026-03-01 12:00:01,000 DEBUG app.db: query ms=300
2026-03-01 12:00:02,000 WARNING apple: bruised
2026-03-01 12:00:03,000 ERROR app.db: failed
Traceback (most recent call last):
  File "db.py", line 3, in query
TimeoutError: no answer
2026-03-01 12:00:04,000 DEBUG urllib3.pool: connecting
`;

async function messages(...args: string[]) {
  const { stdout } = await runLogview(['-o', 'json', ...args], { input: LOG });
  return jsonLines(stdout).map((record) => record.message.split(' ')[0]);
}

describe('filters', () => {
  test.each([
    [
      ['-l', 'warn'],
      ['bruised', 'failed'],
    ],
    [
      ['-l', 'error,app.db=10'],
      ['query', 'failed'],
    ],
    [
      ['-x', 'app', '-l', 'app.db=ERROR'],
      ['bruised', 'failed', 'connecting'],
    ],
    [
      ['-L', 'app'],
      ['started', 'query', 'failed'],
    ],
    [
      ['-L', 'apple', '-L', 'urllib3'],
      ['bruised', 'connecting'],
    ],
    [['-g', 'no answer'], ['failed']],
    [['-g', 'No answer'], []],
    [['-q', 'started or ms>250', '-g', 'app.db'], ['query']],
    [
      ['--since', '2026-03-01T12:00:01', '--until', '2026-03-01 13:00:02+01:00'],
      ['query', 'bruised'],
    ],
  ])('%j', async (args, wanted) => expect(await messages(...args)).toEqual(wanted));

  test('late lines share the fate of their record', async () => {
    const { child, output, finished } = startLogview(['-g', 'wanted']);
    child.stdin.write('ERROR:a:wanted\n');
    await until(() => output().stdout !== '');
    child.stdin.end('  late\nERROR:a:other\n  its own\n');
    expect((await finished).stdout).toBe('ERROR:a:wanted\n  late\n');
  });
});

describe('forms', () => {
  test('a pipe gets the input itself, whatever the environment says', async () => {
    expect((await runLogview([], { input: LOG, env: { FORCE_COLOR: '1' } })).stdout).toBe(LOG);
  });

  test('pretty aligns the columns and indents the trace', async () => {
    expect((await runLogview(['-o', 'pretty', '-l', 'info'], { input: LOG })).stdout).toBe(
      `2026-03-01 12:00:00.123 INFO     app                    started
2026-03-01 12:00:02.000 WARNING  apple                  bruised
2026-03-01 12:00:03.000 ERROR    app.db                 failed
    Traceback (most recent call last):
      File "db.py", line 3, in query
    TimeoutError: no answer
`,
    );
  });

  test.each([
    [['--color', 'always'], { NO_COLOR: '1' }, true],
    [['-o', 'pretty'], { FORCE_COLOR: '1' }, true],
    [['-o', 'pretty'], { FORCE_COLOR: '1', NO_COLOR: '1' }, false],
    [['-o', 'pretty', '--color', 'never'], { FORCE_COLOR: '1' }, false],
  ])('%j with %j has colour: %s', async (args, env, hasColor) => {
    expect((await runLogview(args, { input: LOG, env })).stdout.includes('\x1b[')).toBe(hasColor);
  });

  test('times are shown in local time, or in UTC', async () => {
    const options = { input: LOG, env: { TZ: 'Asia/Tokyo' } };
    expect((await runLogview(['-o', 'pretty'], options)).stdout).toMatch(/^2026-03-01 12:00:00/);
    expect((await runLogview(['-o', 'pretty', '--utc'], options)).stdout).toMatch(/^2026-03-01 03:00:00/);
  });

  test('--tree prints counts that cover each subtree', async () => {
    expect((await runLogview(['--tree'], { input: LOG })).stdout).toBe(
      `root        5  1 warning  1 error
├─ app      3  1 error
│  └─ db    2  1 error
├─ apple    1  1 warning
└─ urllib3  1
   └─ pool  1
`,
    );
    const { stdout } = await runLogview(['--tree', '-o', 'json', '-L', 'apple'], { input: LOG });
    expect(jsonLines(stdout)).toEqual(
      ['root', 'apple'].map((logger) => ({ logger, records: 1, warnings: 1, errors: 0 })),
    );
  });

  test('a dumb terminal gets a stream, not the viewer', async () => {
    const terminal = openTerminal('echo INFO:app:hello | logview', { env: { TERM: 'dumb' } });
    expect(await terminal.exited()).toBe(0);
    expect(terminal.written()).toMatch(/^INFO +app +hello\r\n$/);
  });

  test('the demo is a stream too', async () => {
    const { stdout } = await runShell('logview --demo -o json | head -50');
    expect(jsonLines(stdout).filter((record) => record.levelno && record.logger && record.time)).toHaveLength(50);
  });
});

describe('the reader', () => {
  test('may go away', async () => {
    const { stdout, stderr } = await runShell('yes INFO:a:b | logview | head -1; echo ${PIPESTATUS[1]}');
    expect({ stdout, stderr }).toEqual({ stdout: 'INFO:a:b\n0\n', stderr: '' });
  });

  test('slows the input when it is slow', async () => {
    const { child, finished } = startLogview([]);
    child.stdout.pause();
    const chunk = 'INFO:a:b\n'.repeat(10_000);
    let accepted = 0;
    const feed = () => child.stdin.write(chunk, (error) => error || (++accepted < 300 ? feed() : child.stdin.end()));
    feed();
    await until(() => accepted > 5);
    await sleep(500);
    expect(accepted * chunk.length).toBeLessThan(10e6);
    child.stdout.resume();
    expect((await finished).stdoutBytes.length).toBe(300 * chunk.length);
  });

  test.skipIf(!existsSync('/dev/full'))('of one stream can be full while the other is served', async () => {
    const { stderr, status } = await runShell('logview --split >/dev/full', { input: 'INFO:a:b\nERROR:a:c\n' });
    expect(stderr.split('\n').sort()).toEqual([
      '',
      'ERROR:a:c',
      'logview: cannot write to stdout: no space left on device',
    ]);
    expect(status).toBe(1);
  });
});

describe('signals', () => {
  const PRODUCER = `import sys, time
try:
    print("INFO:app:running", flush=True)
    time.sleep(60)
except KeyboardInterrupt:
    time.sleep(0.3)
    print("INFO:app:goodbye", flush=True)
    time.sleep(float(sys.argv[1]))`;

  test.each([
    [0, '', 0],
    [60, '\x03', 130],
  ])("Ctrl-C lets the producer's last words through (it lingers %i s)", async (linger, secondKey, status) => {
    const producer = `${PYTHON} -c '${PRODUCER}' ${linger} 2>/dev/null`;
    const terminal = openTerminal(`trap : INT; (${producer}; sleep ${linger}) | logview -p; exit $?`);
    await terminal.waitFor('running');
    terminal.press('\x03');
    await terminal.waitFor('goodbye');
    terminal.press(secondKey);
    expect(await terminal.exited()).toBe(status);
  });

  test('a followed file that never appeared is a failure', async () => {
    const { child, output, finished } = startLogview(['-f', 'typo.log'], { cwd: scratch() });
    await until(() => output().stderr.includes('waiting'));
    child.kill('SIGTERM');
    expect(await finished).toMatchObject({ status: 1, stderr: expect.stringContaining('typo.log never appeared') });
  });

  test('SIGTERM writes what was received', async () => {
    const { child, output, finished } = startLogview([]);
    child.stdin.write('INFO:a:one\nINFO:a:unfinished');
    await until(() => output().stdout !== '');
    child.kill('SIGTERM');
    expect(await finished).toMatchObject({ stdout: 'INFO:a:one\nINFO:a:unfinished', status: 143 });
  });
});

test('a long read into a redirected stream shows progress, and erases it', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'big.log'), LOG.repeat(100_000));
  const terminal = openTerminal('logview big.log | (until [ -e go ]; do sleep 0.05; done; wc -c >size)', { cwd });
  await terminal.waitFor(/logview: reading \d+%/);
  writeFileSync(join(cwd, 'go'), '');
  expect(await terminal.exited()).toBe(0);
  expect(terminal.screen().trim()).toBe('');
  expect(Number(readFileSync(join(cwd, 'size'), 'utf8'))).toBe(LOG.length * 100_000);
});
