import type { Direction } from '../../../store/record-store.ts';
import type { Move } from '../../keys.ts';
import { type Anchor, clamp, type Outcome, say, type ViewerState, withLog } from '../../state.ts';
import type { World } from '../panel.ts';
import { type Placement, placeRecords } from './viewport.ts';

const SIDEWAYS_STEP = 16;

export function placementOf(state: ViewerState, { records, layout }: World): Placement | null {
  return placeRecords(records, state.log.anchor, layout.paneRows);
}

export function follow(state: ViewerState): ViewerState {
  return withLog(state, { anchor: null });
}

/** Stops following, with this record selected at this row. */
export function anchorAt(state: ViewerState, world: World, { position, row }: Anchor): ViewerState {
  const unseenFrom = state.log.anchor ? state.log.unseenFrom : world.records.end;
  return withLog(state, { anchor: { position, row }, unseenFrom });
}

/** Selects a record, where it stands if it is wholly on screen, and else in the middle. */
export function jumpTo(state: ViewerState, world: World, position: number): ViewerState {
  const rows = world.layout.paneRows;
  const height = world.records.heightOf(position);
  const row = placementOf(state, world)?.visible.find((record) => record.position === position)?.row ?? -1;
  const isInView = row >= 0 && row + height <= rows;
  return anchorAt(state, world, { position, row: isInView ? row : Math.max(0, Math.floor((rows - height) / 2)) });
}

export function moveInLog(state: ViewerState, world: World, move: Move): ViewerState {
  const placement = placementOf(state, world);
  if (move === 'last' || !placement) return move === 'last' ? follow(state) : state;
  const page = Math.max(1, world.layout.paneRows - 1);
  switch (move) {
    case 'up':
    case 'down':
      return step(state, world, placement, move === 'up' ? -1 : 1);
    case 'page-up':
    case 'page-down':
      return scrollLog(state, world, move === 'page-up' ? -page : page);
    case 'first':
      return anchorAt(state, world, { position: 0, row: 0 });
    default: {
      const widest = Math.max(0, ...placement.visible.map(({ position }) => world.widthOf(position)));
      const { columns, treeWidth } = world.layout;
      const furthest = Math.ceil((widest - (columns - treeWidth - 1)) / SIDEWAYS_STEP) * SIDEWAYS_STEP;
      const wanted = state.log.scrolledColumns + (move === 'left' ? -SIDEWAYS_STEP : SIDEWAYS_STEP);
      return withLog(state, { scrolledColumns: clamp(wanted, 0, furthest) });
    }
  }
}

/** Goes to the neighbouring record, but first through the lines of this one that are outside the pane. */
function step(state: ViewerState, world: World, { selected }: Placement, direction: Direction): ViewerState {
  const rows = world.layout.paneRows;
  const continuesOutside = direction < 0 ? selected.row < 0 : selected.row + selected.height > rows;
  if (continuesOutside) return anchorAt(state, world, { ...selected, row: selected.row - direction });
  const position = world.records.seek(selected.position + direction, direction);
  if (position === null) return direction > 0 && !world.isSearching ? follow(state) : anchorAt(state, world, selected);
  const height = world.records.heightOf(position);
  const natural = direction > 0 ? selected.row + selected.height : selected.row - height;
  const row = clamp(natural, Math.min(0, rows - height), Math.max(0, rows - height));
  return anchorAt(state, world, { position, row });
}

/** Moves the text by lines, and the selection only as far as keeps it on screen. */
export function scrollLog(state: ViewerState, world: World, lines: number): ViewerState {
  const before = placementOf(state, world);
  if (!before) return state;
  const rows = world.layout.paneRows;
  const { selected, visible } = placeRecords(
    world.records,
    { ...before.selected, row: before.selected.row - lines },
    rows,
  )!;
  if (selected.row === before.selected.row) {
    return lines > 0 && !world.isSearching ? follow(state) : anchorAt(state, world, visible.at(lines > 0 ? -1 : 0)!);
  }
  if (selected.row >= rows) return anchorAt(state, world, visible.at(-1)!);
  return anchorAt(state, world, selected.row + selected.height <= 0 ? visible[0]! : selected);
}

export function jumpToError(state: ViewerState, world: World, direction: Direction): Outcome {
  const selected = placementOf(state, world)?.selected.position ?? 0;
  // While following, nothing has been picked yet, so the newest record is itself a candidate for going back.
  const from = state.log.anchor === null && direction < 0 ? selected : selected + direction;
  const focused: ViewerState = { ...state, focus: 'log' };
  const next = world.seekError(from, direction);
  if (next !== null) return { state: jumpTo(focused, world, next) };
  if (world.isSearching) return say(state, 'no further error so far: still searching');
  const wrapped = world.seekError(direction > 0 ? 0 : world.records.end, direction);
  if (wrapped === null) return say(state, 'no shown record is ERROR or above');
  return say(jumpTo(focused, world, wrapped), direction > 0 ? 'back at the first error' : 'back at the last error');
}

export function toggleContext(state: ViewerState, world: World): ViewerState {
  const { context, anchor } = state.log;
  if (context) return withLog(state, { context: null, anchor: context.returnTo });
  const selected = placementOf(state, world)?.selected;
  if (!selected) return state;
  const row = Math.max(0, Math.floor((world.layout.paneRows - selected.height) / 2));
  return withLog(anchorAt({ ...state, focus: 'log' }, world, { ...selected, row }), { context: { returnTo: anchor } });
}

/**
 * Makes the state agree with what is about to be drawn. The row is kept as laid out, so that records that arrive later
 * cannot move the screen; and a selection that a resize or a filter pushed out of the pane comes back into it.
 */
export function settleLog(state: ViewerState, world: World): ViewerState {
  const { anchor, unseenFrom } = state.log;
  const placement = anchor && !world.isSearching ? placementOf(state, world) : null;
  if (!anchor || !placement) return state;
  const { selected, visible } = placement;
  const rows = world.layout.paneRows;
  const row = visible.some(({ position }) => position === selected.position)
    ? selected.row
    : clamp(selected.row, 0, rows - selected.height);
  return withLog(state, { anchor: { ...anchor, row }, unseenFrom: Math.max(unseenFrom, visible.at(-1)!.position + 1) });
}
