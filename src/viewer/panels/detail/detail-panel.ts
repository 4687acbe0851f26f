import { exactCount } from '../../../render/counts.ts';
import { span } from '../../../render/spans.ts';
import { PLAIN } from '../../../render/theme.ts';
import { command, keyRow, rowsFor, SIDEWAYS, WHEEL_LINES } from '../../keys.ts';
import { UNAVAILABLE } from '../../record-reader.ts';
import { rememberLast } from '../../remember-last.ts';
import { clamp, opened, Slice, topShowing, type ViewerState } from '../../state.ts';
import { titleRow } from '../counted-list.ts';
import { keepQuery } from '../filter-prompt.ts';
import { jumpTo, onSelectedRecord } from '../log/log-moves.ts';
import { paneRow } from '../log/log-rows.ts';
import { highlightOf, recordsOf } from '../log/pane-records.ts';
import type { Highlight } from '../log/row-lines.ts';
import {
  type Contents,
  type Drawing,
  type Hint,
  type Move,
  type Outcome,
  type Panel,
  type Screen,
  say,
} from '../panel.ts';
import { type DetailLine, detailLines, type Unfolded } from './detail-lines.ts';

const TITLE_ROWS = 1;
// Its line of code, a fold and the error.
const ROWS_BELOW_ORIGIN = 5;

interface Reading {
  readonly position: number;
  /** Null until the user moves: the selection is then where the error arose, or else at the top. */
  readonly line: number | null;
  readonly top: number;
  readonly unfolded: Unfolded;
}

const AT_FIRST = { line: null, top: 0, unfolded: new Set<number>() };
const DETAIL = new Slice<Reading>({ position: 0, ...AT_FIRST });

export function openDetail(state: ViewerState, position: number): ViewerState {
  return opened(DETAIL.with(state, { position, ...AT_FIRST }), 'detail');
}

const createLines = ({ reader, options, styles }: Contents) =>
  rememberLast(
    (position: number, _bytes: unknown, width: number, unfolded: Unfolded, highlight: Highlight): DetailLine[] => {
      const whole = reader.wholeAt(position);
      if (!whole) return [{ line: [span(UNAVAILABLE)], term: null }];
      const isSought = (text: string): boolean => highlight([[span(text)]])[0]!.some(({ style }) => style !== PLAIN);
      const lines = detailLines(whole.record, whole.raw, { width, utc: options.utc, styles, unfolded, isSought });
      const marked = highlight(lines.map(({ line }) => line));
      return lines.map((each, index) => ({ ...each, line: marked[index]! }));
    },
  );

function linesOf(state: ViewerState, screen: Screen): readonly DetailLine[] {
  const { position, unfolded } = DETAIL.of(state);
  const bytes = screen.reader.entryAt(position)?.byteLength;
  return screen.keep(createLines)(position, bytes, screen.layout.columns - 1, unfolded, highlightOf(state, screen));
}

/** The selected line, and the first on screen. */
function cursorOf(state: ViewerState, screen: Screen): { line: number; top: number } {
  const { line, top } = DETAIL.of(state);
  if (line !== null) return { line, top };
  const lines = linesOf(state, screen);
  const origin = Math.max(
    0,
    lines.findIndex(({ isOrigin }) => isOrigin),
  );
  const height = screen.layout.paneRows - TITLE_ROWS;
  const below = Math.min(ROWS_BELOW_ORIGIN, Math.floor(height / 2));
  return { line: origin, top: topShowing(origin + below, 0, height, lines.length) };
}

function selectLine(
  state: ViewerState,
  screen: Screen,
  wanted: number,
  top = cursorOf(state, screen).top,
): ViewerState {
  const { length } = linesOf(state, screen);
  const line = clamp(wanted, 0, length - 1);
  return DETAIL.with(state, { line, top: topShowing(line, top, screen.layout.paneRows - TITLE_ROWS, length) });
}

/** Moves the text together with the selected line, as the wheel and the page keys should. */
function scroll(state: ViewerState, screen: Screen, lines: number): ViewerState {
  const { line, top } = cursorOf(state, screen);
  return selectLine(state, screen, line + lines, top + lines);
}

function move(state: ViewerState, screen: Screen, move: Move): ViewerState {
  const { position } = DETAIL.of(state);
  const { line } = cursorOf(state, screen);
  if (move === 'left' || move === 'right') {
    const direction = move === 'left' ? -1 : 1;
    const next = recordsOf(state, screen).seek(position + direction, direction);
    return next === null ? state : openDetail(jumpTo(state, screen, next), next);
  }
  const lines = rowsFor(move, screen.layout.paneRows - TITLE_ROWS);
  return move === 'up' || move === 'down' ? selectLine(state, screen, line + lines) : scroll(state, screen, lines);
}

