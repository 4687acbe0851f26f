import { Text } from 'ink';
import type { ReactElement } from 'react';
import { type Line, toAnsi } from '../src/viewer/text/spans.ts';

export interface SpansProps {
  /** Styled by the theme, which knows how many colours the terminal has. */
  readonly line: Line;
}

/** One row of styled text. It never wraps, and takes its row even when it is empty. */
export function Spans({ line }: SpansProps): ReactElement {
  return <Text wrap="truncate">{toAnsi(line) || ' '}</Text>;
}
