import { patternTerm } from '../../../filter/describe-query.ts';
import { readTypedTime, TIME_SPELLINGS } from '../../../filter/typed-time.ts';
import { formatTime } from '../../../render/clock.ts';
import { command, keyRow, PANES, rowsFor, WHEEL_LINES } from '../../keys.ts';
import { clamp, closed, opened, topShowing, type ViewerState, withFilters } from '../../state.ts';
import { narrowQuery } from '../filter-prompt.ts';
import { onSelectedRecord } from '../log/log-moves.ts';
import { type Action, type Outcome, type Panel, type Screen, say } from '../panel.ts';
import { TextPrompt } from '../text-prompt.ts';
import { countPatterns, PATTERNS, type PatternRow, patternAt, patternListOf } from './pattern-list.ts';
import { drawPatterns, HEAD_ROWS, listHeight } from './pattern-rows.ts';

const NAME = 'patterns';

function select(state: ViewerState, screen: Screen, choose: (selected: number) => number): ViewerState {
  const { rows, selected } = patternListOf(state, screen);
  const row = clamp(choose(selected), 0, rows.length - 1);
  return PATTERNS.with(state, { selected: rows[row]?.text ?? null, row });
}

function settle(state: ViewerState, screen: Screen): ViewerState {
  if (state.overlay !== NAME) return state;
  const { rows, selected } = patternListOf(state, screen);
  return PATTERNS.with(state, { top: topShowing(selected, PATTERNS.of(state).top, listHeight(screen), rows.length) });
}

function onSelectedPattern(action: (state: ViewerState, row: PatternRow, screen: Screen) => ViewerState): Action {
  return (state, screen) => {
    const { rows, selected } = patternListOf(state, screen);
    return rows[selected]
      ? action(
          select(state, screen, (row) => row),
          rows[selected],
          screen,
        )
      : state;
  };
}

function unmuted(state: ViewerState, pattern: string): ViewerState {
  return withFilters(state, { mutes: state.filters.mutes.filter((muted) => muted !== pattern) });
}

function muted(state: ViewerState, pattern: string): ViewerState {
  return withFilters(state, { mutes: [...unmuted(state, pattern).filters.mutes, pattern] });
}

function showOnly(state: ViewerState, { text }: PatternRow, screen: Screen): ViewerState {
  return narrowQuery({ ...unmuted(state, text), focus: 'log' }, screen, patternTerm(text));
}

function muteAlike(state: ViewerState, position: number, screen: Screen): Outcome {
  const pattern = patternAt(state, screen, position);
  if (pattern === null) return say(state, 'not muted: the record is no longer available');
  const { before, after } = state.filters.context;
  const remark = before + after > 0 || !screen.selection.has(position) ? ', but not as context' : '';
  return say(muted(state, pattern), `muted${remark} (U undoes it): ${pattern}`);
}

function undoMute(state: ViewerState): Outcome {
  const pattern = state.filters.mutes.at(-1);
  return pattern === undefined ? say(state, 'nothing is muted') : say(unmuted(state, pattern), `unmuted: ${pattern}`);
}

/** It offers the time of the record that the user has selected in the log, such as the first line of a deploy. */
function askNewSince(state: ViewerState, { reader, options }: Screen): ViewerState {
  const time = (state.log.anchor && reader.entryAt(state.log.anchor.position)?.record.time) ?? null;
  const selected = time === null ? '' : formatTime(time, 'full', options.utc);
  return newSincePrompt.open(state, PATTERNS.of(state).newSince?.text ?? selected);
}

export const newSincePrompt: TextPrompt = new TextPrompt({
  name: 'new-since',
  label: 'New since: ',
  keys: [],
  hints: [
    ['Enter', 'show'],
    ['Esc', 'every pattern'],
  ],
  remark: (text) => (text.trim() && readTypedTime(text.trim()) ? 'what never occurred before' : TIME_SPELLINGS),
  accept(state, _screen, typedText) {
    const text = typedText.trim();
    const typed = readTypedTime(text);
    if (text && !typed) return say(opened(state, NAME), `"${text}" is not a time: write ${TIME_SPELLINGS}`);
    return opened(PATTERNS.with(state, { selected: null, newSince: typed && { text, typed, now: Date.now() } }), NAME);
  },
  cancel: (state) => opened(PATTERNS.with(state, { newSince: null }), NAME),
});

const SECTION = 'In the patterns';
const showSelected = onSelectedPattern(showOnly);

/** `p`: the shown records by pattern. */
export const patternsPanel: Panel = {
  name: NAME,
  place: 'panes',
  keys: [
    keyRow('Investigate', 'p', 'patterns: what is frequent', [...PANES, NAME, 'fields'], {
      p: command(
        (state) => (state.overlay === NAME ? closed(state) : opened(state, NAME)),
        'Show the patterns of messages',
      ),
    }),
    keyRow('Investigate', 'u U', 'mute ones like it; undo', PANES, {
      u: command(onSelectedRecord(muteAlike), 'Mute records like this one'),
      U: command(undoMute, 'Undo the last mute'),
    }),
    keyRow(SECTION, 'Enter', 'show only this pattern', [NAME], { enter: command(showSelected) }),
    keyRow(SECTION, 'Space', 'mute it, or unmute', [NAME], {
      space: command(onSelectedPattern((state, { text, isMuted }) => (isMuted ? unmuted : muted)(state, text))),
      U: command(undoMute),
    }),
    keyRow(SECTION, 'n', 'only those new since a time', [NAME], { n: command(askNewSince) }),
  ],
  draw: drawPatterns,
  settle,
  work: (state, contents, milliseconds) => state.overlay !== NAME || countPatterns(state, contents, milliseconds),
  move: (state, screen, move) =>
    move === 'left' || move === 'right'
      ? state
      : select(state, screen, (row) => row + rowsFor(move, listHeight(screen))),
  wheel: (state, screen, direction) => select(state, screen, (row) => row + direction * WHEEL_LINES),
  click(state, screen, _column, screenRow) {
    const row = PATTERNS.of(state).top + screenRow - HEAD_ROWS;
    if (screenRow < HEAD_ROWS || screenRow - HEAD_ROWS >= listHeight(screen)) return state;
    return row === patternListOf(state, screen).selected
      ? showSelected(state, screen)
      : select(state, screen, () => row);
  },
  hints: () => [
    ['Esc', 'close'],
    ['Enter', 'only this'],
    ['Space', 'mute'],
    ['n', 'new since'],
  ],
  offers: ({ filters }) => (filters.mutes.length > 0 ? [['U', 'unmute']] : []),
};
