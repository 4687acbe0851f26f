import { ExactNumber, type FieldValue } from '../record/log-record.ts';
import { floatRepr } from './float-text.ts';

const SURROGATE_PAIR = /[\ud800-\udbff][\udc00-\udfff]/g;
const UNPRINTABLE = /[\\'\p{C}]|(?! )\p{Z}/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** `len`, which counts code points. */
export function pythonLength(text: string): number {
  return text.length - (text.match(SURROGATE_PAIR)?.length ?? 0);
}

/** A value that Python takes for a float even when it is whole. */
export function pythonFloat(value: number): ExactNumber {
  return new ExactNumber(floatRepr(value));
}

/** An int as a bigint, a float as a number, and null for anything else. */
export function pythonNumber(value: FieldValue): bigint | number | null {
  if (typeof value === 'number') return Number.isInteger(value) && Math.abs(value) < 1e21 ? BigInt(`${value}`) : value;
  if (value instanceof ExactNumber) return /^-?\d+$/.test(value.digits) ? BigInt(value.digits) : Number(value.digits);
  return null;
}

/** `\xe9`, `\u2615` or `\U0001f600`. */
export function backslashEscape(character: string): string {
  const code = character.codePointAt(0)!;
  const [letter, width] = code < 0x100 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8];
  return `\\${letter}${code.toString(16).padStart(width, '0')}`;
}

function stringRepr(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(UNPRINTABLE, (character) => {
    if (character === "'") return quote === "'" ? "\\'" : character;
    return SHORT_ESCAPES[character] ?? backslashEscape(character);
  });
  return quote + escaped + quote;
}

export function pythonRepr(value: FieldValue): string {
  if (typeof value === 'string') return stringRepr(value);
  if (value === null) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (Array.isArray(value)) return `[${value.map(pythonRepr).join(', ')}]`;
  if (value instanceof Map) {
    return `{${[...value].map(([key, member]) => `${stringRepr(key)}: ${pythonRepr(member)}`).join(', ')}}`;
  }
  const number = pythonNumber(value)!;
  return typeof number === 'bigint' ? String(number) : floatRepr(number);
}

export function pythonStr(value: FieldValue): string {
  return typeof value === 'string' ? value : pythonRepr(value);
}

/** The conversion `r` (repr) or `a` (ascii); any other is `str`. */
export function convert(value: FieldValue, conversion: string): string {
  if (conversion === 'a') return pythonRepr(value).replace(/[^\x00-\x7f]/gu, backslashEscape);
  return conversion === 'r' ? pythonRepr(value) : pythonStr(value);
}
