import { levelName } from '../record/levels.ts';
import type { FieldValue } from '../record/log-record.ts';
import { valueToText } from '../record/record-json.ts';
import type { TimeRange } from './match-time.ts';
import { type FieldTerm, type Operator, type Query, quoteText } from './query.ts';
import { NUMBER } from './record-fields.ts';
import { isBareClock } from './typed-time.ts';

const OPERATOR_WORDS: Record<Operator, string> = {
  '=': 'is',
  '!=': 'is not',
  '>': '>',
  '>=': '≥',
  '<': '<',
  '<=': '≤',
  '~': 'contains',
};

/** How a query was understood, in words: `text "timeout" and level ≥ WARNING`. */
export function describeQuery(query: Query): string {
  switch (query.kind) {
    case 'text':
      return `text "${query.text}"`;
    case 'regex':
      return `regex /${query.pattern.source}/`;
    case 'level':
      return `level ${OPERATOR_WORDS[query.operator]} ${levelName(query.levelno)}`;
    case 'logger':
      return `logger under ${query.name}`;
    case 'field':
      return `field ${query.path} ${OPERATOR_WORDS[query.operator]} ${query.value || '""'}`;
    case 'time':
      return `time ${OPERATOR_WORDS[query.operator]} ${query.typed.kind === 'ago' ? query.value.replace(/ ?(?:ago)?$/, ' ago') : query.value}`;
    case 'pattern':
      return `pattern "${query.pattern}"`;
    case 'not':
      return `not ${describeTerm(query.term)}`;
    default:
      return query.terms.map(describeTerm).join(` ${query.kind} `) || 'everything';
  }
}

function describeTerm(term: Query): string {
  return 'terms' in term ? `(${describeQuery(term)})` : describeQuery(term);
}

/** The query for the records whose field has this value. */
export function fieldTerm(path: string, value: FieldValue): string {
  const text = valueToText(value);
  // A key that the language cannot spell leaves the value to be found as text.
  if (!/^[\p{L}_@$][\p{L}\p{N}_@$.-]*$/u.test(path)) return quoteText(text);
  // Unquoted, the version "1.10" would be a number, and equal to 1.1.
  const looksLikeNumber = typeof value === 'string' && NUMBER.test(text) && !/^(?:0|[1-9]\d*)$/.test(text);
  return `${path}=${/^[^\s"()=]+$/.test(text) && !looksLikeNumber ? text : quoteText(text)}`;
}

export function patternTerm(pattern: string): string {
  return `pattern:${quoteText(pattern)}`;
}

/** The query and all its terms, at any depth. */
export function termsOf(query: Query): Query[] {
  const inner = query.kind === 'not' ? [query.term] : 'terms' in query ? query.terms : [];
  return [query, ...inner.flatMap(termsOf)];
}

/** What the user has asked for, which the log may not have at all. */
export interface Sought extends TimeRange {
  readonly fields: readonly string[];
  /** The terms that put a field in order against a value, which may have a unit. */
  readonly orderings: readonly FieldTerm[];
  /** Whether it asks for the time from one clock time to an earlier one. */
  readonly crossesMidnight: boolean;
  /** Whether a query compares times. */
  readonly comparesTimes: boolean;
}

export function soughtBy(query: Query, { since, until }: TimeRange): Sought {
  const terms = termsOf(query);
  const fields = terms.filter((term) => term.kind === 'field');
  const times = terms.filter((term) => term.kind === 'time');
  const clockOf = (sign: string): string | undefined =>
    times.flatMap(({ operator, typed }) =>
      operator[0] === sign && typed.kind === 'calendar' && isBareClock(typed) ? [typed.clock] : [],
    )[0];
  return {
    since,
    until,
    fields: fields.map(({ path }) => path),
    orderings: fields.filter(({ operator }) => /[<>]/.test(operator)),
    crossesMidnight: clockOf('>')! > clockOf('<')!,
    comparesTimes: times.length > 0,
  };
}
