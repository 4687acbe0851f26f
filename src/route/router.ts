import type { ConsoleStream } from '../output/console.ts';
import type { Batch } from '../record/batch.ts';
import type { LoggingSetup } from '../record/logging-setup.ts';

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
  /** False once every stream and FIFO has lost its reader, and nothing else is written to. */
  hasDestination(): boolean;
  readonly writesFiles: boolean;
  /** Opens each file again by its name, as after logrotate has moved it. */
  reopen(): void;
  /** logview has been told to end: from now on, a destination that takes nothing is given up. */
  hurry(): void;
  /** Flushes and closes everything, and reports what had to be dropped. */
  close(): Promise<void>;
}
