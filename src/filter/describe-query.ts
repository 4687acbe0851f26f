import { levelName } from '../record/levels.ts';
import type { FieldValue } from '../record/log-record.ts';
import { valueToText } from '../record/record-json.ts';
import { type Operator, type Query, quoteText } from './query.ts';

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
  return `${path}=${/^[^\s"()=]+$/.test(text) ? text : quoteText(text)}`;
}

/** Whether any term of the query, at any depth, is of this kind. */
export function hasTerm(query: Query, kind: Query['kind']): boolean {
  if (query.kind === kind) return true;
  if (query.kind === 'not') return hasTerm(query.term, kind);
  return 'terms' in query && query.terms.some((term) => hasTerm(term, kind));
}
