import { Box } from 'ink';
import type { ReactElement } from 'react';
import { clip, pad, span } from '../src/render/spans.ts';
import type { Editor } from '../src/viewer/text/line-editor.ts';
import { DIALOG_MARGINS, onSelection } from '../src/viewer/text/styles.ts';
import { Dialog } from './dialog.tsx';
import { type Setting, StyledRow } from './styled-row.tsx';
import { TextField } from './text-field.tsx';

export interface PaletteProps {
  readonly editor: Editor;
  readonly choices: ReadonlyArray<{ readonly title: string; readonly remark: string }>;
  readonly selected: number;
  /** How many choices have room. */
  readonly rows: number;
}

/** The fuzzy search: what is typed, and under it the loggers and commands that it may mean. */
export function Palette({ editor, choices, selected, rows, width, styles }: PaletteProps & Setting): ReactElement {
  const room = width - DIALOG_MARGINS;
  const top = Math.max(0, selected - rows + 1);
  return (
    <Dialog
      title="Logger, command or view"
      footer={top + rows < choices.length ? '↓ more' : ''}
      width={width}
      styles={styles}
    >
      <Box>
        <StyledRow line={[span('› ', styles.accent)]} />
        <TextField editor={editor} width={room - 2} styles={styles} />
      </Box>
      {choices.length === 0 && <StyledRow line={[span('  nothing has a name like that', styles.faint)]} />}
      {[...choices.entries()].slice(top, top + rows).map(([number, { title, remark }]) => {
        const titleRoom = room - remark.length - 1;
        const name = [span(number === selected ? '▌ ' : '  ', styles.accent), span(title)];
        const line = [...pad(clip(name, titleRoom - 1), titleRoom), span(`${remark} `, styles.faint)];
        return <StyledRow key={number} line={number === selected ? onSelection(line, styles) : line} />;
      })}
    </Dialog>
  );
}
