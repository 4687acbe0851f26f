import type { Parser } from '../parse/parser.ts';
import type { Batch } from '../record/batch.ts';
import type { LevelSettings } from '../record/levels.ts';
import type { LogRecord } from '../record/log-record.ts';
import type { LoggingSetup } from '../record/logging-setup.ts';
import type { Reporter } from '../record/problems.ts';
import type { Source } from '../record/source.ts';
import type { ProgramKeyboard } from './command/program-keyboard.ts';

/** Something that records come from: files and stdin, sockets, a command, the demo. */
export interface Input {
  /** Resolves when the input has ended and all of it has been handed over. Failures are reported, not thrown. */
  read(intake: Intake): Promise<void>;
  /** Makes `read` end soon, after it has handed over what was already received. */
  stop(): void;
  /**
   * As `stop`, but pipes with a writer are read on. Answers whether there is one. `isAlone` says that there is no other
   * input, so that a stdin which has been silent so far was really meant to be read.
   */
  stopAllButPipes?(isAlone: boolean): boolean;
  /** Cheap enough to ask for every frame. */
  status(): InputStatus;
}

export interface InputStatus {
  /** A few words for the status line: `following`, `2 clients`, `exited 1`, `ended`. */
  readonly text: string;
  /** From 0 to 1 while files of known size are being read. */
  readonly progress?: number;
  /** Lines for an empty log pane that say how to feed this input. */
  readonly advice?: readonly string[];
}

/** The program after `--`, or a service. Its `read` resolves each time that it exits, and reading again restarts it. */
export interface CommandInput extends Input {
  readonly service: string | null;
  /** Under the viewer, unless the program reads what is piped to logview. */
  readonly keyboard: ProgramKeyboard | null;
  /** When it last exited, by `performance.now()`. */
  readonly exitedAt: number;
  /** Null while it runs; 128 + N after signal N, and 127 when it was not found. */
  exitStatus(): number | null;
  /** Signals the program and all that it started. */
  signal(signal: NodeJS.Signals): void;
  /** Signals only those of them that have a handler for it, so that none dies of it. */
  offerSignal(signal: NodeJS.Signals): void;
}

/** A running Python program whose levels can be changed: `--attach` or `--control`. */
export interface LiveProgram {
  setLevels(levels: LevelSettings): void;
  /**
   * A new object after each change, and null while nothing is known. With several services it names loggers by their
   * service keys, unless one service is asked for.
   */
  setup(service?: string | null): LoggingSetup | null;
  /** Which handlers wrote this record, and which dropped it and why, in sentences. Empty when that is not known. */
  explainRecord(record: LogRecord): string[];
}

/** What an input hands its bytes to. */
export interface Intake extends Reporter {
  readonly parser: Parser;
  /** Whether the consumer needs records whole; see ScannerOptions. */
  readonly wholeRecords: boolean;
  /** Starts a source. Its batches go to the consumer, or to `emit` when the input orders them itself. */
  open(source: Source, options?: FeedOptions): Feed;
  /** Hands a batch to the consumer. */
  deliver(batch: Batch): void;
  /** A promise while the consumer is behind. Wait for it before handing over more, so that memory stays flat. */
  backlog(): Promise<void> | undefined;
}

export interface FeedOptions {
  /** Time says nothing about a file: its held record waits for the next one, for `flush` or for `end`. */
  readonly neverIdle?: boolean;
  /** An unfinished line may be a prompt that someone has to see, so it too goes out after a pause. */
  readonly mayPrompt?: boolean;
  readonly wholeRecords?: boolean;
  readonly emit?: (batch: Batch) => void;
}

/** One source's way in. It lets a held record go once the source has been idle. */
export interface Feed {
  /** The chunk must not be changed afterwards. */
  write(chunk: Buffer): void;
  /** Each frame is exactly one record. */
  writeFramed(frames: readonly Buffer[]): void;
  /** Records that arrived as data. Their raw bytes are their JSON lines. */
  writeRecords(records: readonly LogRecord[]): void;
  flush(): void;
  end(): void;
}

/** What takes the records of all inputs: a stream or the viewer. */
export interface Consumer extends Reporter {
  /** Whether writers behind a prefix get branches of the logger tree, as services always do. */
  readonly hasBranches?: boolean;
  readonly wholeRecords: boolean;
  deliver(batch: Batch): void;
  backlog(): Promise<void> | undefined;
}

/** The status of the command that failed first, or 0. */
export function firstFailure(commands: readonly CommandInput[]): number {
  const inOrder = commands.toSorted((one, other) => one.exitedAt - other.exitedAt);
  return inOrder.map((command) => command.exitStatus()).find(Boolean) ?? 0;
}
