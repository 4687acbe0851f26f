import type { Parser } from '../parse/parser.ts';
import type { Batch } from '../record/batch.ts';
import type { LogRecord } from '../record/log-record.ts';

/** A batch while one query runs over it, so that its terms share the work of reading it. */
export class SearchBlock {
  private bytesAsText: string | undefined;

  constructor(
    readonly batch: Batch,
    readonly parser: Parser,
  ) {}

  /** The records' bytes as a string, one character a byte; position 0 is `starts[0]`. */
  get latin1(): string {
    const { bytes, starts, count } = this.batch;
    this.bytesAsText ??= bytes.toString('latin1', starts[0], starts[count]);
    return this.bytesAsText;
  }

  decode(index: number): LogRecord {
    return this.parser.decode(this.batch, index);
  }

  isJson(index: number): boolean {
    return this.batch.bytes[this.batch.starts[index]!] === 0x7b;
  }
}

/** Zeroes the mask of each record that does not match, and need not look at those that are zero already. */
export type TermMatcher = (block: SearchBlock, mask: Uint8Array) => void;

export function eachRecord(matches: (block: SearchBlock, index: number) => boolean): TermMatcher {
  return (block, mask) => {
    for (let index = 0; index < block.batch.count; index++) if (mask[index] && !matches(block, index)) mask[index] = 0;
  };
}
