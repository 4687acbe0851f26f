import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { agreeingRecordsOf } from './agreement.ts';

const LOGGERS = ['shop.api', 'shop.db.pool', 'root', '__main__', 'shop', 'cache', 'order-service.http'];
const MESSAGES = [
  'Order 17 accepted',
  'retry 2 of 5 - backing off',
  'no ERROR found in batch 3',
  'GET /v1/orders/7?expand=items 200',
  'Zürich café 注文 ✓',
  'pool size is 8 | idle 3',
  'loaded 2 files\n  debug = False',
  'took 5 ms at 12:30:45',
];
const EXTRAS = ['%(filename)s:%(lineno)d', '%(threadName)s', '%(processName)s', 'pid=%(process)d', '%(funcName)s()'];
const DATE_FORMATS = [null, '%H:%M:%S', '%Y-%m-%dT%H:%M:%S%z', '%d/%b/%Y %H:%M:%S', '%m/%d/%Y %I:%M:%S %p', '%c'];

const wrapped = (...spellings: string[]) =>
  fc
    .tuple(fc.constantFrom(...spellings), fc.constantFrom('', '', '', '[]', '()', '<>'))
    .map(([text, pair]) => `${pair[0] ?? ''}${text}${pair[1] ?? ''}`);

const format = fc
  .tuple(
    fc.option(wrapped('%(asctime)s'), { freq: 4 }),
    wrapped('%(levelname)s', '%(levelname)-8s', '%(levelname)8s', '%(levelname).4s'),
    wrapped('%(name)s', '%(name)-20s', '%(name)20s'),
    fc.option(wrapped(...EXTRAS), { freq: 2 }),
  )
  .map((parts) => parts.filter((part) => part !== null))
  .chain((parts) =>
    fc.tuple(
      fc.shuffledSubarray(parts, { minLength: parts.length }),
      fc.constantFrom(' ', ' - ', ' | ', '|', ':', ': ', '\t', ' :: ', ';', ' — '),
    ),
  )
  .map(([parts, separator]) => [...parts, '%(message)s'].join(separator));

const record = (loggers: string[]) =>
  fc.tuple(fc.constantFrom(10, 20, 30, 40, 50), fc.constantFrom(...loggers), fc.constantFrom(...MESSAGES));

// Nothing in a first line can show that a bare word before the message is a logger, so the first one has a dot.
const records = fc
  .tuple(record(LOGGERS.slice(0, 4)), fc.array(record(LOGGERS), { minLength: 12, maxLength: 90, size: 'max' }))
  .map(([first, rest]) => [first, ...rest]);

const cases = fc.sample(fc.record({ format, datefmt: fc.constantFrom(...DATE_FORMATS), records }), {
  seed: Number(process.env.SEED ?? 1),
  numRuns: 200,
});
const script = fileURLToPath(new URL('write_formats.py', import.meta.url));
const logs = JSON.parse(
  execFileSync('python3', [script], { input: JSON.stringify(cases), encoding: 'utf8', maxBuffer: 1e8 }),
);

function misreadings(optionsOf) {
  return cases.flatMap((each, index) => {
    const read = agreeingRecordsOf(logs[index], optionsOf(each)).map(({ levelno, logger, message }) => [
      levelno,
      logger,
      message,
    ]);
    const wrong = each.records.findIndex((logged, at) => String(logged) !== String(read[at]));
    return wrong === -1 ? [] : [`${each.format} #${wrong}: ${each.records[wrong]} read as ${read[wrong]}`];
  });
}

test('random formats that CPython writes are inferred', () => {
  expect(misreadings(() => ({}))).toEqual([]);
});

test('random formats that CPython writes are read by --format', () => {
  expect(misreadings(({ format, datefmt }) => ({ formats: [format], dateFormats: datefmt ? [datefmt] : [] }))).toEqual(
    [],
  );
});
