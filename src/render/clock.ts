import type { Micros } from '../record/log-record.ts';

/** `2026-03-01 12:00:00.123`, `12:00:00.123` or `12:00:00`. */
export type TimeForm = 'full' | 'millis' | 'seconds';

export const TIME_WIDTHS: Record<TimeForm, number> = { full: 23, millis: 12, seconds: 8 };

// Neighbouring records mostly share their second, and a Date is slow.
let cached = { second: Number.NaN, utc: false, date: '', clock: '' };

export function formatTime(time: Micros, form: TimeForm, utc: boolean): string {
  const second = Math.floor(time / 1e6);
  if (second !== cached.second || utc !== cached.utc) {
    const offsetMinutes = utc ? 0 : new Date(second * 1000).getTimezoneOffset();
    const [date = '', clock = ''] = new Date((second - offsetMinutes * 60) * 1000).toISOString().split('T');
    cached = { second, utc, date: `${date} `, clock: clock.slice(0, 8) };
  }
  if (form === 'seconds') return cached.clock;
  const millis = Math.floor((time - second * 1e6) / 1000);
  const fraction = millis < 10 ? `.00${millis}` : millis < 100 ? `.0${millis}` : `.${millis}`;
  return (form === 'full' ? cached.date : '') + cached.clock + fraction;
}
