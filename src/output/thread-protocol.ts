import type { MessagePort } from 'node:worker_threads';
import type { Batch } from '../record/batch.ts';
import type { PrettyWidths } from '../render/pretty-stream.ts';

/** What it takes to make the same parser and the same form again. */
export interface Recipe {
  readonly argv: readonly string[];
  readonly isTerminal: boolean;
}

export interface ThreadData extends Recipe {
  readonly jobs: MessagePort;
  /** Shared. Its one number is BUSY, DECLINED, or else the length of the last job's text. */
  readonly outcome: Int32Array;
  /** Shared. The last job's text. */
  readonly output: Uint8Array;
}

export const BUSY = -1;
export const DECLINED = -2;

export interface Job {
  readonly batch: Batch;
  readonly widths: PrettyWidths | null;
}
