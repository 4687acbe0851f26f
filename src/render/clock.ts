import { localOffset } from '../record/local-zone.ts';
import type { Micros } from '../record/log-record.ts';

/** `2026-03-01 12:00:00.123`, `12:00:00.123` or `12:00:00`. */
export type TimeForm = 'full' | 'millis' | 'seconds';

export const TIME_WIDTHS: Record<TimeForm, number> = { full: 23, millis: 12, seconds: 8 };

// Neighbouring records mostly share their second, and a Date is slow.
let cached = { second: Number.NaN, utc: false, full: '', clock: '' };
const FRACTIONS = Array.from({ length: 1000 }, (_, millis) => `.${String(millis).padStart(3, '0')}`);

export function formatTime(time: Micros, form: TimeForm, utc: boolean): string {
  const second = Math.floor(time / 1e6);
  if (second !== cached.second || utc !== cached.utc) {
    const offset = utc ? 0 : localOffset(second);
    const [date = '', clock = ''] = new Date((second + offset) * 1000).toISOString().split('T');
    cached = { second, utc, full: [date, clock.slice(0, 8)].join(' '), clock: clock.slice(0, 8) };
  }
  if (form === 'seconds') return cached.clock;
  const millis = Math.floor((time - second * 1e6) / 1000);
  return (form === 'full' ? cached.full : cached.clock) + FRACTIONS[millis];
}
