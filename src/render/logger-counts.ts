import { type Batch, CONTINUES } from '../record/batch.ts';
import { ERROR, WARNING } from '../record/levels.ts';
import type { LoggerTable } from '../record/logger-table.ts';

export interface Tally {
  records: number;
  warnings: number;
  errors: number;
}

function tallyAt(tallies: Array<Tally | undefined>, id: number): Tally {
  tallies[id] ??= { records: 0, warnings: 0, errors: 0 };
  return tallies[id];
}

/** How many records each logger has had. */
export class LoggerCounts {
  private readonly own: Array<Tally | undefined> = [];

  add({ count, flags, levels, loggers }: Batch, shown: Uint8Array | null): void {
    for (let index = 0; index < count; index++) {
      if (flags[index]! & CONTINUES || shown?.[index] === 0) continue;
      const tally = tallyAt(this.own, loggers[index]!);
      tally.records++;
      if (levels[index]! >= ERROR) tally.errors++;
      else if (levels[index]! >= WARNING) tally.warnings++;
    }
  }

  /** By logger id, each with everything under it; absent where that is nothing. */
  bySubtree(loggers: LoggerTable): Array<Tally | undefined> {
    const totals = this.own.map((tally) => tally && { ...tally });
    for (let id = totals.length - 1; id > 0; id--) {
      const tally = totals[id];
      if (!tally) continue;
      const parent = tallyAt(totals, loggers.parentOf(id));
      parent.records += tally.records;
      parent.warnings += tally.warnings;
      parent.errors += tally.errors;
    }
    return totals;
  }
}
