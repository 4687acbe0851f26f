import type { LogRecord } from './log-record.ts';
import type { Source } from './source.ts';

/** Flag: more lines of the last record of the same source, whose level and logger it has. */
export const CONTINUES = 1;
/** Flag, with CONTINUES: it starts in the middle of a line. */
export const MID_LINE = 2;
/** Flag: the record reached the size limit here, and its decoded message says so. */
export const CUT = 4;
/** Flag, with CONTINUES: bytes past the size limit, which only `raw` output passes on. */
export const OVERFLOW = 8;
/** Flag: the record states a level, or a rule gave it one. */
export const HAS_LEVEL = 16;

/**
 * Scanned records: their bytes back to back, and one column for each thing known without decoding them.
 * Nothing changes a batch or its bytes once it has been handed on. Columns may be longer than `count`.
 */
export interface Batch {
  readonly bytes: Buffer;
  readonly count: number;
  /** Record `i` is `bytes[starts[i]]` up to `bytes[starts[i + 1]]`, line ends included. */
  readonly starts: Uint32Array;
  /** The level that the record counts as. */
  readonly levels: Uint16Array;
  /** Ids in the run's LoggerTable. */
  readonly loggers: Uint32Array;
  /** Which of the parser's shapes recognised the record, and so decodes it. */
  readonly shapes: Uint16Array;
  readonly flags: Uint8Array;
  readonly lines: Float64Array;
  /** Indexes into `sources`. */
  readonly sourceIndexes: Uint16Array;
  readonly sources: readonly Source[];
  /** Where `bytes[0]` stands in `sources[0]`, when the records are one unbroken piece of it. */
  readonly offset: number | null;
  /** What the bytes were written from, when records arrived whole. */
  readonly decoded?: readonly LogRecord[] | undefined;
}

export function sourceOf(batch: Batch, index: number): Source {
  return batch.sources[batch.sourceIndexes[index]!]!;
}

export function rawBytesOf(batch: Batch, index: number): Buffer {
  return batch.bytes.subarray(batch.starts[index], batch.starts[index + 1]);
}
