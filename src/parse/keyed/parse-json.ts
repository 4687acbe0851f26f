import { MAX_NESTING } from '../../record/limits.ts';
import { exactNumber, type Fields, type FieldValue } from '../../record/log-record.ts';
import {
  byteClass,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from '../ascii.ts';

/** What numbers, `true` and Python's `NaN` are made of. */
export const BARE_VALUE_BYTES = byteClass(/[\w.+-]/);

const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' };
const KEY_SLOTS = 512;

/** A value written without quotes: a number digit for digit, a constant, or else the text itself. */
export function bareValue(text: string): FieldValue {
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
  /** Keys repeat from record to record, and a Map need not hash the same string twice. */
  private readonly recentKeys: string[] = new Array<string>(KEY_SLOTS).fill('');

  read(text: string): Fields | undefined {
    this.text = text;
    this.at = 0;
    this.nextBackslash = -1;
    if (this.peek() === OPEN_BRACKET) this.at++;
    const fields = this.peek() === OPEN_BRACE ? this.object(1) : undefined;
    if (this.peek() === COMMA || this.peek() === CLOSE_BRACKET) this.at++;
    return this.peek() < 0 ? fields : undefined;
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
    if (depth > MAX_NESTING) return undefined;
    const fields: Fields = new Map();
    this.at++;
    let separator = this.peek() === CLOSE_BRACE ? this.take() : COMMA;
    while (separator === COMMA) {
      const key = this.peek() === QUOTE ? this.key() : undefined;
      const value = key !== undefined && this.take() === COLON ? this.value(depth) : undefined;
      if (value === undefined) return undefined;
      fields.set(key!, value);
      separator = this.take();
    }
    return separator === CLOSE_BRACE ? fields : undefined;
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

  private key(): string | undefined {
    const key = this.string();
    if (!key || key.length > 12) return key;
    const slot = (key.charCodeAt(0) * 31 + key.charCodeAt(key.length - 1) * 7 + key.length * 61) % KEY_SLOTS;
    if (this.recentKeys[slot] !== key) this.recentKeys[slot] = key;
    return this.recentKeys[slot];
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
    let integer = 0;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 0x7f || !BARE_VALUE_BYTES[code]) break;
      integer = code >= 0x30 && code <= 0x39 ? integer * 10 + (code - 0x30) : Number.NaN;
    }
    if (at === start) return undefined;
    this.at = at;
    const isPlainInteger = integer < 1e15 && (at - start === 1 || text.charCodeAt(start) !== 0x30);
    return isPlainInteger ? integer : bareValue(text.slice(start, at));
  }
}

const reader = new JsonReader();

/** One JSON object, alone or with the bracket or comma that it has as an element of an array. Null for anything else. */
export function parseJsonObject(text: string): Fields | null {
  return reader.read(text) ?? null;
}

/** Makes whole the start of a JSON object: keeps its complete members, and a string value as far as it goes. */
export function closeCutJson(text: string): string {
  const closers: string[] = [];
  let [wholeEnd, wholeDepth, isValue] = [0, 0, false];
  for (let at = 0; at < text.length && closers.length <= MAX_NESTING; at++) {
    const character = text[at];
    if (character === '"') {
      for (at++; at < text.length && text[at] !== '"'; ) at += text[at] === '\\' ? 2 : 1;
      if (at < text.length) continue;
      if (isValue) return `${at > text.length ? text.slice(0, -1) : text}"${closers.reverse().join('')}`;
    } else if (character === ':') isValue = true;
    else if (character === ',') [wholeEnd, wholeDepth, isValue] = [at, closers.length, false];
    else if (character === '{' || character === '[') {
      closers.push(character === '{' ? '}' : ']');
      [wholeEnd, wholeDepth, isValue] = [at + 1, closers.length, false];
    } else if (character === '}' || character === ']') {
      closers.pop();
      [wholeEnd, wholeDepth] = [at + 1, closers.length];
    }
  }
  return text.slice(0, wholeEnd) + closers.slice(0, wholeDepth).reverse().join('');
}
