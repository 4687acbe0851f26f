import { CONTINUES } from '../record/batch.ts';
import { ERROR, WARNING } from '../record/levels.ts';
import type { Tally } from '../record/logger-tree.ts';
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
  let rank = 0;
  const add = (position: number, records: number, warnings: number, errors: number): void => {
    if (rank * parts >= stretches.length * total)
      stretches.push({ first: position, records: 0, warnings: 0, errors: 0 });
    const stretch = stretches[stretches.length - 1]!;
    stretch.records += records;
    stretch.warnings += warnings;
    stretch.errors += errors;
    rank += records;
  };
  for (const block of parts > 0 ? selection.store.blocks : []) {
    const verdict = selection.verdictOf(block);
    if (!verdict?.records) continue;
    const { shown, records, warnings, errors } = verdict;
    // A block that is no longer than a stretch stays whole, so a long log costs no more than a short one.
    if (records <= total / parts) {
      add(block.first + shown.indexOf(1), records, warnings, errors);
      continue;
    }
    const { levels, flags } = block.columns;
    for (let index = 0; index < shown.length; index++) {
      if (!shown[index] || flags[index]! & CONTINUES) continue;
      const level = levels[index]!;
      add(block.first + index, 1, level >= WARNING && level < ERROR ? 1 : 0, level >= ERROR ? 1 : 0);
    }
  }
  return stretches;
}
