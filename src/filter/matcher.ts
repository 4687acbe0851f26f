import type { Parser } from '../parse/parser.ts';
import type { Batch } from '../record/batch.ts';
import { covers } from '../record/logger-table.ts';
import { matchField, satisfies } from './match-field.ts';
import { matchRegex, matchText } from './match-text.ts';
import { matchTimeRange, matchTimeTerm, type TimeRange } from './match-time.ts';
import { matchPattern } from './pattern/match-pattern.ts';
import type { Query } from './query.ts';
import type { SearchLimit } from './regex/bounded-search.ts';
import { eachRecord, searchBlockOf, type TermMatcher } from './search-block.ts';
import type { TimeContext } from './typed-time.ts';

/** Zeroes the mask of each record that does not match. The mask holds 1 for those still in question. */
export type Matcher = (batch: Batch, mask: Uint8Array) => void;

// Cheap terms go first, so that fewer records are left to decode.
// biome-ignore format: in the order of cost
const COST: Record<Query['kind'], number> = { level: 0, logger: 0, text: 1, not: 2, and: 2, or: 2, regex: 3, pattern: 3, field: 4, time: 5 };

interface Surroundings extends TimeContext {
  readonly limit: SearchLimit;
}

/** Null when everything matches. */
export function createMatcher(query: Query, parser: Parser, limit: SearchLimit, range?: TimeRange): Matcher | null {
  const surroundings = { limit, now: Date.now(), utc: parser.utc };
  const matchers = 'terms' in query && query.terms.length === 0 ? [] : [compile(query, surroundings)];
  if (range && (range.since !== null || range.until !== null)) matchers.push(matchTimeRange(range));
  if (matchers.length === 0) return null;
  const matchAll = allOf(matchers);
  return (batch, mask) => matchAll(searchBlockOf(batch, parser), mask);
}

function compile(query: Query, surroundings: Surroundings): TermMatcher {
  switch (query.kind) {
    case 'text':
      return matchText(query.text);
    case 'regex':
      return matchRegex(query.pattern, surroundings.limit);
    case 'field':
      return matchField(query);
    case 'time':
      return matchTimeTerm(query, surroundings);
    case 'pattern':
      return matchPattern(query.pattern);
    case 'level':
      return eachRecord(({ batch }, index) => satisfies(batch.levels[index]! - query.levelno, query.operator));
    case 'logger':
      return matchSubtree(query.name);
    case 'not':
      return noneOf([compile(query.term, surroundings)]);
    case 'or':
      return noneOf([noneOf(compileByCost(query.terms, surroundings))]);
    case 'and':
      return allOf(compileByCost(query.terms, surroundings));
  }
}

function compileByCost(terms: readonly Query[], surroundings: Surroundings): TermMatcher[] {
  return terms.toSorted((left, right) => COST[left.kind] - COST[right.kind]).map((term) => compile(term, surroundings));
}

function matchSubtree(name: string): TermMatcher {
  const isCovered = new Map<number, boolean>();
  return eachRecord(({ batch, parser }, index) => {
    const id = batch.loggers[index]!;
    if (!isCovered.has(id)) isCovered.set(id, covers(name, parser.loggers.nameOf(id)));
    return isCovered.get(id)!;
  });
}

function allOf(matchers: readonly TermMatcher[]): TermMatcher {
  return (block, mask) => {
    for (const match of matchers) match(block, mask);
  };
}

function noneOf(matchers: readonly TermMatcher[]): TermMatcher {
  return (block, mask) => {
    for (const match of matchers) {
      const matched = Uint8Array.from(mask);
      match(block, matched);
      for (let index = 0; index < block.batch.count; index++) if (matched[index]) mask[index] = 0;
    }
  };
}
