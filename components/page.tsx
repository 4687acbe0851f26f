import type { ReactElement } from 'react';
import type { PageProps, Setting } from '../src/viewer/screen/chrome-props.ts';
import { Dialog } from './dialog.tsx';
import { Spans } from './styled-row.tsx';

/** A dialog with text to read, such as the help. It says when there is more to scroll to. */
export function Page({ title, lines, top, rows, width, look }: PageProps & Setting): ReactElement {
  const footer = top + rows < lines.length ? '↓ more' : top > 0 ? '↑ more' : '';
  const numbered = [...lines.entries()].slice(top, top + rows);
  return (
    <Dialog title={title} footer={footer} width={width} look={look}>
      {numbered.map(([number, line]) => (
        <Spans key={number} line={line} />
      ))}
    </Dialog>
  );
}
