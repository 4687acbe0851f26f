import { expect, test } from 'vitest';
import { CONTINUES, CUT, HAS_LEVEL, MID_LINE, OVERFLOW } from '../../../src/record/batch.ts';
import { MAX_LOGGERS, MAX_RECORD_BYTES } from '../../../src/record/limits.ts';
import { lines, scanAll, startScanning } from '../scanning.ts';

const CHUNKS = [65_536];
const lineOf = (bytes: number, start = 'ERROR:shop:', end = '\n') => start.padEnd(bytes - end.length, 'x') + end;

test('a record of exactly the limit is whole', () => {
  const { rows } = scanAll(lineOf(MAX_RECORD_BYTES), {}, CHUNKS);
  expect(rows.map(({ flags, record }) => [flags, record.message.slice(-2)])).toEqual([[HAS_LEVEL, 'xx']]);
});

test.each([
  ['a 30 MB line', lineOf(30e6), CHUNKS],
  ['the same in one chunk', lineOf(30e6), []],
  ['a JSON line', lineOf(20e6, '{"level":"error","name":"shop","msg":"', '"}\n'), CHUNKS],
  ['many lines', lineOf(20) + lineOf(100_001, ' ').repeat(200), CHUNKS],
])('%s is cut with a mark, and every byte goes out with its level', (_, big, chunkSizes) => {
  const input = Buffer.from(`${big}INFO:shop:after\n`);
  const { rows } = scanAll(input, {}, chunkSizes);
  const [cut, ...overflow] = rows.slice(0, -1);
  expect([cut.flags, cut.raw.length, cut.record.logger]).toEqual([HAS_LEVEL | CUT, MAX_RECORD_BYTES, 'shop']);
  expect(cut.record.message.slice(-21)).toBe('xxx … [cut at 16 MiB]');
  for (const { flags, counted } of overflow) {
    expect([flags & ~MID_LINE, counted]).toEqual([HAS_LEVEL | CONTINUES | OVERFLOW, 40]);
  }
  expect(rows.at(-1)?.record.message).toBe('after');
  expect(Buffer.concat(rows.map(({ raw }) => raw)).equals(input)).toBe(true);
});

test('a frame of JSON past the limit keeps what stands before the cut', () => {
  const { scanner, rows } = startScanning();
  scanner.writeFramed([Buffer.from(lineOf(17e6, '{"level":"error","msg":"big","data":["', '"]}\n'))]);
  const [{ counted, record }] = rows();
  expect([counted, record.level, record.message]).toEqual([40, 'ERROR', 'big … [cut at 16 MiB]']);
});

test('a line that never ends is not kept', () => {
  const { scanner, batches } = startScanning();
  const chunk = Buffer.alloc(1 << 20, 'x');
  for (let count = 0; count < 40; count++) scanner.write(chunk);
  expect(batches.reduce((sum, { bytes }) => sum + bytes.length, 0)).toBe(40 << 20);
});

test('past the limit, a new logger counts under its nearest known ancestor and keeps its name', () => {
  const { scanner, parser, batches } = startScanning();
  const names = Array.from({ length: MAX_LOGGERS + 10 }, (_, index) => `INFO:shop.n${index}:x\n`);
  scanner.write(Buffer.from(names.join('')));
  scanner.end();
  const last = batches.at(-1)!;
  expect(parser.loggers.nameOf(last.loggers[last.count - 1])).toBe('shop');
  expect(parser.decode(last, last.count - 1).logger).toBe(`shop.n${MAX_LOGGERS + 9}`);
});

test.each([
  ['a logger 50,000 parts deep', `{"name":"${'a.'.repeat(50_000)}a"}`],
  ['__proto__ as a logger', '{"name":"__proto__.constructor"}'],
  ['300,000 pairs', `level=info ${'a=" '.repeat(300_000)}`],
  ['300,000 escapes', `{"msg":"${'\\"'.repeat(300_000)}"}`],
  ['300,000 carriage returns', `x${'\r '.repeat(300_000)}`],
  ['50,000 open braces', '{\n'.repeat(50_000)],
  ['50,000 error lines', 'TypeError: x\n'.repeat(50_000)],
  ['50,000 blank lines', '\n'.repeat(50_000)],
])('the records around %s survive', (_, odd) => {
  const { rows } = scanAll(lines('{"msg":"before"}', odd, '{"msg":"after"}'), {}, CHUNKS);
  expect([rows[0].record.message, rows.at(-1)?.record.message]).toEqual(['before', 'after']);
});
