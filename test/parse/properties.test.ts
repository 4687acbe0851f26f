import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seeds } from '../fuzz/scanner.target.ts';
import {
  checkChunksDoNotMatter,
  checkEveryByteOnce,
  checkJsonReadsBack,
  checkScanAgreesWithDecode,
} from './invariants.ts';
import { recordsOf } from './scanning.ts';

const RUNS = { seed: 20260301, numRuns: 120 };

const fixtureLines = seeds.flatMap((seed) => seed.toString('latin1').split('\n'));
const run = fc
  .tuple(fc.nat(fixtureLines.length), fc.integer({ min: 1, max: 12 }))
  .map(([start, count]) => fixtureLines.slice(start, start + count));

const keyedObject = fc.dictionary(
  fc.constantFrom(...'level levelname levelno severity PRIORITY name logger log log.level msg time @t x'.split(' ')),
  fc.oneof(
    fc.constantFrom('warn', 'ERROR', 'audit', '40', '', 'shop.db', 'a::b', 3, 30, 50, 1.5, -1, null, true, [], {}),
    fc.constant({ level: 'error', logger: 'nested', name: 'DEBUG' }),
  ),
);
const keyedRun = fc.oneof(
  // Repeated, so that the layout is learnt and the fast readers have their turn.
  keyedObject.map((object) => Array(14).fill(JSON.stringify(object))),
  keyedObject.map((object) => JSON.stringify(object, null, 2).split('\n')),
  keyedObject.map((object) => [
    Object.entries(object)
      .map(([key, value]) => `${key}=${value}`)
      .join(' '),
  ]),
);
const oddLine = fc.constantFrom('', ' ', '{', '[', ']', '\r10%\r20%', '\x1b[0m', '\xff\xfe', '==> b.log <==', '{"a":');
const prefix = fc.constantFrom(
  '',
  '',
  '',
  '',
  'web-1  | ',
  '[pod/db-0/pg] ',
  '2026-03-01T12:00:00.123456789Z stdout P ',
);

const log = fc
  .tuple(
    fc.array(fc.tuple(prefix, fc.oneof(run, run, keyedRun, fc.array(oddLine, { maxLength: 2 }))), { maxLength: 8 }),
    fc.constantFrom('\n', '\r\n'),
  )
  .map(([runs, lineEnd]) => runs.flatMap(([before, lines]) => lines.map((line) => before + line)).join(lineEnd))
  .map((text) => Buffer.from(text, 'latin1'));
const input = fc.oneof({ weight: 9, arbitrary: log }, fc.uint8Array({ maxLength: 400 }).map(Buffer.from));
const chunkSizes = fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1, maxLength: 5 });
const options = fc.record({ multiline: fc.constantFrom('auto', 'auto', 'indented') });

describe('for any input', () => {
  test('every byte is emitted once, and routed alike whether or not records are held', () => {
    fc.assert(fc.property(input, chunkSizes, options, checkEveryByteOnce), RUNS);
  });

  test('chunk boundaries do not matter', () => {
    fc.assert(fc.property(input, chunkSizes, options, checkChunksDoNotMatter), RUNS);
  });

  test('scan and decode agree on level and logger', () => {
    fc.assert(fc.property(input, options, checkScanAgreesWithDecode), { ...RUNS, numRuns: 400 });
  });

  test('the JSON output reads back to itself', () => {
    fc.assert(fc.property(input, options, checkJsonReadsBack), RUNS);
  });
});

test('fields are what JSON.parse makes of them, before and after their layout is learnt', () => {
  const value = fc.oneof(fc.jsonValue({ stringUnit: 'binary' }), fc.string({ unit: 'binary-ascii' }), fc.double());
  const fields = fc.dictionary(
    fc.string().map((key) => `x${key}`),
    value,
    { maxKeys: 4 },
  );
  fc.assert(
    fc.property(fields, (object) => {
      const line = `${JSON.stringify(object)}\n`;
      expect(recordsOf(line.repeat(14)).map((record) => record.fields)).toEqual(Array(14).fill(JSON.parse(line)));
    }),
    RUNS,
  );
});
