import type { Fields, FieldValue, LogRecord } from '../../record/log-record.ts';
import { parseTime } from '../time/parse-time.ts';

function isTextOrNull(value: FieldValue | undefined): value is string | null {
  return value === null || typeof value === 'string';
}

/** Reads back a record of `--output json` exactly as it was. False, with nothing changed, for any other object. */
export function readOwnJson(object: Fields, record: LogRecord, now: number): boolean {
  const fields = object.get('fields');
  if (!(fields instanceof Map) || object.size !== 9 || !object.has('source') || !object.has('line')) return false;
  const [time, level, levelno] = [object.get('time'), object.get('level'), object.get('levelno')];
  const [logger, message, exception] = [object.get('logger'), object.get('message'), object.get('exception')];
  if (!isTextOrNull(time) || !isTextOrNull(level) || !isTextOrNull(logger) || !isTextOrNull(exception)) return false;
  if (typeof message !== 'string' || (levelno !== null && typeof levelno !== 'number')) return false;
  record.time = time === null ? null : parseTime(time, now);
  record.level = level;
  record.levelno = levelno;
  record.logger = logger;
  record.message = message;
  record.exception = exception;
  record.fields = fields;
  return true;
}
