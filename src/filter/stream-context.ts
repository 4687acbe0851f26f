import { type Batch, CONTINUES } from '../record/batch.ts';
import { type BatchSlice, joinSlices } from '../record/join-slices.ts';
import type { Context } from './filters.ts';

/** Neighbours to write. */
export interface ContextRun extends BatchSlice {
  /** Whether records were left out between it and the run before. */
  readonly followsGap: boolean;
}

/** Adds the records around each match, for batches that pass once and in order. */
export class StreamContext {
  /** The latest records that were not written, of which the next match may want some. */
  private held: Batch[] = [];
  private afterDue = 0;
  private hasWritten = false;
  private wroteLast = false;
  /** How many records have been passed over since the last one written. */
  private skipped = 0;

  constructor(private readonly context: Context) {}

  runsOf(batch: Batch, matches: Uint8Array | null): ContextRun[] {
    const runs: ContextRun[] = [];
    let [from, writtenTo, followsGap] = [0, 0, false];
    const endRun = (): void => {
      if (writtenTo > from) runs.push({ batch, from, to: writtenTo, followsGap });
    };
    for (let index = 0; index < batch.count; index++) {
      const isLate = (batch.flags[index]! & CONTINUES) !== 0;
      const isMatch = matches?.[index] !== 0;
      if (!isMatch && (isLate ? !this.wroteLast : this.afterDue === 0)) {
        if (!isLate) this.skipped++;
        this.wroteLast = false;
        continue;
      }
      if (!this.wroteLast) {
        endRun();
        followsGap = this.hasWritten && this.skipped > this.context.before;
        const [start, missing] = reachBack(batch, writtenTo, index, this.context.before);
        for (const slice of this.latestHeld(missing)) {
          runs.push({ ...slice, followsGap });
          followsGap = false;
        }
        [from, this.held, this.skipped] = [start, [], 0];
      }
      if (isMatch) this.afterDue = this.context.after;
      else if (!isLate) this.afterDue--;
      [writtenTo, this.hasWritten, this.wroteLast] = [index + 1, true, true];
    }
    endRun();
    this.hold(batch, writtenTo);
    return runs;
  }

  private latestHeld(wanted: number): BatchSlice[] {
    const slices: BatchSlice[] = [];
    for (const batch of this.held.toReversed()) {
      if (wanted === 0) break;
      const [from, missing] = reachBack(batch, 0, batch.count, wanted);
      slices.push({ batch, from, to: batch.count });
      wanted = missing;
    }
    return slices.reverse();
  }

  /** It keeps copies, since a batch's bytes are a whole chunk of the input. */
  private hold(batch: Batch, limit: number): void {
    const [from, missing] = reachBack(batch, limit, batch.count, this.context.before);
    if (from === batch.count) return;
    this.held = [
      ...this.latestHeld(missing).map((slice) => slice.batch),
      joinSlices([{ batch, from, to: batch.count }]),
    ];
  }
}

/** Goes back from `to` over `wanted` records, but not past `limit`. Gives where it stopped, and how many are missing. */
function reachBack({ flags }: Batch, limit: number, to: number, wanted: number): [from: number, missing: number] {
  let from = to;
  while (wanted > 0 && from > limit) if (!(flags[--from]! & CONTINUES)) wanted--;
  return [from, wanted];
}
