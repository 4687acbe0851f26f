import { loggerKey, ROOT } from '../../../record/logger-table.ts';
import { span, toAnsi } from '../../../render/spans.ts';
import { command, keyRow, PANES, rowsFor, SIDEWAYS } from '../../keys.ts';
import { clamp, topShowing, type ViewerState, withFilters } from '../../state.ts';
import { indentOf } from '../../text/measures.ts';
import { adviceNeedsWholeWidth } from '../log/empty-pane.ts';
import { follow } from '../log/log-moves.ts';
import type { Contents, Drawing, Move, Panel, Screen } from '../panel.ts';
import { toggleLogger } from './level-keys.ts';
import { outlineOf, TREE, treeModelOf } from './tree-outline.ts';
import { footerHeight, loggerFactsOf, treeFooter, treeRowProps } from './tree-rows.ts';

const SHOWN_FROM_COLUMNS = 100;
const FOOTER_FROM_ROWS = 14;
// Margin, arrow, count, trouble mark, level and border.
const WIDTH_BESIDE_NAME = 22;
const NARROWEST = 32;
const WIDEST = 48;

/** With its border; 0 while it is hidden. */
export function treeWidthOf(state: ViewerState, contents: Contents, columns: number): number {
  const marks = loggerFactsOf(state, contents).setups.size > 0 ? 2 : 0;
  if (state.focus !== 'tree' && !(TREE.of(state).isShown ?? columns >= SHOWN_FROM_COLUMNS)) return 0;
  // It grows in steps, so that the log pane does not shift with every new logger.
  const wanted = Math.ceil((treeModelOf(contents).widestName + marks + WIDTH_BESIDE_NAME) / 4) * 4;
  const widest = Math.min(WIDEST, Math.max(Math.floor(columns / 3), 34), Math.floor(columns / 2));
  return clamp(wanted, Math.min(NARROWEST, widest), widest);
}

/** The rows that list loggers, above the facts about the selected one. */
function listHeight(state: ViewerState, screen: Screen): number {
  const { paneRows } = screen.layout;
  const hasFooter = state.focus === 'tree' && paneRows >= FOOTER_FROM_ROWS;
  return paneRows - (hasFooter ? footerHeight(loggerFactsOf(state, screen).setups.size > 0) : 0);
}

/** Moves the selection by rows. */
function step(state: ViewerState, screen: Screen, rows: number): ViewerState {
  const outline = outlineOf(state, screen);
  const row = clamp(outline.rowOf(TREE.of(state).selected) + rows, 0, outline.ids.length - 1);
  return TREE.with(state, { selected: outline.ids[row]! });
}

function move(state: ViewerState, screen: Screen, move: Move): ViewerState {
  const { selected, collapsed } = TREE.of(state);
  const isOpen = outlineOf(state, screen).hasChildren(selected) && !collapsed.has(selected);
  if (move === 'left') {
    return isOpen
      ? toggleCollapsed(state, selected)
      : TREE.with(state, { selected: screen.parser.loggers.parentOf(selected) });
  }
  if (move === 'right')
    return collapsed.has(selected) ? toggleCollapsed(state, selected) : step(state, screen, isOpen ? 1 : 0);
  return step(move === 'last' ? follow(state) : state, screen, rowsFor(move, listHeight(state, screen)));
}

function toggleCollapsed(state: ViewerState, id: number): ViewerState {
  const collapsed = new Set(TREE.of(state).collapsed);
  if (!collapsed.delete(id)) collapsed.add(id);
  return TREE.with(state, { collapsed });
}

/** Selects a logger and gives the tree the focus, opening whatever hides it. */
export function revealLogger(state: ViewerState, { parser: { loggers } }: Screen, id: number): ViewerState {
  const collapsed = new Set(TREE.of(state).collapsed);
  for (let inner = id; inner !== ROOT; inner = loggers.parentOf(inner)) collapsed.delete(loggers.parentOf(inner));
  return { ...TREE.with(state, { selected: id, collapsed, isShown: true }), focus: 'tree' };
}

