import { createParser, DEFAULT_PARSE_OPTIONS } from '../../src/parse/create-parser.ts';
import type { Batch } from '../../src/record/batch.ts';
import { joinSlices, wholeOf } from '../../src/record/join-slices.ts';

/** A whole log as one batch, with the parser that can decode it. */
export function scanText(text: string | Buffer, parser = createParser(DEFAULT_PARSE_OPTIONS)) {
  const batches: Batch[] = [];
  const scanner = parser.createScanner({ name: 'test' }, { wholeRecords: true, emit: (batch) => batches.push(batch) });
  scanner.write(Buffer.from(text));
  scanner.end();
  return { parser, batch: joinSlices(batches.map(wholeOf)) };
}
