import type { Filters } from '../filter/filters.ts';
import { LevelGate } from '../filter/level-gate.ts';
import type { Parser } from '../parse/parser.ts';
import { OVERFLOW } from '../record/batch.ts';
import { ERROR, WARNING } from '../record/levels.ts';
import type { Block } from './block.ts';
import { BlockSearch } from './block-search.ts';
import type { Tally } from './logger-counts.ts';
import type { Direction, RecordSequence, RecordStore } from './record-store.ts';

export interface Criteria {
  readonly filters: Filters;
  /** Records before this position are hidden. */
  readonly from: number;
}

/** What the criteria make of one block. The tally is of the shown records. */
export interface Verdict extends Tally {
  readonly shown: Uint8Array;
  /** Whether any record passed every filter but the text and the time range. */
  readonly reachedSearch: boolean;
  readonly generation: number;
}

export interface Totals {
  readonly shown: number;
  /** The share of the records that has been judged, from 0 to 1. */
  readonly progress: number;
}

/** The records that pass the filters. Blocks are judged a few at a time, so a newer filter simply takes over. */
export class Selection implements RecordSequence {
  private readonly verdicts = new WeakMap<Block, Verdict>();
  private generation = 0;
  private judgedCount = 0;
  private gate: LevelGate;
  private search: BlockSearch | null;
  private cachedTotals: { version: string; totals: Totals } | undefined;

  constructor(
    readonly store: RecordStore,
    private readonly parser: Parser,
    private criteria: Criteria,
  ) {
    this.gate = new LevelGate(parser.loggers, criteria.filters.levels, criteria.filters.subtrees);
    this.search = BlockSearch.create(store, parser, criteria.filters);
  }

  /** Changes whenever the shown records may have. */
  get version(): string {
    return `${this.store.version} ${this.generation} ${this.judgedCount}`;
  }

  get isComplete(): boolean {
    return this.totals().progress === 1;
  }

  /** Whether a regular expression was too slow, so that some records were not searched. */
  get gaveUp(): boolean {
    return this.search !== null && this.search.timeouts > 0;
  }

  /** With nothing shown, whether the search is the reason. */
  get hasSearched(): boolean {
    return this.store.blocks.some((block) => this.verdictOf(block)?.reachedSearch);
  }

  setCriteria(criteria: Criteria): void {
    const [old, { filters }] = [this.criteria.filters, criteria];
    if (filters === old && criteria.from === this.criteria.from) return;
    this.criteria = criteria;
    this.generation++;
    this.gate = new LevelGate(this.parser.loggers, filters.levels, filters.subtrees);
    if (filters.query !== old.query || filters.since !== old.since || filters.until !== old.until) {
      this.search = BlockSearch.create(this.store, this.parser, filters);
    }
  }

  /** Judges blocks, nearest to `position` first, for about this long. */
  work(position: number, milliseconds: number): void {
    if (this.isComplete) return;
    const deadline = performance.now() + milliseconds;
    const { blocks } = this.store;
    const centre = Math.min(this.store.blockIndexAt(position), blocks.length - 1);
    for (let distance = 0; distance < blocks.length; distance++) {
      for (const block of [blocks[centre - distance], blocks[centre + distance]]) {
        if (!block || this.verdictOf(block)) continue;
        this.judge(block);
        if (performance.now() >= deadline) return;
      }
    }
  }

  /** Undefined while the block still waits for its turn. */
  verdictOf(block: Block): Verdict | undefined {
    const verdict = this.verdicts.get(block);
    return verdict?.generation === this.generation ? verdict : undefined;
  }

  judge(block: Block): Verdict {
    const { count, levels, loggers, flags } = block.columns;
    const shown = this.verdicts.get(block)?.shown ?? new Uint8Array(count);
    const thresholds = this.gate.thresholds();
    for (let index = 0; index < count; index++) shown[index] = Number(levels[index]! >= thresholds[loggers[index]!]!);
    shown.fill(0, 0, Math.max(0, this.criteria.from - block.first));
    for (const index of block.lateIndexes) if (flags[index]! & OVERFLOW) shown[index] = 0;
    const reachedSearch = shown.includes(1);
    if (reachedSearch) this.search?.narrow(block, shown);
    const verdict = { ...tally(block, shown, count), shown, reachedSearch, generation: this.generation };
    this.verdicts.set(block, verdict);
    this.judgedCount++;
    return verdict;
  }

  totals(): Totals {
    const { version } = this;
    if (this.cachedTotals?.version !== version) {
      let [shown, judged, all] = [0, 0, 0];
      for (const block of this.store.blocks) {
        const verdict = this.verdictOf(block);
        all += block.columns.count;
        judged += verdict ? block.columns.count : 0;
        shown += verdict?.records ?? 0;
      }
      this.cachedTotals = { version, totals: { shown, progress: judged === all ? 1 : judged / all } };
    }
    return this.cachedTotals.totals;
  }

  has(position: number): boolean {
    const block = this.store.blockAt(position);
    return block !== null && this.verdictOf(block)?.shown[position - block.first] === 1;
  }

  seek(position: number, direction: Direction): number | null {
    return this.store.find(position, direction, (block, from) => {
      const shown = this.verdictOf(block)?.shown;
      if (!shown) return null;
      return direction > 0 ? shown.indexOf(1, from) : shown.lastIndexOf(1, from);
    });
  }

  /** As `seek`, among the shown records of ERROR or above. */
  seekError(position: number, direction: Direction): number | null {
    return this.store.find(position, direction, (block, from) => {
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
}

function tally({ columns: { levels }, lateIndexes }: Block, shown: Uint8Array, to: number): Tally {
  let [records, troubles, errors] = [0, 0, 0];
  for (let index = 0; index < to; index++) {
    // A hidden record counts as level 0. Levels are unpredictable, and branches on them cost more than the sums.
    const level = levels[index]! * shown[index]!;
    records += shown[index]!;
    troubles += (WARNING - 1 - level) >>> 31;
    errors += (ERROR - 1 - level) >>> 31;
  }
  for (const index of lateIndexes) if (index < to) records -= shown[index]!;
  return { records, warnings: troubles - errors, errors };
}
