import { ExactNumber, type FieldValue } from '../record/log-record.ts';
import { textOf } from '../record/text-of.ts';
import { parseFloatText, unescapeLiteral } from './python-text.ts';

/** A value that is known only by its `repr()`. */
export interface Literal {
  readonly repr: string;
  /** A string, a number, a boolean or None as itself. Anything else as its `str()`, as far as that can be told. */
  readonly value: FieldValue;
  /** False for an object whose `str()` could differ from `value`. */
  readonly isCertain: boolean;
}

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '<': '>' };
const CONSTANTS = new Map<string, FieldValue>([
  ['None', null],
  ['True', true],
  ['False', false],
]);
const MAX_ITEMS = 10_000;
const MAX_OPEN_BRACKETS = 1000;
// Python itself refuses to print a longer integer.
const INTEGER = /^(-?\d{1,4300})L?$/;
// Classes whose `str()` is their one argument.
const WRAPPER = /^(?:Decimal|UUID|\w*Path|(?!KeyError)\w*(?:Error|Exception|Warning))\((?=u?['"])/;

/** Where the string that opens at `start` ends, or -1. */
function endOfString(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === text[start]) return at;
  }
  return -1;
}

/** Cuts text at each separator outside brackets and strings. Null when those do not balance. */
function splitAt(separator: string, text: string): string[] | null {
  const parts: string[] = [];
  const expected: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at]!;
    if (character === "'" || character === '"') {
      // In `<User: O'Brien>` the quote opens nothing.
      if (/\w\w$|[^\Wbu]$/.test(text.slice(Math.max(at - 2, 0), at))) continue;
      at = endOfString(text, at);
      if (at < 0) return null;
    } else if (character === expected.at(-1)) expected.pop();
    else if (character in CLOSERS) expected.push(CLOSERS[character]!);
    else if (character === separator && expected.length === 0) {
      parts.push(text.slice(start, at).trim());
      start = at + 1;
    }
    if (parts.length > MAX_ITEMS || expected.length > MAX_OPEN_BRACKETS) return null;
  }
  const last = text.slice(start).trim();
  return expected.length > 0 ? null : last ? [...parts, last] : parts;
}

/** The reprs of the items of a tuple or a list, or null for any other text. */
export function itemsOf(repr: string): string[] | null {
  return /^(?:\(.*\)|\[.*\])$/s.test(repr) ? splitAt(',', repr.slice(1, -1)) : null;
}

/** The reprs of a dict's values by their keys, or null for any other text. */
export function entriesOf(repr: string): Map<FieldValue, string> | null {
  const items = /^\{.*\}$/s.test(repr) ? splitAt(',', repr.slice(1, -1)) : null;
  if (!items) return null;
  const pairs = items.map((item) => splitAt(':', item) ?? []);
  return new Map(pairs.map(([key = '', ...value]) => [readLiteral(key).value, value.join(':')]));
}

function stringIn(repr: string): string | null {
  const start = repr[0] === 'u' ? 1 : 0;
  if (!/^u?['"]/.test(repr) || endOfString(repr, start) !== repr.length - 1) return null;
  const text = unescapeLiteral(repr.slice(start + 1, -1));
  // Python 3 never escapes these, so they are the bytes of a Python 2 `str`.
  const isBytes = start === 0 && /(?<!\\)\\x[c-f]/.test(repr);
  return isBytes ? textOf(Buffer.from(text, 'latin1'), 0, text.length) : text;
}

function numberIn(repr: string): ExactNumber | null {
  const digits = INTEGER.exec(repr)?.[1];
  if (digits) return new ExactNumber(digits);
  return repr.length < 32 && Number.isFinite(parseFloatText(repr)) ? new ExactNumber(repr) : null;
}

/** Reads a repr as data. Nothing in it is evaluated. */
export function readLiteral(repr: string): Literal {
  const value = CONSTANTS.has(repr) ? CONSTANTS.get(repr) : (stringIn(repr) ?? numberIn(repr) ?? undefined);
  if (value !== undefined) return { repr, value, isCertain: true };
  const wrapper = WRAPPER.exec(repr)?.[0];
  const wrapped = wrapper ? stringIn(repr.slice(wrapper.length).replace(/,?\)$/, '')) : null;
  const number = wrapper === 'Decimal(' && wrapped ? numberIn(wrapped) : null;
  return { repr, value: number ?? wrapped ?? repr, isCertain: /^(?:[([{]|b['"])/.test(repr) };
}
