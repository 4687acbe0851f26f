import { MAX_RECORD_BYTES } from '../record/limits.ts';
import { ExactNumber } from '../record/log-record.ts';
import { compilePlaceholder } from './format-value.ts';
import { backslashEscape } from './python-value.ts';
import { entriesOf, itemsOf, type Literal, readLiteral } from './read-repr.ts';

const SPECIFIER = /%(?:\(([^)]{0,256})\))?([#0+ -]{0,8})(\*|\d{0,4})(?:\.(\*|\d{0,4}))?[hlL]?([diouxXeEfFgGcrsa%])?/g;
const MAX_SPECIFIERS = 10_000;

export interface Formatted {
  readonly text: string;
  /** False when an object had to be shown by its repr. */
  readonly isCertain: boolean;
}

/** Python's `format % args`, given the repr of a tuple or a dict. Null where the two do not fit together. */
export function percentFormat(format: string, argsRepr: string): Formatted | null {
  const byName = entriesOf(argsRepr);
  const unused = byName ? [argsRepr] : itemsOf(argsRepr);
  if (!unused) return null;
  let [text, position, isCertain, specifiers, charactersRead] = ['', 0, true, 0, 0];
  for (const match of format.matchAll(SPECIFIER)) {
    const [specifier, name, flags, width, precision, conversion] = match;
    text += format.slice(position, match.index);
    position = match.index + specifier.length;
    if (!conversion || ++specifiers > MAX_SPECIFIERS) return null;
    if (conversion === '%') {
      text += '%';
      continue;
    }
    const size = (given = ''): string => (given === '*' ? (unused.shift() ?? '?') : given);
    const spec = flags + size(width) + (precision === undefined ? '' : `.${size(precision)}`);
    const repr = name === undefined ? unused.shift() : byName?.get(name);
    if (repr === undefined || !/^[#0+ -]*\d{0,4}(?:\.\d{0,4})?$/.test(spec)) return null;
    // One large value can be named any number of times.
    charactersRead += repr.length;
    if (Math.max(charactersRead, text.length) > MAX_RECORD_BYTES) return null;
    const literal = readLiteral(repr);
    isCertain &&= literal.isCertain;
    text += formatLiteral(literal, spec, conversion);
  }
  return byName || unused.length === 0 ? { text: text + format.slice(position), isCertain } : null;
}

function formatLiteral({ repr, value }: Literal, spec: string, conversion: string): string {
  const asText = (text: string): string => compilePlaceholder({ name: 'args', spec, conversion: 's' }, '%')(text);
  if (conversion === 'r') return asText(repr);
  if (conversion === 'a') return asText(repr.replace(/[^\x00-\x7f]/gu, backslashEscape));
  if (conversion === 's' && value instanceof ExactNumber) return asText(value.digits);
  return compilePlaceholder({ name: 'args', spec, conversion }, '%')(value);
}
