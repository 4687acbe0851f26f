import { exactCount } from '../render/counts.ts';
import { DETAIL_TITLE_ROWS } from './panels/detail/detail-panel.ts';
import { emptyPane } from './panels/log/empty-pane.ts';
import { placementOf } from './panels/log/log-moves.ts';
import { logRows, paneRow } from './panels/log/log-rows.ts';
import type { Placement } from './panels/log/viewport.ts';
import { type InputSummary, type StatusFacts, statusLine } from './panels/status-line.ts';
import { timelineRow } from './panels/timeline-row.ts';
import { treeFooter, treeRowProps } from './panels/tree/tree-rows.ts';
import type { Chrome } from './screen/chrome-props.ts';
import { dialogFor, promptFor } from './screen/overlays.ts';
import { treeCells } from './screen/tree-cells.ts';
import type { Scene, View } from './screen.ts';
import type { OverlayOf, ViewerState } from './state.ts';
import type { Frame, Piece } from './terminal/painter.ts';
import { clip, lineWidth, span, toAnsi } from './text/spans.ts';

/** Everything that one frame is drawn from. */
export interface Moment {
  readonly state: ViewerState;
  readonly scene: Scene;
  readonly view: View;
  readonly input: InputSummary;
  /** Null until Ink has loaded. */
  readonly chrome: Chrome | null;
}

/** The whole screen: the tree beside the log pane, a row for the timeline or a prompt, the status line, a dialog. */
export function composeFrame(moment: Moment): Frame {
  const { state, scene, view, chrome } = moment;
  const { columns, rows, paneRows, treeWidth } = view.layout;
  const frame: Piece[][] = Array.from({ length: rows }, () => []);
  const draw = (texts: readonly string[], column: number, top: number): void => {
    for (const [index, text] of texts.entries()) frame[top + index]?.push({ column, text });
  };
  const placement = placeAfterDecoding(moment);
  const detail = state.overlay?.kind === 'detail' ? state.overlay : null;
  if (adviceNeedsWholeWidth(moment)) {
    draw([treePane(moment)[0]!, ...emptyRows(moment, columns, paneRows - 1)], 0, 0);
  } else {
    if (treeWidth > 0) draw(treePane(moment), 0, 0);
    if (treeWidth > 0) draw(Array(paneRows).fill(toAnsi([span('│', scene.look.border)])), treeWidth - 1, 0);
    draw(detail ? detailPane(moment, detail) : logPane(moment, placement), treeWidth, 0);
  }
  draw(rowsAboveStatus(moment, placement), 0, paneRows);
  const dialog = chrome && dialogFor(state.overlay, view, chrome);
  if (dialog) draw(dialog.rows, dialog.column, dialog.row);
  draw([toAnsi(statusLine(state, statusFacts(moment), columns, scene.look), scene.look.bar)], 0, rows - 1);
  return frame;
}

/** Placing the records decodes them, and that may widen the columns of those already placed. */
function placeAfterDecoding({ state, scene, view }: Moment): Placement | null {
  for (;;) {
    const seen = scene.records.columnsSeen;
    const placement = placementOf(state, view);
    if (seen === scene.records.columnsSeen) return placement;
  }
}

function treePane({ state, scene: { look }, view, chrome }: Moment): string[] {
  const { treeRows, paneRows, treeWidth } = view.layout;
  const outline = view.outline();
  const ids = outline.ids.slice(state.tree.top, state.tree.top + treeRows);
  const props = ids.map((id) => treeRowProps(id, state, outline, view.facts));
  const drawn = chrome?.treeRows(props, treeWidth - 1) ?? [];
  // No frame waits for Ink: until it has drawn a row, the row's cells simply stand side by side.
  const rows = props.map((row, index) => drawn[index] ?? toAnsi(treeCells(row, treeWidth - 1, look).flat()));
  const footer = treeRows < paneRows ? treeFooter(state.tree.selected, view.facts, treeWidth - 1, look) : [];
  return [...rows, ...Array<string>(treeRows - rows.length).fill(''), ...footer.map((line) => toAnsi(line))];
}

