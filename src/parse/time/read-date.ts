import { COLON, COMMA, DOT, isDigit, SPACE, startsWith } from '../ascii.ts';
import { asBytes, byteAt, DASH, digitsEnd, integerOf, lettersEnd, SLASH, spacesEnd, UNDERSCORE } from './byte-runs.ts';
import { isWeekday, monthNamed, monthNameEnd } from './calendar-names.ts';
import { MISSING, type TimeParts } from './time-parts.ts';

const [YEAR_SIGN, MONTH_SIGN, DAY_SIGN] = ['年', '月', '日'].map(asBytes) as [string, string, string];

function isSeparator(byte: number): boolean {
  return byte === DASH || byte === SLASH || byte === DOT || byte === UNDERSCORE || byte === SPACE;
}

function setDate(parts: TimeParts, year: number, month: number, day: number, end: number): number {
  if (month < 1 || month > 12 || day < 1 || day > 31) return MISSING;
  parts.year = year;
  parts.month = month;
  parts.day = day;
  return end;
}

function isYear(value: number): boolean {
  return value >= 1900 && value < 2200;
}

/** `20260301`, `260301` and glog's `0301`; also the date in `20260301120000`. */
function readCompactDate(bytes: Buffer, start: number, length: number, parts: TimeParts): number {
  const yearLength = length === 14 ? 4 : length - 4;
  if (yearLength !== 0 && yearLength !== 2 && yearLength !== 4) return MISSING;
  const monthAt = start + yearLength;
  const year = yearLength === 0 ? MISSING : integerOf(bytes, start, monthAt);
  if (yearLength === 4 && !isYear(year)) return MISSING;
  const month = integerOf(bytes, monthAt, monthAt + 2);
  return setDate(parts, year, month, integerOf(bytes, monthAt + 2, monthAt + 4), monthAt + 4);
}

/** What follows the year in `2026-03-01`, `2026/Mar/1` and `2026年3月1日`. */
function readAfterYear(bytes: Buffer, start: number, end: number, year: number, parts: TimeParts): number {
  const separator = bytes[start]!;
  const hasSigns = separator > 0x7f;
  const monthAt = start + (hasSigns ? YEAR_SIGN.length : 1);
  const isNumeric = isDigit(byteAt(bytes, monthAt, end));
  const monthEnd = isNumeric ? digitsEnd(bytes, monthAt, end) : monthNameEnd(bytes, monthAt, end);
  if (hasSigns ? !startsWith(bytes, monthEnd, end, MONTH_SIGN) : byteAt(bytes, monthEnd, end) !== separator)
    return MISSING;
  const month = isNumeric ? integerOf(bytes, monthAt, monthEnd) : monthNamed(bytes, monthAt, monthEnd);
  const dayAt = monthEnd + (hasSigns ? MONTH_SIGN.length : 1);
  const dayEnd = digitsEnd(bytes, dayAt, end);
  const dateEnd = hasSigns && startsWith(bytes, dayEnd, end, DAY_SIGN) ? dayEnd + DAY_SIGN.length : dayEnd;
  return setDate(parts, year, month, integerOf(bytes, dayAt, dayEnd), dateEnd);
}

/** Adds the year, if one follows a day and a named month. Two digits before a colon may be the hour instead. */
function readLastYear(bytes: Buffer, start: number, end: number, parts: TimeParts): number {
  if (start === MISSING) return MISSING;
  const separatorAt = byteAt(bytes, start, end) === COMMA ? start + 1 : start;
  const separator = byteAt(bytes, separatorAt, end);
  if (!isSeparator(separator)) return start;
  const yearEnd = digitsEnd(bytes, separatorAt + 1, end);
  const year = integerOf(bytes, separatorAt + 1, yearEnd);
  const isShort = yearEnd - separatorAt === 3 && (separator !== SPACE || byteAt(bytes, yearEnd, end) !== COLON);
  if (!isShort && !isYear(year)) return start;
  parts.year = year;
  return yearEnd;
}

