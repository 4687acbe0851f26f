import type { FoldRun } from '../../../analyse/fold-run.ts';
import { NO_FILTERS } from '../../../filter/filters.ts';
import { LoggerCounts } from '../../../record/logger-tree.ts';
import { KeptFolds } from '../../../store/kept-folds.ts';
import type { ViewerState } from '../../state.ts';
import type { Contents, Panel } from '../panel.ts';

const createFolds = ({ selection, parser }: Contents): KeptFolds<LoggerCounts> =>
  new KeptFolds(selection, () => new LoggerCounts(parser.loggers));

/** Levels play no part, so that the tree also shows the matches that a level hides. */
function runOf({ filters: { query, since, until } }: ViewerState, contents: Contents): FoldRun<LoggerCounts> | null {
  if (!query && since === null && until === null) return null;
  return contents.keep(createFolds).runFor({ filters: { ...NO_FILTERS, query, since, until }, from: 0 });
}

/** What the tree counts: the records that match the text filter and the time range, or all when there is neither. */
export function treeCountsOf(state: ViewerState, contents: Contents): LoggerCounts {
  return runOf(state, contents)?.fold ?? contents.store.counts;
}

export const matchingCounts: Panel = {
  name: 'matching-counts',
  work: (state, contents, milliseconds) =>
    // The records on screen come first.
    !contents.selection.isSearching && (runOf(state, contents)?.work(milliseconds) ?? true),
};
