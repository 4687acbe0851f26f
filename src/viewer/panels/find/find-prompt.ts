import { understandQuery } from '../../../filter/query.ts';
import { harmlessLine } from '../../../render/harmless.ts';
import { clip, type StyledLine, span } from '../../../render/spans.ts';
import { BlockSearch } from '../../../store/block-search.ts';
import { MatchSeeker } from '../../../store/match-seeker.ts';
import type { Direction } from '../../../store/record-store.ts';
import { command, keyRow, PANES } from '../../keys.ts';
import { rememberLast } from '../../remember-last.ts';
import { closed, type ViewerState, withLog } from '../../state.ts';
import { remarkOnQuery } from '../filter-prompt.ts';
import { jumpTo, selectedPosition } from '../log/log-moves.ts';
import { type Contents, type Outcome, type Panel, type Screen, say } from '../panel.ts';
import { TextPrompt } from '../text-prompt.ts';
import { FINDING, type FindRequest } from './find-state.ts';

const LONGEST_IN_STATUS = 24;
/** Keys typed ahead must find the selection where `n` leaves it, so the first slice does not wait for a frame. */
const FIRST_SLICE_MS = 20;

function createSeekers({ store, parser, selection }: Contents) {
  const searchFor = rememberLast((query: string) =>
    BlockSearch.create(store, parser, understandQuery(query, parser.levelNames)),
  );
  return rememberLast(
    (query: string, { from, direction }: FindRequest) => new MatchSeeker(selection, searchFor(query)!, from, direction),
  );
}

function seekerOf(state: ViewerState, contents: Contents): MatchSeeker | null {
  const { query, request } = FINDING.of(state);
  return request && contents.keep(createSeekers)(query, request);
}

function seek(state: ViewerState, from: number, direction: Direction): ViewerState {
  return FINDING.with(state, { request: { from, direction, selected: state.log.anchor?.position ?? null } });
}

/** Goes to the match once it has been found. */
function settle(state: ViewerState, screen: Screen): ViewerState {
  const seeker = seekerOf(state, screen);
  if (!seeker) return state;
  const hasMoved = FINDING.of(state).request!.selected !== (state.log.anchor?.position ?? null);
  if (hasMoved) return FINDING.with(state, { request: null });
  if (!seeker.work(seeker.hasStarted ? 0 : FIRST_SLICE_MS)) return state;
  const { found, hasWrapped } = seeker;
  const done = FINDING.with(state, {
    request: null,
    outcome: found === null ? 'none' : hasWrapped ? 'wrapped' : 'found',
  });
  return found === null ? done : jumpTo({ ...done, focus: 'log' }, screen, found);
}

/** The search starts from where the user was, or from the top while they follow the newest. */
function findAsTyped(state: ViewerState, text: string): ViewerState {
  const { query, origin } = FINDING.of(state);
  if (text.trim() === query) return state;
  const back = FINDING.with(withLog(state, { anchor: origin }), {
    query: text.trim(),
    request: null,
    outcome: 'found',
  });
  return text.trim() ? seek(back, origin?.position ?? 0, 1) : back;
}

function step(state: ViewerState, screen: Screen, direction: Direction): ViewerState | Outcome {
  if (!FINDING.of(state).query) return say(state, 'nothing to find yet: \\ asks what');
  const selected = selectedPosition(state, screen) ?? 0;
  return seek(state, state.log.anchor === null && direction < 0 ? selected : selected + direction, direction);
}

function status(state: ViewerState, screen: Screen): StyledLine[] {
  const { query, request, outcome } = FINDING.of(state);
  const { styles } = screen;
  if (!query) return [];
  const sought =
    state.overlay === findPrompt.name
      ? []
      : [clip([span(`\\${harmlessLine(query)}`, styles.accent)], LONGEST_IN_STATUS)];
  if (request) return [...sought, [span('finding…', styles.accent)]];
  const { before, after } = state.filters.context;
  const none = before + after > 0 ? 'no match (context is not searched)' : 'no match';
  if (outcome === 'none') return [...sought, [span(none, styles.warning)]];
  return outcome === 'wrapped' ? [...sought, [span('went round', styles.faint)]] : sought;
}

export const findPrompt: TextPrompt = new TextPrompt({
  name: 'find',
  label: '\\',
  keys: [],
  hints: [
    ['Enter', 'keep'],
    ['Esc', 'go back'],
    ['↑', 'history'],
  ],
  remark: remarkOnQuery,
  change: findAsTyped,
  accept: (state, _screen, text) => findPrompt.remember(closed(state), text.trim()),
  cancel: (state, query) =>
    FINDING.with(withLog(state, { anchor: FINDING.of(state).origin }), { query, request: null, outcome: 'found' }),
});

function openFind(state: ViewerState): ViewerState {
  return findPrompt.open(FINDING.with(state, { origin: state.log.anchor }), FINDING.of(state).query);
}

/** `\` finds without hiding anything, and `n` and `N` step through the matches. */
export const findKeys: Panel = {
  name: 'find-keys',
  keys: [
    keyRow('Investigate', '\\', 'find, and hide nothing', PANES, { '\\': command(openFind, 'Find without filtering') }),
    keyRow('Investigate', 'n N', 'next, previous match', PANES, {
      n: command((state, screen) => step(state, screen, 1), 'Go to the next match'),
      N: command((state, screen) => step(state, screen, -1), 'Go to the previous match'),
    }),
  ],
  settle,
  work: (state, contents, milliseconds) => seekerOf(state, contents)?.work(milliseconds) ?? true,
  status,
  offers: (state) => (FINDING.of(state).query ? [['n', 'next']] : []),
};
