import { exactCount } from '../../../render/counts.ts';
import { clip, lineWidth, span, toAnsi } from '../../../render/spans.ts';
import { command, keyRow, rowsFor, SIDEWAYS } from '../../keys.ts';
import { UNAVAILABLE } from '../../record-reader.ts';
import { rememberLast } from '../../remember-last.ts';
import { clamp, opened, Slice, topShowing, type ViewerState } from '../../state.ts';
import { WHEEL_LINES } from '../../text/measures.ts';
import { keepQuery } from '../filter-prompt.ts';
import { jumpTo, onSelectedRecord } from '../log/log-moves.ts';
import { paneRow } from '../log/log-rows.ts';
import { highlightOf, recordsOf } from '../log/pane-records.ts';
import type { Highlight } from '../log/row-lines.ts';
import { type Contents, type Drawing, type Move, type Outcome, type Panel, type Screen, say } from '../panel.ts';
import { type DetailLine, detailLines } from './detail-lines.ts';

const TITLE_ROWS = 1;

const DETAIL = new Slice({ position: 0, line: 0, top: 0 });

export function openDetail(state: ViewerState, position: number): ViewerState {
  return opened(DETAIL.with(state, { position, line: 0, top: 0 }), 'detail');
}

const createLines = ({ reader, options, styles }: Contents) =>
  rememberLast((position: number, _bytes: number | undefined, width: number, highlight: Highlight): DetailLine[] => {
    const whole = reader.wholeAt(position);
    if (!whole) return [{ line: [span(UNAVAILABLE)], term: null }];
    const lines = detailLines(whole.record, whole.raw, { width, utc: options.utc, styles });
    const marked = highlight(lines.map(({ line }) => line));
    return lines.map((each, index) => ({ ...each, line: marked[index]! }));
  });

function linesOf(state: ViewerState, screen: Screen): readonly DetailLine[] {
  const { position } = DETAIL.of(state);
  const bytes = screen.reader.entryAt(position)?.byteLength;
  return screen.keep(createLines)(position, bytes, screen.layout.columns - 1, highlightOf(state, screen));
}

function selectLine(state: ViewerState, screen: Screen, wanted: number, top = DETAIL.of(state).top): ViewerState {
  const { length } = linesOf(state, screen);
  const line = clamp(wanted, 0, length - 1);
  return DETAIL.with(state, { line, top: topShowing(line, top, screen.layout.paneRows - TITLE_ROWS, length) });
}

/** Moves the text together with the selected line, as the wheel and the page keys should. */
function scroll(state: ViewerState, screen: Screen, lines: number): ViewerState {
  const { line, top } = DETAIL.of(state);
  return selectLine(state, screen, line + lines, top + lines);
}

function move(state: ViewerState, screen: Screen, move: Move): ViewerState {
  const { position, line } = DETAIL.of(state);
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
  const from = DETAIL.of(state).line;
  const next = terms.findIndex((term, line) => line > from && term !== null && term !== terms[line - 1]);
  return selectLine(state, screen, next >= 0 ? next : terms.findIndex((term) => term !== null));
}

/** Shows every record with the selected value, around this one. */
function filterOnField(state: ViewerState, screen: Screen): ViewerState | Outcome {
  const { position, line } = DETAIL.of(state);
  const term = linesOf(state, screen)[line]?.term;
  if (!term) return say(state, 'this line is not a field: Tab goes to the next one');
  return keepQuery(jumpTo({ ...state, focus: 'log' }, screen, position), term);
}

function draw(state: ViewerState, screen: Screen): Drawing {
  const { styles, selection } = screen;
  const { columns, paneRows } = screen.layout;
  const { position, line, top } = DETAIL.of(state);
  const lines = linesOf(state, screen);
  const visible = lines.slice(top, top + paneRows - TITLE_ROWS);
  const place = `${exactCount(selection.countBefore(position) + 1)} of ${exactCount(selection.totals().shown)}`;
  const name = span(selection.has(position) ? ` Record ${place} ` : ' Hidden record ', styles.strong);
  const left = lines.length - top - visible.length;
  const more = span(left > 0 ? ` ↓ ${exactCount(left)} more ` : '', styles.faint);
  const rule = span('─'.repeat(Math.max(0, columns - 3 - lineWidth([name, more]))), styles.border);
  const title = clip([span('──', styles.border), name, rule, more, span('─', styles.border)], columns);
  const rows = visible.map((each, index) =>
    paneRow(each.line, top + index === line ? 'filled' : 'none', columns, styles),
  );
  return { rows: [toAnsi(title), ...rows] };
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
      enter: command(filterOnField),
    }),
    keyRow(SECTION, '← →', 'previous, next record', ['detail'], SIDEWAYS),
  ],
  draw,
  move,
  wheel: (state, screen, direction) => scroll(state, screen, direction * WHEEL_LINES),
  click: (state, screen, _column, row) => selectLine(state, screen, DETAIL.of(state).top + row - TITLE_ROWS),
  selectedRecord: (state) => DETAIL.of(state).position,
  hints: () => [
    ['Esc', 'close'],
    ['Tab', 'next field'],
    ['f', 'filter on it'],
    ['←→', 'records'],
    ['y', 'copy'],
  ],
};