/** Advice has lines of code to copy. While the tree is only its root, they go under it rather than wrap beside it. */
function adviceNeedsWholeWidth({ scene, view, input }: Moment): boolean {
  const { columns, treeWidth } = view.layout;
  const isBare = treeWidth > 0 && scene.selection.store.end === 0 && view.loggers.size === 1;
  return isBare && input.advice.some((line) => line.length > columns - treeWidth);
}

function emptyRows(
  { state, scene: { selection, look }, view, input }: Moment,
  width: number,
  height: number,
): string[] {
  const facts = {
    total: selection.store.recordCount,
    end: selection.store.end,
    hasSearched: selection.hasSearched,
    isSearching: view.isSearching,
    advice: input.advice,
    levelNames: view.facts.levelNames,
  };
  return emptyPane(state, facts, width, height, look).map((line) => toAnsi(line));
}

function logPane(moment: Moment, placement: Placement | null): string[] {
  const { state, scene, view } = moment;
  const { selection, look } = scene;
  const { columns, treeWidth, paneRows: height } = view.layout;
  const width = columns - treeWidth;
  if (!placement) return emptyRows(moment, width, height);
  return logRows(
    {
      placement,
      width,
      height,
      scrolledColumns: state.log.scrolledColumns,
      emphasisesSelection: state.focus === 'log' && state.log.anchor !== null,
      linesOf: view.linesOf,
      isFilteredOut: (position) => state.log.context !== null && !selection.has(position),
    },
    look,
  );
}

function detailPane({ state, scene, view }: Moment, { position, line, top }: OverlayOf<'detail'>): string[] {
  const { look, selection } = scene;
  const { columns, paneRows } = view.layout;
  const lines = scene.records.detailOf(position, state, columns - 1);
  const visible = lines.slice(top, top + paneRows - DETAIL_TITLE_ROWS);
  const place = `${exactCount(selection.countBefore(position) + 1)} of ${exactCount(selection.totals().shown)}`;
  const name = span(selection.has(position) ? ` Record ${place} ` : ' Hidden record ', look.strong);
  const left = lines.length - top - visible.length;
  const more = span(left > 0 ? ` ↓ ${exactCount(left)} more ` : '', look.faint);
  const rule = span('─'.repeat(Math.max(0, columns - 3 - lineWidth([name, more]))), look.border);
  const title = clip([span('──', look.border), name, rule, more, span('─', look.border)], columns);
  return [
    toAnsi(title),
    ...visible.map((each, index) => paneRow(each.line, top + index === line ? 'filled' : 'none', columns, look)),
  ];
}

function rowsAboveStatus({ state, scene, view, chrome }: Moment, placement: Placement | null): readonly string[] {
  const { columns } = view.layout;
  const { look } = scene;
  const prompt = promptFor(state.overlay, view);
  if (prompt) return chrome?.prompt(prompt, columns) ?? [];
  if (view.messageLines.length > 0) {
    return view.messageLines.map((line, index) => toAnsi([span(index === 0 ? ' › ' : '   ', look.accent), ...line]));
  }
  const position = state.log.anchor && placement ? placement.selected.position : null;
  return [toAnsi(timelineRow(scene.records.timelineOf(columns), position, columns, look))];
}

function statusFacts({ state, scene: { selection, options }, input }: Moment): StatusFacts {
  const { shown, progress } = selection.totals();
  return {
    shown,
    total: selection.store.recordCount,
    dropped: selection.store.droppedCount,
    waiting: state.log.anchor ? shown - selection.countBefore(state.log.unseenFrom) : 0,
    searchProgress: selection.isSearching ? progress : 1,
    searchGaveUp: selection.gaveUp,
    input,
    levelNames: options.parser.levelNames,
    utc: options.utc,
  };
}
