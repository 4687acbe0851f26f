import { Box } from 'ink';
import type { ReactElement } from 'react';
import { DIALOG_MARGINS, type PaletteProps, type Setting } from '../src/viewer/screen/chrome-props.ts';
import { clip, pad, span } from '../src/viewer/text/spans.ts';
import { onSelection } from '../src/viewer/text/styles.ts';
import { Dialog } from './dialog.tsx';
import { Spans } from './styled-row.tsx';
import { TextField } from './text-field.tsx';

/** The fuzzy search: what is typed, and under it the loggers and commands that it may mean. */
export function Palette({ editor, choices, selected, rows, width, look }: PaletteProps & Setting): ReactElement {
  const room = width - DIALOG_MARGINS;
  const top = Math.max(0, selected - rows + 1);
  return (
    <Dialog
      title="Find a logger or a command"
      footer={top + rows < choices.length ? '↓ more' : ''}
      width={width}
      look={look}
    >
      <Box>
        <Spans line={[span('› ', look.accent)]} />
        <TextField editor={editor} width={room - 2} look={look} />
      </Box>
      {choices.length === 0 && <Spans line={[span('  nothing has a name like that', look.faint)]} />}
      {[...choices.entries()].slice(top, top + rows).map(([number, { title, remark }]) => {
        const titleRoom = room - remark.length - 1;
        const name = [span(number === selected ? '▌ ' : '  ', look.accent), span(title)];
        const line = [...pad(clip(name, titleRoom - 1), titleRoom), span(`${remark} `, look.faint)];
        return <Spans key={number} line={number === selected ? onSelection(line, look) : line} />;
      })}
    </Dialog>
  );
}
