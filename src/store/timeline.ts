import { CONTINUES } from '../record/batch.ts';
import { ERROR, WARNING } from '../record/levels.ts';
import type { Tally } from './logger-counts.ts';
import type { Selection } from './selection.ts';

/** An equal share of the shown records. */
export interface Stretch extends Tally {
  /** The position of its first record. */
  readonly first: number;
}

type OpenStretch = { -readonly [Key in keyof Stretch]: Stretch[Key] };

/** Divides the shown records, in order, into at most `limit` stretches. */
export function divideShown(selection: Selection, limit: number): Stretch[] {
  const total = selection.totals().shown;
  const parts = Math.min(limit, total);
  const stretches: OpenStretch[] = [];
  let current: OpenStretch = { first: 0, records: 0, warnings: 0, errors: 0 };
  let roomLeft = 0;
  for (const block of parts > 0 ? selection.store.blocks : []) {
    const verdict = selection.verdictOf(block);
    if (!verdict) continue;
    if (verdict.records <= roomLeft) {
      roomLeft -= verdict.records;
      current.records += verdict.records;
      current.warnings += verdict.warnings;
      current.errors += verdict.errors;
      continue;
    }
    const { levels, flags, count } = block.columns;
    for (let index = 0; index < count; index++) {
      if (!verdict.shown[index] || flags[index]! & CONTINUES) continue;
      if (roomLeft === 0) {
        const part = stretches.length;
        roomLeft = Math.floor(((part + 1) * total) / parts) - Math.floor((part * total) / parts);
        current = { first: block.first + index, records: 0, warnings: 0, errors: 0 };
        stretches.push(current);
      }
      roomLeft--;
      current.records++;
      if (levels[index]! >= ERROR) current.errors++;
      else if (levels[index]! >= WARNING) current.warnings++;
    }
  }
  return stretches;
}
