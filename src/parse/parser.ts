import type { Kernel } from '../kernel/kernel.ts';
import type { Batch } from '../record/batch.ts';
import type { LevelNames } from '../record/levels.ts';
import type { FieldValue, LogRecord, Micros } from '../record/log-record.ts';
import type { LoggerTable } from '../record/logger-table.ts';
import type { Source } from '../record/source.ts';
import type { Dissection } from './dialect.ts';

/** Parses in two depths: a scanner finds bounds, level and logger in the bytes, and `decode` builds a whole record. */
export interface Parser {
  readonly loggers: LoggerTable;
  readonly levelNames: LevelNames;
  /** Whether a time in a query that states no zone is UTC, rather than local. */
  readonly utc: boolean;
  createScanner(source: Source, options: ScannerOptions): Scanner;
  /** Never throws, and gives the same answer whenever it is asked. */
  decode(batch: Batch, index: number): LogRecord;
  /** Sentences that say which layers and which layout a record was read by. */
  describe(batch: Batch, index: number): string[];
  /** For painting in the kernel: see `Shape`. `record` is what `decode` gave. */
  dissect(batch: Batch, index: number, record: LogRecord): Dissection | null;
  timeOf(batch: Batch, index: number, value: FieldValue): Micros | null;
  kernel(): Kernel | null;
  /** Messages for the user so far, such as a `--format` that has matched no line. */
  complaints(): string[];
}

export interface ScannerOptions {
  /**
   * Whether a record's end matters. If so, a record that could go on is held until the next starts or `flush`.
   * If not, each whole line goes out in input order as soon as its level is known, flagged CONTINUES where it is late.
   * Either way, a source's first lines are held until there are enough to study, or `flush`.
   */
  readonly wholeRecords: boolean;
  readonly emit: (batch: Batch) => void;
}

/** Cuts one source's bytes into records. Every byte is emitted once, and how they were chunked makes no difference. */
export interface Scanner {
  /** The chunk now belongs to the scanner and its batches. */
  write(chunk: Buffer): void;
  /** Messages whose ends are known, such as syslog frames: each is one record, whatever lines it holds. */
  writeFramed(frames: readonly Buffer[]): void;
  /** Records that arrived whole, as pickles do. Their bytes are their JSON lines. */
  writeRecords(records: readonly LogRecord[]): void;
  /** The source is idle: emits what is held, but not an unfinished line. */
  flush(): void;
  /** Also emits an unfinished line, such as a prompt. Its rest will be flagged MID_LINE. */
  flushUnfinishedLine(): void;
  end(): void;
}
