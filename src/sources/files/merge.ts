import type { Batch } from '../../record/batch.ts';
import { type BatchSlice, joinSlices } from '../../record/join-slices.ts';
import { Wakeup } from '../../record/wakeup.ts';
import type { Intake } from '../input.ts';
import { spendTurn, turnBacklog } from '../turn-budget.ts';
import { MergeLane } from './merge-lane.ts';
import type { Stop } from './waiting.ts';

// Each record has to be decoded for its time, so this bounds how long the event loop is kept.
const BATCH_RECORDS = 2048;

/** Interleaves the records of several lanes by time. Within a lane the order never changes. */
export class Merge {
  private readonly changed = new Wakeup();
  /** The lanes that have records, the one with the earliest last. */
  private readonly ready: MergeLane[] = [];
  private empty: MergeLane[] = [];

  constructor(
    private readonly intake: Intake,
    private readonly stop: Stop,
  ) {}

  addLane(rank: number): MergeLane {
    const lane = new MergeLane(rank, this.intake.parser, () => this.changed.wake());
    this.empty.push(lane);
    return lane;
  }

  /** Delivers until every lane has ended. */
  async run(): Promise<void> {
    for (;;) {
      this.admitRefilled();
      const awaited = this.empty.filter((lane) => lane.isAwaited);
      if (this.ready.length > 0 && awaited.length === 0) {
        spendTurn();
        this.intake.deliver(this.takeBatch());
        await this.stop.cutShort(this.intake.backlog());
        await turnBacklog();
      } else if (this.empty.length > 0) {
        if (this.ready.length > 0) for (const lane of awaited) lane.holdsOthersBack();
        await this.changed.next();
      } else return;
    }
  }

  private admitRefilled(): void {
    for (const lane of this.empty) if (!lane.isEmpty) this.insert(lane);
    this.empty = this.empty.filter((lane) => lane.isEmpty && !lane.hasEnded);
  }

  private insert(lane: MergeLane): void {
    let low = 0;
    let high = this.ready.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (lane.goesBefore(this.ready[middle]!)) low = middle + 1;
      else high = middle;
    }
    this.ready.push(lane);
    for (let index = this.ready.length - 1; index > low; index--) this.ready[index] = this.ready[index - 1]!;
    this.ready[low] = lane;
  }

  /** Takes records in order until a lane runs dry. */
  private takeBatch(): Batch {
    const slices: BatchSlice[] = [];
    for (let count = 0; count < BATCH_RECORDS; ) {
      const lane = this.ready.pop()!;
      const slice = lane.take(this.ready.at(-1), BATCH_RECORDS - count);
      slices.push(slice);
      count += slice.to - slice.from;
      if (lane.isEmpty) {
        this.empty.push(lane);
        break;
      }
      this.insert(lane);
    }
    const { batch, from, to } = slices[0]!;
    return slices.length === 1 && to - from === batch.count ? batch : joinSlices(slices);
  }
}
