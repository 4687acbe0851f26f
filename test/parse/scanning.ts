import { createParser, DEFAULT_PARSE_OPTIONS } from '../../src/parse/create-parser.ts';
import type { ParseOptions } from '../../src/parse/parse-options.ts';
import { type Batch, rawBytesOf, sourceOf } from '../../src/record/batch.ts';
import { recordToJson } from '../../src/record/record-json.ts';
import type { Source } from '../../src/record/source.ts';

export interface ScanOptions extends Partial<ParseOptions> {
  wholeRecords?: boolean;
  source?: Source;
}

/** A file, so that no clock has a say in the result. */
const FILE: Source = { name: 'app.log', modifiedAt: Date.UTC(2027, 0, 1) };

/** A scanner, and the rows that it has emitted so far. */
export function startScanning({ wholeRecords = true, source = FILE, ...options }: ScanOptions = {}) {
  const parser = createParser({ ...DEFAULT_PARSE_OPTIONS, ...options });
  const batches: Batch[] = [];
  const scanner = parser.createScanner(source, { wholeRecords, emit: (batch) => batches.push(batch) });
  const rows = () =>
    batches.flatMap((batch) =>
      Array.from({ length: batch.count }, (_, index) => ({
        raw: rawBytesOf(batch, index),
        counted: batch.levels[index],
        loggerId: batch.loggers[index],
        flags: batch.flags[index],
        from: sourceOf(batch, index),
        record: parser.decode(batch, index),
      })),
    );
  return { parser, scanner, batches, rows, write: (text: string) => scanner.write(Buffer.from(text)) };
}

export function scanAll(input: string | Buffer, options: ScanOptions = {}, chunkSizes: number[] = []) {
  const scanning = startScanning(options);
  const bytes = Buffer.from(input);
  for (let start = 0, turn = 0; start < bytes.length; turn++) {
    const end = start + (chunkSizes[turn % chunkSizes.length] ?? bytes.length);
    scanning.scanner.write(bytes.subarray(start, end));
    start = end;
  }
  scanning.scanner.end();
  return { ...scanning, rows: scanning.rows() };
}

/** The records as `--output json` gives them. */
export const recordsOf = (input: string | Buffer, options?: ScanOptions) =>
  scanAll(input, options).rows.map(({ record }) => JSON.parse(recordToJson(record)));

export const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join('');
