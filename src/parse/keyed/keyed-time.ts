import { ExactNumber, type FieldValue, type Micros } from '../../record/log-record.ts';
import { parseTime } from '../time/parse-time.ts';
import type { DateOrder } from '../time/resolve-time.ts';

// A smaller number under `time` is a duration or a counter, not a date after 1973.
const EARLIEST_SECONDS = 1e8;
const EPOCH = /^\d{9,20}(?:\.\d+)?$/;

/** A time since 1970 in whichever of seconds, milliseconds, microseconds and nanoseconds makes it a likely date. */
function fromEpoch(count: number): Micros | null {
  if (!(count >= EARLIEST_SECONDS && count < 1e20)) return null;
  if (count < 1e11) return Math.round(count * 1e6);
  if (count < 1e14) return Math.round(count * 1e3);
  return Math.floor(count < 1e17 ? count : count / 1e3);
}

function fromDigits(digits: string): Micros | null {
  // Nanoseconds have more digits than a number holds.
  return /^\d{18,19}$/.test(digits) ? Number(digits.slice(0, -3)) : fromEpoch(Number(digits));
}

/** The time in a field's value, if it holds one. */
export function keyedTime(
  value: FieldValue,
  now: number,
  dateFormats: readonly string[],
  order?: DateOrder,
): Micros | null {
  if (typeof value === 'number') return fromEpoch(value);
  if (value instanceof ExactNumber) return fromDigits(value.digits);
  if (typeof value !== 'string') return null;
  const isEpoch = value[4] !== '-' && dateFormats.length === 0 && EPOCH.test(value);
  return isEpoch ? fromDigits(value) : parseTime(value, now, dateFormats, order);
}
