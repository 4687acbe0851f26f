import { lineWidth } from '../../../render/spans.ts';
import type { Direction } from '../../../store/record-store.ts';
import { type Anchor, clamp, type ViewerState, withLog } from '../../state.ts';
import { type Action, focusedPanel, type Move, type Outcome, type Screen, say } from '../panel.ts';
import { linesAt, placementOf, recordsOf } from './pane-records.ts';
import { type Placement, placeRecords } from './viewport.ts';

const SIDEWAYS_STEP = 16;

/** The record that a key acts on, if there is one. */
export function selectedPosition(state: ViewerState, screen: Screen): number | null {
  return focusedPanel(state, screen).selectedRecord?.(state) ?? placementOf(state, screen)?.selected.position ?? null;
}

export function onSelectedRecord(
  action: (state: ViewerState, position: number, screen: Screen) => ViewerState | Outcome,
): Action {
  return (state, screen) => {
    const position = selectedPosition(state, screen);
    return position === null ? say(state, 'no record is selected') : action(state, position, screen);
  };
}

export function follow(state: ViewerState): ViewerState {
  return withLog(state, { anchor: null });
}

/** Stops following, with this record selected at this row. */
export function anchorAt(state: ViewerState, screen: Screen, { position, row }: Anchor): ViewerState {
  const unseenFrom = state.log.anchor ? state.log.unseenFrom : screen.store.end;
  return withLog(state, { anchor: { position, row }, unseenFrom });
}

/** Selects a record, where it stands if it is wholly on screen, and else in the middle. */
export function jumpTo(state: ViewerState, screen: Screen, position: number): ViewerState {
  const rows = screen.layout.paneRows;
  const height = recordsOf(state, screen).heightOf(position);
  const row = placementOf(state, screen)?.visible.find((record) => record.position === position)?.row ?? -1;
  const isInView = row >= 0 && row + height <= rows;
  return anchorAt(state, screen, { position, row: isInView ? row : Math.max(0, Math.floor((rows - height) / 2)) });
}

export function moveInLog(state: ViewerState, screen: Screen, move: Move): ViewerState {
  const placement = placementOf(state, screen);
  if (move === 'last' || !placement) return move === 'last' ? follow(state) : state;
  const page = Math.max(1, screen.layout.paneRows - 1);
  switch (move) {
    case 'up':
    case 'down':
      return step(state, screen, placement, move === 'up' ? -1 : 1);
    case 'page-up':
    case 'page-down':
      return scrollLog(state, screen, move === 'page-up' ? -page : page);
    case 'first':
      return anchorAt(state, screen, { position: 0, row: 0 });
    default: {
      const lines = placement.visible.flatMap(({ position }) => linesAt(state, screen, position));
      const widest = Math.max(0, ...lines.map(lineWidth));
      const { columns, treeWidth } = screen.layout;
      const furthest = Math.ceil((widest - (columns - treeWidth - 1)) / SIDEWAYS_STEP) * SIDEWAYS_STEP;
      const wanted = state.log.scrolledColumns + (move === 'left' ? -SIDEWAYS_STEP : SIDEWAYS_STEP);
      return withLog(state, { scrolledColumns: clamp(wanted, 0, furthest) });
    }
  }
}

/** Goes to the neighbouring record, but first through the lines of this one that are outside the pane. */
function step(state: ViewerState, screen: Screen, { selected }: Placement, direction: Direction): ViewerState {
  const rows = screen.layout.paneRows;
  const continuesOutside = direction < 0 ? selected.row < 0 : selected.row + selected.height > rows;
  if (continuesOutside) return anchorAt(state, screen, { ...selected, row: selected.row - direction });
  const position = recordsOf(state, screen).seek(selected.position + direction, direction);
  if (position === null)
    return direction > 0 && !screen.selection.isSearching ? follow(state) : anchorAt(state, screen, selected);
  const height = recordsOf(state, screen).heightOf(position);
  const natural = direction > 0 ? selected.row + selected.height : selected.row - height;
  const row = clamp(natural, Math.min(0, rows - height), Math.max(0, rows - height));
  return anchorAt(state, screen, { position, row });
}

/** Moves the text by lines, and the selection only as far as keeps it on screen. */
export function scrollLog(state: ViewerState, screen: Screen, lines: number): ViewerState {
  const before = placementOf(state, screen);
  if (!before) return state;
  const rows = screen.layout.paneRows;
  const { selected, visible } = placeRecords(
    recordsOf(state, screen),
    { ...before.selected, row: before.selected.row - lines },
    rows,
  )!;
  if (selected.row === before.selected.row) {
    return lines > 0 && !screen.selection.isSearching
      ? follow(state)
      : anchorAt(state, screen, visible.at(lines > 0 ? -1 : 0)!);
  }
  if (selected.row >= rows) return anchorAt(state, screen, visible.at(-1)!);
  return anchorAt(state, screen, selected.row + selected.height <= 0 ? visible[0]! : selected);
}

export function jumpToError(state: ViewerState, screen: Screen, direction: Direction): Outcome {
  const selected = placementOf(state, screen)?.selected.position ?? 0;
  // While following, nothing has been picked yet, so the newest record is itself a candidate for going back.
  const from = state.log.anchor === null && direction < 0 ? selected : selected + direction;
  const focused: ViewerState = { ...state, focus: 'log' };
  const next = screen.selection.seekError(from, direction);
  if (next !== null) return { state: jumpTo(focused, screen, next) };
  if (screen.selection.isSearching) return say(state, 'no further error so far: still searching');
  const wrapped = screen.selection.seekError(direction > 0 ? 0 : screen.store.end, direction);
  if (wrapped === null) return say(state, 'no shown record is ERROR or above');
  return say(jumpTo(focused, screen, wrapped), direction > 0 ? 'back at the first error' : 'back at the last error');
}

export function toggleContext(state: ViewerState, screen: Screen): ViewerState {
  const { context, anchor } = state.log;
  if (context) return withLog(state, { context: null, anchor: context.returnTo });
  const selected = placementOf(state, screen)?.selected;
  if (!selected) return state;
  const row = Math.max(0, Math.floor((screen.layout.paneRows - selected.height) / 2));
  return withLog(anchorAt({ ...state, focus: 'log' }, screen, { ...selected, row }), { context: { returnTo: anchor } });
}

/**
 * Makes the state agree with what is about to be drawn. The row is kept as laid out, so that records that arrive later
 * cannot move the screen; and a selection that a resize or a filter pushed out of the pane comes back into it.
 */
export function settleLog(state: ViewerState, screen: Screen): ViewerState {
  const { anchor, unseenFrom } = state.log;
  const placement = anchor && !screen.selection.isSearching ? placementOf(state, screen) : null;
  if (!anchor || !placement) return state;
  const { selected, visible } = placement;
  const rows = screen.layout.paneRows;
  const row = visible.some(({ position }) => position === selected.position)
    ? selected.row
    : clamp(selected.row, 0, rows - selected.height);
  return withLog(state, { anchor: { ...anchor, row }, unseenFrom: Math.max(unseenFrom, visible.at(-1)!.position + 1) });
}
