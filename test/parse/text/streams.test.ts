import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LevelNames } from '../../../src/record/levels.ts';
import { check, seeds } from '../../fuzz/text.target.ts';
import { lines, recordsOf, scanAll } from '../scanning.ts';
import { agreeingRecordsOf } from './agreement.ts';

process.env.TZ = 'UTC';
const T = '2026-03-01 12:00:00,123';

describe.each([2, 200])('after %i earlier lines', (count) => {
  const lastOf = (earlier: string, line: string) =>
    agreeingRecordsOf(lines(earlier).repeat(count) + lines(line)).at(-1);

  test.each([
    [`${T} started`, `${T} ERROR shop.db: failed`],
    [`${T} started`, `${T} shop.db ERROR failed`],
    [`${T} - started`, `${T} - shop.db - ERROR - failed`],
    [`${T} - INFO - started`, `${T} - ERROR - shop.db - failed`],
    [`${T} INFO Started`, `${T} ERROR [shop.db] failed`],
    ['INFO:     Started', 'ERROR:shop.db:failed'],
    ['INFO:started', 'ERROR:shop.db:failed'],
    [`${T} INFO Started`, '   ERROR shop.db: failed'],
  ])('"%s" does not swallow "%s"', (loose, rich) => {
    expect(lastOf(loose, rich)).toMatchObject({ levelno: 40, logger: 'shop.db', message: 'failed' });
  });

  test.each([
    `worker ${T} ERROR failed`,
    `Scheduler ${T} ERROR: failed`,
    `Scheduler ERROR ${T} failed`,
    `worker | ${T} ERROR failed`,
    'worker 12:00:00 [ERROR] failed',
    '12:00:00 worker ERROR failed',
  ])('"%s" starts a record below another layout', (line) => {
    expect(lastOf(`${T} INFO shop.db: ready`, line)).toMatchObject({ levelno: 40, message: 'failed' });
  });

  test.each([`expires ${T}`, `after ${T} ERROR was set`, 'status ERROR since 12:00:00'])('"%s" does not', (line) => {
    expect(lastOf(`${T} INFO shop.db: ready`, line)).toMatchObject({ levelno: 20, message: `ready\n${line}` });
  });

  test('a word is a logger where dotted names have stood', () => {
    expect(lastOf(`${T} INFO shop.db ready`, `${T} INFO cache warmed up`)).toMatchObject({ logger: 'cache' });
  });

  test.each([' ', ' (756): '])('so is a capitalised word, before "%s"', (gap) => {
    const record = lastOf(`${T} INFO shop.db${gap}ready`, `${T} INFO Scheduler${gap}woke up`);
    expect(record).toMatchObject({ logger: 'Scheduler', message: 'woke up' });
  });

  test.each(['cache: miss', '[job] finished', '404 not found', '- item'])('"%s" stays a message', (message) => {
    expect(lastOf(`${T} INFO Started`, `${T} INFO ${message}`)).toMatchObject({ logger: null, message });
  });

  test.each(['tick 1', 'order 5 accepted', 'processing item 3: ok', 'record 7', '1200 rows read'])(
    '"%s" stays whole in a loop',
    (message) => {
      expect(lastOf(`${T} INFO ${message}`, `${T} INFO ${message}`)).toMatchObject({ logger: null, message });
    },
  );

  test('a message keeps its own indent, and only that', () => {
    expect(lastOf(`${T} - shop - INFO - List`, `${T} - shop - INFO -   - item`).message).toBe('  - item');
    expect(lastOf(`${T} - shop - INFO -   List`, `${T} - shop - INFO -   item`).message).toBe('item');
    expect(lastOf('CRITICAL: Stopped', 'INFO:     Started').message).toBe('Started');
  });

  test('an unknown level is kept, without a number', () => {
    expect(lastOf('INFO:shop:ready', 'AUDIT:shop:paid')).toMatchObject({
      level: 'AUDIT',
      levelno: null,
      logger: 'shop',
    });
    expect(lastOf(`${T} INFO Ready`, `${T} AUDIT Paid`)).toMatchObject({
      level: 'AUDIT',
      levelno: null,
      message: 'Paid',
    });
  });

  test('a day above 12 shows the order of later dates', () => {
    const record = lastOf('25/03/2026 12:00:00 INFO Ready', '01/04/2026 12:00:00 INFO Later');
    expect(record.time).toBe(Date.UTC(2026, 3, 1, 12) * 1000);
  });
});

test.each([
  [`${T} - shop - INFO - Done. (main.py:83)`, 'shop', 'Done.'],
  [`${T} - shop - INFO - {"a": 1} (main.py:83)`, 'shop', '{"a": 1}'],
  [`${T} INFO: Done. [in /srv/main.py:9]`, null, 'Done.'],
  [`${T} - shop - INFO - no\u00a0batch\u00a0375`, 'shop', 'no\u00a0batch\u00a0375'],
  [`${T} level=INFO logger=shop cache miss`, 'shop', 'cache miss'],
  [`${T} INFO shop.db.run(): ready`, 'shop.db', 'ready'],
  [`${T} INFO django.db (0.001) SELECT 1`, 'django.db', '(0.001) SELECT 1'],
  ['INFO:urllib3:Retrying (Retry(total=2)) after error: x', 'urllib3', 'Retrying (Retry(total=2)) after error: x'],
  ['Mar  1 12:00:00 web shop[12]: INFO:root:ready', 'root', 'ready'],
  ['Mar  1 12:00:00 web shop[12]: INFO ready as root', 'shop', 'ready as root'],
])('a first line: %s', (line, logger, message) => {
  expect(agreeingRecordsOf(lines(line))).toMatchObject([{ levelno: 20, logger, message }]);
});

