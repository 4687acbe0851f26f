import { COLON, COMMA, DOT, isDigit, SPACE, startsWith } from '../ascii.ts';
import { byteAt, DASH, digitsEnd, integerOf, isLetter, lettersEnd, PLUS, UNDERSCORE, ZERO } from './byte-runs.ts';
import { zoneNamed } from './calendar-names.ts';
import { LOCAL, MISSING, type TimeParts } from './time-parts.ts';

const PLACE_VALUES = Int32Array.of(100_000, 10_000, 1000, 100, 10, 1);

export function twoDigits(bytes: Buffer, start: number, end: number): number {
  if (start + 2 > end) return MISSING;
  const tens = bytes[start]! - ZERO;
  const ones = bytes[start + 1]! - ZERO;
  return tens >>> 0 > 9 || ones >>> 0 > 9 ? MISSING : tens * 10 + ones;
}

/** Reads the digits after a decimal point. Returns their end. */
export function readFraction(bytes: Buffer, start: number, end: number, parts: TimeParts): number {
  let position = start;
  let micros = 0;
  for (; position < end && isDigit(bytes[position]!); position++) {
    if (position - start < PLACE_VALUES.length) micros += (bytes[position]! - ZERO) * PLACE_VALUES[position - start]!;
  }
  parts.micros = micros;
  return position;
}

function readAfterSeconds(bytes: Buffer, start: number, end: number, parts: TimeParts): number {
  const point = byteAt(bytes, start, end);
  if (point !== DOT && point !== COMMA && point !== COLON) return start;
  const fractionEnd = readFraction(bytes, start + 1, end, parts);
  const length = fractionEnd - start - 1;
  // `time.strftime` knows no `%f` and leaves it in the log.
  if (length === 0) return startsWith(bytes, start + 1, end, '%f') ? start + 3 : start;
  if (length > 9 || (point === COLON && length !== 3)) {
    parts.micros = 0;
    return start;
  }
  // `%(asctime)s.%(msecs)d` without a date format writes the milliseconds twice.
  const next = byteAt(bytes, fractionEnd, end);
  if (next !== DOT && next !== COMMA) return fractionEnd;
  const repeatEnd = digitsEnd(bytes, fractionEnd + 1, end);
  const isRepeat = repeatEnd > fractionEnd + 1 && integerOf(bytes, fractionEnd + 1, repeatEnd) * 1000 === parts.micros;
  return isRepeat ? repeatEnd : fractionEnd;
}

/** Reads `AM` or `PM` and corrects the hour. Returns its end, or MISSING. */
export function readMeridiem(bytes: Buffer, start: number, end: number, parts: TimeParts): number {
  if ((byteAt(bytes, start + 1, end) | 0x20) !== 0x6d || isLetter(byteAt(bytes, start + 2, end))) return MISSING;
  const letter = bytes[start]! | 0x20;
  if (letter !== 0x61 && letter !== 0x70) return MISSING;
  if (parts.hour <= 12) parts.hour = (parts.hour % 12) + (letter === 0x70 ? 12 : 0);
  return start + 2;
}

export function readOffset(bytes: Buffer, start: number, end: number, parts: TimeParts): number {
  const sign = byteAt(bytes, start, end);
  if (sign !== PLUS && sign !== DASH) return MISSING;
  const hours = twoDigits(bytes, start + 1, end);
  if (hours === MISSING || hours > 14) return MISSING;
  const minutesAt = byteAt(bytes, start + 3, end) === COLON ? start + 4 : start + 3;
  const minutes = twoDigits(bytes, minutesAt, end);
  const offsetEnd = minutes === MISSING ? start + 3 : minutesAt + 2;
  // A number that merely follows a dash is seldom a real zone's offset.
  const isReal = minutes === MISSING ? sign === PLUS || byteAt(bytes, offsetEnd, end) <= SPACE : minutes % 15 === 0;
  if (!isReal || isDigit(byteAt(bytes, offsetEnd, end))) return MISSING;
  parts.offset = (sign === PLUS ? 1 : -1) * (hours * 60 + Math.max(minutes, 0));
  return offsetEnd;
}

