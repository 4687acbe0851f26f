import type { Batch } from '../record/batch.ts';
import type { LoggingSetup } from '../record/logging-setup.ts';

export type ConsoleStream = 'stdout' | 'stderr';

/** Stdout and stderr, in a stream. Writes keep their order where the two go to one place. */
export interface RecordConsole {
  /** Writes a record in the form chosen for that stream: raw, pretty, JSON or a format string. */
  writeRecord(stream: ConsoleStream, batch: Batch, index: number): void;
  /** Writes text as it stands, colours and all. What it quotes from a log must be harmless already on a terminal. */
  writeOwnText(stream: ConsoleStream, text: string): void;
  isTerminal(stream: ConsoleStream): boolean;
}

/** `--tee`, `--route` and `--config`, with their destinations open. */
export interface Router {
  /** Whether any route needs records whole; a tee alone does not. */
  readonly wholeRecords: boolean;
  /** The streams that routes or a configuration write to. Nothing else is written there. */
  readonly claimedStreams: ReadonlySet<ConsoleStream>;
  readonly setup: LoggingSetup | null;
  /** `shown[i]` is 0 for a record that the filters hide, which only console destinations heed. Null: all are shown. */
  accept(batch: Batch, shown: Uint8Array | null): void;
  /** A promise while a file is behind, or briefly a healthy server. For a slower server, records are dropped and counted. */
  backlog(): Promise<void> | undefined;
  /** Flushes and closes everything, and reports what had to be dropped. */
  close(): Promise<void>;
}
