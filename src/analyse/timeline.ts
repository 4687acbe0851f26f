import { type Batch, CONTINUES } from '../record/batch.ts';
import { ERROR, WARNING } from '../record/levels.ts';
import type { Tally } from '../record/logger-tree.ts';

/** An equal share of the shown records. */
export interface Stretch extends Tally {
  /** The position of its first record. */
  readonly first: number;
}

/** A run of records with the tally of those shown. The timeline is drawn in every frame, so it goes by these. */
export interface JudgedRun {
  readonly first: number;
  readonly columns: Pick<Batch, 'levels' | 'flags'>;
  readonly verdict: Tally & { readonly shown: Uint8Array };
}

type OpenStretch = { -readonly [Key in keyof Stretch]: Stretch[Key] };

/** Divides the shown records, in order, into at most `limit` stretches. */
export function divideShown(runs: Iterable<JudgedRun>, total: number, limit: number): Stretch[] {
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
  for (const { first, columns, verdict } of parts > 0 ? runs : []) {
    const { shown, records, warnings, errors } = verdict;
    // A run that is no longer than a stretch stays whole, so a long log costs no more than a short one.
    if (records <= total / parts) {
      add(first + shown.indexOf(1), records, warnings, errors);
      continue;
    }
    const { levels, flags } = columns;
    for (let index = 0; index < shown.length; index++) {
      if (!shown[index] || flags[index]! & CONTINUES) continue;
      const level = levels[index]!;
      add(first + index, 1, level >= WARNING && level < ERROR ? 1 : 0, level >= ERROR ? 1 : 0);
    }
  }
  return stretches;
}
