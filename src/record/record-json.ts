import { detached } from './detached.ts';
import { ExactNumber, type FieldValue, type LogRecord, type Micros } from './log-record.ts';

// Records come many to a second, and toISOString is slow.
let lastSecond = Number.NaN;
let lastSecondText = '';

/** ISO 8601 in UTC, with milliseconds, or microseconds when the time has them. */
export function isoTime(time: Micros): string {
  const second = Math.floor(Math.floor(time / 1000) / 1000);
  if (second !== lastSecond) {
    lastSecondText = new Date(second * 1000).toISOString().slice(0, -'000Z'.length);
    lastSecond = second;
  }
  const micros = Math.min(Math.max(Math.floor(time - second * 1e6), 0), 999_999);
  return `${lastSecondText}${String(micros % 1000 === 0 ? 1000 + micros / 1000 : 1e6 + micros).slice(1)}Z`;
}

// JSON.stringify leaves DEL, the C1 controls and the marks that reorder text as they are, and a terminal would obey them.
const OBEYED = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;
const NEEDS_ESCAPE = /["\\\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/;

function quote(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(OBEYED, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

const MAX_REMEMBERED_KEYS = 1000;
const nextKeys = new Map<string, string>();

/** `,"key":` as one flat string, since the same keys come in every record. */
function nextKey(key: string): string {
  let text = nextKeys.get(key);
  if (text === undefined) {
    text = [',', quote(key), ':'].join('');
    if (nextKeys.size < MAX_REMEMBERED_KEYS && key.length < 100) nextKeys.set(detached(key), text);
  }
  return text;
}

export function valueToJson(value: FieldValue): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : `"${value}"`;
  if (value === null || typeof value === 'boolean') return String(value);
  if (value instanceof ExactNumber) return value.digits;
  if (Array.isArray(value)) return `[${value.map(valueToJson).join(',')}]`;
  let members = '';
  for (const [key, member] of value) members += (members ? nextKey(key) : `{${quote(key)}:`) + valueToJson(member);
  return members ? `${members}}` : '{}';
}

/** A field as text: a string as it is, anything else as JSON. */
export function valueToText(value: FieldValue): string {
  return typeof value === 'string' ? value : valueToJson(value);
}

/** The `--output json` record, without a line end. Users store these: keys may be added, never changed. */
export function recordToJson(record: LogRecord): string {
  return (
    `{"time":${record.time === null ? 'null' : `"${isoTime(record.time)}"`},"level":${valueToJson(record.level)}` +
    `,"levelno":${record.levelno},"logger":${valueToJson(record.logger)},"message":${quote(record.message)}` +
    `,"exception":${valueToJson(record.exception)},"fields":${valueToJson(record.fields)}` +
    `,"source":${quote(record.source)},"line":${record.line}}`
  );
}
