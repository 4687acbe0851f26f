import type { Fields, FieldValue, Micros } from '../../record/log-record.ts';
import { pythonRepr } from '../python-value.ts';
import { type Formatter, placeholderReader, type ReaderOptions } from './formatter.ts';
import { attributesOf, STANDARD_ATTRIBUTES, timeOf } from './record-attributes.ts';
import { strftime } from './strftime.ts';

export interface JsonFormatterOptions extends ReaderOptions {
  /** The attributes named in the format: they come first, and are null when missing. */
  readonly required: readonly string[];
  readonly prefix: string;
  readonly renames: ReadonlyMap<string, string>;
  readonly staticFields: Fields;
  /** The attributes that are not added as extras; by default the standard ones. */
  readonly reserved?: readonly string[];
  readonly timestampKey: string | null;
  readonly indent: number | null;
  readonly asciiOnly: boolean;
}

const MAX_INDENT = 100;

/** `json.dumps`, with its spaces and its way of writing numbers. */
function dumps(value: FieldValue, options: JsonFormatterOptions, margin: string): string {
  if (typeof value === 'string') {
    const quoted = JSON.stringify(value);
    if (!options.asciiOnly) return quoted;
    return quoted.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  }
  if (value === null || typeof value === 'boolean') return String(value);
  if (!Array.isArray(value) && !(value instanceof Map))
    return pythonRepr(value).replace('nan', 'NaN').replace('inf', 'Infinity');
  const inner = margin + ' '.repeat(Math.min(Math.max(options.indent ?? 0, 0), MAX_INDENT));
  const members = Array.isArray(value)
    ? value.map((item) => dumps(item, options, inner))
    : [...value].map(([key, member]) => `${dumps(key, options, inner)}: ${dumps(member, options, inner)}`);
  const isFlat = options.indent === null || members.length === 0;
  const body = isFlat ? members.join(', ') : `\n${inner}${members.join(`,\n${inner}`)}\n${margin}`;
  return Array.isArray(value) ? `[${body}]` : `{${body}}`;
}

/** `datetime.isoformat` in UTC. */
function isoformat(time: Micros): string {
  const second = Math.floor(time / 1e6);
  const micros = Math.floor(time - second * 1e6);
  return `${strftime('%Y-%m-%dT%H:%M:%S', second, true)}${micros ? `.${String(micros).padStart(6, '0')}` : ''}+00:00`;
}

/** Writes what python-json-logger's JsonFormatter does. */
export function createJsonFormatter(options: JsonFormatterOptions): Formatter {
  const { required, renames, timestampKey } = options;
  const readers = required.map((name) => [name, placeholderReader(name, options)] as const);
  const skipped = new Set([...required, ...(options.reserved ?? STANDARD_ATTRIBUTES)]);
  return (record) => {
    const object: Fields = new Map();
    const put = (key: string, value: FieldValue): void => void object.set(renames.get(key) ?? key, value);
    for (const [key, value] of options.defaults ?? []) put(key, value);
    for (const [name, read] of readers) put(name, read(record) ?? null);
    for (const [key, value] of options.staticFields) put(key, value);
    const stack = record.fields.get('stack_info');
    if (record.exception) put('exc_info', record.exception);
    if (stack) put('stack_info', stack);
    for (const [key, value] of options.reserved ? attributesOf(record).set('message', record.message) : record.fields) {
      const hidesException = key === 'exc_info' && record.exception;
      if (!skipped.has(key) && !key.startsWith('_') && !hidesException) put(key, value);
    }
    if (timestampKey !== null) put(timestampKey, isoformat(timeOf(record)));
    return options.prefix + dumps(object, options, '');
  };
}
