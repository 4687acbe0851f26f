import type { Fold } from '../analyse/fold.ts';
import { FoldRun } from '../analyse/fold-run.ts';
import type { Criteria } from './judge.ts';
import type { Selection } from './selection.ts';

/** Looking at one pattern's records and coming back must not start the count again. */
const RUNS_KEPT = 3;
/** A fold cannot take back records that `--keep` has dropped, so it starts again when they are this share of all. */
const DROPPED_SHARE = 0.1;

function keyOf({ filters, from }: Criteria): string {
  const { levels, subtrees, query, since, until, mutes } = filters;
  return JSON.stringify([[...levels], subtrees, query, since, until, mutes, from]);
}

/** A fold over the store's records that meet some criteria. */
export function runOver<Folded extends Fold>(fold: Folded, selection: Selection, criteria: Criteria): FoldRun<Folded> {
  const { store } = selection;
  const judge = selection.judgeFor(criteria);
  return new FoldRun(fold, {
    get end() {
      return store.end;
    },
    from(position) {
      const block = store.blocks[store.blockIndexAt(position)];
      if (!block) return null;
      const { shown } = judge.verdictOn(block);
      return { first: block.first, shown, batch: shown.includes(1) ? store.peek(block) : null };
    },
  });
}

/** One kind of fold over the store's records, for each of the last few criteria that it was asked about. */
export class KeptFolds<Folded extends Fold> {
  private readonly runs = new Map<string, { run: FoldRun<Folded>; dropped: number }>();

  constructor(
    private readonly selection: Selection,
    private readonly create: () => Folded,
  ) {}

  runFor(criteria: Criteria): FoldRun<Folded> {
    const { store } = this.selection;
    const key = keyOf(criteria);
    let kept = this.runs.get(key);
    if (!kept || (kept.run.isDone && store.droppedCount - kept.dropped > store.recordCount * DROPPED_SHARE)) {
      const run = runOver(this.create(), this.selection, criteria);
      kept = { run, dropped: store.droppedCount };
    }
    this.runs.delete(key);
    this.runs.set(key, kept);
    if (this.runs.size > RUNS_KEPT) this.runs.delete(this.runs.keys().next().value!);
    return kept.run;
  }
}
