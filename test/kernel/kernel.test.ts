import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PROJECT } from '../support/run.ts';
import { checkBothPaths } from './both-paths.ts';

const SEED = Number(process.env.SEED ?? 1);
const workload = (form: string, count: number) =>
  execFileSync('python3', [join(PROJECT, 'bench/workload.py'), form, `${count}`], { maxBuffer: 1e8 });

describe('the kernel takes nearly all of', () => {
  // The painter leaves records of several lines, and the first of each logger, level and set of keys.
  test.each(['text', 'varied-text', 'json', 'varied-json'])('%s', async (form) => {
    const { scanned, painted, gathered } = await checkBothPaths(workload(form, 20_000), Array(20).fill(256 * 1024));
    expect(Math.min(scanned, gathered)).toBeGreaterThan(0.95);
    expect(painted).toBeGreaterThan(0.9);
  });

  test('lines that end in CRLF', async () => {
    const { scanned, painted } = await checkBothPaths(
      Buffer.from(`${workload('text', 10_000)}`.replaceAll('\n', '\r\n')),
    );
    expect(Math.min(scanned, painted)).toBeGreaterThan(0.9);
  });

  test('an access log', async () => {
    const line = (index: number) =>
      `10.0.${index % 7}.${index % 251} - - [01/Mar/2026:12:00:${10 + (index % 50)} +0000] "GET /a/${index} HTTP/1.1" ${index % 9 ? 200 : 503} ${index} "-" "curl"\n`;
    const { scanned, painted } = await checkBothPaths(
      Buffer.from(Array.from({ length: 5000 }, (_, index) => line(index)).join('')),
    );
    expect(Math.min(scanned, painted)).toBeGreaterThan(0.9);
  });

  test('a log that is read by --format', async () => {
    const formats = ['%(asctime)s - %(name)s - %(levelname)s - %(message)s'];
    expect((await checkBothPaths(workload('text', 10_000), [], { formats })).scanned).toBeGreaterThan(0.9);
  });
});

test('its tables may fill up', async () => {
  const word = (index: number) => index.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]);
  const line = (index: number) =>
    `{"level":30,"name":"a.${word(index >> 5)}","${word(index % 60)}":1,"${word(index >> 6)}_":2,"msg":"${word(index)} ${index}"}\n`;
  const steady = (index: number) => `{"level":30,"msg":"${word(index)} ${index}"}\n`;
  const text = Array.from({ length: 40_000 }, (_, index) => (index % 2 ? line(index) : steady(index))).join('');
  expect((await checkBothPaths(Buffer.from(text), [100_000])).painted).toBeGreaterThan(0.4);
});

test('an empty object after the last value belongs to its own record', async () => {
  const ends = ['', ',"a":{}', ',"b":{}'];
  const text = Array.from({ length: 2000 }, (_, index) => `{"level":30,"msg":"up","n":${index}${ends[index % 3]}}\n`);
  expect((await checkBothPaths(Buffer.from(text.join('')))).painted).toBeGreaterThan(0.9);
});

const FORMATS = [
  'TIME - NAME - LEVEL - TEXT',
  'TIME LEVEL [PID] [ID] NAME: TEXT',
  '[TIME] [LEVEL] NAME TEXT',
  'TIME LEVEL TEXT',
  'LEVEL:NAME:TEXT',
  'NAME LEVEL TIME TEXT',
  'LEVEL TIME NAME views.py:PID | TEXT',
  'TIME\tLEVEL\tNAME\tTEXT',
  'web-1  | TIME LEVEL NAME: TEXT',
  '{"time":"TIME","level":"LEVEL","name":"NAME","msg":"TEXT"}',
  '{"level": "LEVEL", "ts": 177236MMSS.FFFPID, "log": {"logger": "NAME"}, "id": "ID", "message": "TEXT", "extra": VALUE}',
  '{"level":PID0,"time":177236MMSSFFF,"note":"TEXT","exception":VALUE,"msg":VALUE}',
];
const TIMES = [
  '2026-03-01 HH:MM:SS,FFF',
  '2026-03-01THH:MM:SS.FFFFFF+02:00',
  '01/Mar/2026:HH:MM:SS +0100',
  '03/04/2026 HH:MM:SS',
  'HH:MM:SS',
  '177236MMSS.FFF',
];
const TEXTS = [
  'order PID paid',
  'GET /a/PID?b=c HTTP/1.1 FFF',
  'status=FFF after 0xID',
  'Zürich 10.0.0.PID is 東京',
  'say \\"ID\\" \\u00e9 twice',
  'ready',
  'shop.db: miss',
  '[db] slow',
  'ERROR:inner:failed',
  '2026-03-01 12:00:00 ERROR inner: failed',
  'PM shift over',
  'UTC is used',
  'caught: Traceback (most recent call last):',
  'see #012 and #FFF',
  '',
  ' indented',
  'PID left',
];
const VALUES = ['1.50', 'null', 'None', '"two words"', '""', '"ID"', '["a", 0PID]', '[]', '{"a":{"b":PID}}', '{}'];
const TRACEBACK = 'Traceback (most recent call last):\n  File "a.py", line 1, in f\n    if x:\nKeyError: 1';
const ODD_LINES = [
  '',
  '  more',
  TRACEBACK,
  TRACEBACK,
  TRACEBACK.replace('in f', 'in <module>'),
  'Traceback (most recent call last):',
  'plain print',
  '{"log":"x\\n"}',
];

