import type { FieldValue, LogRecord } from '../record/log-record.ts';
import { isoTime, valueToText } from '../record/record-json.ts';
import { isUnitName } from './quantities.ts';

const RECORD_PARTS = new Map<string, (record: LogRecord) => FieldValue>([
  ['time', ({ time }) => (time === null ? null : isoTime(time))],
  ['level', ({ level }) => level],
  ['levelno', ({ levelno }) => levelno],
  ['logger', ({ logger }) => logger],
  ['message', ({ message }) => message],
  ['msg', ({ message }) => message],
  ['exception', ({ exception }) => exception],
  ['source', ({ source }) => source],
  ['line', ({ line }) => line],
  ['endpoint', (record) => endpointOf(new RecordFields(record).values('path')[0])],
]);

export const RECORD_PART_NAMES: readonly string[] = [...RECORD_PARTS.keys()];

export const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const NUMBER_WITH_UNIT = /^([-+]?\d+(?:\.\d+)?) ?[a-zµ%]+$/i;
const PAIR_VALUE = /"([^"]*)"|'([^']*)'|(\S*)/y;
const NEXT_WORD = / [A-Za-zµ]+(?=[.,;)]?(?: |$))/y;
const PAIR_KEY = /(?<![\p{L}\p{N}_.-])[\p{L}_][\p{L}\p{N}_.-]*(?==(?!=))/gu;
const KEY_CHARACTER = /[\w.-]/;
const PUNCTUATION = /[,;&)\]}"]|\.$/;
const ID_IN_PATH = /(?<=\/)(?:\d+|(?=[^/]*\d)[\da-f-]{8,})(?=\/|$)/gi;
const MOST_CLOSING_MARKS = 4;
const MAX_LISTED_DEPTH = 6;
const NONE: readonly never[] = [];

/** The value of a `key=value` in a message. */
interface Pair {
  readonly text: string;
  readonly isBare: boolean;
  /** What follows a number, with its space, as in `took=1.5 s`; or nothing. */
  readonly unit: string;
}

/** The values at a dotted path, whether the dots are nesting or part of a key. An array stands for its items. */
function valuesAt(value: FieldValue, path: string): readonly FieldValue[] {
  if (Array.isArray(value)) {
    const [, position, rest = ''] = /^(\d+)(?:\.(.*))?$/.exec(path) ?? [];
    if (position !== undefined)
      return Number(position) < value.length ? valuesAt(value[Number(position)]!, rest) : NONE;
    return [...(path === '' ? [value] : []), ...value.flatMap((item) => valuesAt(item, path))];
  }
  if (path === '') return [value];
  if (!(value instanceof Map) || value.size === 0) return NONE;
  for (let end = path.length; end > 0; end = path.lastIndexOf('.', end - 1)) {
    const member = value.get(path.slice(0, end));
    const found = member === undefined ? NONE : valuesAt(member, path.slice(end + 1));
    if (found.length > 0) return found;
  }
  return NONE;
}

/** A path without what differs from one request to the next: `/orders/17?page=2` is `/orders/*`. */
function endpointOf(path: FieldValue | undefined): string | null {
  return typeof path === 'string' ? path.split('?', 1)[0]!.replace(ID_IN_PATH, '*') : null;
}

function listPaths(path: string, value: FieldValue, depth: number, paths: Set<string>): void {
  if (depth > MAX_LISTED_DEPTH) paths.add(path);
  else if (Array.isArray(value)) for (const item of value) listPaths(path, item, depth + 1, paths);
  else if (value instanceof Map)
    for (const [key, member] of value) listPaths(`${path}.${key}`, member, depth + 1, paths);
  else paths.add(path);
}

function endsUnopened(text: string): boolean {
  const closer = text.at(-1) ?? '';
  const opener = { ')': '(', ']': '[', '}': '{' }[closer];
  if (opener) return text.split(opener).length < text.split(closer).length;
  return closer === '"' && text.split('"').length % 2 === 0;
}

/** An unquoted value without the next pair and without the punctuation of the sentence around it. */
function trimmed(bare: string): string {
  if (!PUNCTUATION.test(bare)) return bare;
  let value = bare.replace(bare.includes('?') ? /[,;][\w.-]+=.*/ : /[,;&][\w.-]+=.*/, '');
  for (let round = 0; round < MOST_CLOSING_MARKS; round++) {
    value = value.replace(/[,;.]$/, '');
    if (endsUnopened(value)) value = value.slice(0, -1);
  }
  return value;
}

