import { renderToString } from 'ink';
import type { ReactElement } from 'react';
import { Page } from '../../components/page.tsx';
import { Palette } from '../../components/palette.tsx';
import { Prompt } from '../../components/prompt.tsx';
import { Tree } from '../../components/tree.tsx';
import type { Chrome, TreeRowProps } from './screen/chrome-props.ts';
import type { Look } from './screen/look.ts';

const TREE_ROWS_KEPT = 1000;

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
    treeRows(rows: readonly TreeRowProps[], width: number): readonly string[] {
      if (treeRows.size > TREE_ROWS_KEPT) treeRows.clear();
      const keys = rows.map((row) => JSON.stringify([row, width]));
      const missing = new Map(
        rows.map((row, index) => [keys[index]!, row] as const).filter(([key]) => !treeRows.has(key)),
      );
      const drawn =
        missing.size > 0 ? rowsOf(<Tree rows={[...missing.values()]} look={look} width={width} />, width) : [];
      for (const [index, key] of [...missing.keys()].entries()) treeRows.set(key, drawn[index] ?? '');
      return keys.map((key) => treeRows.get(key)!);
    },
  };
}
