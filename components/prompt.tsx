import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { PromptProps, Setting } from '../src/viewer/screen/chrome-props.ts';
import { clip, lineWidth, span } from '../src/viewer/text/spans.ts';
import { both } from '../src/viewer/text/styles.ts';
import { Spans } from './styled-row.tsx';
import { TextField } from './text-field.tsx';

const SHORTEST_REMARK = 12;
const GAP = 4;

/** One row that asks for something. The remark gives way to the text as that grows. */
export function Prompt({ label, editor, remark, width, look }: PromptProps & Setting): ReactElement {
  const heading = clip([span(` ${label}`, both(look.accent, look.strong))], width);
  const fieldWidth = width - lineWidth(heading);
  const remarkRoom = fieldWidth - lineWidth([span(editor?.text ?? '')]) - GAP - 1;
  return (
    <Box width={width} height={1}>
      <Spans line={heading} />
      <Box flexGrow={1}>{editor && <TextField editor={editor} width={fieldWidth} look={look} />}</Box>
      {remark && remarkRoom >= SHORTEST_REMARK && (
        <Spans line={[...clip([span(remark, look.faint)], remarkRoom), span(' ')]} />
      )}
    </Box>
  );
}
