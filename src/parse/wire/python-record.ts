import { readPickle } from '../../python/pickle/read-pickle.ts';
import { PickleError } from '../../python/pickle/values.ts';
import { pythonRepr } from '../../python/python-value.ts';
import { levelName } from '../../record/levels.ts';
import { ExactNumber, type Fields, type FieldValue, type LogRecord, type Micros } from '../../record/log-record.ts';
import { valueToText } from '../../record/record-json.ts';
import { WireError } from './framer.ts';
import { mergeArguments } from './unformatted-attributes.ts';

// The start of the year 10000, from which ISO 8601 needs more than four digits.
const END_OF_TIME = 253_402_300_800;

/**
 * A record from the attributes of Python's LogRecord, whose `msg` is already formatted. They become its fields, less
 * those that its own keys say. An attribute of an unexpected type stays among the fields.
 */
export function recordFromAttributes(fields: Fields, source: string, line: number): LogRecord {
  const time = takeTime(fields);
  const levelno = take(fields, 'levelno', wholeNumberIn);
  const level = take(fields, 'levelname', textIn) ?? (levelno === null ? null : levelName(levelno));
  const logger = take(fields, 'name', textIn);
  const message = take(fields, 'msg', valueToText) ?? take(fields, 'message', valueToText) ?? '';
  const exception = take(fields, 'exc_text', textIn);
  if (fields.get('message') === message) fields.delete('message');
  if (fields.get('args') === null) fields.delete('args');
  if (!fields.get('exc_info')) fields.delete('exc_info');
  return { time, level, levelno, logger, message, exception, fields, source, line };
}

/** Removes an attribute that is None or that `read` understands. */
function take<T>(fields: Fields, name: string, read: (value: FieldValue) => T | null): T | null {
  const value = fields.get(name);
  if (value === undefined) return null;
  const result = value === null ? null : read(value);
  if (value === null || result !== null) fields.delete(name);
  return result;
}

function textIn(value: FieldValue): string | null {
  return typeof value === 'string' ? value : null;
}

function numberIn(value: FieldValue): number | null {
  if (value instanceof ExactNumber) return Number(value.digits);
  return typeof value === 'number' ? value : null;
}

function wholeNumberIn(value: FieldValue): number | null {
  const number = numberIn(value);
  return Number.isSafeInteger(number) ? number : null;
}

function takeTime(fields: Fields): Micros | null {
  const created = take(fields, 'created', (value) => {
    const seconds = numberIn(value);
    return seconds !== null && seconds >= 0 && seconds < END_OF_TIME ? seconds : null;
  });
  if (created === null) return null;
  // Left by another handler's formatter.
  take(fields, 'asctime', textIn);
  return microsOf(created, take(fields, 'msecs', numberIn));
}

/** The nearest microsecond that is still in the second of Python's `asctime` and the millisecond of its `msecs`. */
function microsOf(created: number, msecs: number | null): Micros {
  const seconds = Math.floor(created);
  let micros = Math.round((created - seconds) * 1e6);
  const first = Math.floor(msecs ?? micros / 1000) * 1000;
  // A program that sets `created` itself leaves `msecs` behind, and then it says nothing.
  if (first >= 0 && micros >= first - 1 && micros <= first + 1000)
    micros = Math.min(Math.max(micros, first), first + 999);
  return seconds * 1e6 + Math.min(micros, 999_999);
}

/** The record in a frame from SocketHandler or DatagramHandler. Throws WireError. */
export function readPickledRecord(pickle: Buffer, source: string, line: number): LogRecord {
  try {
    const attributes = readPickle(pickle);
    if (!(attributes instanceof Map)) throw new PickleError("it is not a dict of a record's attributes");
    // The stock handlers send None, but a `makePickle` of one's own may not.
    const args = attributes.get('args');
    if (args) mergeArguments(attributes, pythonRepr(args));
    return recordFromAttributes(attributes, source, line);
  } catch (error) {
    if (!(error instanceof PickleError)) throw error;
    throw new WireError(`sent a pickle that was refused (${error.message})`, 'that record is lost');
  }
}
