import { loggerKey, ROOT } from '../../../record/logger-table.ts';
import type { Move } from '../../keys.ts';
import { clamp, type TreeState, topShowing, type ViewerState, withFilters } from '../../state.ts';
import type { World } from '../panel.ts';

const ROOMY_FROM = 30;

/** Whether a row of the tree, which is one column narrower than the tree, has room for full indents and level names. */
export function isRoomy(rowWidth: number): boolean {
  return rowWidth >= ROOMY_FROM;
}

export function indentOf(depth: number, rowWidth: number): number {
  return isRoomy(rowWidth) ? 2 * depth : depth;
}

function withTree(state: ViewerState, change: Partial<TreeState>): ViewerState {
  return { ...state, tree: { ...state.tree, ...change } };
}

/** Moves the selection by rows. */
export function stepInTree(state: ViewerState, world: World, rows: number): ViewerState {
  const outline = world.outline();
  const row = clamp(outline.rowOf(state.tree.selected) + rows, 0, outline.ids.length - 1);
  return withTree(state, { selected: outline.ids[row]! });
}

export function moveInTree(state: ViewerState, world: World, move: Move): ViewerState {
  const { selected, collapsed } = state.tree;
  const page = Math.max(1, world.layout.treeRows - 1);
  const isOpen = world.outline().hasChildren(selected) && !collapsed.has(selected);
  switch (move) {
    case 'left':
      return isOpen
        ? toggleCollapsed(state, selected)
        : withTree(state, { selected: world.loggers.parentOf(selected) });
    case 'right':
      return collapsed.has(selected) ? toggleCollapsed(state, selected) : stepInTree(state, world, isOpen ? 1 : 0);
    default: {
      const rows = { up: -1, down: 1, 'page-up': -page, 'page-down': page, first: -Infinity, last: Infinity };
      return stepInTree(state, world, rows[move]);
    }
  }
}

export function toggleCollapsed(state: ViewerState, id: number): ViewerState {
  const collapsed = new Set(state.tree.collapsed);
  if (!collapsed.delete(id)) collapsed.add(id);
  return withTree(state, { collapsed });
}

/** Selects a logger and gives the tree the focus, opening whatever hides it. */
export function revealLogger(state: ViewerState, world: World, id: number): ViewerState {
  const collapsed = new Set(state.tree.collapsed);
  for (let inner = id; inner !== ROOT; inner = world.loggers.parentOf(inner)) {
    collapsed.delete(world.loggers.parentOf(inner));
  }
  return { ...withTree(state, { selected: id, collapsed }), focus: 'tree', showsTree: true };
}

/** Shows only the selected subtree, or everything again. */
export function toggleIsolation(state: ViewerState, world: World): ViewerState {
  const name = loggerKey(world.loggers.nameOf(state.tree.selected));
  const isIsolated = state.filters.subtrees.some((subtree) => loggerKey(subtree) === name);
  return withFilters(state, { subtrees: isIsolated || state.tree.selected === ROOT ? [] : [name] });
}

/** Scrolls the tree just enough to show the selected logger, which new loggers may have pushed away. */
export function settleTree(state: ViewerState, world: World): ViewerState {
  if (world.layout.treeWidth === 0) return state;
  const outline = world.outline();
  const { selected, top } = state.tree;
  return withTree(state, { top: topShowing(outline.rowOf(selected), top, world.layout.treeRows, outline.ids.length) });
}
