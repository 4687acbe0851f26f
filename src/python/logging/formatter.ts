import type { Fields, FieldValue, LogRecord } from '../../record/log-record.ts';
import { type FormatStyle, splitFormat } from '../format-string.ts';
import { compilePlaceholder } from '../format-value.ts';
import { type AttributeReader, attributeReader, millisecondOf, timeOf } from './record-attributes.ts';
import { strftime } from './strftime.ts';

/** A record as text, without a line end. */
export type Formatter = (record: LogRecord) => string;

/** The arguments and properties of `logging.Formatter` that decide an attribute's value. */
export interface ReaderOptions {
  readonly utc: boolean;
  readonly datefmt?: string;
  readonly defaults?: Fields;
  readonly defaultTimeFormat?: string;
  /** Null leaves the milliseconds out. */
  readonly defaultMsecFormat?: string | null;
}

export interface FormatterOptions extends ReaderOptions {
  readonly format: string;
  readonly style: FormatStyle;
}

/** What stands for an attribute that a record lacks, where Python would lose the record. */
const MISSING = '-';

function asctimeReader(options: ReaderOptions): AttributeReader {
  const { datefmt, utc, defaultTimeFormat = '%Y-%m-%d %H:%M:%S', defaultMsecFormat = '%s,%03d' } = options;
  const [, before = '', between = '', zeros, after = ''] =
    /^(.*)%s(.*)%(03)?d(.*)$/s.exec(defaultMsecFormat ?? '') ?? [];
  let [lastSecond, text] = [Number.NaN, ''];
  return (record) => {
    const time = timeOf(record);
    const second = Math.floor(time / 1e6);
    if (second !== lastSecond) [lastSecond, text] = [second, strftime(datefmt || defaultTimeFormat, second, utc)];
    if (datefmt || !defaultMsecFormat) return text;
    return before + text + between + String(millisecondOf(time)).padStart(zeros ? 3 : 0, '0') + after;
  };
}

function memberOf(value: FieldValue | undefined, key: string): FieldValue | undefined {
  if (value instanceof Map) return value.get(key);
  if (!/^\d+$/.test(key)) return undefined;
  if (typeof value === 'string') return [...value.slice(0, Number(key) * 2 + 2)][Number(key)];
  return Array.isArray(value) ? value[Number(key)] : undefined;
}

/** Reads a placeholder's name: an attribute, else its default, else a path such as `req.path` or `levelname[0]`. */
export function placeholderReader(name: string, options: ReaderOptions): AttributeReader {
  if (name === 'asctime') return asctimeReader(options);
  const read = attributeReader(name);
  const fallback = options.defaults?.get(name);
  const [head = name, ...path] = name.split(/[.[\]]+/).filter(Boolean);
  const readHead = path.length > 0 ? placeholderReader(head, options) : null;
  return (record) => {
    const value = read(record);
    if (value !== undefined) return value;
    return fallback !== undefined || !readHead ? fallback : path.reduce(memberOf, readHead(record));
  };
}

/** Fills in the format alone. `override` supplies attributes of the formatter's own, such as colours. */
export function compileTemplate(
  options: FormatterOptions,
  override?: (name: string) => AttributeReader | undefined,
): Formatter {
  const pieces = splitFormat(options.format, options.style).map((part): Formatter => {
    if (typeof part === 'string') return () => part;
    const read = override?.(part.name) ?? placeholderReader(part.name, options);
    const show = compilePlaceholder(part, options.style);
    return (record) => {
      const value = read(record);
      return show(value === undefined ? MISSING : value);
    };
  });
  return (record) => {
    let text = '';
    for (const piece of pieces) text += piece(record);
    return text;
  };
}

function appendBlock(text: string, block: FieldValue | undefined): string {
  if (!block || typeof block !== 'string') return text;
  return text.endsWith('\n') ? text + block : `${text}\n${block}`;
}

/** Adds the exception and the stack after the formatted line, as `Formatter.format` does. */
export function withTraces(template: Formatter): Formatter {
  return (record) => appendBlock(appendBlock(template(record), record.exception), record.fields.get('stack_info'));
}

/** What a handler without a formatter uses. */
export const DEFAULT_FORMATTER: Formatter = withTraces((record) => record.message);
