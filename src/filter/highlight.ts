import type { Query } from './query.ts';
import { textPattern } from './text-pattern.ts';

type Range = [start: number, end: number];

function patternsOf(query: Query): RegExp[] {
  switch (query.kind) {
    case 'text':
      return [textPattern(query.text)];
    case 'regex':
      return [query.pattern];
    case 'field':
      if (query.operator === '~') return [textPattern(query.value)];
      return query.operator === '=' ? [textPattern(`${query.path}=${query.value}`)] : [];
    case 'and':
    case 'or':
      return query.terms.flatMap(patternsOf);
    default:
      return [];
  }
}

/** Finds what a query looks for in a line on screen, as ranges in order that do not overlap. */
export function createHighlighter(query: Query): (text: string) => Range[] {
  const patterns = patternsOf(query).map((pattern) => new RegExp(pattern, `${pattern.flags}g`));
  return (text) => {
    const found = patterns
      .flatMap((pattern) =>
        [...text.matchAll(pattern)].map((match): Range => [match.index, match.index + match[0].length]),
      )
      .filter(([start, end]) => end > start)
      .sort(([left], [right]) => left - right);
    const merged: Range[] = [];
    for (const range of found) {
      const last = merged.at(-1);
      if (last && range[0] <= last[1]) last[1] = Math.max(last[1], range[1]);
      else merged.push(range);
    }
    return merged;
  };
}
