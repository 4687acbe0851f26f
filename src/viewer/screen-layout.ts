import type { Layout } from './panels/panel.ts';
import { clamp, type ViewerState } from './state.ts';
import type { Size } from './terminal/terminal.ts';

export interface LayoutNeeds {
  /** The timeline has one row, but a long message in its place may take more. */
  readonly messageRows: number;
  readonly widestName: number;
  readonly footerRows: number;
}

const TREE_FROM_COLUMNS = 100;
const FOOTER_FROM_ROWS = 14;
// Margin, arrow, count, trouble mark, level and border.
const TREE_WIDTH_BESIDE_NAME = 22;
const NARROWEST_TREE = 32;
const WIDEST_TREE = 48;

export function layOutScreen({ columns, rows }: Size, state: ViewerState, needs: LayoutNeeds): Layout {
  const paneRows = Math.max(1, rows - 1 - Math.max(1, needs.messageRows));
  const wantsTree = state.focus === 'tree' || (state.showsTree ?? columns >= TREE_FROM_COLUMNS);
  // It grows in steps, so that the log pane does not shift with every new logger.
  const wanted = Math.ceil((needs.widestName + TREE_WIDTH_BESIDE_NAME) / 4) * 4;
  const widest = Math.min(WIDEST_TREE, Math.max(Math.floor(columns / 3), 34), Math.floor(columns / 2));
  const hasFooter = state.focus === 'tree' && paneRows >= FOOTER_FROM_ROWS;
  return {
    columns,
    rows,
    paneRows,
    treeWidth:
      wantsTree && state.overlay?.kind !== 'detail' ? clamp(wanted, Math.min(NARROWEST_TREE, widest), widest) : 0,
    treeRows: paneRows - (hasFooter ? needs.footerRows : 0),
    pageRows: Math.max(1, rows - 3),
  };
}
