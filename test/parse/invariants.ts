import assert from 'node:assert/strict';
import { CONTINUES, HAS_LEVEL } from '../../src/record/batch.ts';
import { countedLevel } from '../../src/record/levels.ts';
import { recordToJson } from '../../src/record/record-json.ts';
import { type ScanOptions, scanAll } from './scanning.ts';

type Rows = ReturnType<typeof scanAll>['rows'];

const joined = (rows: Rows) => Buffer.concat(rows.map((row) => row.raw));
const described = (rows: Rows) => rows.map(({ record, flags, from }) => [recordToJson(record), flags, from.label]);
const sortedBytes = (bytes: Buffer) => Buffer.from(bytes).sort();

/** Each line with the level and logger that it is routed by. */
function routedLines({ rows, parser }: ReturnType<typeof scanAll>) {
  return rows.flatMap(({ raw, counted, loggerId }) =>
    raw
      .toString('latin1')
      .split(/(?<=\n)/)
      .map((line) => `${counted} ${parser.loggers.nameOf(loggerId)} ${line}`),
  );
}

export function checkEveryByteOnce(input: Buffer, chunkSizes: number[], options: ScanOptions = {}) {
  const eager = scanAll(input, { ...options, wholeRecords: false }, chunkSizes);
  assert.equal(joined(eager.rows).toString('latin1'), input.toString('latin1'));
  const whole = scanAll(input, options, chunkSizes);
  // Interleaved writers' lines are gathered into their records, which changes their order.
  assert.deepEqual(sortedBytes(joined(whole.rows)), sortedBytes(input));
  assert.deepEqual(routedLines(eager).sort(), routedLines(whole).sort());
  for (const { bytes, offset } of [...eager.batches, ...whole.batches]) {
    if (offset !== null) assert.deepEqual(bytes, input.subarray(offset, offset + bytes.length));
  }
}

export function checkChunksDoNotMatter(input: Buffer, chunkSizes: number[], options: ScanOptions = {}) {
  assert.deepEqual(described(scanAll(input, options, chunkSizes).rows), described(scanAll(input, options).rows));
}

export function checkScanAgreesWithDecode(input: Buffer, options: ScanOptions = {}) {
  const { rows, parser } = scanAll(input, options);
  for (const { record, counted, loggerId, flags, raw } of rows) {
    assert.equal(flags & CONTINUES, 0, `late: ${raw}`);
    assert.deepEqual(
      [counted, parser.loggers.nameOf(loggerId), (flags & HAS_LEVEL) !== 0, `${raw}`],
      [
        countedLevel(record.levelno),
        parser.loggers.nameOf(parser.loggers.intern(record.logger)),
        record.levelno !== null,
        `${raw}`,
      ],
    );
  }
}

export function checkJsonReadsBack(input: Buffer, options: ScanOptions = {}) {
  const toJson = (rows: Rows) => rows.map(({ record }) => `${recordToJson({ ...record, line: 1 })}\n`).join('');
  const written = toJson(scanAll(input, options).rows);
  assert.equal(toJson(scanAll(written, options).rows), written);
}
