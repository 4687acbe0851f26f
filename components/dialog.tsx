import { Box } from 'ink';
import type { ReactElement, ReactNode } from 'react';
import { lineWidth, type Span, span } from '../src/render/spans.ts';
import { styled } from '../src/render/theme.ts';
import { type Setting, StyledRow } from './styled-row.tsx';

export interface DialogProps extends Setting {
  readonly title: string;
  /** In the bottom border, at the right. */
  readonly footer: string;
  readonly children: ReactNode;
}

/** A box with a title in its border. It fills every cell, since it is drawn over the panes. */
export function Dialog({ title, footer, children, width, styles }: DialogProps): ReactElement {
  const border = (text: string): Span => span(text, styles.border);
  const rule = (label: Span): string => '─'.repeat(Math.max(0, width - 3 - lineWidth([label])));
  const heading = span(` ${title} `, styles.strong);
  const note = span(footer && ` ${footer} `, styles.faint);
  const side = styled('│', styles.border);
  const sides = {
    topLeft: '',
    top: '',
    topRight: '',
    bottomLeft: '',
    bottom: '',
    bottomRight: '',
    left: side,
    right: side,
  };
  return (
    <Box flexDirection="column" width={width}>
      <StyledRow line={[border('╭─'), heading, border(`${rule(heading)}╮`)]} />
      <Box flexDirection="column" paddingX={1} borderStyle={sides} borderTop={false} borderBottom={false}>
        {children}
      </Box>
      <StyledRow line={[border(`╰${rule(note)}`), note, border('─╯')]} />
    </Box>
  );
}
