import { type Batch, CONTINUES } from '../../record/batch.ts';
import { joinSlices } from '../../record/join-slices.ts';

type Emit = (batch: Batch) => void;

/** Late lines of a record are entries of a batch too, but no records. */
export function countRecords(batch: Batch, from = 0): number {
  let count = 0;
  for (let index = from; index < batch.count; index++) if (!(batch.flags[index]! & CONTINUES)) count++;
  return count;
}

/** Passes on all but the first `count` records. */
export function skipRecords(count: number, emit: Emit): Emit {
  let left = count;
  let isPassing = count === 0;
  return (batch) => {
    if (isPassing) return emit(batch);
    for (let index = 0; index < batch.count; index++) {
      if (batch.flags[index]! & CONTINUES || left-- > 0) continue;
      isPassing = true;
      return emit(index === 0 ? batch : joinSlices([{ batch, from: index, to: batch.count }]));
    }
  };
}

/** Keeps the last records of what cannot be read from its end. Once they are released, the rest passes through. */
export class LastRecords {
  private kept: Array<{ batch: Batch; count: number }> | null = [];
  private keptCount = 0;

  constructor(
    private readonly wanted: number,
    private emit: Emit,
  ) {}

  add(batch: Batch): void {
    if (!this.kept) {
      this.emit(batch);
      return;
    }
    const count = countRecords(batch);
    this.kept.push({ batch, count });
    this.keptCount += count;
    // One record more than wanted stays, so that skipping it also skips its late lines.
    while (this.keptCount - this.kept[0]!.count > this.wanted) this.keptCount -= this.kept.shift()!.count;
  }

  release(): void {
    if (!this.kept) return;
    this.emit = skipRecords(Math.max(0, this.keptCount - this.wanted), this.emit);
    for (const { batch } of this.kept) this.emit(batch);
    this.kept = null;
  }
}
