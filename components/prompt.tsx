import { Box } from 'ink';
import type { ReactElement } from 'react';
import { clip, lineWidth, span } from '../src/render/spans.ts';
import type { Editor } from '../src/viewer/text/line-editor.ts';
import { both } from '../src/viewer/text/styles.ts';
import { type Setting, StyledRow } from './styled-row.tsx';
import { TextField } from './text-field.tsx';

export interface PromptProps {
  readonly label: string;
  /** Null for a question that one key answers. */
  readonly editor: Editor | null;
  /** To the right, when there is room: how the text is understood, or what to type. */
  readonly remark: string;
}

const SHORTEST_REMARK = 12;
const GAP = 4;

/** One row that asks for something. The remark gives way to the text as that grows. */
export function Prompt({ label, editor, remark, width, styles }: PromptProps & Setting): ReactElement {
  const heading = clip([span(` ${label}`, both(styles.accent, styles.strong))], width);
  const fieldWidth = width - lineWidth(heading);
  const remarkRoom = fieldWidth - lineWidth([span(editor?.text ?? '')]) - GAP - 1;
  return (
    <Box width={width} height={1}>
      <StyledRow line={heading} />
      <Box flexGrow={1}>{editor && <TextField editor={editor} width={fieldWidth} styles={styles} />}</Box>
      {remark && remarkRoom >= SHORTEST_REMARK && (
        <StyledRow line={[...clip([span(remark, styles.faint)], remarkRoom), span(' ')]} />
      )}
    </Box>
  );
}
