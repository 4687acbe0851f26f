import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fixture, jsonLines, runLogview, scratch, startLogview, until } from '../support/run.ts';

const onDeploy = (args: string[], env?: NodeJS.ProcessEnv) =>
  runLogview([...args, 'deploy.log'], { cwd: fixture('examples'), env });
const rowsOf = async (...args: string[]) => jsonLines((await onDeploy(['-o', 'json', ...args])).stdout);

describe('--patterns', () => {
  test('says where each pattern began and ended', async () => {
    expect((await rowsOf('--patterns', '-l', 'error'))[0]).toEqual({
      pattern: 'deadlock on order <*>',
      count: 5,
      level: 'ERROR',
      levelno: 40,
      logger: 'shop.db',
      first: { time: expect.stringContaining('2026-03-20T10:02:30'), source: 'deploy.log', line: 33 },
      last: { time: expect.stringContaining('2026-03-20T10:18:30'), source: 'deploy.log', line: 67 },
      example: expect.stringMatching(/^deadlock on order \d+$/),
    });
  });

  test('muting a pattern hides exactly the records that it counted', async () => {
    const patterns = await rowsOf('--patterns');
    for (const { pattern } of patterns.slice(1, 5)) {
      expect(await rowsOf('--patterns', '--mute', pattern)).toEqual(patterns.filter((row) => row.pattern !== pattern));
    }
  });

  test('--new-since says so when there is no past to compare with', async () => {
    const { stderr } = await onDeploy(['--patterns', '--new-since', '2026-03-19']);
    expect(stderr).toContain('no record is from before 2026-03-19 00:00:00.000, so every pattern is new');
  });

  test('prints what it has when live input is interrupted', async () => {
    const { child, finished, output } = startLogview(['--patterns', '-o', 'json', '--route', '* -> stderr']);
    child.stdin.write('INFO:app:tick 1\nINFO:app:tick 2\n');
    await until(() => output().stderr.includes('tick 2'));
    child.kill('SIGINT');
    child.stdin.end();
    expect(jsonLines((await finished).stdout)).toMatchObject([{ pattern: 'tick <*>', count: 2 }]);
  });

  test('text from the log cannot reach the terminal as a control', async () => {
    const input = `${JSON.stringify({ msg: 'bell \x07 here', k: '\x1b]0;x\x07' })}\n`;
    for (const args of [['--patterns'], ['--top', 'k']])
      expect((await runLogview(args, { input })).stdout).toMatch(/^[^\x00-\x09\x0b-\x1f]+$/);
  });
});

describe('--top and --stats', () => {
  test('give the statistics of each value', async () => {
    const input = [
      ['/a', 10],
      ['/b', 7],
      ['/a', 30],
      ['/a', 'none'],
    ]
      .map(([path, ms]) => `${JSON.stringify({ msg: 'done', path, ms })}\n`)
      .join('');
    const { stdout, stderr } = await runLogview(['--top', 'path', '--stats', 'ms', '-o', 'json'], { input });
    expect(jsonLines(stdout)).toEqual([
      { value: '/a', count: 3, measured: 2, min: 10, median: 20, p95: 30, max: 30, mean: 20 },
      { value: '/b', count: 1, measured: 1, min: 7, median: 7, p95: 7, max: 7, mean: 7 },
    ]);
    expect(stderr).toContain('left out: 1');
  });

  test('endpoint is the path without its query and its ids', async () => {
    const paths = ['/v2/orders/17?page=2', '/v2/orders/3f2a9c1e-77aa-4c1b', '/v2/feed?a=/1', '/v2/orders/9'];
    const input = paths.map((path) => `INFO:     127.0.0.1:5 - "GET ${path} HTTP/1.1" 200 OK\n`).join('');
    expect(jsonLines((await runLogview(['--top', 'endpoint', '-o', 'json'], { input })).stdout)).toEqual([
      { value: '/v2/orders/*', count: 3 },
      { value: '/v2/feed', count: 1 },
    ]);
    expect(jsonLines((await runLogview(['-q', 'endpoint=/v2/orders/*', '-o', 'json'], { input })).stdout)).toHaveLength(
      3,
    );
  });

  test.each([[['--top', 'stauts']], [['--top', 'logger', '--stats', 'stauts']], [['-q', 'stauts=500']]])(
    'a field that no record has is named with the nearest: %j',
    async (args) => {
      const { stderr } = await onDeploy(args);
      expect(stderr).toMatch(/^logview: no record has the field "stauts": the nearest are status, .*\n$/);
    },
  );
});

