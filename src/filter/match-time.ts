import { sourceOf } from '../record/batch.ts';
import type { Micros } from '../record/log-record.ts';
import type { Source } from '../record/source.ts';
import type { TermMatcher } from './search-block.ts';

export interface TimeRange {
  readonly since: Micros | null;
  readonly until: Micros | null;
}

/** Both ends are included. A record without a time goes with the one before it, and is shown when there is none. */
export function matchTime({ since, until }: TimeRange): TermMatcher {
  const lastTimed = new WeakMap<Source, { time: Micros; line: number }>();
  return (block, mask) => {
    for (let index = 0; index < block.batch.count; index++) {
      const source = sourceOf(block.batch, index);
      const { time: ownTime, line } = block.decode(index);
      if (ownTime !== null) lastTimed.set(source, { time: ownTime, line });
      const last = lastTimed.get(source);
      // The viewer searches blocks out of order, so what was seen last may lie further on.
      if (last === undefined || last.line > line) continue;
      if ((since !== null && last.time < since) || (until !== null && last.time > until)) mask[index] = 0;
    }
  };
}
