import type { Parser } from '../../parse/parser.ts';
import { type Batch, CONTINUES } from '../../record/batch.ts';
import type { BatchSlice } from '../../record/join-slices.ts';
import { Wakeup } from '../../record/wakeup.ts';
import type { PathOutlet } from './outlet.ts';
import { Patience } from './patience.ts';

/** One path's records on their way into a merge. Its reader is held back while any are queued. */
export class MergeLane implements PathOutlet {
  readonly wholeRecords = true;
  hasEnded = false;
  private readonly batches: Batch[] = [];
  private readonly drained = new Wakeup();
  private readonly patience: Patience;
  private index = 0;
  private time = Number.NEGATIVE_INFINITY;
  private isTimeKnown = false;
  private waitingOn: 'file' | 'pipe' | null = null;

  constructor(
    /** Of two records with the same time, the one whose lane has the lower rank goes first. */
    private readonly rank: number,
    private readonly parser: Parser,
    private readonly onChange: () => void,
  ) {
    this.patience = new Patience(onChange);
  }

  emit(batch: Batch): void {
    if (batch.count > 0) this.batches.push(batch);
    this.onChange();
  }

  backlog(): Promise<void> | undefined {
    return this.isEmpty ? undefined : this.drained.next();
  }

  waiting(on: 'file' | 'pipe'): void {
    if (this.waitingOn === on) return;
    this.waitingOn = on;
    this.onChange();
  }

  received(byteCount: number): void {
    this.waitingOn = null;
    this.patience.earn(byteCount);
  }

  end(): void {
    this.hasEnded = true;
    this.patience.pause();
    this.onChange();
  }

  get isEmpty(): boolean {
    return this.batches.length === 0;
  }

  /** Whether the other lanes have to wait, because this one's next record is on its way and may be the earliest. */
  get isAwaited(): boolean {
    if (!this.isEmpty || this.hasEnded || this.waitingOn === 'file') return false;
    return this.waitingOn === null || !this.patience.isExhausted;
  }

  /** Says that other lanes' records are waiting for this one. */
  holdsOthersBack(): void {
    if (this.waitingOn === 'pipe') this.patience.spend();
  }

  goesBefore(other: MergeLane): boolean {
    const time = this.nextTime();
    const otherTime = other.nextTime();
    return time < otherTime || (time === otherTime && this.rank < other.rank);
  }

  /** Takes the next record, and up to `limit` in all for as long as they go before the rival's next. */
  take(rival: MergeLane | undefined, limit: number): BatchSlice {
    const batch = this.batches[0]!;
    const from = this.index;
    const end = rival ? Math.min(batch.count, from + limit) : batch.count;
    do {
      this.index++;
      this.isTimeKnown = false;
    } while (this.index < end && (!rival || this.goesBefore(rival)));
    const to = this.index;
    if (to === batch.count) {
      this.batches.shift();
      this.index = 0;
      if (this.isEmpty) this.drained.wake();
    }
    return { batch, from, to };
  }

  /** A record without a time has that of the one before it, and so stays behind it. */
  private nextTime(): number {
    if (this.isTimeKnown) return this.time;
    const batch = this.batches[0]!;
    if (!(batch.flags[this.index]! & CONTINUES)) this.time = this.parser.decode(batch, this.index).time ?? this.time;
    this.isTimeKnown = true;
    return this.time;
  }
}
