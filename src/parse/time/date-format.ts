import { UsageError } from '../../record/problems.ts';
import { startsWith } from '../ascii.ts';
import { asBytes, digitsEnd, integerOf, lettersEnd, spacesEnd } from './byte-runs.ts';
import { monthNamed, monthNameEnd } from './calendar-names.ts';
import { readFraction, readMeridiem, readZone } from './read-clock.ts';
import { MISSING, type TimeParts } from './time-parts.ts';

/** Reads a time, or a piece of one, into `parts`. Returns its end, or MISSING. */
export type TimeReader = (bytes: Buffer, start: number, end: number, parts: TimeParts) => number;

type NumericPart = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second' | 'epoch';

function numeric(part: NumericPart | null, width: number, least: number, most: number): TimeReader {
  return (bytes, start, end, parts) => {
    const first = spacesEnd(bytes, start, Math.min(end, start + 1));
    const last = digitsEnd(bytes, first, Math.min(end, first + width));
    const value = integerOf(bytes, first, last);
    if (last === first || value < least || value > most) return MISSING;
    if (part !== null) parts[part] = value;
    return last;
  };
}

const anyName: TimeReader = (bytes, start, end) => {
  const nameEnd = lettersEnd(bytes, start, end);
  return nameEnd > start ? nameEnd : MISSING;
};

const monthName: TimeReader = (bytes, start, end, parts) => {
  const nameEnd = monthNameEnd(bytes, start, end);
  parts.month = monthNamed(bytes, start, nameEnd);
  return parts.month === MISSING ? MISSING : nameEnd;
};

const dayOfYear: TimeReader = (bytes, start, end, parts) => {
  parts.month = 1;
  return numeric('day', 3, 1, 366)(bytes, start, end, parts);
};

const fraction: TimeReader = (bytes, start, end, parts) =>
  startsWith(bytes, start, end, '%f') ? start + 2 : readFraction(bytes, start, end, parts);

const zone: TimeReader = (bytes, start, end, parts) => {
  const zoneEnd = readZone(bytes, start, end, parts);
  return zoneEnd === MISSING ? lettersEnd(bytes, start, end) : zoneEnd;
};

const DIRECTIVES: ReadonlyArray<readonly [string, TimeReader]> = [
  ['YG', numeric('year', 4, 100, 9999)],
  ['yg', numeric('year', 2, 0, 99)],
  ['m', numeric('month', 2, 1, 12)],
  ['de', numeric('day', 2, 1, 31)],
  ['HkIl', numeric('hour', 2, 0, 24)],
  ['M', numeric('minute', 2, 0, 59)],
  ['S', numeric('second', 2, 0, 61)],
  ['s', numeric('epoch', 11, 0, 1e11)],
  ['UWVuwC', numeric(null, 2, 0, 99)],
  ['j', dayOfYear],
  ['bBh', monthName],
  ['aA', anyName],
  ['pP', readMeridiem],
  ['f', fraction],
  ['zZ', zone],
];

const SHORTHANDS: Readonly<Record<string, string>> = {
  F: '%Y-%m-%d',
  T: '%H:%M:%S',
  X: '%H:%M:%S',
  R: '%H:%M',
  D: '%m/%d/%y',
  x: '%m/%d/%y',
  r: '%I:%M:%S %p',
  c: '%a %b %e %H:%M:%S %Y',
  t: '\t',
};

function literal(text: string): TimeReader {
  const spelt = asBytes(text);
  return (bytes, start, end) => (startsWith(bytes, start, end, spelt) ? start + spelt.length : MISSING);
}

function piecesOf(format: string): TimeReader[] {
  return [...format.matchAll(/%[-_0^#:EO]?(.?)|[^%]+/gs)].flatMap(([text, letter]) => {
    if (letter === undefined || letter === '%') return [literal(letter ?? text)];
    const shorthand = SHORTHANDS[letter];
    if (shorthand !== undefined) return piecesOf(shorthand);
    const directive = DIRECTIVES.find(([letters]) => letter !== '' && letters.includes(letter));
    if (directive) return [directive[1]];
    throw new UsageError(`"${text}" in --datefmt "${format}" is not a strftime directive: write %% for a percent sign`);
  });
}

/** Compiles a `strftime` format into a reader of what it writes. */
export function compileDateFormat(format: string): TimeReader {
  const pieces = piecesOf(format);
  return (bytes, start, end, parts) => {
    parts.clear();
    let position = start;
    for (const piece of pieces) {
      position = piece(bytes, position, end, parts);
      if (position === MISSING) return MISSING;
    }
    return position > start ? position : MISSING;
  };
}
