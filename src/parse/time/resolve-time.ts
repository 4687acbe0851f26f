import type { Micros } from '../../record/log-record.ts';
import { DOT } from '../ascii.ts';
import { DASH, SLASH } from './byte-runs.ts';
import { LOCAL, MISSING, type TimeParts } from './time-parts.ts';
import { LOCAL_ZONE, type TimeZone } from './time-zone.ts';

/** How a source orders a date such as `03/04/2026`, once one of its dates has shown it. */
export type DateOrder = 'unknown' | 'day-first' | 'month-first';

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
/** A file's time of last change comes from a coarser clock than the times written in it. */
const CLOCK_SLACK = 999;
/** 29 February may be this many years back. */
const LEAP_YEAR_GAP = 8;

let unstatedZone = LOCAL_ZONE;
let cachedDate = { year: 0, month: 0, day: 0, midnight: null as number | null };

/** Sets the zone of times that state none. The decoder does so before each record, whose source decides it. */
export function assumeZone(zone: TimeZone): void {
  unstatedZone = zone;
}

/** Milliseconds, to the second, of the time of day in `parts` on the day that begins at `midnight` UTC. */
function onDay(midnight: number, parts: TimeParts): number {
  const wall = midnight + (Math.max(parts.hour, 0) * 60 + parts.minute) * MINUTE + Math.max(parts.second, 0) * 1000;
  return parts.offset === LOCAL ? unstatedZone(wall) : wall - parts.offset * MINUTE;
}

function onDate(year: number, month: number, day: number, parts: TimeParts): number | null {
  if (year !== cachedDate.year || month !== cachedDate.month || day !== cachedDate.day) {
    cachedDate = { year, month, day, midnight: midnightOf(year, month, day) };
  }
  return cachedDate.midnight === null ? null : onDay(cachedDate.midnight, parts);
}

/** Null for a day that does not exist. */
function midnightOf(year: number, month: number, day: number): number | null {
  const fullYear = year > 99 ? year : year + (year < 69 ? 2000 : 1900);
  const midnight = Date.UTC(fullYear, month - 1, day);
  // `%j` is held as a day of January.
  const overflows = day > 28 && month !== 1 && midnight >= Date.UTC(fullYear, month, 1);
  return month > 12 || day < 1 || overflows ? null : midnight;
}

function inLatestYear(month: number, day: number, parts: TimeParts, now: number): number | null {
  const nextYear = new Date(now + DAY).getUTCFullYear();
  for (let year = nextYear; year >= nextYear - LEAP_YEAR_GAP; year--) {
    const time = onDate(year, month, day, parts);
    if (time !== null && time <= now + CLOCK_SLACK) return time;
  }
  return null;
}

function onLatestDay(parts: TimeParts, now: number): number {
  for (let midnight = Math.floor(now / DAY + 1) * DAY; ; midnight -= DAY) {
    const time = onDay(midnight, parts);
    if (time <= now + CLOCK_SLACK) return time;
  }
}

function reading(year: number, month: number, day: number, parts: TimeParts, now: number): number | null {
  return year === MISSING ? inLatestYear(month, day, parts, now) : onDate(year, month, day, parts);
}

/** Of the ways to read `03/04/26`: one that is about now, else the customary one among those that are past. */
function likeliestReading(parts: TimeParts, now: number, order: DateOrder): number | null {
  const { month: first, day: second, year: third, unorderedBy } = parts;
  if (first > 31) return third > 31 ? null : onDate(first, second, third, parts);
  const monthFirst = reading(third, first, second, parts, now);
  const dayFirst = reading(third, second, first, parts, now);
  const yearFirst = third === MISSING || third > 31 ? null : onDate(first, second, third, parts);
  const byCustom = unorderedBy === SLASH || (third === MISSING && unorderedBy !== DOT) ? 'month-first' : 'day-first';
  const prefersDay = (order === 'unknown' ? byCustom : order) === 'day-first';
  const [preferred, other] = prefersDay ? [dayFirst, monthFirst] : [monthFirst, dayFirst];
  const usual = order === 'unknown' ? [preferred, other] : [preferred ?? other];
  const times = (unorderedBy === DASH ? [yearFirst, ...usual] : [...usual, yearFirst]).filter((time) => time !== null);
  const past = times.filter((time) => time <= now + DAY);
  const within = (days: number): number | undefined => past.find((time) => time >= now - days * DAY);
  return within(2) ?? (yearFirst === null ? undefined : within(366)) ?? past[0] ?? times[0] ?? null;
}

function secondsOf(parts: TimeParts, now: number, order: DateOrder): number | null {
  if (parts.epoch !== MISSING) return parts.epoch * 1000;
  if (parts.unorderedBy !== 0) return likeliestReading(parts, now, order);
  if (parts.month === MISSING || parts.day === MISSING) return onLatestDay(parts, now);
  return reading(parts.year, parts.month, parts.day, parts, now);
}

/** The instant that `parts` names, or null for a day that does not exist. `now` settles a missing year or date. */
export function resolveTime(parts: TimeParts, now: number, order: DateOrder = 'unknown'): Micros | null {
  const millis = secondsOf(parts, now, order);
  return millis === null ? null : millis * 1000 + parts.micros;
}
