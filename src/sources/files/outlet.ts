import type { Batch } from '../../record/batch.ts';
import type { Intake } from '../input.ts';

/** Where one path's records go: straight to the consumer, or into a merge. */
export interface PathOutlet {
  readonly wholeRecords: boolean;
  emit(batch: Batch): void;
  /** A promise while no more should be emitted. */
  backlog(): Promise<void> | undefined;
  /** Nothing more can be read for now. A file then has no more, whereas a pipe may only be slow. */
  waiting(on: 'file' | 'pipe'): void;
  received(byteCount: number): void;
  end(): void;
}

export function directOutlet(intake: Intake): PathOutlet {
  return {
    wholeRecords: intake.wholeRecords,
    emit: (batch) => intake.deliver(batch),
    backlog: () => intake.backlog(),
    waiting() {},
    received() {},
    end() {},
  };
}
