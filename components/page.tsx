import type { ReactElement } from 'react';
import type { StyledLine } from '../src/render/spans.ts';
import { Dialog } from './dialog.tsx';
import { type Setting, StyledRow } from './styled-row.tsx';

export interface PageProps {
  readonly title: string;
  /** Already wrapped to the dialog's width. */
  readonly lines: readonly StyledLine[];
  readonly top: number;
  readonly rows: number;
}

/** A dialog with text to read, such as the help. It says when there is more to scroll to. */
export function Page({ title, lines, top, rows, width, styles }: PageProps & Setting): ReactElement {
  const footer = top + rows < lines.length ? '↓ more' : top > 0 ? '↑ more' : '';
  const numbered = [...lines.entries()].slice(top, top + rows);
  return (
    <Dialog title={title} footer={footer} width={width} styles={styles}>
      {numbered.map(([number, line]) => (
        <StyledRow key={number} line={line} />
      ))}
    </Dialog>
  );
}