/** One way to read a field's value, with the number that it spells, so that no term has to work that out again. */
export class Reading {
  private parsed: number | undefined;
  private hasUnit = false;

  constructor(readonly text: string) {}

  /** NaN for what is no number. */
  number(allowsUnit: boolean): number {
    if (this.parsed === undefined) {
      this.hasUnit = !NUMBER.test(this.text);
      this.parsed = Number(this.hasUnit ? NUMBER_WITH_UNIT.exec(this.text)?.[1] : this.text);
    }
    return this.hasUnit && !allowsUnit ? Number.NaN : this.parsed;
  }
}

/** A record's fields: those that it states, the `key=value` pairs in its message, and its own parts. */
export class RecordFields {
  private equalSigns: number[] | undefined;

  constructor(readonly record: LogRecord) {}

  /** The dotted paths of all but its own parts. */
  names(): Set<string> {
    const paths = new Set<string>();
    for (const [key, value] of this.record.fields) listPaths(key, value, 0, paths);
    if (this.signs().length > 0) for (const key of this.record.message.match(PAIR_KEY) ?? []) paths.add(key);
    return paths;
  }

  /** Whether it has such a field, other than as one of its own parts. */
  states(path: string): boolean {
    return valuesAt(this.record.fields, path).length > 0 || this.pairs(path).length > 0;
  }

  /** The values to count. Each item of a list is one. */
  values(path: string): readonly FieldValue[] {
    const values = valuesAt(this.record.fields, path);
    if (values.length > 0) return Array.isArray(values[0]) ? values.filter((value) => !Array.isArray(value)) : values;
    const pairs = path === 'level' ? NONE : this.pairs(path);
    if (pairs.length > 0) return pairs.map(({ text, isBare, unit }) => (isBare ? trimmed(text) + unit : text));
    const own = RECORD_PARTS.get(path)?.(this.record) ?? null;
    return own === null ? NONE : [own];
  }

  /** The same without repeats, so that a value's count is that of its records. */
  distinctValues(path: string): readonly FieldValue[] {
    const values = this.values(path);
    return values.length < 2 ? values : [...new Map(values.map((value) => [valueToText(value), value])).values()];
  }

  /** Every text that a comparison may hold for. In prose and in a URL, punctuation may or may not belong to a value. */
  readings(path: string): readonly string[] {
    const values = valuesAt(this.record.fields, path);
    if (values.length > 0) return values.map(valueToText);
    const own = RECORD_PARTS.get(path)?.(this.record) ?? null;
    const pairs = this.pairs(path);
    if (own === null && pairs.length === 0) return NONE;
    const texts = own === null ? [] : [valueToText(own)];
    for (const { text, isBare, unit } of pairs) {
      if (unit) texts.push(text + unit);
      const end = isBare ? text.search(PUNCTUATION) : -1;
      texts.push(...(end < 0 ? [text] : [text, text.slice(0, end), trimmed(text)]));
    }
    return texts;
  }

  private signs(): number[] {
    if (!this.equalSigns) {
      const { message } = this.record;
      this.equalSigns = [];
      for (let at = message.indexOf('='); at >= 0; at = message.indexOf('=', at + 1)) this.equalSigns.push(at);
    }
    return this.equalSigns;
  }

  private pairs(key: string): ReadonlyArray<Pair> {
    const { message } = this.record;
    let pairs: Array<Pair> | undefined;
    let readTo = 0;
    for (const sign of this.signs()) {
      const start = sign - key.length;
      if (start < readTo || !message.startsWith(key, start) || KEY_CHARACTER.test(message[start - 1] ?? '')) continue;
      PAIR_VALUE.lastIndex = sign + 1;
      const [, double, single, bare] = PAIR_VALUE.exec(message)!;
      readTo = PAIR_VALUE.lastIndex;
      NEXT_WORD.lastIndex = readTo;
      const word = NEXT_WORD.exec(message)?.[0];
      const unit = word && isUnitName(word.slice(1)) && NUMBER.test(bare ?? '') ? word : '';
      pairs ??= [];
      pairs.push({ text: (double ?? single ?? bare)!, isBare: bare !== undefined, unit });
    }
    return pairs ?? NONE;
  }
}
