import { hasRegex } from '../../filter/describe-query.ts';
import { createHighlighter } from '../../filter/highlight.ts';
import type { Query } from '../../filter/query.ts';
import type { Style } from '../../render/theme.ts';
import { finishesWithin } from '../../store/time-limit.ts';
import { type Line, restyle, textOfLine } from './spans.ts';

export type Highlight = (lines: readonly Line[]) => readonly Line[];

// All of one screen's matching has to fit into this, or highlighting is given up for the query.
const REGEX_BUDGET_MS = 60;
const MAX_MATCHES_A_LINE = 100;

/** Marks what a query looks for. */
export function highlightFor(query: Query, style: Style): Highlight {
  const find = createHighlighter(query);
  const mark: Highlight = (lines) =>
    lines.map((line) => restyle(line, find(textOfLine(line)).slice(0, MAX_MATCHES_A_LINE), style));
  if (!hasRegex(query)) return mark;
  let debtMs = 0;
  return (lines) => {
    let marked = lines;
    if (debtMs >= REGEX_BUDGET_MS) return marked;
    const before = process.cpuUsage();
    const finished = finishesWithin(REGEX_BUDGET_MS, () => {
      marked = mark(lines);
    });
    // Each record is forgiven two milliseconds, so only a pattern that is slow throughout runs up a debt.
    debtMs = finished ? Math.max(0, debtMs + process.cpuUsage(before).user / 1000 - 2) : REGEX_BUDGET_MS;
    return marked;
  };
}
