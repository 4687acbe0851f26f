// Short logs in which one line invites a wrong reading.
import { describe, expect, test } from 'vitest';
import { Sketch } from '../../../src/parse/infer/sketch.ts';
import { Witnesses } from '../../../src/parse/infer/witnesses.ts';
import { LayoutMatcher } from '../../../src/parse/layout/layout-matcher.ts';
import { LevelNames } from '../../../src/record/levels.ts';
import { lines, recordsOf } from '../scanning.ts';
import { agreeingRecordsOf } from './agreement.ts';

const T = '2026-03-01 12:00:00,123';
const GO = '2026/03/01 12:00:00';

/** Each line, with its record as `level|logger|message`. */
// biome-ignore format: a line and its reading read as a table
const LOGS: Record<string, Array<[line: string, reading: string]>> = {
  'an error that quotes a quieter record': [
    [`${T} ERROR runner: ${T} INFO child: loading`, `ERROR|runner|${T} INFO child: loading`],
    [`${T} CRITICAL runner: ERROR:child:failed`, 'CRITICAL|runner|ERROR:child:failed'],
    [`${T} ERROR runner: {"level":"info","msg":"no"}`, 'ERROR|runner|{"level":"info","msg":"no"}'],
    [`${T} ERROR runner: ${T} ERROR child: failed`, 'ERROR|child|failed'],
    [`${T} WARNING runner: ${T} INFO child: loading`, 'INFO|child|loading'],
  ],
  'a name with a space before the level': [
    ['root: INFO started', 'INFO|root|started'],
    ['My App: ERROR payment failed', 'ERROR|My App|payment failed'],
    ['shop.db: INFO done', 'INFO|shop.db|done'],
  ],
  'a name with a space after the level': [
    ['INFO:root:started', 'INFO|root|started'],
    ['ERROR:Order Service:payment failed', 'ERROR|Order Service|payment failed'],
  ],
  "a level's name beside levels that are numbers": [
    [`${T} 20 shop.db starting`, 'INFO|shop.db|starting'],
    [`${T} 40 shop.db payment failed`, 'ERROR|shop.db|payment failed'],
    [`${T} 20 shop.db Error: none found`, 'INFO|shop.db|Error: none found'],
    [`${T} 50 shop.db DEBUG mode is on`, 'CRITICAL|shop.db|DEBUG mode is on'],
  ],
  "slog among the lines of Go's log": [
    [`${GO} Starting server`, '||Starting server'],
    [`${GO} Listening on port 80`, '||Listening on port 80'],
    [`${GO} ERROR payment failed`, 'ERROR||payment failed'],
    [`${GO} Shutting down`, '||Shutting down'],
  ],
  'short messages before the level': [
    [`${T} Starting server on 0.0.0.0:8000 [INFO]`, 'INFO||Starting server on 0.0.0.0:8000'],
    [`${T} Payment failed [ERROR]`, 'ERROR||Payment failed'],
    [`${T} Shutting down [INFO]`, 'INFO||Shutting down'],
  ],
  'a short message between dashes': [[`${T} - Payment failed - ERROR`, 'ERROR||Payment failed']],
  'an empty message': [[`${T} - shop - INFO - `, 'INFO|shop|']],
  'one word before a location at the right margin': [
    ['[12/24/26 11:41:54] ERROR    bad                  app.py:3', 'ERROR||bad'],
    ['                    INFO     next                 app.py:7', 'INFO||next'],
  ],
  'a thread with spaces in its name': [
    [`${T} INFO [main] pool: closing 1`, 'INFO|pool|closing 1'],
    [`${T} INFO [main] pool: closing 2`, 'INFO|pool|closing 2'],
    [`${T} INFO [Async Worker 3] pool: closing 3`, 'INFO|pool|closing 3'],
  ],
  "Heroku's own lines": [
    ['Error R14 (Memory quota exceeded)', 'ERROR||Error R14 (Memory quota exceeded)'],
    ['State changed from up to crashed', 'ERROR||State changed from up to crashed'],
    ['State changed from crashed to starting', '||State changed from crashed to starting'],
  ],
  "Lambda's and Rails' own lines": [
    [`[ERROR]\t${T}\tfailed`, 'ERROR||failed'],
    ['END RequestId: 8f50', 'INFO||END RequestId: 8f50'],
    ['Completed 500 Internal Server Error in 12ms', 'ERROR||Completed 500 Internal Server Error in 12ms'],
  ],
  "a level's name as a key": [['12:00:02 Done. PASS=1 WARN=0 ERROR=1', '||Done. PASS=1 WARN=0 ERROR=1']],
  'an unknown level in title case': [
    [`${T} 0 [Note] Loaded`, 'Note||Loaded'],
    [`${T} 12 [Warning] Aborted connection`, 'WARNING||Aborted connection'],
  ],
  'the code of an error': [['error[E0425]: cannot find y', 'ERROR||cannot find y']],
  'a level of one letter and no time': [
    ['I (312) cpu_start: Starting', 'INFO|cpu_start|Starting'],
    ['W (1312) wifi: beacon timeout', 'WARNING|wifi|beacon timeout'],
    ['E (2312) mqtt_client: No transport', 'ERROR|mqtt_client|No transport'],
  ],
  'a level in a log of bare lines': [
    ['started 1', '||started 1'],
    ['started 2', '||started 2'],
    ['Warning: slow', 'WARNING||Warning: slow'],
    ['started 3', '||started 3'],
    ['Error loading session x', 'ERROR||Error loading session x'],
    ['started 4', '||started 4'],
    ['WARNING: disk full', 'WARNING||disk full'],
    ['started 5', '||started 5'],
    ['started 6', '||started 6'],
  ],
};