test('a unit in a query is converted, or else said to be of no use', async () => {
  const input = 'INFO:app:a ms=1500 took=1m30s wait=9\nINFO:app:b ms=20 took=900ms wait=9\n';
  for (const query of ['ms>1s', 'took>60s', 'took>=1m30s'])
    expect((await runLogview(['-q', query], { input })).stdout).toBe(`${input.split('\n')[0]}\n`);
  expect(await runLogview(['-q', 'wait>1s'], { input })).toMatchObject({
    stdout: '',
    stderr: expect.stringContaining('no value of "wait" has a unit'),
  });
});

test('a quoted value is text, so that a version is not a number', async () => {
  const input = '{"msg":"a","version":"1.10"}\n{"msg":"b","version":"1.1"}\n';
  expect((await runLogview(['-q', 'version="1.10"', '-o', '%(message)s'], { input })).stdout).toBe('a\n');
});

describe('times', () => {
  const countOf = async (query: string, ...args: string[]) =>
    jsonLines((await onDeploy(['-o', 'json', '-q', `status>0 ${query}`, ...args], { TZ: 'Asia/Tokyo' })).stdout).length;

  test.each([
    ['time>="2026-03-20 10:00"', 20],
    ['time>=2026-03-20 10:05', 15],
    ['time>=10:00 time<10:05', 5],
    ['time=10:07', 1],
    ['time<2026-03-20T00:45Z', 5],
    ['time>=2026-03', 40],
    ['time>10m', 0],
  ])('%s is compared as a time', async (query, count) => expect(await countOf(query)).toBe(count));

  test('under --utc, a time in a query is UTC', async () => expect(await countOf('time>=01:10', '--utc')).toBe(10));

  test('a field that is called time is still a field', async () => {
    const input = 'INFO:app:ping time=0.5\nINFO:app:ping time=35s\n';
    expect((await runLogview(['-q', 'time<1'], { input })).stdout).toBe('INFO:app:ping time=0.5\n');
    expect((await runLogview(['-q', 'time=35s'], { input })).stdout).toBe('INFO:app:ping time=35s\n');
  });

  test('a range that excludes every record is told with the span of the log', async () => {
    expect(await onDeploy(['--since', '2026-03-21'])).toMatchObject({
      stdout: '',
      status: 0,
      stderr: expect.stringMatching(
        /--since excludes every record.* covers 2026-03-20 09:40:00.000 to 2026-03-20 10:19:10/,
      ),
    });
    expect((await onDeploy(['--since', '2026-03-20', '-g', 'absent'])).stderr).toBe('');
  });

  test('clock times across midnight get advice', async () => {
    expect((await onDeploy(['-q', 'time>=23:55 time<00:05'])).stderr).toContain('join the two with or');
  });

  test('--timezone puts a merge in order, and leaves a stated zone alone', async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'york.log'), '2026-03-08 01:30:00 INFO winter\n2026-03-08 03:30:00 INFO summer\n');
    writeFileSync(join(cwd, 'delhi.log'), '2026-03-08 12:30:00 INFO between\n');
    writeFileSync(join(cwd, 'stated.log'), '{"time":"2026-03-08T08:00:00Z","msg":"stated"}\n');
    const zones = ['--timezone', './york.log=America/New_York', '--timezone', '+05:30'];
    const { stdout } = await runLogview(['-o', 'json', ...zones, 'stated.log', 'york.log', 'delhi.log'], { cwd });
    expect(jsonLines(stdout).map(({ time, message }) => `${time.slice(11, 16)} ${message}`)).toEqual([
      '06:30 winter',
      '07:00 between',
      '07:30 summer',
      '08:00 stated',
    ]);
  });
});

test('-B overrides its side of -C, and pretty output marks the gaps', async () => {
  const input = [...'abXcdeXf'].map((letter) => `INFO:app:${letter}\n`).join('');
  const { stdout } = await runLogview(['-g', 'X', '-C', '1', '-B', '0', '-o', 'pretty'], { input });
  expect(
    stdout
      .trimEnd()
      .split('\n')
      .map((line) => line.split(' ').at(-1)),
  ).toEqual(['X', 'c', '--', 'X', 'f']);
});

test.each([
  [['--patterns', '--top', 'a'], '--patterns and --top print different things'],
  [['--new-since', '10:00'], 'add --patterns'],
  [['--patterns', '--new-since', 'lunch'], 'cannot read "lunch" as a time'],
  [['--stats', 'ms', '-C', '2'], '--stats prints counts'],
  [['-q', 'time>=yesterday'], '"yesterday" is not a time'],
  [['--timezone', 'Mars/Olympus'], 'does not know the zone'],
  [['--timezone', 'BST'], 'does not know the zone'],
  [['--timezone', 'other.log=UTC'], 'not among the files'],
])('%j is refused in one line', async (args, message) => {
  const { status, stderr } = await onDeploy(args);
  expect([status, stderr.split('\n').length]).toEqual([2, 2]);
  expect(stderr).toContain(message);
});
