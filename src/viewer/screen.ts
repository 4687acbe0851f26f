import type { Selection } from '../store/selection.ts';
import type { InkDrawer } from './ink-drawer.tsx';
import type { Notices } from './notices.ts';
import { noticeLines } from './panels/messages-page.ts';
import { type Contents, focusedPanel, type Screen } from './panels/panel.ts';
import { PANELS } from './panels/panel-table.ts';
import { treeWidthOf } from './panels/tree/tree-panel.ts';
import { RecordReader } from './record-reader.ts';
import type { InputSummary } from './running-inputs.ts';
import type { ViewerState } from './state.ts';
import type { Size } from './terminal/terminal.ts';
import { createStyles } from './text/styles.ts';
import type { ViewerOptions } from './viewer-options.ts';

const MOST_NOTICE_ROWS = 3;

export function createContents(options: ViewerOptions, selection: Selection, notices: Notices): Contents {
  const kept = new Map<unknown, unknown>();
  const contents: Contents = {
    options,
    parser: options.parser,
    store: selection.store,
    selection,
    reader: new RecordReader(selection.store, options.parser),
    notices,
    styles: createStyles(options.theme),
    panels: PANELS,
    keep<Kept>(make: (contents: Contents) => Kept): Kept {
      if (!kept.has(make)) kept.set(make, make(contents));
      return kept.get(make) as Kept;
    },
  };
  return contents;
}

/** Lets each panel set up its part of the state. */
export function startPanels(state: ViewerState, contents: Contents): ViewerState {
  return contents.panels.reduce((started, panel) => panel.start?.(started, contents) ?? started, state);
}

/** Lays the screen out. The timeline has one row, but a long message in its place may take more. */
export function screenOf(
  state: ViewerState,
  contents: Contents,
  { columns, rows }: Size,
  input: InputSummary,
  ink: InkDrawer | null,
): Screen {
  const focused = focusedPanel(state, contents);
  const { place } = focused;
  const rowsAbove = focused.rowsAbove?.(state, contents, { columns, rows }) ?? 0;
  const notice = place === 'prompt' ? null : contents.notices.current;
  const room = Math.min(MOST_NOTICE_ROWS, Math.floor(rows / 4));
  const lines = notice ? noticeLines(notice, columns - 4, contents.styles).slice(0, room) : [];
  const layout = {
    columns,
    rows,
    paneRows: Math.max(1, rows - 1 - Math.max(1, lines.length) - rowsAbove),
    treeWidth: place === 'panes' ? 0 : treeWidthOf(state, contents, { columns, rows }),
  };
  return { ...contents, layout, input, noticeLines: lines, ink };
}
