import type { ReactElement } from 'react';
import { harmlessLine } from '../src/render/harmless.ts';
import { clip, lineWidth, skipColumns, span } from '../src/render/spans.ts';
import { PLAIN } from '../src/render/theme.ts';
import type { Editor } from '../src/viewer/text/line-editor.ts';
import { type Setting, StyledRow } from './styled-row.tsx';

export interface TextFieldProps extends Setting {
  readonly editor: Editor;
}

// Room for the caret on a wide character, and for the mark that says the text goes on.
const AFTER_CARET = 3;

/** Text being typed, with its caret. Text that is too long scrolls to keep the caret in view. */
export function TextField({ editor: { text, caret, isSelected }, width, styles }: TextFieldProps): ReactElement {
  const before = span(harmlessLine(text.slice(0, caret)), isSelected ? styles.selected : PLAIN);
  const [under = ' ', ...after] = harmlessLine(text.slice(caret));
  const line = [before, span(under, styles.caret), span(after.join(''))];
  return <StyledRow line={clip(skipColumns(line, Math.max(0, lineWidth([before]) + AFTER_CARET - width)), width)} />;
}
