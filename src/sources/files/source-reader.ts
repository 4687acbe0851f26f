import type { Batch } from '../../record/batch.ts';
import type { Source } from '../../record/source.ts';
import { IdleTimer } from '../idle-timer.ts';
import type { Feed, Intake } from '../input.ts';
import { HOLD_MS } from '../intake.ts';
import { spendTurn, turnBacklog } from '../turn-budget.ts';
import type { Chunks } from './chunks.ts';
import type { PathOutlet } from './outlet.ts';
import { Patience } from './patience.ts';
import { LastRecords, skipRecords } from './tail.ts';
import type { Activity, Stop } from './waiting.ts';

export interface SourceReaderOptions {
  readonly kind: 'file' | 'pipe';
  readonly intake: Intake;
  readonly outlet: PathOutlet;
  readonly stop: Stop;
  /** Called when all that there is for now has been handed over. With null, a pipe is waited for to its end. */
  readonly onCaughtUp: (() => void) | null;
}

// Those that were on their way. An archive's may unpack to any number.
const CHUNKS_AFTER_STOP = 2;

/** Which records to leave out: so many at the start, or all but so many at the end. */
export type Trim = { readonly skip: number } | { readonly keepLast: number };

/**
 * Takes one source's bytes to an outlet. It does its own timing of idleness, because a feed cannot tell a silent
 * source from one that is being unpacked, or held back by a merge.
 */
export class SourceReader implements Activity {
  receivedBytes = 0;
  private readonly hold: IdleTimer;
  private readonly patience = new Patience(() => this.catchUp());
  private feed: Feed | undefined;
  private lastRecords: LastRecords | undefined;
  private isWaiting = false;
  private isSuperseded = false;

  constructor(private readonly options: SourceReaderOptions) {
    this.hold = new IdleTimer(
      HOLD_MS,
      () => undefined,
      () => this.feed?.flush(),
    );
  }

  /**
   * A file, unlike a pipe, is still there after a stop, so it is left after a whole record. `hasUnread` makes it one,
   * and tells whether it has bytes that were not fetched.
   */
  async read(source: Source, chunks: Chunks, trim: Trim | null, hasUnread?: () => boolean): Promise<void> {
    const { intake, outlet, stop, onCaughtUp } = this.options;
    const wholeRecords = outlet.wholeRecords || trim !== null || (hasUnread !== undefined && onCaughtUp === null);
    const emit = this.trimmed(trim);
    let isCut = false;
    this.feed = intake.open(source, { neverIdle: true, wholeRecords, emit: (batch) => isCut || emit(batch) });
    let chunksLeft = CHUNKS_AFTER_STOP;
    let isExhausted = false;
    try {
      for await (const chunk of chunks) {
        if (stop.requested && hasUnread && chunksLeft-- === 0) return;
        // Asked again after each wait, because hundreds of readers may have been waiting for the same turn.
        for (let turn = turnBacklog(); turn; turn = turnBacklog()) await turn;
        spendTurn();
        this.feed.write(chunk);
        const backlog = outlet.backlog();
        if (backlog) await stop.cutShort(backlog);
      }
      isExhausted = true;
    } finally {
      // What the feed still holds then is only the start of a record.
      isCut = stop.requested && hasUnread !== undefined && (!isExhausted || hasUnread());
      this.close();
    }
  }

  waiting(silentMs: number): void {
    if (this.isWaiting) return;
    this.isWaiting = true;
    if (silentMs >= HOLD_MS) this.feed?.flush();
    else this.hold.restart();
    if (this.isSuperseded) return;
    const { kind, outlet, onCaughtUp } = this.options;
    if (kind === 'file') this.catchUp();
    else if (onCaughtUp) this.patience.spend();
    outlet.waiting(kind);
  }

  received(byteCount: number): void {
    this.receivedBytes += byteCount;
    this.isWaiting = false;
    this.hold.cancel();
    this.patience.earn(byteCount);
    if (!this.isSuperseded) this.options.outlet.received(byteCount);
  }

  /** The file's next generation takes over, so all of this one has to be out first. */
  supersede(): void {
    this.feed?.flush();
    this.lastRecords?.release();
    this.isSuperseded = true;
  }

  close(): void {
    this.hold.cancel();
    this.patience.pause();
    this.feed?.end();
    this.feed = undefined;
    this.lastRecords?.release();
  }

  private catchUp(): void {
    if (this.lastRecords) this.feed?.flush();
    this.lastRecords?.release();
    this.options.onCaughtUp?.();
  }

  private trimmed(trim: Trim | null): (batch: Batch) => void {
    const emit = (batch: Batch): void => this.options.outlet.emit(batch);
    if (trim === null) return emit;
    if ('skip' in trim) return skipRecords(trim.skip, emit);
    const lastRecords = new LastRecords(trim.keepLast, emit);
    this.lastRecords = lastRecords;
    return (batch) => lastRecords.add(batch);
  }
}
