import { localOffset, localZoneAt } from '../../record/local-zone.ts';

const DAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const DAY_MS = 86_400_000;

const COMPOSITES: Readonly<Record<string, string>> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

/** A date whose UTC getters read what the wall clock shows. */
export function wallClock(seconds: number, utc: boolean): Date {
  return new Date((seconds + (utc ? 0 : localOffset(seconds))) * 1000);
}

function dayOfYear(clock: Date): number {
  return Math.floor((clock.getTime() - Date.UTC(clock.getUTCFullYear(), 0)) / DAY_MS);
}

const daysSinceMonday = (clock: Date): number => (clock.getUTCDay() + 6) % 7;

/** An ISO week belongs to the year of its Thursday. */
const thursdayOf = (clock: Date): Date => new Date(clock.getTime() + (3 - daysSinceMonday(clock)) * DAY_MS);

const NUMBERS: Readonly<Record<string, readonly [read: (clock: Date) => number, width: number, fill?: string]>> = {
  C: [(clock) => Math.floor(clock.getUTCFullYear() / 100), 2],
  d: [(clock) => clock.getUTCDate(), 2],
  e: [(clock) => clock.getUTCDate(), 2, ' '],
  g: [(clock) => thursdayOf(clock).getUTCFullYear() % 100, 2],
  G: [(clock) => thursdayOf(clock).getUTCFullYear(), 1],
  H: [(clock) => clock.getUTCHours(), 2],
  I: [(clock) => clock.getUTCHours() % 12 || 12, 2],
  j: [(clock) => dayOfYear(clock) + 1, 3],
  k: [(clock) => clock.getUTCHours(), 2, ' '],
  l: [(clock) => clock.getUTCHours() % 12 || 12, 2, ' '],
  m: [(clock) => clock.getUTCMonth() + 1, 2],
  M: [(clock) => clock.getUTCMinutes(), 2],
  S: [(clock) => clock.getUTCSeconds(), 2],
  u: [(clock) => clock.getUTCDay() || 7, 1],
  U: [(clock) => Math.floor((dayOfYear(clock) + 7 - clock.getUTCDay()) / 7), 2],
  V: [(clock) => Math.floor(dayOfYear(thursdayOf(clock)) / 7) + 1, 2],
  w: [(clock) => clock.getUTCDay(), 1],
  W: [(clock) => Math.floor((dayOfYear(clock) + 7 - daysSinceMonday(clock)) / 7), 2],
  y: [(clock) => clock.getUTCFullYear() % 100, 2],
  Y: [(clock) => clock.getUTCFullYear(), 1],
};

const WORDS: Readonly<Record<string, (clock: Date, seconds: number, utc: boolean) => string>> = {
  a: (clock) => DAYS[clock.getUTCDay()]!.slice(0, 3),
  A: (clock) => DAYS[clock.getUTCDay()]!,
  b: (clock) => MONTHS[clock.getUTCMonth()]!.slice(0, 3),
  B: (clock) => MONTHS[clock.getUTCMonth()]!,
  h: (clock) => MONTHS[clock.getUTCMonth()]!.slice(0, 3),
  n: () => '\n',
  p: (clock) => (clock.getUTCHours() < 12 ? 'AM' : 'PM'),
  P: (clock) => (clock.getUTCHours() < 12 ? 'am' : 'pm'),
  s: (_, seconds) => String(seconds),
  t: () => '\t',
  z: (_, seconds, utc) => offsetText(utc ? 0 : localOffset(seconds)),
  Z: (_, seconds, utc) => (utc ? 'GMT' : localZoneAt(seconds).name),
  '%': () => '%',
};

function offsetText(offset: number): string {
  const minutes = Math.floor(Math.abs(offset) / 60);
  return (offset < 0 ? '-' : '+') + String(Math.floor(minutes / 60) * 100 + (minutes % 60)).padStart(4, '0');
}

/** `time.strftime` as on Linux in the C locale. An unknown directive, `%f` among them, stays as it is written. */
export function strftime(format: string, seconds: number, utc: boolean): string {
  const clock = wallClock(seconds, utc);
  return format.replace(/%([-_0^]?)[EO]?([A-Za-z%])/g, (directive, flag: string, letter: string) => {
    const numeric = NUMBERS[letter];
    if (numeric) {
      const [read, width, fill = '0'] = numeric;
      return String(read(clock)).padStart(flag === '-' ? 0 : width, flag === '_' ? ' ' : flag === '0' ? '0' : fill);
    }
    const composite = COMPOSITES[letter];
    const text = composite ? strftime(composite, seconds, utc) : (WORDS[letter]?.(clock, seconds, utc) ?? directive);
    return flag === '^' ? text.toUpperCase() : text;
  });
}
