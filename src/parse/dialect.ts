import type { LinePattern } from '../kernel/line-pattern.ts';
import type { FieldValue, LogRecord, Micros } from '../record/log-record.ts';
import type { ParseOptions } from './parse-options.ts';

/** One way of writing a record: JSON, logfmt, or one compiled text layout. */
export interface Shape {
  /** Whether lines that start no record continue this one. Not so after JSON or an access line. */
  readonly continuable: boolean;
  /** It decodes all of a record's lines, and finds any stack trace itself. */
  readonly isWhole?: boolean;
  /** Its header has a time or a logger, and so is a logging library's, not a word that opens a message. */
  readonly hasOwnHeader?: boolean;
  /** Its header names a level, if perhaps one without a known number. */
  readonly namesLevel?: boolean;
  readonly hasLevelBelow?: boolean;
  /** Sentences that say how a record with this first line is read. */
  describe(line: string): string[];
  /**
   * Fills in the record. `text` is its first line and the further lines of its message, joined by `\n`, without
   * layers, colour codes, last line end or stack trace. `now` (milliseconds) settles a missing year or date.
   */
  decode(text: string, record: LogRecord, now: number): void;
  /** Which other lines would decode as this one has, but for their values. Null if that cannot be said. */
  dissect?(line: Buffer, record: LogRecord): Dissection | null;
  /** The time that a dissected line's time value states. */
  timeOf?(value: FieldValue, now: number): Micros | null;
}

/** A value that varies among the lines of a pattern: its pieces, how it is written, and where it goes in the record. */
export interface LineValue {
  readonly from: number;
  readonly to: number;
  readonly form: 'text' | 'escaped' | 'bare' | 'json';
  readonly part: 'time' | 'message' | 'field';
  readonly path: readonly string[];
}

export interface Dissection {
  readonly pattern: LinePattern;
  readonly values: readonly LineValue[];
}

/** Teaches the kernel the heads of one shape. Its patterns hold for as long as the same teacher is in use. */
export interface HeadTeacher {
  readonly shape: number;
  readonly takesTraces: boolean;
  /** The lines that a scan would give the answer that it has just given this one. */
  patternOf(line: Buffer): LinePattern | null;
  /** Whether a pattern that fits the line up to a look-up at this place has read it as the scan did. */
  looksUpAt(line: Buffer, position: number): boolean;
}

/** The level of a head that states none, or only a name without a known number. */
export const NO_LEVEL = -1;

/** What a scan learns from a record's first line. One object is used again for every line. */
export interface Head {
  shape: number;
  /** `countedLevel` of the level, or NO_LEVEL. */
  levelno: number;
  logger: number;
  /** Whether it names its logger, if only as `root`. */
  isNamed: boolean;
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
