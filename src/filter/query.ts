import type { LevelNames } from '../record/levels.ts';
import { UsageError } from '../record/problems.ts';
import { parseLevel } from './level-spec.ts';
import { NUMBER } from './record-fields.ts';
import { readTypedTime, TIME_SPELLINGS, type TypedTime } from './typed-time.ts';

export type Operator = '=' | '!=' | '>' | '>=' | '<' | '<=' | '~';

export interface FieldTerm {
  readonly kind: 'field';
  readonly path: string;
  readonly operator: Operator;
  readonly value: string;
  /** A number in quotes equals only the same text: `"1.10"` is not `1.1`. */
  readonly isQuoted?: boolean;
}

export interface TimeTerm {
  readonly kind: 'time';
  readonly operator: Operator;
  readonly value: string;
  readonly typed: TypedTime;
}

export type Query =
  | TimeTerm
  | { readonly kind: 'pattern'; readonly pattern: string }
  | { readonly kind: 'text'; readonly text: string }
  /** It may take for ever, even to compile: run it only through a BoundedSearch. */
  | { readonly kind: 'regex'; readonly pattern: RegExp }
  | { readonly kind: 'level'; readonly operator: Operator; readonly levelno: number }
  | { readonly kind: 'logger'; readonly name: string }
  | FieldTerm
  | { readonly kind: 'not'; readonly term: Query }
  | { readonly kind: 'and' | 'or'; readonly terms: readonly Query[] };