describe.each([1, 60])('written %i times', (count) => {
  test.each(Object.entries(LOGS))('%s', (_, log) => {
    const records = agreeingRecordsOf(lines(...log.map(([line]) => line)).repeat(count));
    const readings = records.map(({ level, logger, message }) => [level, logger, message].join('|'));
    expect(readings).toEqual(Array.from({ length: count }, () => log.map(([, reading]) => reading)).flat());
  });
});

test('among bare lines, an error keeps its indented lines and its traceback', () => {
  const traceback = ['Traceback (most recent call last):', '  File "a.py", line 1, in f', 'KeyError: 1'];
  const records = recordsOf(lines('one', 'two', 'three', 'ERROR: failed', '  badly', ...traceback, 'four'));
  expect(records.slice(3)).toMatchObject([
    { levelno: 40, message: 'failed\n  badly', exception: traceback.join('\n') },
    { message: 'four' },
  ]);
});

test('a long message below a first line with a header stays whole', () => {
  expect(recordsOf(lines('ERROR: failed', ...Array(10).fill('some more')))).toHaveLength(1);
});

test.each([
  ['git log', ['commit 92a2672', 'Date:   Sun Mar 1 12:00:00 2026 +0100', '    Mend it']],
  ['ls -l', ['drwxr-xr-x   3 root root  4096 Jun 24  2025 GConf', '-rw-r--r--   1 root root   220 Dec 20 11:41 a']],
  ["Celery's banner", ['Linux-6.1-x86_64-with-glibc2.36 2026-03-01 12:00:00']],
])('%s is shown as it is', (_, texts) => {
  expect(recordsOf(lines(...texts))).toMatchObject(texts.map((message) => ({ message, logger: null, time: null })));
});

test.each([5, 18])("a compiler's column %i is no process and no time", (column) => {
  const [{ time, fields }] = recordsOf(lines(`a.c:4:${column}: error: 'y' undeclared`));
  expect({ time, fields }).toEqual({ time: null, fields: { filename: 'a.c', lineno: 4, column } });
});

test.each(['NAME LEVEL TEXT', 'LEVEL NAME TEXT', `${T} - TEXT - LEVEL`, `${T} TEXT [LEVEL]`])(
  'under %s, tracebacks and the further lines of a message start no record',
  (format) => {
    const frames = ['load', 'parse', 'check', 'store'].flatMap((name) => [
      `  File "a.py", line 1, in ${name}`,
      `    ${name}()`,
    ]);
    const below = [
      'Traceback (most recent call last):',
      ...frames,
      'ValueError: bad card',
      'second line',
      'WHERE id = 4',
    ];
    const records = ['charge failed', 'giving up', 'INFO file is missing', 'connection lost', 'no more rows'];
    const head = (text: string, at: number) =>
      format
        .replace('NAME', `shop.db${at}`)
        .replace('LEVEL', at % 2 ? 'CRITICAL' : 'ERROR')
        .replace('TEXT', text);
    expect(recordsOf(lines(...records.flatMap((text, at) => [head(text, at), ...below])))).toMatchObject(
      records.map((message, at) => ({ message, levelno: at % 2 ? 50 : 40, exception: below.join('\n') })),
    );
  },
);

test('lines of one wording may have different shapes, however many witnesses there are', () => {
  const word = (index: number) => index.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]);
  const matcher = new LayoutMatcher(new LevelNames(), []);
  const witnesses = new Witnesses();
  const add = (text: string) => witnesses.add(new Sketch(matcher, Buffer.from(text), 0, text.length));
  for (let index = 0; index < 30; index++) for (const gap of [' ', '']) add(`a:${gap}INFO ${word(index)}`);
  for (let index = 0; index < 600; index++)
    add(`${[...index.toString(2)].map((bit) => (bit === '1' ? '1 ' : 'a ')).join('')}INFO`);
  expect(witnesses.size).toBe(160);
});
