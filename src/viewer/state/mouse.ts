import {
  DETAIL_TITLE_ROWS,
  openDetail,
  scrollDetail,
  scrollPage,
  selectDetailLine,
} from '../panels/detail/detail-panel.ts';
import { anchorAt, jumpTo, placementOf, scrollLog } from '../panels/log/log-moves.ts';
import type { World } from '../panels/panel.ts';
import { indentOf, stepInTree, toggleCollapsed } from '../panels/tree/tree-panel.ts';
import type { ViewerState } from '../state.ts';
import type { TerminalEvent } from '../terminal/key-decoder.ts';

type MouseEvent<Kind> = Extract<TerminalEvent, { kind: Kind }>;

const WHEEL_LINES = 3;

export function turnWheel(state: ViewerState, world: World, { column, direction }: MouseEvent<'wheel'>): ViewerState {
  const { overlay } = state;
  const lines = direction * WHEEL_LINES;
  if (overlay?.kind === 'page') return scrollPage(state, world, overlay, lines);
  if (overlay?.kind === 'detail') return scrollDetail(state, world, overlay, lines);
  if (overlay?.kind === 'palette') return state;
  return column < world.layout.treeWidth ? stepInTree(state, world, direction) : scrollLog(state, world, lines);
}

export function click(state: ViewerState, world: World, { column, row }: MouseEvent<'click'>): ViewerState {
  const { overlay } = state;
  const { paneRows, treeWidth, rows } = world.layout;
  if (overlay?.kind === 'page' || overlay?.kind === 'palette') return { ...state, overlay: null };
  if (overlay?.kind === 'detail') return selectDetailLine(state, world, overlay, overlay.top + row - DETAIL_TITLE_ROWS);
  if (overlay) return state;
  if (row < paneRows) return column < treeWidth ? clickTree(state, world, column, row) : clickLog(state, world, row);
  const position = row === rows - 2 ? world.positionAtColumn(column) : null;
  return position === null ? state : jumpTo({ ...state, focus: 'log' }, world, position);
}

function clickTree(state: ViewerState, world: World, column: number, row: number): ViewerState {
  const outline = world.outline();
  const id = row < world.layout.treeRows ? outline.ids[state.tree.top + row] : undefined;
  const selected: ViewerState = {
    ...state,
    focus: 'tree',
    tree: { ...state.tree, selected: id ?? state.tree.selected },
  };
  const isOnArrow =
    id !== undefined &&
    outline.hasChildren(id) &&
    Math.abs(column - 1 - indentOf(outline.depthOf(id), world.layout.treeWidth - 1)) <= 1;
  return isOnArrow ? toggleCollapsed(selected, id) : selected;
}

/** A click selects a record, and a second one opens it. */
function clickLog(state: ViewerState, world: World, row: number): ViewerState {
  const record = placementOf(state, world)?.visible.find((placed) => row < placed.row + placed.height);
  if (!record) return { ...state, focus: 'log' };
  if (state.focus === 'log' && record.position === state.log.anchor?.position)
    return openDetail(state, record.position);
  return anchorAt({ ...state, focus: 'log' }, world, record);
}