const MAX_GROUP_DEPTH = 100;
const QUOTED = /"((?:[^"\\]|\\.)*)"/sy;
// The second slash must end the term, so that a path such as /var/log/app.log stays text.
const REGEX = /\/((?:[^/\\[]|\\.|\[(?:[^\]\\]|\\.)*\]|\[(?![^\]]*\]))+)\/(?=[\s)]|$)/y;
const COMPARISON = /([\p{L}_@$][\p{L}\p{N}_@$.-]*)(!=|>=|<=|==|[=><~])/uy;
const KEYWORD = /(or|and)(?=[\s()]|$)/iy;
const PREFIX = /(logger|level|pattern(?=:")):(?!:)/y;
/** The clock time after a date, where the user left out the quotes. */
const CLOCK_AFTER_DATE = /(?<=[=<>]\d{4}-\d\d-\d\d) \d\d?:\d\d[^\s)]*/y;

/** Smart case: a search ignores case unless it has a capital. */
export function ignoresCase(text: string): boolean {
  return text === text.toLowerCase();
}

export function quoteText(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** Parses the filter language. An empty text matches everything. */
export function parseQuery(text: string, levelNames: LevelNames): Query {
  return new QueryReader(text, levelNames).read();
}

/** For a prompt, where a query is often half typed or pasted: what does not parse is plain text. */
export function understandQuery(text: string, levelNames: LevelNames): Query {
  try {
    return parseQuery(text, levelNames);
  } catch (error) {
    if (error instanceof UsageError) return { kind: 'text', text: text.trim() };
    throw error;
  }
}

/** `2026-03` and `2026-03-20T10` stand for their first moment. */
function completeTime(text: string): string {
  return text.replace(/^\d{4}-\d\d$/, '$&-01').replace(/^[\d-]{10}T\d\d$/, '$&:00');
}

function combine(kind: 'and' | 'or', terms: Query[]): Query {
  return terms.length === 1 ? terms[0]! : { kind, terms };
}

class QueryReader {
  private position = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly levelNames: LevelNames,
  ) {}

  read(): Query {
    if (this.text.trim() === '') return { kind: 'and', terms: [] };
    const query = this.alternatives();
    if (this.position < this.text.length) this.fail('a ")" closes nothing: remove it, or put the text in quotes');
    return query;
  }

  private alternatives(): Query {
    const alternatives: Query[] = [];
    let terms: Query[] = [];
    let termIsDue = true;
    while (this.take(/\s*/y) && this.position < this.text.length && this.text[this.position] !== ')') {
      const keyword = this.take(KEYWORD)?.[1]?.toLowerCase();
      if (keyword && termIsDue) this.fail(`"${keyword}" has no term before it: add one, or put the word in quotes`);
      termIsDue = keyword !== undefined;
      if (keyword === 'or') {
        alternatives.push(combine('and', terms));
        terms = [];
      } else if (!keyword) terms.push(this.term());
    }
    if (termIsDue) this.fail('a term is missing: add one, or put the text in quotes');
    return combine('or', [...alternatives, combine('and', terms)]);
  }

  private term(): Query {
    if (this.take(/-(?=[^\s)-])/y)) return { kind: 'not', term: this.term() };
    if (this.take(/\(/y)) return this.group();
    const regex = this.take(REGEX);
    if (regex) return { kind: 'regex', pattern: this.compile(regex[1]!) };
    const prefix = this.take(PREFIX)?.[1];
    if (prefix === 'logger') return { kind: 'logger', name: this.value('logger:') };
    if (prefix === 'pattern') return { kind: 'pattern', pattern: this.value('pattern:') };
    if (prefix === 'level') return this.comparison('level', '=');
    const comparison = this.take(COMPARISON);
    if (comparison) return this.comparison(comparison[1]!, comparison[2]!.replace('==', '=') as Operator);
    return { kind: 'text', text: this.value('') };
  }

  private group(): Query {
    if (++this.depth > MAX_GROUP_DEPTH) this.fail('the parentheses nest too deeply: simplify it');
    const query = this.alternatives();
    if (!this.take(/\)/y)) this.fail('a "(" is never closed: add ")", or put the text in quotes');
    this.depth--;
    return query;
  }

  private compile(source: string): RegExp {
    try {
      return new RegExp(source, ignoresCase(source.replace(/\\./g, '')) ? 'im' : 'm');
    } catch (error) {
      const reason = (error as Error).message.split(': ').at(-1)!.toLowerCase();
      return this.fail(`the regular expression is invalid (${reason}): mend it, or put the text in quotes`);
    }
  }

  private comparison(path: string, operator: Operator): Query {
    const isQuoted = this.text[this.position] === '"';
    const value = this.value(path + operator);
    const quoting = isQuoted && NUMBER.test(value) ? { isQuoted } : {};
    if (path === 'time' && operator !== '~')
      return this.time(operator, value + (this.take(CLOCK_AFTER_DATE)?.[0] ?? ''));
    if (path !== 'level' || operator === '~') return { kind: 'field', path, operator, value, ...quoting };
    return { kind: 'level', operator, levelno: parseLevel(value, this.levelNames) };
  }

  /** A number is about a field that is called `time`, as in `time=0.25`. */
  private time(operator: Operator, value: string): Query {
    const typed = readTypedTime(completeTime(value));
    if (typed) return { kind: 'time', operator, value, typed };
    const isAboutField = /^[-+]?[\d.]+ ?[a-zµ]*$/i.test(value) || operator === '=' || operator === '!=';
    if (isAboutField) return { kind: 'field', path: 'time', operator, value };
    return this.fail(`"${value}" is not a time: write ${TIME_SPELLINGS}`);
  }

  private value(after: string): string {
    if (this.text[this.position] === '"') {
      const quoted = this.take(QUOTED) ?? this.fail('a quote is never closed: add the closing "');
      return quoted[1]!.replace(/\\(["\\])/g, '$1');
    }
    return this.word() || this.fail(`"${after}" has no value: add one, or put the text in quotes`);
  }

  /** A parenthesis inside a word is text, unless it closes a group that the word did not open. */
  private word(): string {
    const start = this.position;
    for (let open = 0; this.position < this.text.length; this.position++) {
      const character = this.text[this.position]!;
      if (/\s/.test(character) || (character === ')' && open === 0 && this.depth > 0)) break;
      if (character === '(') open++;
      else if (character === ')' && open > 0) open--;
    }
    return this.text.slice(start, this.position);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (match) this.position = pattern.lastIndex;
    return match;
  }

  private fail(problem: string): never {
    throw new UsageError(`in the query '${this.text}', ${problem}`);
  }
}

/** All but the records of a pattern. */
export function muteQuery(pattern: string): Query {
  return { kind: 'not', term: { kind: 'pattern', pattern } };
}
