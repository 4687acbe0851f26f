import assert from 'node:assert/strict';
import { countedLevel } from '../../../src/record/levels.ts';
import { type ScanOptions, scanAll } from '../scanning.ts';

/** The decoded records, after checking that each has the level and logger that the scan gave it. */
export function agreeingRecordsOf(input: string | Buffer, options?: ScanOptions) {
  const { rows, parser } = scanAll(input, options);
  return rows.map(({ record, counted, loggerId, raw }) => {
    const scanned = { levelno: counted, logger: parser.loggers.nameOf(loggerId), line: raw.toString() };
    const logger = parser.loggers.nameOf(parser.loggers.intern(record.logger));
    assert.deepEqual({ ...scanned, levelno: countedLevel(record.levelno), logger }, scanned);
    return record;
  });
}