test('--define-level gives a name its number', () => {
  const levelNames = new LevelNames([['AUDIT_2', 35]]);
  expect(agreeingRecordsOf(lines('AUDIT_2:shop:paid'), { levelNames })).toMatchObject([
    { level: 'AUDIT_2', levelno: 35 },
  ]);
});

test('a plain line after an access line is a record of its own', () => {
  expect(recordsOf(lines('::1 - - [01/Mar/2026:12:00:00 +0000] "GET / HTTP/1.1" 200 1', 'print'))).toHaveLength(2);
});

test('a location after a message of several lines becomes fields', () => {
  const records = recordsOf(lines(`${T} INFO one (a.py:1)`, `${T} INFO two`, 'lines (b.py:2)'));
  expect(records[1]).toMatchObject({ message: 'two\nlines', fields: { filename: 'b.py', lineno: 2 } });
});

test('a dash in Windows-1252 separates like one in UTF-8', () => {
  const input = Buffer.from(`${T} \x97 caf\xe9.db \x97 ERROR \x97 failed\n`, 'latin1');
  expect(agreeingRecordsOf(input)).toMatchObject([{ levelno: 40, logger: 'café.db', message: 'failed' }]);
});

describe('--format', () => {
  test.each([
    ['%(user)s did %(message)s as %(name)s (%(levelname)s)', 'Ann Lee did a thing as shop (ERROR)'],
    ['{levelname:>9}~{name:<6}~{user}~{message}', '    ERROR~shop  ~Ann Lee~a thing'],
    ['$user\\t${levelno}\\t$name\\t$message', 'Ann Lee\t40\tshop\ta thing'],
  ])('%s', (format, line) => {
    const expected = { levelno: 40, logger: 'shop', message: 'a thing', fields: { user: 'Ann Lee' } };
    expect(recordsOf(lines(line), { formats: [format] })).toMatchObject([expected]);
  });

  test('with --datefmt and milliseconds', () => {
    const options = { formats: ['%(asctime)s.%(msecs)d %(message)s'], dateFormats: ['%Y/%j %Hh%Mm%S'] };
    expect(recordsOf(lines('2026/060 12h30m05.7 hi'), options)).toMatchObject([{ time: '2026-03-01T12:30:05.007Z' }]);
  });

  test('one that matches no line is reported, and inference goes on', () => {
    const { parser, rows } = scanAll(lines('ERROR:shop:failed'), { formats: ['%(asctime)s %(message)s'] });
    expect(rows[0].record.levelno).toBe(40);
    expect(parser.complaints()).toEqual([expect.stringContaining('"%(asctime)s %(message)s" matched no line')]);
  });

  test.each([{ formats: ['no placeholder'] }, { formats: ['%(name)s %'] }, { dateFormats: ['%Q'] }])(
    '%o is refused',
    (options) => {
      expect(() => scanAll('', options)).toThrow(/placeholder|directive/);
    },
  );
});

test.each([
  ['separators', ' - '.repeat(300_000)],
  ['colons', `INFO${':'.repeat(300_000)}`],
  ['brackets', `${T} ${'['.repeat(300_000)}`],
  ['nested brackets', `${T} ${'[('.repeat(70)}${')]'.repeat(70)}`],
  ['a deep logger', `${T} - ${'a.'.repeat(50_000)}b - INFO - deep`],
  ['a word', `${T} INFO ${'a-'.repeat(500_000)}`],
  ['digits', '1'.repeat(1_000_000)],
  ['spaces', `${T} [info     ] a [b] c=${' '.repeat(300_000)}d`],
  ['structured data', `<14>1 - - - - - [a ${'k="'.repeat(10_000)}"] x`],
])('a line of %s leaves its neighbours whole', (_, line) => {
  const records = agreeingRecordsOf(lines(`${T} - a - INFO - before`, line, `${T} - b - ERROR - after`));
  expect(records[0]).toMatchObject({ logger: 'a', levelno: 20 });
  expect(records.at(-1)).toMatchObject({ logger: 'b', levelno: 40, message: 'after' });
});

test('scan and decode agree on lines spliced from the samples', () => {
  const piece = fc
    .tuple(fc.constantFrom(...seeds), fc.nat(60), fc.nat(90))
    .map(([seed, from, length]) => seed.toString().slice(from % 3 ? 0 : from, from + length));
  const line = fc.array(piece, { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(fc.array(line, { maxLength: 8 }), (texts) => check(Buffer.from(lines(...texts)))),
    { seed: 1, numRuns: Number(process.env.RUNS ?? 500) },
  );
});