/** Reads `Z`, `+01:00`, `CET`, `GMT+0100` or `+0100 CET`. Returns its end, or MISSING. */
export function readZone(bytes: Buffer, start: number, end: number, parts: TimeParts): number {
  const offsetEnd = readOffset(bytes, start, end, parts);
  if (offsetEnd !== MISSING) {
    const nameAt = byteAt(bytes, offsetEnd, end) === SPACE ? offsetEnd + 1 : offsetEnd;
    return zoneNamed(bytes, nameAt, end) === undefined ? offsetEnd : lettersEnd(bytes, nameAt, end);
  }
  const isZulu = byteAt(bytes, start, end) === 0x5a && bytes[start - 1] !== SPACE;
  const offset = isZulu ? 0 : zoneNamed(bytes, start, end);
  if (offset === undefined) return MISSING;
  parts.offset = offset;
  const nameEnd = isZulu ? start + 1 : lettersEnd(bytes, start, end);
  return Math.max(nameEnd, readOffset(bytes, nameEnd, end, parts));
}

function readSuffixes(bytes: Buffer, start: number, end: number, parts: TimeParts): number {
  const skipSpace = byteAt(bytes, start, end) === SPACE ? start + 1 : start;
  const clockEnd = Math.max(start, readMeridiem(bytes, skipSpace, end, parts));
  const zoneAt = byteAt(bytes, clockEnd, end) === SPACE ? clockEnd + 1 : clockEnd;
  const suffixEnd = Math.max(clockEnd, readZone(bytes, zoneAt, end, parts));
  // `%(asctime)s.%(msecs)03d` puts the milliseconds after whatever ends the date format.
  const point = suffixEnd > start ? byteAt(bytes, suffixEnd, end) : 0;
  const hasMillis = (point === DOT || point === COMMA) && digitsEnd(bytes, suffixEnd + 1, end) === suffixEnd + 4;
  return hasMillis && parts.micros === 0 ? readFraction(bytes, suffixEnd + 1, end, parts) : suffixEnd;
}

/**
 * Reads a time of day with its fraction and zone. Returns its end, or MISSING.
 * Only after a whole date may it be written without colons, as in `12-00-00` or `120000`.
 */
export function readClock(bytes: Buffer, start: number, end: number, parts: TimeParts): number {
  const length = digitsEnd(bytes, start, end) - start;
  const isCompact = length === 6;
  if (length === 0 || (length > 2 && !isCompact)) return MISSING;
  const hourEnd = start + Math.min(length, 2);
  const separator = byteAt(bytes, hourEnd, end);
  const hasColons = separator === COLON;
  const isSeparated = separator === DASH || separator === DOT || separator === UNDERSCORE;
  if (!hasColons && (parts.year === MISSING || !(isCompact || isSeparated))) return MISSING;
  const gap = isCompact ? 0 : 1;
  const hour = integerOf(bytes, start, hourEnd);
  const minute = twoDigits(bytes, hourEnd + gap, end);
  const minuteEnd = hourEnd + gap + 2;
  const goesOn = isCompact || byteAt(bytes, minuteEnd, end) === separator;
  const second = goesOn ? twoDigits(bytes, minuteEnd + gap, end) : MISSING;
  const clockEnd = second === MISSING ? minuteEnd : minuteEnd + gap + 2;
  if (hour > 24 || minute === MISSING || minute > 59 || second > 61) return MISSING;
  if (isDigit(byteAt(bytes, clockEnd, end)) || (second === MISSING && !hasColons)) return MISSING;
  parts.hour = hour;
  parts.minute = minute;
  parts.second = second;
  parts.offset = LOCAL;
  return readClockEnding(bytes, clockEnd, end, parts);
}

/** Reads what may follow the seconds: a fraction, `PM`, a zone. Returns its end. */
export function readClockEnding(bytes: Buffer, start: number, end: number, parts: TimeParts): number {
  const fractionEnd = readAfterSeconds(bytes, start, end, parts);
  const next = byteAt(bytes, fractionEnd, end) === SPACE ? fractionEnd + 1 : fractionEnd;
  const first = byteAt(bytes, next, end);
  const mayHaveSuffix =
    isLetter(first) || ((first === PLUS || first === DASH) && isDigit(byteAt(bytes, next + 1, end)));
  return mayHaveSuffix ? readSuffixes(bytes, fractionEnd, end, parts) : fractionEnd;
}
