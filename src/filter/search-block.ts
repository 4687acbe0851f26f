import type { Parser } from '../parse/parser.ts';
import { type Batch, sourceOf } from '../record/batch.ts';
import type { LogRecord } from '../record/log-record.ts';
import { shapeOfRecord } from './pattern/record-shape.ts';
import { type Reading, RecordFields } from './record-fields.ts';

/** For each record: undefined until it is read, and null if it lacks the field. */
type FieldColumn = Array<readonly Reading[] | null | undefined>;

/** A batch while one query runs over it, so that its terms share the work of reading it. */
export class SearchBlock {
  private bytesAsText: string | undefined;
  private readonly records: Array<RecordFields | undefined>;
  private readonly shapes: Array<string | undefined> = [];
  private readonly columns = new Map<string, FieldColumn>();

  constructor(
    readonly batch: Batch,
    readonly parser: Parser,
  ) {
    this.records = new Array(batch.count);
  }

  /** The records' bytes as a string, one character a byte; position 0 is `starts[0]`. */
  get latin1(): string {
    const { bytes, starts, count } = this.batch;
    this.bytesAsText ??= bytes.toString('latin1', starts[0], starts[count]);
    return this.bytesAsText;
  }

  decode(index: number): LogRecord {
    return this.fields(index).record;
  }

  fields(index: number): RecordFields {
    this.records[index] ??= new RecordFields(this.parser.decode(this.batch, index));
    return this.records[index];
  }

  shape(index: number): string {
    this.shapes[index] ??= shapeOfRecord(this.decode(index), sourceOf(this.batch, index));
    return this.shapes[index];
  }

  /** Where the terms on one field keep what they have read of it. */
  column(path: string): FieldColumn {
    if (!this.columns.has(path)) this.columns.set(path, new Array(this.batch.count));
    return this.columns.get(path)!;
  }

  isJson(index: number): boolean {
    return this.batch.bytes[this.batch.starts[index]!] === 0x7b;
  }
}

let latest: SearchBlock | undefined;

/** Filters and routes take their turns at a batch, and so share what any of them has read. */
export function searchBlockOf(batch: Batch, parser: Parser): SearchBlock {
  if (latest?.batch !== batch || latest.parser !== parser) latest = new SearchBlock(batch, parser);
  return latest;
}

/** Zeroes the mask of each record that does not match, and need not look at those that are zero already. */
export type TermMatcher = (block: SearchBlock, mask: Uint8Array) => void;

export function eachRecord(matches: (block: SearchBlock, index: number) => boolean): TermMatcher {
  return (block, mask) => {
    for (let index = 0; index < block.batch.count; index++) if (mask[index] && !matches(block, index)) mask[index] = 0;
  };
}
