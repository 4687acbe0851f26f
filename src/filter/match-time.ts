import { sourceOf } from '../record/batch.ts';
import type { Micros } from '../record/log-record.ts';
import type { Source } from '../record/source.ts';
import { matchField, satisfies } from './match-field.ts';
import type { TimeTerm } from './query.ts';
import type { TermMatcher } from './search-block.ts';
import { instantOf, isBareClock, type TimeContext } from './typed-time.ts';

/** Days begin on a quarter of an hour in every zone. */
const QUARTER_HOUR = 15 * 60e6;

export interface TimeRange {
  readonly since: Micros | null;
  readonly until: Micros | null;
}

/** A record without a time goes with the one before it. `holds` gets null when there is none. */
function matchTimes(holds: (time: Micros | null) => boolean): TermMatcher {
  const lastTimed = new WeakMap<Source, { time: Micros; line: number }>();
  return (block, mask) => {
    for (let index = 0; index < block.batch.count; index++) {
      const source = sourceOf(block.batch, index);
      const { time: ownTime, line } = block.decode(index);
      if (ownTime !== null) lastTimed.set(source, { time: ownTime, line });
      const last = lastTimed.get(source);
      // The viewer searches blocks out of order, so what was seen last may lie further on.
      if (mask[index] && !holds(last === undefined || last.line > line ? null : last.time)) mask[index] = 0;
    }
  };
}

/** Both ends are included, and a record is shown when nothing tells its time. */
export function matchTimeRange({ since, until }: TimeRange): TermMatcher {
  return matchTimes((time) => time === null || (time >= (since ?? time) && time <= (until ?? time)));
}

/** A bare clock time is on each record's own day, and `time=10:00` is all of that minute. */
export function matchTimeTerm({ operator, value, typed }: TimeTerm, context: TimeContext): TermMatcher {
  const isEquality = operator === '=' || operator === '!=';
  const width = isEquality && typed.kind === 'calendar' ? typed.precision : 1;
  let [quarter, instant] = [Number.NaN, instantOf(typed, context)];
  const byTime = matchTimes((time) => {
    if (time === null) return false;
    if (isBareClock(typed) && Math.floor(time / QUARTER_HOUR) !== quarter)
      [quarter, instant] = [Math.floor(time / QUARTER_HOUR), instantOf(typed, context, time)];
    return satisfies(Math.floor((time - instant) / width), operator);
  });
  if (typed.kind !== 'ago') return byTime;
  // `time=35s` in a message is a field, and how long something took.
  const byField = matchField({ kind: 'field', path: 'time', operator, value });
  return (block, mask) => {
    const stating = mask.map((isAsked, index) => Number(isAsked && block.fields(index).states('time')));
    for (const [index, isStating] of stating.entries()) if (isStating) mask[index] = 0;
    byTime(block, mask);
    byField(block, stating);
    for (const [index, isMatch] of stating.entries()) if (isMatch) mask[index] = 1;
  };
}
