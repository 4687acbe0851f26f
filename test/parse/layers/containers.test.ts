import { expect, test } from 'vitest';
import { lines, recordsOf, scanAll, startScanning } from '../scanning.ts';

const STAMP = '2026-03-01T12:00:00.123456789Z';
const TIME = '2026-03-01T12:00:00.123456Z';
const docker = (log: string) => JSON.stringify({ log, stream: 'stderr', time: STAMP });

test.each([
  ['docker compose', ['\x1b[36mweb-1  | \x1b[0mERROR:shop:failed'], { container: 'web-1' }, null],
  ['compose, over its status line', ['\x1b[0m\r\x1b[Kweb-1  | ERROR:shop:failed'], { container: 'web-1' }, null],
  ['a container with a name of its own', ['web  | ERROR:shop:failed'], { container: 'web' }, null],
  ['compose with times', [`web_1  | ${STAMP} ERROR:shop:failed`], { container: 'web_1' }, TIME],
  [
    'kubectl',
    ['[pod/web-5d9/app] {"level":50,"name":"shop","msg":"failed"}'],
    { pod: 'web-5d9', container: 'app' },
    null,
  ],
  [
    'a runtime',
    [`${STAMP} stderr P ERR`, `${STAMP} stderr P OR:shop:fai`, `${STAMP} stderr F led`],
    { stream: 'stderr' },
    TIME,
  ],
  ['json-file', [docker('\x1b[31mERROR:sh'), docker('op:failed\r\n')], { stream: 'stderr' }, TIME],
  ['tail', ['==> web.log <==', 'ERROR:shop:failed', ''], { file: 'web.log' }, null],
])('%s', (_, texts, fields, time) => {
  const records = recordsOf(lines(...texts));
  expect(records).toMatchObject([{ levelno: 40, logger: 'shop', message: 'failed', time, source: 'app.log' }]);
  expect(records[0].fields).toEqual(fields);
});

test("a wrapper's field does not replace the record's own", () => {
  const [record] = recordsOf(lines(`web-1  | ${STAMP} {"container":"mine","time":1700000000}`));
  expect(record.time).toBe('2023-11-14T22:13:20.000Z');
  expect(record.fields).toEqual({ container: 'mine', _container: 'web-1', container_time: STAMP });
});

test.each([
  [['shop.db | INFO | slow'], 'shop.db'],
  [['shop     | INFO | slow'], 'shop'],
  [['shop-1 | INFO | slow'], 'shop-1'],
  [['info     | shop | slow'], 'shop'],
  [['INFO:shop:table', 'id    | name'], 'shop'],
])('%j has no prefix', (texts, logger) => {
  expect(recordsOf(lines(...texts)).map((record) => [record.logger, record.fields])).toEqual([[logger, {}]]);
});

const INTERLEAVED = lines(
  'web-1  | INFO:shop:working',
  'web-1  | Traceback (most recent call last):',
  'db-1   | INFO:pg:ready',
  'web-1  |   File "app.py", line 1, in <module>',
  'db-1   |   for connections',
  'web-1  | KeyError: 1',
);

test('each prefix is a source of its own, and records come out in the order in which they started', () => {
  expect(scanAll(INTERLEAVED).rows.map(({ from, record }) => [from.label, record.line, record.message])).toEqual([
    ['web-1', 1, 'working'],
    ['web-1', 2, 'KeyError: 1'],
    ['db-1', 3, 'ready\n  for connections'],
  ]);
});

test('when ends do not matter, interleaved lines keep their order and get their own record’s level', () => {
  const { rows } = scanAll(INTERLEAVED, { wholeRecords: false });
  expect(rows.map(({ counted }) => counted)).toEqual([20, 40, 20, 40, 20, 40]);
  expect(rows.map(({ raw }) => raw).join('')).toBe(INTERLEAVED);
});

test('a container that has gone quiet does not hold up the others', () => {
  const { write, rows } = startScanning();
  write(lines('db-1   | INFO:pg:ready') + lines('web-1  | INFO:shop:working').repeat(2500));
  expect(rows()).toHaveLength(2500);
});
