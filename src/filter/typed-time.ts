import { localOffset, offsetOfReading } from '../record/local-zone.ts';
import type { Micros } from '../record/log-record.ts';
import { UsageError } from '../record/problems.ts';

const UNIT_MS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };
const DURATION_PART = /(\d+(?:\.\d+)?) ?(s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:ours?)?|d(?:ays?)?|w(?:eeks?)?) ?/gy;
const CALENDAR_TIME =
  /^(?<date>\d{4}-\d\d-\d\d)?(?:(?:^|[T ])(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)? ?(?<zone>Z|[+-]\d\d(?::?\d\d)?)?)?$/i;
const MINUTE = 60_000_000;
const DAY = 24 * 60 * MINUTE;

export const TIME_SPELLINGS = '10m, 2h, 14:30, 2026-03-01 or 2026-03-01T14:30:00Z';

/** A time as the user wrote it, which may still depend on the day, the zone or the present. */
export type TypedTime =
  | { readonly kind: 'ago'; readonly micros: number }
  | {
      readonly kind: 'calendar';
      /** Null for a bare clock time. */
      readonly date: string | null;
      readonly clock: string;
      readonly micros: number;
      /** `Z`, `+02:00`, or empty. */
      readonly zone: string;
      /** How long its last digit lasts: `10:00` is a minute. */
      readonly precision: number;
    };

/** What a typed time is understood by. */
export interface TimeContext {
  /** In milliseconds. */
  readonly now: number;
  /** Whether a time without a zone is UTC, rather than local. */
  readonly utc: boolean;
}

function readAgo(text: string): TypedTime | null {
  const duration = text.toLowerCase().replace(/^-| ?ago$/g, '');
  const parts = [...duration.matchAll(DURATION_PART)];
  if (parts.length === 0 || parts.map(([part]) => part).join('') !== duration) return null;
  const millis = parts.reduce((sum, [, amount, unit]) => sum + Number(amount) * UNIT_MS[unit![0]!]!, 0);
  return millis < 8e15 ? { kind: 'ago', micros: Math.round(millis * 1000) } : null;
}

/** Null for what is no time. */
export function readTypedTime(text: string): TypedTime | null {
  const groups = text === '' ? undefined : CALENDAR_TIME.exec(text)?.groups;
  if (!groups) return readAgo(text);
  const { date = null, hour, minute = '00', second, fraction = '', zone = '' } = groups;
  // Date.parse would turn 30 February into a day in March.
  if (date !== null && new Date(date).getUTCDate() !== Number(date.slice(8))) return null;
  const typed = {
    kind: 'calendar',
    date,
    clock: `${(hour ?? '').padStart(2, '0')}:${minute}:${second ?? '00'}`,
    micros: Number(fraction.padEnd(6, '0').slice(0, 6)),
    zone: zone.toUpperCase().replace(/^([+-]\d\d):?(\d\d)?$/, (_, hours, minutes = '00') => `${hours}:${minutes}`),
    precision: hour === undefined ? DAY : second === undefined ? MINUTE : 10 ** Math.max(6 - fraction.length, 0),
  } as const;
  return Number.isNaN(instantOf(typed, { now: 0, utc: true })) ? null : typed;
}

export function parseTypedTime(flag: string, text: string): TypedTime {
  const typed = readTypedTime(text);
  if (typed) return typed;
  throw new UsageError(`${flag} cannot read "${text}" as a time: write ${TIME_SPELLINGS}`);
}

export function isBareClock(typed: TypedTime): boolean {
  return typed.kind === 'calendar' && typed.date === null;
}

/** A bare clock time is put on the day of `sameDayAs`, which is today unless it is given. */
export function instantOf(typed: TypedTime, { now, utc }: TimeContext, sameDayAs: Micros = now * 1000): Micros {
  if (typed.kind === 'ago') return now * 1000 - typed.micros;
  const date = typed.date ?? dateOf(sameDayAs / 1000, utc);
  const written = Date.parse(`${date}T${typed.clock}${typed.zone || 'Z'}`) / 1000;
  return (typed.zone || utc ? written : written - offsetOfReading(written)) * 1e6 + typed.micros;
}

function dateOf(millis: number, utc: boolean): string {
  return new Date(millis + (utc ? 0 : localOffset(millis / 1000) * 1000)).toISOString().split('T')[0]!;
}

export interface TimeSpan {
  readonly start: Micros;
  readonly end: Micros;
}

/** A bare clock time is put on the day of `near`, or on the day before or after if only that lies within the log. */
export function instantInLog(typed: TypedTime, context: TimeContext, log: TimeSpan, near: Micros): Micros {
  const instants = [near, near - DAY, near + DAY].map((day) => instantOf(typed, context, day));
  const distance = (instant: Micros): number => Math.max(log.start - instant, instant - log.end, 0);
  return instants.reduce((best, instant) => (distance(instant) < distance(best) ? instant : best));
}

/** `--since` and `--until`. A time of day is today's, and one without a zone is local, or UTC under `--utc`. */
export function parseMoment(flag: string, text: string, now: number, utc: boolean): Micros {
  return instantOf(parseTypedTime(flag, text), { now, utc });
}
