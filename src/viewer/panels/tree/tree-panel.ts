import { loggerKey, ROOT } from '../../../record/logger-table.ts';
import { span, toAnsi } from '../../../render/spans.ts';
import { command, keyRow, PANES, rowsFor, SIDEWAYS } from '../../keys.ts';
import { clamp, topShowing, type ViewerState, withFilters } from '../../state.ts';
import type { Size } from '../../terminal/terminal.ts';
import { adviceNeedsWholeWidth } from '../log/empty-pane.ts';
import { follow } from '../log/log-moves.ts';
import type { Contents, Drawing, Move, Panel, Screen } from '../panel.ts';
import { toggleLogger } from './level-keys.ts';
import { type Outline, outlineOf, TREE } from './tree-outline.ts';
import { footerHeight, loggerFactsOf, treeFooter, treeRowProps } from './tree-rows.ts';

const SHOWN_FROM_COLUMNS = 100;
const ROWS_BELOW_PANES = 2;
const FOOTER_FROM_ROWS = 14;
// Margin, arrow, count, trouble mark, level and border.
const WIDTH_BESIDE_NAME = 21;
const WIDEST = 48;
const FULL_SIZE_FROM = 31;

function wantedWidth(state: ViewerState, contents: Contents): number {
  const marks = loggerFactsOf(state, contents).setups.size > 0 || contents.options.commands[0]?.service ? 2 : 0;
  // It grows in steps, so that the log pane does not shift with every new logger.
  return Math.ceil((outlineOf(state, contents).widestName + marks + WIDTH_BESIDE_NAME) / 2) * 2;
}

/** Not from the pane's height, which a message changes for a moment. */
function withRoom(state: ViewerState, { rows }: Size): ViewerState {
  return TREE.with(state, { room: rows - ROWS_BELOW_PANES - footerHeight(true) });
}

/** With its border; 0 while it is hidden. */
export function treeWidthOf(before: ViewerState, contents: Contents, size: Size): number {
  const [state, { columns }] = [withRoom(before, size), size];
  const { loggers } = loggerFactsOf(state, contents);
  const isShown = TREE.of(state).isShown ?? (columns >= SHOWN_FROM_COLUMNS && loggers.size > 1);
  if (!isShown && state.focus !== 'tree') return 0;
  return Math.min(wantedWidth(state, contents), WIDEST, Math.max(Math.floor(columns / 3), 34), Math.floor(columns / 2));
}

/** Whether it has to do with short indents and level names. */
function isCramped(state: ViewerState, screen: Screen): boolean {
  return screen.layout.treeWidth < Math.min(FULL_SIZE_FROM, wantedWidth(state, screen));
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
  const { selected } = TREE.of(state);
  const outline = outlineOf(state, screen);
  const branch = outline.branchOf(selected);
  if (move === 'left') {
    const parent = screen.parser.loggers.parentOf(selected);
    return branch === 'open' ? withBranch(state, selected, false) : TREE.with(state, { selected: parent });
  }
  if (move === 'right') {
    return canOpen(outline, selected)
      ? withBranch(state, selected, true)
      : step(state, screen, branch === 'open' ? 1 : 0);
  }
  return step(move === 'last' ? follow(state) : state, screen, rowsFor(move, listHeight(state, screen)));
}

function canOpen(outline: Outline, id: number): boolean {
  return outline.branchOf(id) === 'closed' || outline.leftOutOf(id) > 0;
}

function withBranch(state: ViewerState, id: number, isOpen: boolean): ViewerState {
  return TREE.with(state, { toggled: new Map(TREE.of(state).toggled).set(id, isOpen) });
}

/** Selects a logger and gives the tree the focus, opening whatever hides it. */
export function revealLogger(state: ViewerState, { parser: { loggers } }: Screen, id: number): ViewerState {
  const toggled = new Map(TREE.of(state).toggled);
  for (let inner = id; inner !== ROOT; inner = loggers.parentOf(inner)) toggled.set(loggers.parentOf(inner), true);
  return { ...TREE.with(state, { selected: id, toggled, isShown: true }), focus: 'tree' };
}

/** Shows only the selected subtree, or everything again. */
function toggleIsolation(state: ViewerState, { parser }: Screen): ViewerState {
  const { selected } = TREE.of(state);
  const name = parser.loggers.keyOf(selected);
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
  const arrow = 1 + outline.depthOf(id) * (isCramped(state, screen) ? 1 : 2);
  const isOnArrow = outline.branchOf(id) !== 'leaf' && Math.abs(column - arrow) <= 1;
  return isOnArrow ? withBranch(selected, id, canOpen(outline, id)) : selected;
}

/** Scrolls just enough to show the selected logger, which new loggers may have pushed away. */
function settle(before: ViewerState, screen: Screen): ViewerState {
  const state = withRoom(before, screen.layout);
  if (screen.layout.treeWidth === 0) return state;
  const outline = outlineOf(state, screen);
  const { selected, top } = TREE.of(state);
  return TREE.with(state, {
    top: topShowing(outline.rowOf(selected), top, listHeight(state, screen), outline.ids.length),
  });
}

function draw(state: ViewerState, screen: Screen): Drawing[] {
  const { styles, layout, ink } = screen;
  const [width, height] = [layout.treeWidth - 1, listHeight(state, screen)];
  const { top, selected } = TREE.of(state);
  const facts = loggerFactsOf(state, screen);
  const outline = outlineOf(state, screen);
  const props = outline.ids.slice(top, top + height).map((id) => treeRowProps(id, state, outline, facts));
  const loggers = ink?.tree({ rows: props, isCramped: isCramped(state, screen) }, width) ?? [];
  if (adviceNeedsWholeWidth(screen)) return loggers;
  const footer = height < layout.paneRows ? treeFooter(selected, facts, width, styles) : [];
  const border = Array<string>(layout.paneRows).fill(toAnsi([span('│', styles.border)]));
  return [...loggers, { row: height, rows: footer.map((line) => toAnsi(line)) }, { column: width, rows: border }];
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
