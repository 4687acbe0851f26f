import { createHighlighter } from '../../../filter/highlight.ts';
import type { Query } from '../../../filter/query.ts';
import type { Style } from '../../../render/theme.ts';
import { type Line, restyle, textOfLine } from '../../text/spans.ts';

export type Highlight = (lines: readonly Line[]) => readonly Line[];

const MAX_MATCHES_A_LINE = 100;

/** Marks what a query looks for. */
export function highlightFor(query: Query, style: Style): Highlight {
  const find = createHighlighter(query);
  return (lines) => lines.map((line) => restyle(line, find(textOfLine(line)).slice(0, MAX_MATCHES_A_LINE), style));
}
