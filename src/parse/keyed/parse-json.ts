import { MAX_NESTING } from '../../record/limits.ts';
import { exactNumber, type Fields, type FieldValue } from '../../record/log-record.ts';
import {
  byteClass,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  isDigit,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from '../ascii.ts';
import { fieldsOf, type Members } from './members.ts';

/** What numbers, `true` and Python's `NaN` are made of. */
export const BARE_VALUE = /[\w.+-]/;
export const BARE_VALUE_BYTES = byteClass(BARE_VALUE);

const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' };

/** The most common kind of number, read without a regular expression; -1 for anything else. */
function plainInteger(text: string): number {
  if (text.length === 0 || text.length > 15 || (text.length > 1 && text.charCodeAt(0) === 0x30)) return -1;
  let integer = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (!isDigit(code)) return -1;
    integer = integer * 10 + (code - 0x30);
  }
  return integer;
}

/** A value written without quotes: a number digit for digit, a constant, or else the text itself. */
export function bareValue(text: string): FieldValue {
  const integer = plainInteger(text);
  if (integer >= 0) return integer;
  if (NUMBER.test(text)) return exactNumber(text);
  if (text === 'true' || text === 'false') return text === 'true';
  return text === 'null' ? null : text;
}

/** Undoes backslash escapes. One that means nothing stays as it is. */
export function unescapeText(text: string): string {
  try {
    return JSON.parse(`"${text}"`) as string;
  } catch {
    return text.replace(/\\(?:u([\da-fA-F]{4})|(["'\\/ntrbf]))/g, (_, hex?: string, letter?: string) =>
      hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (ESCAPES[letter!] ?? letter!),
    );
  }
}

/** Unlike JSON.parse it keeps numbers' digits and keys' order. Each method gives `undefined` for bad syntax. */
class JsonReader {
  private text = '';
  private at = 0;
  private nextBackslash = 0;

  read(text: string): Members | undefined {
    this.text = text;
    this.at = 0;
    this.nextBackslash = -1;
    if (this.peek() === OPEN_BRACKET || this.peek() === COMMA) this.at++;
    const members = this.peek() === OPEN_BRACE ? this.members(1) : undefined;
    if (this.peek() === COMMA || this.peek() === CLOSE_BRACKET) this.at++;
    return this.peek() < 0 ? members : undefined;
  }

  /** Skips white space. -1 at the end. */
  private peek(): number {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code > SPACE) return code;
    }
    return -1;
  }

  private take(): number {
    const code = this.peek();
    this.at++;
    return code;
  }

  private value(depth: number): FieldValue | undefined {
    const first = this.peek();
    if (first === QUOTE) return this.string();
    if (first === OPEN_BRACE) return this.object(depth + 1);
    if (first === OPEN_BRACKET) return this.array(depth + 1);
    return this.bare();
  }

  private object(depth: number): Fields | undefined {
    const members = this.members(depth);
    return members && fieldsOf(members);
  }

  private members(depth: number): Members | undefined {
    if (depth > MAX_NESTING) return undefined;
    const keys: string[] = [];
    const values: FieldValue[] = [];
    this.at++;
    let separator = this.peek() === CLOSE_BRACE ? this.take() : COMMA;
    while (separator === COMMA) {
      const key = this.peek() === QUOTE ? this.string() : undefined;
      const value = key !== undefined && this.take() === COLON ? this.value(depth) : undefined;
      if (value === undefined) return undefined;
      keys.push(key!);
      values.push(value);
      separator = this.take();
    }
    return separator === CLOSE_BRACE ? { keys, values } : undefined;
  }

  private array(depth: number): FieldValue[] | undefined {
    if (depth > MAX_NESTING) return undefined;
    const items: FieldValue[] = [];
    this.at++;
    let separator = this.peek() === CLOSE_BRACKET ? this.take() : COMMA;
    while (separator === COMMA) {
      const value = this.value(depth);
      if (value === undefined) return undefined;
      items.push(value);
      separator = this.take();
    }
    return separator === CLOSE_BRACKET ? items : undefined;
  }

  private string(): string | undefined {
    const { text } = this;
    const start = this.at + 1;
    let end = text.indexOf('"', start);
    let isEscaped = false;
    for (let from = start; end >= 0 && this.backslashFrom(from) < end; isEscaped = true) {
      from = this.nextBackslash + 2;
      if (from > end) end = text.indexOf('"', from);
    }
    if (end < 0) return undefined;
    this.at = end + 1;
    return isEscaped ? unescapeText(text.slice(start, end)) : text.slice(start, end);
  }

  private backslashFrom(from: number): number {
    if (this.nextBackslash < from) {
      const found = this.text.indexOf('\\', from);
      this.nextBackslash = found < 0 ? this.text.length : found;
    }
    return this.nextBackslash;
  }

  private bare(): FieldValue | undefined {
    const { text, at: start } = this;
    let at = start;
    while (at < text.length && text.charCodeAt(at) <= 0x7f && BARE_VALUE_BYTES[text.charCodeAt(at)]) at++;
    this.at = at;
    return at === start ? undefined : bareValue(text.slice(start, at));
  }
}

const reader = new JsonReader();

/** One JSON object, alone or with the bracket or comma that it has as an element of an array. Null for anything else. */
export function parseJsonMembers(text: string): Members | null {
  return reader.read(text) ?? null;
}
