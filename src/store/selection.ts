import type { JudgedRun } from '../analyse/timeline.ts';
import type { Parser } from '../parse/parser.ts';
import { ERROR } from '../record/levels.ts';
import type { Block, BlockVerdict } from './block.ts';
import { type Criteria, Judge, tally } from './judge.ts';
import type { Direction, RecordSequence, RecordStore } from './record-store.ts';

export interface Totals {
  readonly shown: number;
  /** The share of the records that has been judged, from 0 to 1. */
  readonly progress: number;
}

// Further behind a fast input than this, the newest records matter more than an unbroken view of them.
const MOST_WAITING_BLOCKS = 64;
// On a busy stream some records always wait for their verdict. Only a longer wait is a search worth mentioning.
const QUIET_WAIT_MS = 300;

/** The records that pass the filters. Blocks are judged a few at a time, so a newer filter simply takes over. */
export class Selection implements RecordSequence {
  private judge: Judge;
  private changes = 0;
  /** Records from this position on came after the filters did, and may still wait for their verdict. */
  private newcomersFrom: number;
  /** When work was first left over; null while none is. */
  private behindSince: number | null = Number.NEGATIVE_INFINITY;
  private cachedTotals: { version: number; totals: Totals } | undefined;

  constructor(
    readonly store: RecordStore,
    private readonly parser: Parser,
    criteria: Criteria,
  ) {
    this.judge = new Judge(store, parser, criteria);
    this.newcomersFrom = store.end;
  }

  /** Changes whenever the shown records may have. */
  get version(): number {
    return this.store.version + this.changes;
  }

  /** Whether records wait for their verdict, other than those that have only just arrived. */
  get isSearching(): boolean {
    const isLongWait = this.behindSince !== null && performance.now() - this.behindSince > QUIET_WAIT_MS;
    return isLongWait && this.totals().progress < 1;
  }

  /** Whether a regular expression was too slow, so that some records were not searched. */
  get gaveUp(): boolean {
    return (this.judge.search?.timeouts ?? 0) > 0;
  }

  /** With nothing shown, whether the search is the reason. */
  get hasSearched(): boolean {
    return this.store.blocks.some((block) => this.verdictOf(block)?.reachedSearch);
  }

  /** A judge for other criteria, which shares what the searches have found. */
  judgeFor(criteria: Criteria): Judge {
    return new Judge(this.store, this.parser, criteria, this.judge);
  }

  setCriteria(criteria: Criteria): void {
    const { filters, from } = this.judge.criteria;
    if (criteria.filters === filters && criteria.from === from) return;
    this.judge = this.judgeFor(criteria);
    this.newcomersFrom = this.store.end;
    this.behindSince = Number.NEGATIVE_INFINITY;
    this.changes++;
  }

  /**
   * Judges blocks for about this long, nearest first to `position`, or to the newest known record when that is null.
   * Answers whether all are judged now.
   */
  work(position: number | null, milliseconds: number): boolean {
    const deadline = performance.now() + milliseconds;
    const { blocks } = this.store;
    const centre = this.store.blockIndexAt(position ?? this.knownEnd());
    for (let step = 0; step <= 2 * Math.max(centre, blocks.length - centre); step++) {
      const index = step % 2 === 0 ? centre + step / 2 : centre - (step + 1) / 2;
      const block = index >= 0 && index < blocks.length ? blocks[index] : undefined;
      if (!block || this.verdictOf(block)) continue;
      if (this.judge.prepare(block, deadline)) {
        block.verdict = this.judge.verdictOn(block, block.verdict?.shown);
        this.changes++;
      }
      if (performance.now() < deadline) continue;
      this.behindSince ??= deadline;
      return false;
    }
    this.behindSince = null;
    return true;
  }

  /** Null while the block still waits for its turn. */
  verdictOf({ verdict }: Block): BlockVerdict | null {
    return verdict?.judge === this.judge ? verdict : null;
  }

  totals(): Totals {
    const { version } = this;
    if (this.cachedTotals?.version !== version) {
      let [shown, judged, all] = [0, 0, 0];
      for (const block of this.store.blocks) {
        const verdict = this.verdictOf(block);
        all += block.end - block.first;
        judged += verdict ? block.end - block.first : 0;
        shown += verdict?.records ?? 0;
      }
      this.cachedTotals = { version, totals: { shown, progress: judged === all ? 1 : judged / all } };
    }
    return this.cachedTotals.totals;
  }

  /** The blocks with their verdicts, in order, for the timeline. */
  *judged(): Iterable<JudgedRun> {
    for (const block of this.store.blocks) {
      const verdict = this.verdictOf(block);
      if (verdict?.records) yield { first: block.first, columns: block.columns, verdict };
    }
  }

  has(position: number): boolean {
    const block = this.store.blockAt(position);
    return block !== null && this.verdictOf(block)?.shown[position - block.first] === 1;
  }

  seek(position: number, direction: Direction): number | null {
    return this.store.find(this.startOf(position, direction), direction, (block, from) => {
      const shown = this.verdictOf(block)?.shown;
      if (!shown) return null;
      return direction > 0 ? shown.indexOf(1, from) : shown.lastIndexOf(1, from);
    });
  }

  /** As `seek`, among the shown records of ERROR or above. */
  seekError(position: number, direction: Direction): number | null {
    return this.store.find(this.startOf(position, direction), direction, (block, from) => {
      const verdict = this.verdictOf(block);
      if (!verdict) return null;
      const { levels, count } = block.columns;
      for (let index = from; verdict.errors > 0 && index >= 0 && index < count; index += direction) {
        if (verdict.shown[index] && levels[index]! >= ERROR) return index;
      }
      return -1;
    });
  }

  /** How many shown records stand before a position. */
  countBefore(position: number): number {
    let count = 0;
    for (const block of this.store.blocks) {
      if (block.first >= position) break;
      const verdict = this.verdictOf(block);
      if (!verdict) continue;
      count += block.end <= position ? verdict.records : tally(block, verdict.shown, position - block.first).records;
    }
    return count;
  }

  /** A look back from the end starts before the newcomers that wait, or they would hide all that is known. */
  private startOf(position: number, direction: Direction): number {
    return direction < 0 && position >= this.store.end ? this.knownEnd() - 1 : position;
  }

  private knownEnd(): number {
    const { blocks, end } = this.store;
    let index = this.store.blockIndexAt(this.newcomersFrom);
    while (index < blocks.length && this.verdictOf(blocks[index]!)) this.newcomersFrom = blocks[index++]!.end;
    if (blocks.length - index > MOST_WAITING_BLOCKS) this.newcomersFrom = end;
    return this.newcomersFrom;
  }
}
