import { exactNumber, type Fields, type FieldValue, type LogRecord } from '../../record/log-record.ts';
import { textOf } from '../../record/text-of.ts';
import { WireError } from './framer.ts';
import { recordFromAttributes } from './python-record.ts';
import { describeException, mergeArguments } from './unformatted-attributes.ts';

// A form has only text. These are the attributes whose types are known; an extra stays text.
const NUMBERS = new Set(['levelno', 'lineno', 'created', 'msecs', 'relativeCreated', 'thread', 'process']);
const MAY_BE_NONE = new Set([
  ...NUMBERS,
  ...['args', 'exc_info', 'exc_text', 'stack_info', 'funcName', 'threadName', 'processName', 'taskName'],
]);
const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/;
const MAX_ATTRIBUTES = 100_000;

/** The record in a form from HTTPHandler, which holds `str()` of each attribute. Throws WireError. */
export function readFormRecord(form: Buffer, source: string, line: number): LogRecord {
  const pairs = form.toString('latin1').split('&', MAX_ATTRIBUTES + 1);
  if (pairs.length > MAX_ATTRIBUTES) throw new WireError('sent a form with too many fields', 'that record is lost');
  const attributes: Fields = new Map();
  for (const pair of pairs.filter(Boolean)) {
    const equals = pair.includes('=') ? pair.indexOf('=') : pair.length;
    const name = unquote(pair.slice(0, equals));
    attributes.set(name, typed(name, unquote(pair.slice(equals + 1))));
  }
  const args = attributes.get('args');
  if (typeof args === 'string') mergeArguments(attributes, args);
  describeException(attributes);
  return recordFromAttributes(attributes, source, line);
}

/** Unlike URLSearchParams, this keeps bytes that are not UTF-8, which Python 2 sends. */
function unquote(quoted: string): string {
  if (!/[%+\x80-\xff]/.test(quoted)) return quoted;
  const bytes = Buffer.from(quoted, 'latin1');
  let length = 0;
  for (let at = 0; at < quoted.length; at++) {
    const hex = quoted[at] === '%' ? quoted.slice(at + 1, at + 3) : '';
    if (hex && /^[\da-f]{2}$/i.test(hex)) {
      bytes[length++] = Number.parseInt(hex, 16);
      at += 2;
    } else bytes[length++] = quoted[at] === '+' ? 0x20 : quoted.charCodeAt(at);
  }
  return textOf(bytes, 0, length);
}

function typed(name: string, text: string): FieldValue {
  if (text === 'None' && MAY_BE_NONE.has(name)) return null;
  return NUMBERS.has(name) && JSON_NUMBER.test(text) ? exactNumber(text) : text;
}
