import type { Filters } from '../filter/filters.ts';
import { LevelGate } from '../filter/level-gate.ts';
import { muteQuery, understandQuery } from '../filter/query.ts';
import type { Parser } from '../parse/parser.ts';
import { OVERFLOW } from '../record/batch.ts';
import { ERROR, WARNING } from '../record/levels.ts';
import type { Tally } from '../record/logger-tree.ts';
import type { Block, BlockVerdict } from './block.ts';
import { BlockSearch } from './block-search.ts';
import type { RecordStore } from './record-store.ts';

export interface Criteria {
  readonly filters: Filters;
  /** Records before this position are hidden. */
  readonly from: number;
}

/** Applies one set of criteria to blocks. */
export class Judge {
  readonly search: BlockSearch | null;
  /** One for each muted pattern, so that another mute or an undoing searches for no other again. */
  private readonly mutes: ReadonlyMap<string, BlockSearch>;
  private readonly gate: LevelGate;

  /** It takes over an earlier judge's search, with all that has found, when only other filters have changed. */
  constructor(
    store: RecordStore,
    parser: Parser,
    readonly criteria: Criteria,
    earlier?: Judge,
  ) {
    const { filters } = criteria;
    const searchesAlike = (['query', 'since', 'until'] as const).every(
      (key) => filters[key] === earlier?.criteria.filters[key],
    );
    this.gate = new LevelGate(parser.loggers, filters.levels, filters.subtrees);
    this.search =
      earlier && searchesAlike
        ? earlier.search
        : BlockSearch.create(store, parser, understandQuery(filters.query, parser.levelNames), filters);
    const muting = (pattern: string): BlockSearch =>
      earlier?.mutes.get(pattern) ?? BlockSearch.create(store, parser, muteQuery(pattern))!;
    this.mutes = new Map(filters.mutes.map((pattern) => [pattern, muting(pattern)]));
  }

  /** Does the part of a verdict that may be slow, until the deadline. Answers whether it is done. */
  prepare(block: Block, deadline: number): boolean {
    if (!this.search?.mayBeSlow) return true;
    const passing = new Uint8Array(block.columns.count);
    markPassing(block, this.gate.thresholds(), passing);
    return this.search.prepare(block, passing.fill(0, 0, Math.max(0, this.criteria.from - block.first)), deadline);
  }

  /** `shown` is overwritten, so that a change of level allocates next to nothing. */
  verdictOn(block: Block, shown: Uint8Array = new Uint8Array(block.columns.count)): BlockVerdict {
    const { count, flags } = block.columns;
    const passing = markPassing(block, this.gate.thresholds(), shown);
    const isCut = this.criteria.from > block.first;
    if (isCut) shown.fill(0, 0, this.criteria.from - block.first);
    for (const index of block.lateIndexes) if (flags[index]! & OVERFLOW) shown[index] = 0;
    const reachedSearch = (this.search !== null || this.mutes.size > 0) && shown.includes(1);
    if (reachedSearch) for (const search of [this.search, ...this.mutes.values()]) search?.narrow(block, shown);
    const isNarrowed = isCut || reachedSearch || block.lateIndexes.length > 0;
    const { records, warnings, errors } = isNarrowed ? tally(block, shown, count) : passing;
    return { records, warnings, errors, shown, reachedSearch, judge: this };
  }
}

// Levels are unpredictable, and a branch on them costs more than all else here: these loops take sign bits instead.

/** Counts as it marks, so that a change of level is a single pass. */
function markPassing(
  { columns: { levels, loggers, count } }: Block,
  thresholds: Uint16Array,
  shown: Uint8Array,
): Tally {
  let records = 0;
  let troubles = 0;
  let errors = 0;
  for (let index = 0; index < count; index++) {
    const level = levels[index]!;
    const isShown = (thresholds[loggers[index]!]! - 1 - level) >>> 31;
    shown[index] = isShown;
    records = (records + isShown) | 0;
    troubles = (troubles + (((WARNING - 1 - level) >>> 31) & isShown)) | 0;
    errors = (errors + (((ERROR - 1 - level) >>> 31) & isShown)) | 0;
  }
  return { records, warnings: troubles - errors, errors };
}

/** Counts the shown records of a block before an index. */
export function tally({ columns: { levels }, lateIndexes }: Block, shown: Uint8Array, to: number): Tally {
  let records = 0;
  let troubles = 0;
  let errors = 0;
  for (let index = 0; index < to; index++) {
    const isShown = shown[index]!;
    const level = levels[index]!;
    records = (records + isShown) | 0;
    troubles = (troubles + (((WARNING - 1 - level) >>> 31) & isShown)) | 0;
    errors = (errors + (((ERROR - 1 - level) >>> 31) & isShown)) | 0;
  }
  for (const index of lateIndexes) if (index < to) records -= shown[index]!;
  return { records, warnings: troubles - errors, errors };
}
