import { describeQuery } from '../../filter/describe-query.ts';
import { NO_FILTERS } from '../../filter/filters.ts';
import { quoteText, understandQuery } from '../../filter/query.ts';
import { harmlessLine } from '../../render/harmless.ts';
import { command, keyRow, NOT_TYPING, PANES } from '../keys.ts';
import { closed, type ViewerState, withFilters, withLog } from '../state.ts';
import { FINDING } from './find/find-state.ts';
import { toggleContext } from './log/log-moves.ts';
import type { Panel, Screen } from './panel.ts';
import { TextPrompt } from './text-prompt.ts';

function withQuery(state: ViewerState, query: string): ViewerState {
  return query === state.filters.query ? state : withFilters(state, { query });
}

/** Makes a query the text filter, and the newest entry of the history. */
export function keepQuery(state: ViewerState, query: string): ViewerState {
  return filterPrompt.remember(closed(withQuery(state, query)), query);
}

/** Adds a term to the text filter. One that is only text for want of being a query is put in quotes first. */
export function narrowQuery(state: ViewerState, { parser }: Screen, term: string): ViewerState {
  const { query } = state.filters;
  if (!query || ` ${query}`.endsWith(` ${term}`)) return keepQuery(state, query || term);
  const understood = understandQuery(query, parser.levelNames);
  const isText = understood.kind === 'text' && understood.text === query && /[\s"(=<>:~]/.test(query);
  return keepQuery(state, `${isText ? quoteText(query) : understood.kind === 'or' ? `(${query})` : query} ${term}`);
}

export function remarkOnQuery(text: string, { parser }: Screen): string {
  return text.trim()
    ? harmlessLine(describeQuery(understandQuery(text.trim(), parser.levelNames)))
    : 'text  -not  /regex/  level>=warn  key=value';
}

export function openFilter(state: ViewerState): ViewerState {
  return filterPrompt.open(state, state.filters.query);
}

/** `/`: the text filter, applied as it is typed. */
export const filterPrompt: TextPrompt = new TextPrompt({
  name: 'filter',
  label: '/',
  keys: [keyRow('Filter', '/', 'filter as you type', PANES, { '/': command(openFilter, 'Filter by text or query') })],
  hints: [
    ['Enter', 'keep'],
    ['Esc', 'drop'],
    ['↑', 'history'],
  ],
  remark: remarkOnQuery,
  accept: (state, _screen, text) => keepQuery(state, text.trim()),
  change: (state, text) => withQuery(state, text.trim()),
  cancel: withQuery,
});

function closeOrClear(state: ViewerState, screen: Screen): ViewerState {
  if (state.overlay) return closed(state);
  if (state.log.context) return toggleContext(state, screen);
  return FINDING.of(state).query ? FINDING.with(state, { query: '', request: null }) : withQuery(state, '');
}

function toggleHistory(state: ViewerState, { store }: Screen): ViewerState {
  if (state.hiddenBefore > 0) return { ...state, hiddenBefore: 0 };
  return { ...withLog(state, { anchor: null, context: null }), hiddenBefore: store.end };
}

/** The keys that hide records, or bring them back, without a prompt. */
export const filterKeys: Panel = {
  name: 'filter-keys',
  keys: [
    keyRow('Filter', 'Esc', 'close, or clear the filter', NOT_TYPING, { escape: command(closeOrClear) }),
    keyRow('Filter', 'Ctrl-L', 'hide all so far, or undo', PANES, {
      'ctrl-l': command(toggleHistory, 'Hide everything so far, or bring it back'),
    }),
    keyRow('Filter', 'X', 'clear every filter', PANES, {
      X: command((state) => ({ ...withFilters(state, NO_FILTERS), hiddenBefore: 0 }), 'Clear every filter'),
    }),
  ],
  start: (state, { options }) => filterPrompt.remember(state, state.filters.query, ...options.history.earlier),
  offers: ({ filters, log }) => (filters.query && !log.context ? [['Esc', 'clear']] : []),
};
