import type { FoldRun } from '../../../analyse/fold-run.ts';
import { isNewSince, type Pattern, PatternMiner } from '../../../analyse/patterns/pattern-miner.ts';
import { instantInLog, type TypedTime } from '../../../filter/typed-time.ts';
import type { Micros } from '../../../record/log-record.ts';
import { KeptFolds } from '../../../store/kept-folds.ts';
import { Slice, type ViewerState } from '../../state.ts';
import { Summaries } from '../counted-list.ts';
import type { Contents } from '../panel.ts';

/** Fewer than a stream has room for, since working patterns out must never hold up a key for long. */
const MAX_SHAPES = 2000;
const NEIGHBOURS_MS = 30;

interface PatternChoices {
  /** Null is the first row, whichever pattern the count puts there. */
  readonly selected: string | null;
  /** Where it was, for when it turns into a more general pattern. */
  readonly row: number;
  readonly top: number;
  /** With the present at which it was typed, in milliseconds. */
  readonly newSince: { readonly text: string; readonly typed: TypedTime; readonly now: number } | null;
}

export const PATTERNS = new Slice<PatternChoices>({ selected: null, row: 0, top: 0, newSince: null });

export interface PatternRow {
  readonly text: string;
  /** Null for a mute that is none of the patterns counted. */
  readonly pattern: Pattern | null;
  readonly isMuted: boolean;
}

export interface PatternList {
  readonly run: FoldRun<PatternMiner>;
  readonly rows: readonly PatternRow[];
  readonly selected: number;
  readonly newSince: Micros | null;
}

const createModel = ({ selection, parser }: Contents) => ({
  folds: new KeptFolds(selection, () => new PatternMiner(parser, MAX_SHAPES)),
  summaries: new Summaries((miner: PatternMiner) => miner.patterns()),
});

/** Muted patterns are counted too: they stay in the list, to be unmuted, and muting starts no new count. */
function runOf({ filters, hiddenBefore }: ViewerState, contents: Contents): FoldRun<PatternMiner> {
  return contents.keep(createModel).folds.runFor({ filters: { ...filters, mutes: [] }, from: hiddenBefore });
}

export function countPatterns(state: ViewerState, contents: Contents, milliseconds: number): boolean {
  return contents.keep(createModel).summaries.work(runOf(state, contents), milliseconds);
}

export function patternListOf(state: ViewerState, contents: Contents): PatternList {
  const run = runOf(state, contents);
  const choices = PATTERNS.of(state);
  const { span } = run.fold;
  const newSince =
    choices.newSince &&
    span &&
    instantInLog(choices.newSince.typed, { now: choices.newSince.now, utc: contents.options.utc }, span, span.end);
  const patterns = contents.keep(createModel).summaries.of(run);
  const mutes = new Set(state.filters.mutes);
  const rows: PatternRow[] = patterns
    .map((pattern) => ({ text: pattern.text, pattern, isMuted: mutes.delete(pattern.text) }))
    .filter(({ pattern }) => newSince === null || isNewSince(pattern, newSince));
  if (newSince === null) for (const text of mutes) rows.push({ text, pattern: null, isMuted: true });
  const found = choices.selected === null ? 0 : rows.findIndex(({ text }) => text === choices.selected);
  return { run, rows, selected: found >= 0 ? found : Math.min(choices.row, rows.length - 1), newSince };
}

/** A record's pattern: by the panel's count if that is about done, else by the records around it. */
export function patternAt(state: ViewerState, contents: Contents, position: number): string | null {
  const { store, parser } = contents;
  const block = store.blockAt(position);
  const batch = block && store.load(block);
  if (!batch) return null;
  const index = position - block.first;
  const run = runOf(state, contents);
  if (run.position > position && run.progress > 0.9) return run.fold.patternOf(batch, index);
  const miner = new PatternMiner(parser, MAX_SHAPES);
  const blockIndex = store.blockIndexAt(position);
  // Records from the same logger at the same level are those that may have come from the same call.
  const [logger, level] = [batch.loggers[index], batch.levels[index]];
  const deadline = performance.now() + NEIGHBOURS_MS;
  for (let step = 0; step <= 2 * store.blocks.length && (step === 0 || performance.now() < deadline); step++) {
    const near = store.blocks[blockIndex + (step % 2 === 0 ? step / 2 : -(step + 1) / 2)];
    if (!near) continue;
    const { loggers, levels, count } = near.columns;
    const alike = Uint8Array.from({ length: count }, (_, at) => Number(loggers[at] === logger && levels[at] === level));
    const nearBatch = alike.includes(1) ? store.peek(near) : null;
    if (nearBatch) miner.add(nearBatch, alike);
  }
  return miner.patternOf(batch, index);
}
