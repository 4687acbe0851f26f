import type { LogRecord } from '../record/log-record.ts';
import type { ParseOptions } from './parse-options.ts';

/** One way of writing a record: JSON, logfmt, or one compiled text layout. */
export interface Shape {
  /** Whether lines that start no record continue this one. Not so after JSON or an access line. */
  readonly continuable: boolean;
  /**
   * Fills in the record. `text` is its first line and the further lines of its message, joined by `\n`, without
   * wrapper, colour codes, last line end or stack trace. `now` (milliseconds) settles a missing year or date.
   */
  decode(text: string, record: LogRecord, now: number): void;
}

/** The level of a head that states none, or only a name without a known number. */
export const NO_LEVEL = -1;

/** What a scan learns from a record's first line. One object is used again for every line. */
export interface Head {
  shape: number;
  /** `countedLevel` of the level, or NO_LEVEL. */
  levelno: number;
  logger: number;
}

/** Takes records of one line each, which follow one another in a chunk. */
export interface RunTaker {
  addLine(head: Readonly<Head>, size: number): void;
}

/** A chunk of input, which never changes. */
export interface Chunk {
  readonly bytes: Buffer;
  readonly view: DataView;
}

/** Recognises the first lines of one source's records. It may learn from the lines that it has seen. */
export interface HeadReader {
  /** Fills in all of `head` if the line starts a record. The range has no wrapper, colour codes or line end. */
  scan(bytes: Buffer, start: number, end: number, head: Head): boolean;
  /** True after `scan` has accepted a line whose level may stand on the next, as with java.util.logging. */
  readonly awaitsSecondLine?: boolean;
  /** The level that such a second line states, or NO_LEVEL when it is some other line. */
  levelOfSecondLine?(bytes: Buffer, start: number, end: number): number;
  /**
   * A short cut, right after `scan` has accepted the chunk's line from `start` to the newline at `end`. Hands over
   * the lines below that repeat a known header, but never the last of them. Returns where it stopped.
   */
  takeRepeats?(chunk: Chunk, start: number, end: number, limit: number, head: Head, taker: RunTaker): number;
}

/** What all the dialects of one run share. */
export interface DialectContext {
  readonly options: ParseOptions;
  /** The id of the shape with this key, made on first use. Null when 65,000 are in use: fall back on a fixed one. */
  shapeId(key: string, create: () => Shape): number | null;
  shapeOf(id: number): Shape;
  /** The id of the logger named by these bytes; it builds no string for a name seen before. */
  loggerIdOfBytes(bytes: Buffer, start: number, end: number): number;
  loggerIdOf(name: string | null): number;
}

/** A family of formats, set up once for a run. */
export interface Dialect {
  createReader(): HeadReader;
  /** Messages for the user so far, such as a `--format` that has matched no line. */
  complaints?(): string[];
}
