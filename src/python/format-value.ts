import { ExactNumber, type FieldValue } from '../record/log-record.ts';
import { UsageError } from '../record/problems.ts';
import { floatDigits } from './float-text.ts';
import type { FormatStyle, Placeholder } from './format-string.ts';
import { convert, pythonLength, pythonNumber, pythonStr } from './python-value.ts';

/** What the specifiers of both `%` and `{` style come down to. */
interface Layout {
  readonly fill: string;
  /** `<`, `>`, `^`, `=`, or empty for the value's own default. */
  readonly align: string;
  readonly zero: boolean;
  readonly sign: string;
  readonly alternate: boolean;
  readonly width: number;
  readonly grouping: string;
  readonly precision: number | null;
  readonly type: string;
}

const PERCENT_SPEC = /^([#0+ -]*)(\d*)(?:\.(\d*))?$/;
const BRACE_SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(#)?(0)?(\d*)([,_])?(?:\.(\d+))?([bcdeEfFgGnosxX%])?$/su;
const RADIXES: Readonly<Record<string, number>> = { b: 2, o: 8, d: 10, x: 16, X: 16 };
const DECIMAL = /^-?\d{1,30}(\.\d+)?$/;
const MAX_WIDTH = 100_000;

function percentLayout({ spec, conversion }: Placeholder): Layout {
  const [, flags = '', width, precision] = PERCENT_SPEC.exec(spec)!;
  const left = flags.includes('-');
  const zero = flags.includes('0') && !left && !'srac'.includes(conversion);
  return {
    fill: zero ? '0' : ' ',
    align: left ? '<' : zero ? '=' : '>',
    zero,
    sign: flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '',
    alternate: flags.includes('#'),
    width: Number(width),
    grouping: '',
    precision: precision === undefined ? null : Number(precision),
    type: 'iu'.includes(conversion) ? 'd' : 'ra'.includes(conversion) ? 's' : conversion,
  };
}

function braceLayout({ name, spec }: Placeholder): Layout {
  const match = BRACE_SPEC.exec(spec);
  if (!match) throw new UsageError(`"${spec}" in {${name}:${spec}} is not a format specifier: try <8, >10 or .3f`);
  const [, fill, align = '', sign = '', alternate, zero, width, grouping = '', precision, type = ''] = match;
  return {
    fill: fill ?? zero ?? ' ',
    align,
    zero: zero !== undefined,
    sign: sign === '-' ? '' : sign,
    alternate: alternate !== undefined,
    width: Number(width),
    grouping,
    precision: precision === undefined ? null : Number(precision),
    type,
  };
}

function pad(text: string, width: number, fill: string, align: string): string {
  const missing = width && width - pythonLength(text);
  if (missing <= 0) return text;
  const before = align === '<' ? 0 : align === '^' ? missing >> 1 : missing;
  return fill.repeat(before) + text + fill.repeat(missing - before);
}

function layOutText(text: string, { precision, width, fill, align }: Layout): string {
  const kept = precision === null ? text : [...text.slice(0, precision * 2)].slice(0, precision).join('');
  return pad(kept, width, fill, align || '<');
}

/** Puts separators among the leading digits, and adds zeros until the whole is `width` long. */
function group(body: string, { grouping, type }: Layout, width: number): string {
  const size = (RADIXES[type] ?? 10) === 10 ? 3 : 4;
  const whole = (size === 3 ? /^\d*/ : /^\w*/).exec(body)![0];
  if (!whole) return body;
  const rest = body.slice(whole.length);
  let count = whole.length;
  while (count + Math.floor((count - 1) / size) + rest.length < width) count++;
  const digits = [...whole.padStart(count, '0')];
  return digits.map((digit, at) => (at > 0 && (count - at) % size === 0 ? grouping + digit : digit)).join('') + rest;
}

function layOutDigits(negative: boolean, prefix: string, digits: string, layout: Layout): string {
  const { fill, width, type } = layout;
  const cased = (text: string): string => (/[EFGX]/.test(type) ? text.toUpperCase() : text);
  const head = (negative ? '-' : layout.sign) + cased(prefix);
  const align = layout.align || (layout.zero ? '=' : '>');
  const zeroWidth = align === '=' && fill === '0' ? width - head.length : 0;
  const body = cased(layout.grouping ? group(digits, layout, zeroWidth) : digits);
  return align === '=' ? head + pad(body, width - head.length, fill, '>') : pad(head + body, width, fill, align);
}

function layOutNumber(number: bigint | number, layout: Layout): string {
  const { alternate, precision } = layout;
  const type = layout.type === 'n' ? (typeof number === 'bigint' ? 'd' : 'g') : layout.type;
  if (type === 'c' && typeof number === 'bigint' && number >= 0 && number <= 0x10ffff) {
    return pad(String.fromCodePoint(Number(number)), layout.width, layout.fill, layout.align || '>');
  }
  const radix = type === '' && typeof number === 'bigint' ? 10 : RADIXES[type];
  if (radix !== undefined && (typeof number === 'bigint' || Number.isFinite(number))) {
    const whole = typeof number === 'bigint' ? number : BigInt(Math.trunc(number));
    const digits = (whole < 0 ? -whole : whole).toString(radix).padStart(precision ?? 0, '0');
    return layOutDigits(whole < 0, alternate && radix !== 10 ? `0${type}` : '', digits, layout);
  }
  const float = Number(number);
  const digits = floatDigits(Math.abs(float), type.toLowerCase(), precision, alternate);
  return layOutDigits(float < 0 || Object.is(float, -0), '', digits, layout);
}

/** Formats one placeholder's value. Where Python would raise, as for text under `%d`, the value is shown as text. */
export function compilePlaceholder(placeholder: Placeholder, style: FormatStyle): (value: FieldValue) => string {
  const { spec, conversion } = placeholder;
  if (spec === '' && (conversion === '' || conversion === 's')) return pythonStr;
  const layout = style === '%' ? percentLayout(placeholder) : braceLayout(placeholder);
  if (Math.max(layout.width, layout.precision ?? 0) > MAX_WIDTH) {
    throw new UsageError(`"${spec}" is too wide for ${placeholder.name}: use at most ${MAX_WIDTH}`);
  }
  if (layout.type === 's' || (style === '{' && conversion !== '')) {
    return (value) => layOutText(convert(value, conversion), layout);
  }
  const asText = layout.type === '' ? layout : { ...layout, precision: null, fill: layout.zero ? ' ' : layout.fill };
  return (given) => {
    // A text log's numbers are text.
    const value =
      layout.type !== '' && typeof given === 'string' && DECIMAL.test(given) ? new ExactNumber(given) : given;
    const number = typeof value === 'boolean' && (spec !== '' || style === '%') ? BigInt(value) : pythonNumber(value);
    return number === null ? layOutText(pythonStr(value), asText) : layOutNumber(number, layout);
  };
}
