import type { Query } from './query.ts';
import { BoundedSearch, type SearchLimit } from './regex/bounded-search.ts';
import { textPattern } from './text-pattern.ts';

type Range = [start: number, end: number];

type Finder = (text: string) => Range[];

// A mark that is missing hides no record, so nobody need be told.
const LIMIT: SearchLimit = { milliseconds: 60, onGiveUp() {} };

/** Finds literal text, with smart case. */
export function textFinder(wanted: string): Finder {
  const pattern = textPattern(wanted);
  const everywhere = new RegExp(pattern, `${pattern.flags}g`);
  return (text) => [...text.matchAll(everywhere)].map((match) => [match.index, match.index + match[0].length]);
}

function findersOf(query: Query): Finder[] {
  switch (query.kind) {
    case 'text':
      return [textFinder(query.text)];
    case 'regex': {
      const search = new BoundedSearch(query.pattern, LIMIT);
      return [(text) => search.ranges(text)];
    }
    case 'field':
      if (query.operator === '~') return [textFinder(query.value)];
      return query.operator === '=' ? [textFinder(`${query.path}=${query.value}`)] : [];
    case 'and':
    case 'or':
      return query.terms.flatMap(findersOf);
    default:
      return [];
  }
}

/** Finds what a query looks for in a line on screen, as ranges in order that do not overlap. */
export function createHighlighter(query: Query): (text: string) => Range[] {
  const finders = findersOf(query);
  return (text) => {
    const found = finders
      .flatMap((find) => find(text))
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

/** The fields that a query compares, which the reader will want to see. */
export function fieldsNamedBy(query: Query): string[] {
  if (query.kind === 'field') return [query.path];
  if (query.kind === 'not') return fieldsNamedBy(query.term);
  return 'terms' in query ? query.terms.flatMap(fieldsNamedBy) : [];
}