function selectNextField(state: ViewerState, screen: Screen): ViewerState {
  const terms = linesOf(state, screen).map(({ term }) => term);
  const from = DETAIL.of(state).line ?? 0;
  const next = terms.findIndex((term, line) => line > from && term !== null && term !== terms[line - 1]);
  return selectLine(state, screen, next >= 0 ? next : terms.findIndex((term) => term !== null));
}

/** Shows every record with the selected value, around this one. */
function filterOnField(state: ViewerState, screen: Screen): ViewerState | Outcome {
  const { position } = DETAIL.of(state);
  const { line } = cursorOf(state, screen);
  const term = linesOf(state, screen)[line]?.term;
  if (!term) return say(state, 'this line is not a field: Tab goes to the next one');
  return keepQuery(jumpTo({ ...state, focus: 'log' }, screen, position), term);
}

function unfoldOrFilter(state: ViewerState, screen: Screen): ViewerState | Outcome {
  const cursor = cursorOf(state, screen);
  const fold = linesOf(state, screen)[cursor.line]?.fold;
  const { unfolded } = DETAIL.of(state);
  if (fold === undefined || unfolded === 'all') return filterOnField(state, screen);
  return DETAIL.with(state, { ...cursor, unfolded: new Set(unfolded).add(fold) });
}

function toggleFolds(state: ViewerState, screen: Screen): ViewerState | Outcome {
  const hasFolds = linesOf(state, screen).some(({ fold }) => fold !== undefined);
  const toggled = DETAIL.with(state, { ...AT_FIRST, unfolded: hasFolds ? 'all' : new Set() });
  const isSame = linesOf(state, screen).length === linesOf(toggled, screen).length;
  return isSame ? say(state, 'this record has no library frames to fold') : toggled;
}

function hints(state: ViewerState, screen: Screen): Hint[] {
  const lines = linesOf(state, screen);
  const isOnFold = lines[cursorOf(state, screen).line]?.fold !== undefined;
  const unfolding: Hint[] = lines.some(({ fold }) => fold !== undefined) ? [[isOnFold ? 'Enter' : 'z', 'unfold']] : [];
  return [
    ['Esc', 'close'],
    ...unfolding,
    ['Tab', 'next field'],
    ['f', 'filter on it'],
    ['←→', 'records'],
    ['y', 'copy'],
  ];
}

function draw(state: ViewerState, screen: Screen): Drawing {
  const { styles, selection } = screen;
  const { columns, paneRows } = screen.layout;
  const { position } = DETAIL.of(state);
  const { line, top } = cursorOf(state, screen);
  const lines = linesOf(state, screen);
  const visible = lines.slice(top, top + paneRows - TITLE_ROWS);
  const place = `${exactCount(selection.countBefore(position) + 1)} of ${exactCount(selection.totals().shown)}`;
  const name = span(selection.has(position) ? ` Record ${place} ` : ' Hidden record ', styles.strong);
  const left = lines.length - top - visible.length;
  const more = span(left > 0 ? ` ↓ ${exactCount(left)} more ` : '', styles.faint);
  const title = titleRow([name], [more], columns, styles);
  const rows = visible.map((each, index) =>
    paneRow(each.line, top + index === line ? 'filled' : 'none', columns, styles),
  );
  return { rows: [title, ...rows] };
}

const SECTION = 'In the whole record';

/** Enter: one record, whole, instead of the panes. */
export const detailPanel: Panel = {
  name: 'detail',
  place: 'panes',
  keys: [
    keyRow('Read', 'Enter', 'the whole record', ['log'], {
      enter: command(onSelectedRecord(openDetail), 'Open the whole record'),
    }),
    keyRow(SECTION, 'Tab', 'next field', ['detail'], { tab: command(selectNextField) }),
    keyRow(SECTION, 'f Enter', "filter on the field's value", ['detail'], {
      f: command(filterOnField),
      enter: command(unfoldOrFilter),
    }),
    keyRow(SECTION, 'z', 'unfold library frames', ['detail'], { z: command(toggleFolds) }),
    keyRow(SECTION, '← →', 'previous, next record', ['detail'], SIDEWAYS),
  ],
  draw,
  move,
  wheel: (state, screen, direction) => scroll(state, screen, direction * WHEEL_LINES),
  click: (state, screen, _column, row) => selectLine(state, screen, cursorOf(state, screen).top + row - TITLE_ROWS),
  selectedRecord: (state) => DETAIL.of(state).position,
  hints,
};
