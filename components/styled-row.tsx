import { Text } from 'ink';
import type { ReactElement } from 'react';
import { type StyledLine, toAnsi } from '../src/render/spans.ts';
import type { Styles } from '../src/viewer/text/styles.ts';

/** What every component is given. */
export interface Setting {
  readonly styles: Styles;
  readonly width: number;
}

export interface StyledRowProps {
  /** Styled by the theme, which knows how many colours the terminal has. */
  readonly line: StyledLine;
}

/** One row of styled text. It never wraps, and takes its row even when it is empty. */
export function StyledRow({ line }: StyledRowProps): ReactElement {
  return <Text wrap="truncate">{toAnsi(line) || ' '}</Text>;
}