/** Shows only the selected subtree, or everything again. */
function toggleIsolation(state: ViewerState, { parser }: Screen): ViewerState {
  const { selected } = TREE.of(state);
  const name = loggerKey(parser.loggers.nameOf(selected));
  const isIsolated = state.filters.subtrees.some((subtree) => loggerKey(subtree) === name);
  return withFilters(state, { subtrees: isIsolated || selected === ROOT ? [] : [name] });
}

function toggleTree(state: ViewerState, { layout }: Screen): ViewerState {
  return { ...TREE.with(state, { isShown: layout.treeWidth === 0 }), focus: 'log' };
}

function click(state: ViewerState, screen: Screen, column: number, row: number): ViewerState {
  const outline = outlineOf(state, screen);
  const id = row < listHeight(state, screen) ? outline.ids[TREE.of(state).top + row] : undefined;
  if (id === undefined) return { ...state, focus: 'tree' };
  const selected = TREE.with({ ...state, focus: 'tree' }, { selected: id });
  const arrow = 1 + indentOf(outline.depthOf(id), screen.layout.treeWidth - 1);
  return outline.hasChildren(id) && Math.abs(column - arrow) <= 1 ? toggleCollapsed(selected, id) : selected;
}

/** Scrolls just enough to show the selected logger, which new loggers may have pushed away. */
function settle(state: ViewerState, screen: Screen): ViewerState {
  if (screen.layout.treeWidth === 0) return state;
  const outline = outlineOf(state, screen);
  const { selected, top } = TREE.of(state);
  return TREE.with(state, {
    top: topShowing(outline.rowOf(selected), top, listHeight(state, screen), outline.ids.length),
  });
}

function draw(state: ViewerState, screen: Screen): Drawing {
  const { styles, layout, ink } = screen;
  const [width, height] = [layout.treeWidth - 1, listHeight(state, screen)];
  const { top, selected } = TREE.of(state);
  const facts = loggerFactsOf(state, screen);
  const outline = outlineOf(state, screen);
  const props = outline.ids.slice(top, top + height).map((id) => treeRowProps(id, state, outline, facts));
  const loggers = ink?.tree(props, width) ?? [];
  if (adviceNeedsWholeWidth(screen)) return { rows: loggers };
  const footer = height < layout.paneRows ? treeFooter(selected, facts, width, styles) : [];
  const rows = Array.from({ length: layout.paneRows }, (_, row) => loggers[row] ?? toAnsi(footer[row - height] ?? []));
  return { rows, edge: { column: width, text: toAnsi([span('│', styles.border)]) } };
}

const switchPane = command((state) => ({ ...state, focus: state.focus === 'log' ? 'tree' : 'log' }));

/** The loggers, beside the log pane. */
export const treePanel: Panel = {
  name: 'tree',
  place: 'side',
  keys: [
    keyRow('Logger tree', 'Tab t', 'switch pane; show the tree', PANES, {
      tab: switchPane,
      'shift-tab': switchPane,
      t: command(toggleTree, 'Show or hide the tree'),
    }),
    keyRow('Logger tree', 'Space', 'turn the logger off or on', ['tree'], { space: command(toggleLogger) }),
    keyRow('Logger tree', 'Enter', 'only this subtree, or all', ['tree'], { enter: command(toggleIsolation) }),
    keyRow('Logger tree', '← →', 'collapse, expand', ['tree'], SIDEWAYS),
  ],
  start: (state, { options }) =>
    options.focusTree ? TREE.with({ ...state, focus: 'tree' }, { isShown: true }) : state,
  draw,
  move,
  click,
  wheel: step,
  settle,
  hints: () => Object.entries({ '1-5': 'level', Space: 'off', Enter: 'only this', x: 'why', Tab: 'log' }),
};