const digits = (count: number, below: number) => fc.nat(below - 1).map((value) => `${value}`.padStart(count, '0'));
const line = fc.record({
  HH: fc.constantFrom('12', '12', '12', '12', '12', '19', '23'),
  MM: digits(2, 3),
  SS: digits(2, 60),
  FFF: digits(3, 1000),
  PID: digits(1, 6),
  ID: fc.nat().map((value) => `a${value.toString(16)}`),
  LEVEL: fc.constantFrom('INFO', 'ERROR', 'INFO', 'ERROR', 'Level 35'),
  NAME: fc.constantFrom('shop.db1', 'shop.db2', 'root'),
  TEXT: fc.constantFrom(...TEXTS),
  VALUE: fc.constantFrom(...VALUES),
  damage: fc.tuple(fc.nat(70), fc.constantFrom(...'09:;- .xZ\t\r\x1b"\\\x9b')),
  oddity: fc.nat(150),
});
const fill = (text: string, values: object) =>
  text
    .replace(/TEXT|VALUE/g, (name) => values[name])
    .replace(/HH|MM|SS|FFF|PID|ID|LEVEL|NAME/g, (name) => values[name]);

test.each(FORMATS)('it agrees with the general parser on damaged logs like %s', async (format) => {
  const cases = fc.sample(
    fc.record({
      time: fc.constantFrom(...TIMES),
      lines: fc.array(line, { minLength: 1200, maxLength: 1200 }),
      lineEnd: fc.constantFrom('\n', '\n', '\r\n'),
      chunkSizes: fc.array(fc.integer({ min: 1, max: 30_000 }), { minLength: 3 }),
      color: fc.constantFrom('always', 'always', 'never'),
    }),
    { seed: SEED + FORMATS.indexOf(format), numRuns: 3 },
  );
  let taken = 0;
  for (const { time, lines, lineEnd, chunkSizes, color } of cases) {
    const texts = lines.map((values, index) => {
      const isEarly = index < 200;
      const text = fill(format.replace('TIME', time), isEarly ? { ...values, TEXT: 'shop is open' } : values);
      const [at, byte] = values.damage;
      if (isEarly) return text;
      return index % 11 === 0 ? text.slice(0, at) + byte + text.slice(at + 1) : (ODD_LINES[values.oddity] ?? text);
    });
    const input = Buffer.from(`${texts.join('\n')}\n`.replaceAll('\n', lineEnd));
    const { scanned, painted } = await checkBothPaths(input, chunkSizes, {}, color);
    taken += scanned + painted;
  }
  // Lines behind a layer are the general parser's.
  expect(taken > 0.1).toBe(!format.startsWith('web-1'));
});

test.each([
  ['--jitless', `node --jitless`],
  ['a limit on virtual memory', `ulimit -v 2000000; node`],
])('under %s, the general parser does it all', (_, node) => {
  const input = workload('varied-json', 2000).subarray(0, -1);
  const run = (command: string, options: string) =>
    spawnSync('sh', ['-c', `${command} "$0" ${options}`, join(PROJECT, 'bin/logview.js')], { input, encoding: 'utf8' });
  for (const options of ['-o pretty --color always', '--split -l info', '--split 2>&1']) {
    const [general, usual] = [run(node, options), run('node', options)];
    // Node itself has a word to say about --jitless.
    const records = ({ stdout, stderr }) => [stdout, stderr].map((text) => text.replace(/^Warning: .*\n/, ''));
    expect([general.status, ...records(general)]).toEqual([0, ...records(usual)]);
  }
});
