import type { LevelNames } from '../../record/levels.ts';
import type { FieldValue, LogRecord, Micros } from '../../record/log-record.ts';
import { parseTime } from '../time/parse-time.ts';
import type { Members } from './members.ts';

const OWN_KEYS = ['time', 'level', 'levelno', 'logger', 'message', 'exception', 'fields', 'source', 'line'];

function isTextOrNull(value: FieldValue | undefined): value is string | null {
  return value === null || typeof value === 'string';
}

export function statedLevel(levelno: number | null, level: string | null, levelNames: LevelNames): number | null {
  return levelno ?? (level === null ? null : levelNames.numberOf(level));
}

/** A count since 1970 can give a year that would not be believed in a log's text. */
function distantTime(text: string): Micros | null {
  const [, second, fraction] = /^([+-]?\d{4,6}-[\d-]+T[\d:]+)\.(\d{3,6})Z$/.exec(text) ?? [];
  const millis = Date.parse(`${second}Z`);
  return Number.isNaN(millis) ? null : millis * 1000 + Number(fraction!.padEnd(6, '0'));
}

/** Reads back a record of `--output json` exactly as it was. False, with nothing changed, for any other object. */
export function readOwnJson(
  { keys, values }: Members,
  record: LogRecord,
  now: number,
  levelNames: LevelNames,
): boolean {
  if (keys.length !== OWN_KEYS.length || !keys.includes('levelno')) return false;
  // Looked up by name, since a tool such as `jq -S` may have sorted them.
  const places = OWN_KEYS.map((key, usual) => (keys[usual] === key ? usual : keys.indexOf(key)));
  if (places.includes(-1)) return false;
  const [time, level, levelno, logger, message, exception, fields] = places.map((place) => values[place]);
  if (!isTextOrNull(time) || !isTextOrNull(level) || !isTextOrNull(logger) || !isTextOrNull(exception)) return false;
  if (typeof message !== 'string' || !(fields instanceof Map)) return false;
  if (levelno !== null && typeof levelno !== 'number') return false;
  record.time = time === null ? null : (parseTime(time, now) ?? distantTime(time));
  record.level = level;
  record.levelno = statedLevel(levelno, level, levelNames);
  record.logger = logger;
  record.message = message;
  record.exception = exception;
  record.fields = fields;
  return true;
}
