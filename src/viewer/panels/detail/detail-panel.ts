import type { Move } from '../../keys.ts';
import { clamp, type Outcome, type OverlayOf, say, topShowing, type ViewerState } from '../../state.ts';
import { keepQuery } from '../filter-prompt.ts';
import { jumpTo } from '../log/log-moves.ts';
import type { World } from '../panel.ts';

type Detail = OverlayOf<'detail'>;

/** The whole record has a title above its lines. */
export const DETAIL_TITLE_ROWS = 1;

function linesFor(move: Exclude<Move, 'left' | 'right'>, height: number): number {
  const page = Math.max(1, height - 1);
  return { up: -1, down: 1, 'page-up': -page, 'page-down': page, first: -Infinity, last: Infinity }[move];
}

export function scrollPage(
  state: ViewerState,
  world: World,
  overlay: OverlayOf<'page'>,
  by: Move | number,
): ViewerState {
  if (by === 'left' || by === 'right') return state;
  const { pageRows } = world.layout;
  const lines = typeof by === 'number' ? by : linesFor(by, pageRows);
  const top = clamp(overlay.top + lines, 0, world.pageLength(overlay.page) - pageRows);
  return { ...state, overlay: { ...overlay, top } };
}

export function openDetail(state: ViewerState, position: number): ViewerState {
  return { ...state, overlay: { kind: 'detail', position, line: 0, top: 0 } };
}

export function selectDetailLine(state: ViewerState, world: World, detail: Detail, wanted: number): ViewerState {
  const { length } = world.detailTerms(detail.position);
  const line = clamp(wanted, 0, length - 1);
  const top = topShowing(line, detail.top, world.layout.paneRows - DETAIL_TITLE_ROWS, length);
  return { ...state, overlay: { ...detail, line, top } };
}

/** Moves the text together with the selected line, as the wheel and the page keys should. */
export function scrollDetail(state: ViewerState, world: World, detail: Detail, lines: number): ViewerState {
  return selectDetailLine(state, world, { ...detail, top: detail.top + lines }, detail.line + lines);
}

export function moveInDetail(state: ViewerState, world: World, detail: Detail, move: Move): ViewerState {
  if (move === 'left' || move === 'right') {
    const direction = move === 'left' ? -1 : 1;
    const position = world.records.seek(detail.position + direction, direction);
    return position === null ? state : openDetail(jumpTo(state, world, position), position);
  }
  const lines = linesFor(move, world.layout.paneRows - DETAIL_TITLE_ROWS);
  if (move === 'up' || move === 'down') return selectDetailLine(state, world, detail, detail.line + lines);
  return scrollDetail(state, world, detail, lines);
}

export function selectNextField(state: ViewerState, world: World, detail: Detail): ViewerState {
  const terms = world.detailTerms(detail.position);
  const next = terms.findIndex((term, line) => line > detail.line && term !== null && term !== terms[line - 1]);
  return selectDetailLine(state, world, detail, next >= 0 ? next : terms.findIndex((term) => term !== null));
}

/** Shows every record with the selected value, around this one. */
export function filterOnField(state: ViewerState, world: World, detail: Detail): Outcome {
  const term = world.detailTerms(detail.position)[detail.line];
  if (!term) return say(state, 'this line is not a field: Tab goes to the next one');
  return { state: keepQuery(jumpTo({ ...state, focus: 'log' }, world, detail.position), term) };
}
