import { renderToString } from 'ink';
import type { ReactElement } from 'react';
import { Page, type PageProps } from '../../components/page.tsx';
import { Palette, type PaletteProps } from '../../components/palette.tsx';
import { Prompt, type PromptProps } from '../../components/prompt.tsx';
import { Tree, type TreeColumn, type TreeProps, type TreeRowProps, treeColumnWidths } from '../../components/tree.tsx';
import type { Styles } from './text/styles.ts';

/** The parts of the screen that Ink draws, as rows ready for the terminal. */
export interface InkDrawer {
  /** Column by column. */
  tree(props: TreeProps, width: number): Array<{ column: number; rows: readonly string[] }>;
  prompt(props: PromptProps, width: number): readonly string[];
  palette(props: PaletteProps, width: number): readonly string[];
  page(props: PageProps, width: number): readonly string[];
}

const TREE_CELLS_KEPT = 3000;

// Ink takes a millisecond for a whole row. A change of root's level changes every row, but nearly all to the same cell.
const CELL_DEPENDS_ON: Record<TreeColumn, (row: TreeRowProps) => unknown> = {
  name: (row) => ({ ...row, count: null, trouble: null, level: null }),
  count: ({ count, trouble, selection }) => [count, trouble, selection],
  level: ({ level, selection }) => [level, selection],
};

function rowsOf(element: ReactElement, columns: number): string[] {
  return renderToString(element, { columns }).split('\n');
}

/** Has Ink draw into strings, never onto the terminal, and only what it has not drawn already. */
export function createInkDrawer(styles: Styles): InkDrawer {
  const treeCells = new Map<string, string>();
  let last = { key: '', rows: [''] };

  function drawOnce<Props extends object>(
    Component: (props: Props & { styles: Styles; width: number }) => ReactElement,
  ) {
    return (props: Props, width: number): readonly string[] => {
      const key = JSON.stringify([props, width]);
      if (key !== last.key) last = { key, rows: rowsOf(<Component {...props} styles={styles} width={width} />, width) };
      return last.rows;
    };
  }

  function drawColumn({ rows, isCramped }: TreeProps, width: number, only: TreeColumn, columns: number): string[] {
    const keys = rows.map((row) => JSON.stringify([only, width, isCramped, CELL_DEPENDS_ON[only](row)]));
    const missing = new Map(keys.flatMap((key, index) => (treeCells.has(key) ? [] : [[key, rows[index]!] as const])));
    if (missing.size > 0) {
      const tree = <Tree rows={[...missing.values()]} {...{ isCramped, only, width, styles }} />;
      const drawn = rowsOf(tree, Math.max(1, columns));
      for (const [place, key] of [...missing.keys()].entries()) treeCells.set(key, drawn[place] ?? '');
    }
    return keys.map((key) => treeCells.get(key)!);
  }

  return {
    prompt: drawOnce(Prompt),
    palette: drawOnce(Palette),
    page: drawOnce(Page),
    tree(props, width) {
      if (treeCells.size > TREE_CELLS_KEPT) treeCells.clear();
      const { name, count, level } = treeColumnWidths(width, props.isCramped ?? false);
      return [
        { column: 0, rows: drawColumn(props, width, 'name', name) },
        { column: name, rows: drawColumn(props, width, 'count', count) },
        { column: name + count, rows: drawColumn(props, width, 'level', level) },
      ];
    },
  };
}
