import { COLON, DOT, isDigit, SPACE, startsWith } from '../ascii.ts';
import { asBytes, byteAt, DASH, digitsEnd, integerOf, isLetter, spacesEnd } from './byte-runs.ts';
import { readClock, readClockEnding, readFraction, readOffset, twoDigits } from './read-clock.ts';
import { readDate, skipWeekday } from './read-date.ts';
import { MISSING, type TimeParts } from './time-parts.ts';

/** No time is longer, so reading one costs the same on a line of any length. */
const MAX_TIME_BYTES = 80;
const ISO_LENGTH = 19;
const NO_BREAK_SPACE = asBytes('\u00a0');
const JOINERS = new Set(Buffer.from('T_-:,.|@/;\t'));

/** The position after what may stand between a date and a time of day. */
function skipJoiner(bytes: Buffer, start: number, end: number): number {
  const position = spacesEnd(bytes, start, end);
  const byte = byteAt(bytes, position, end);
  if (isDigit(byte)) return position;
  if (startsWith(bytes, position, end, NO_BREAK_SPACE)) return position + NO_BREAK_SPACE.length;
  if (startsWith(bytes, position, end, '::')) return position + 2;
  if (JOINERS.has(byte)) return spacesEnd(bytes, position + 1, end);
  return startsWith(bytes, position, end, 'at ') ? position + 3 : skipWeekday(bytes, position, end);
}

/** Seconds or milliseconds since 1970, from 2001 to 2033. */
function readEpoch(bytes: Buffer, start: number, end: number, parts: TimeParts): number {
  const length = digitsEnd(bytes, start, end) - start;
  if ((length !== 10 && length !== 13) || bytes[start] !== 0x31) return MISSING;
  parts.epoch = integerOf(bytes, start, start + 10);
  if (length === 13) return readFraction(bytes, start + 10, end, parts);
  const hasFraction = byteAt(bytes, start + 10, end) === DOT && isDigit(byteAt(bytes, start + 11, end));
  return hasFraction ? readFraction(bytes, start + 11, end, parts) : start + 10;
}

/** `asctime` and `date` put the year last. */
function readYearAfterClock(bytes: Buffer, start: number, end: number, parts: TimeParts): number {
  if (parts.unorderedBy !== 0 || byteAt(bytes, start, end) !== SPACE) return start;
  const year = digitsEnd(bytes, start + 1, end) === start + 5 ? integerOf(bytes, start + 1, start + 5) : 0;
  if (year < 1970 || year > 2100) return start;
  parts.year = year;
  // git puts the offset after that.
  return byteAt(bytes, start + 5, end) === SPACE
    ? Math.max(start + 5, readOffset(bytes, start + 6, end, parts))
    : start + 5;
}

function readClockFirst(bytes: Buffer, start: number, end: number, parts: TimeParts): number {
  const clockEnd = readClock(bytes, start, end, parts);
  if (clockEnd === MISSING) return readEpoch(bytes, start, end, parts);
  const dateAt = skipJoiner(bytes, clockEnd, end);
  const dateEnd = readDate(bytes, dateAt, end, parts);
  if (dateEnd !== MISSING && parts.year !== MISSING && digitsEnd(bytes, dateAt, end) < dateEnd) return dateEnd;
  parts.clearDate();
  return clockEnd;
}

/** A short cut for `2026-03-01 12:00:00`, which most logs have. What it declines is read the long way. */
function readIsoSeconds(bytes: Buffer, start: number, end: number, parts: TimeParts): boolean {
  if (start + ISO_LENGTH > end || bytes[start + 4] !== DASH || bytes[start + 7] !== DASH) return false;
  if (bytes[start + 13] !== COLON || bytes[start + 16] !== COLON || twoDigits(bytes, start, end) !== 20) return false;
  if ((bytes[start + 10] !== SPACE && bytes[start + 10] !== 0x54) || isDigit(byteAt(bytes, start + ISO_LENGTH, end)))
    return false;
  const year = twoDigits(bytes, start + 2, end);
  const month = twoDigits(bytes, start + 5, end);
  const day = twoDigits(bytes, start + 8, end);
  const hour = twoDigits(bytes, start + 11, end);
  const minute = twoDigits(bytes, start + 14, end);
  const second = twoDigits(bytes, start + 17, end);
  if ((year | hour | minute | second) < 0 || month < 1 || day < 1) return false;
  if (month > 12 || day > 31 || hour > 23 || minute > 59 || second > 59) return false;
  parts.year = 2000 + year;
  parts.month = month;
  parts.day = day;
  parts.hour = hour;
  parts.minute = minute;
  parts.second = second;
  return true;
}

/** Reads the time that starts here, in any usual form, into `parts`. Returns its end, or MISSING. */
export function readTime(bytes: Buffer, start: number, lineEnd: number, parts: TimeParts): number {
  const end = Math.min(lineEnd, start + MAX_TIME_BYTES);
  parts.clear();
  if (readIsoSeconds(bytes, start, end, parts)) return readClockEnding(bytes, start + ISO_LENGTH, end, parts);
  return readAnyTime(bytes, start, end, parts);
}

function readAnyTime(bytes: Buffer, start: number, end: number, parts: TimeParts): number {
  const dateAt = isLetter(byteAt(bytes, start, end)) ? skipWeekday(bytes, start, end) : start;
  const dateEnd = readDate(bytes, dateAt, end, parts);
  if (dateEnd === MISSING) return readClockFirst(bytes, dateAt, end, parts);
  const clockEnd = readClock(bytes, skipJoiner(bytes, dateEnd, end), end, parts);
  if (clockEnd !== MISSING) {
    const mayEndInYear = parts.year === MISSING && !isDigit(bytes[dateAt]!);
    return mayEndInYear ? readYearAfterClock(bytes, clockEnd, end, parts) : clockEnd;
  }
  // Without a time of day, only a full year shows that this is a date and not a version or a count.
  const isWholeDate = parts.year > 99 || (parts.year !== MISSING && parts.unorderedBy !== DOT && dateEnd - dateAt >= 8);
  return isWholeDate && digitsEnd(bytes, dateAt, end) < dateEnd ? dateEnd : MISSING;
}
