import { renderToString } from 'ink';
import type { ReactElement } from 'react';
import { Page, type PageProps } from '../../components/page.tsx';
import { Palette, type PaletteProps } from '../../components/palette.tsx';
import { Prompt, type PromptProps } from '../../components/prompt.tsx';
import { Tree, type TreeProps } from '../../components/tree.tsx';
import type { Styles } from './text/styles.ts';

/** The parts of the screen that Ink draws, as rows ready for the terminal. */
export interface InkDrawer {
  tree(props: TreeProps, width: number): readonly string[];
  prompt(props: PromptProps, width: number): readonly string[];
  palette(props: PaletteProps, width: number): readonly string[];
  page(props: PageProps, width: number): readonly string[];
}

const TREE_ROWS_KEPT = 1000;

function rowsOf(element: ReactElement, columns: number): string[] {
  return renderToString(element, { columns }).split('\n');
}

/** Has Ink draw into strings, never onto the terminal, and only what it has not drawn already. */
export function createInkDrawer(styles: Styles): InkDrawer {
  const treeRows = new Map<string, string>();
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

  return {
    prompt: drawOnce(Prompt),
    palette: drawOnce(Palette),
    page: drawOnce(Page),
    tree({ rows, isCramped }, width) {
      if (treeRows.size > TREE_ROWS_KEPT) treeRows.clear();
      const keys = rows.map((row) => JSON.stringify([row, isCramped, width]));
      const missing = [...keys.keys()].filter((index) => !treeRows.has(keys[index]!));
      if (missing.length > 0) {
        const drawn = rowsOf(
          <Tree rows={missing.map((index) => rows[index]!)} isCramped={isCramped} styles={styles} width={width} />,
          width,
        );
        for (const [place, index] of missing.entries()) treeRows.set(keys[index]!, drawn[place] ?? '');
      }
      return keys.map((key) => treeRows.get(key)!);
    },
  };
}
