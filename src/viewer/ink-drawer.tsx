import { renderToString } from 'ink';
import type { ReactElement } from 'react';
import { Page } from '../../components/page.tsx';
import { Palette } from '../../components/palette.tsx';
import { Prompt } from '../../components/prompt.tsx';
import { Tree } from '../../components/tree.tsx';
import type { Chrome, TreeRowProps } from './screen/chrome-props.ts';
import type { Look } from './text/styles.ts';

const TREE_ROWS_KEPT = 1000;
// Ink takes about a millisecond a row, and a change of root's level changes every row.
const TREE_ROWS_A_FRAME = 4;

function rowsOf(element: ReactElement, columns: number): string[] {
  return renderToString(element, { columns }).split('\n');
}

/** Has Ink draw into strings, never onto the terminal, and only what it has not drawn already. */
export function createChrome(look: Look): Chrome {
  const treeRows = new Map<string, string>();
  let last = { key: '', rows: [''] };

  function drawOnce<Props extends object>(Component: (props: Props & { look: Look; width: number }) => ReactElement) {
    return (props: Props, width: number): readonly string[] => {
      const key = JSON.stringify([props, width]);
      if (key !== last.key) last = { key, rows: rowsOf(<Component {...props} look={look} width={width} />, width) };
      return last.rows;
    };
  }

  return {
    prompt: drawOnce(Prompt),
    palette: drawOnce(Palette),
    page: drawOnce(Page),
    treeRows(rows: readonly TreeRowProps[], width: number): ReadonlyArray<string | undefined> {
      if (treeRows.size > TREE_ROWS_KEPT) treeRows.clear();
      const keys = rows.map((row) => JSON.stringify([row, width]));
      const missing = [...keys.keys()].filter((index) => !treeRows.has(keys[index]!)).slice(0, TREE_ROWS_A_FRAME);
      if (missing.length > 0) {
        const drawn = rowsOf(<Tree rows={missing.map((index) => rows[index]!)} look={look} width={width} />, width);
        for (const [place, index] of missing.entries()) treeRows.set(keys[index]!, drawn[place] ?? '');
      }
      return keys.map((key) => treeRows.get(key));
    },
  };
}