/** What follows the first number in `01-Mar-26`, `01/03/2026` and `03-01`. */
function readAfterSmallNumber(bytes: Buffer, start: number, end: number, first: number, parts: TimeParts): number {
  const separator = byteAt(bytes, start, end);
  const secondAt = isSeparator(separator) ? start + 1 : start;
  // `14. März 2026`, `14 févr. 2026`.
  const nameAt = separator === DOT && byteAt(bytes, secondAt, end) === SPACE ? secondAt + 1 : secondAt;
  const nameEnd = monthNameEnd(bytes, nameAt, end);
  if (nameEnd > nameAt) {
    const hasDot = byteAt(bytes, nameEnd, end) === DOT && isSeparator(byteAt(bytes, nameEnd + 1, end));
    return readLastYear(
      bytes,
      setDate(parts, MISSING, monthNamed(bytes, nameAt, nameEnd), first, nameEnd + Number(hasDot)),
      end,
      parts,
    );
  }
  const secondEnd = digitsEnd(bytes, secondAt, end);
  const second = integerOf(bytes, secondAt, secondEnd);
  if (secondAt === start || first < 1 || second < 1 || second > 31 || Math.min(first, second) > 12) return MISSING;
  const thirdEnd = byteAt(bytes, secondEnd, end) === separator ? digitsEnd(bytes, secondEnd + 1, end) : secondEnd;
  const third = integerOf(bytes, secondEnd + 1, thirdEnd);
  const hasYear = isYear(third) || (thirdEnd - secondEnd === 3 && separator !== SPACE);
  if (!hasYear && (separator === SPACE || first > 31)) return MISSING;
  parts.month = first;
  parts.day = second;
  parts.year = hasYear ? third : MISSING;
  parts.unorderedBy = separator;
  return hasYear ? thirdEnd : secondEnd;
}

/** `Mar  1`, `March 1, 2026` and `Mar-01-2026`. */
function readMonthFirst(bytes: Buffer, start: number, nameEnd: number, end: number, parts: TimeParts): number {
  const month = monthNamed(bytes, start, nameEnd);
  if (month === MISSING) return MISSING;
  const dayAt = spacesEnd(bytes, isSeparator(byteAt(bytes, nameEnd, end)) ? nameEnd + 1 : nameEnd, end);
  const dayEnd = digitsEnd(bytes, dayAt, end);
  return readLastYear(bytes, setDate(parts, MISSING, month, integerOf(bytes, dayAt, dayEnd), dayEnd), end, parts);
}

/** The position after a weekday's name and its punctuation, or `start` if there is none. */
export function skipWeekday(bytes: Buffer, start: number, end: number): number {
  const nameEnd = lettersEnd(bytes, start, end);
  if (!isWeekday(bytes, start, nameEnd)) return start;
  const next = byteAt(bytes, nameEnd, end);
  return spacesEnd(bytes, next === COMMA || isSeparator(next) ? nameEnd + 1 : nameEnd, end);
}

/** Reads a date in any usual form. Returns its end, or MISSING. */
export function readDate(bytes: Buffer, start: number, end: number, parts: TimeParts): number {
  const firstEnd = digitsEnd(bytes, start, end);
  const length = firstEnd - start;
  if (length === 0) return readMonthFirst(bytes, start, monthNameEnd(bytes, start, end), end, parts);
  if (length > 4) return readCompactDate(bytes, start, length, parts);
  const first = integerOf(bytes, start, firstEnd);
  if (length <= 2) return readAfterSmallNumber(bytes, firstEnd, end, first, parts);
  if (!isYear(first)) return readCompactDate(bytes, start, length, parts);
  const goesOn = isSeparator(byteAt(bytes, firstEnd, end)) || startsWith(bytes, firstEnd, end, YEAR_SIGN);
  return goesOn ? readAfterYear(bytes, firstEnd, end, first, parts) : MISSING;
}
