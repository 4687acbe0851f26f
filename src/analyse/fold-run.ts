import type { Batch } from '../record/batch.ts';
import type { Fold } from './fold.ts';

/** So few that no fold takes more than a millisecond or two over them. */
const RECORDS_A_STEP = 256;

/** Records that are kept, with those to fold marked. Each has a position that never changes. */
export interface HeldBatch {
  readonly first: number;
  readonly shown: Uint8Array;
  /** Null when there is nothing in it to fold. */
  readonly batch: Batch | null;
}

export interface HeldRecords {
  /** The position of the next record to arrive. */
  readonly end: number;
  /** The batch that holds this position, or else the next one. */
  from(position: number): HeldBatch | null;
}

/** Feeds kept records to a fold a slice at a time, and later ones as they arrive. To cancel it, stop calling it. */
export class FoldRun<Folded extends Fold> {
  /** All before this position have been folded. */
  position = 0;
  private held: HeldBatch | null = null;

  constructor(
    readonly fold: Folded,
    private readonly records: HeldRecords,
  ) {}

  get isDone(): boolean {
    return this.position >= this.records.end;
  }

  /** From 0 to 1. */
  get progress(): number {
    return this.isDone ? 1 : this.position / this.records.end;
  }

  /** Works for about this long, and answers whether it has caught up. */
  work(milliseconds: number): boolean {
    const deadline = performance.now() + milliseconds;
    while (!this.isDone) {
      this.step();
      if (performance.now() >= deadline) break;
    }
    return this.isDone;
  }

  private step(): void {
    this.held ??= this.records.from(this.position);
    if (!this.held) {
      this.position = this.records.end;
      return;
    }
    const { first, shown, batch } = this.held;
    const from = Math.max(this.position - first, 0);
    const to = batch ? Math.min(from + RECORDS_A_STEP, shown.length) : shown.length;
    if (batch) this.fold.add(sliceOf(batch, from, to), shown.subarray(from, to));
    this.position = first + to;
    if (to === shown.length) this.held = null;
  }
}

/** A view of some of a batch's records, which copies nothing. */
function sliceOf(batch: Batch, from: number, to: number): Batch {
  return {
    ...batch,
    count: to - from,
    starts: batch.starts.subarray(from),
    levels: batch.levels.subarray(from),
    loggers: batch.loggers.subarray(from),
    shapes: batch.shapes.subarray(from),
    flags: batch.flags.subarray(from),
    lines: batch.lines.subarray(from),
    sourceIndexes: batch.sourceIndexes.subarray(from),
    decoded: batch.decoded?.slice(from, to),
  };
}
