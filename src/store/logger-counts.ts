import { ERROR, WARNING } from '../record/levels.ts';
import type { LoggerTable } from '../record/logger-table.ts';
import type { Block, Tally } from './block.ts';

// Each logger has three slots: quiet records, warnings, errors.
const SLOTS = 3;

/** How many of the store's records each logger has. */
export class LoggerCounts {
  private own = new Float64Array(0);
  private withDescendants: Float64Array | null = null;

  constructor(private readonly loggers: LoggerTable) {}

  /** Counts a block's records in, or with -1 out again. */
  add({ columns: { count, levels, loggers }, lateIndexes }: Block, sign: 1 | -1): void {
    const own = this.roomForAll();
    for (let index = 0; index < count; index++) own[slotOf(loggers[index]!, levels[index]!)]! += sign;
    for (const index of lateIndexes) own[slotOf(loggers[index]!, levels[index]!)]! -= sign;
    this.withDescendants = null;
  }

  /** The records of a logger and of all under it. */
  subtree(id: number): Tally {
    this.withDescendants ??= this.sumUpwards();
    const [quiet = 0, warnings = 0, errors = 0] = this.withDescendants.subarray(id * SLOTS, (id + 1) * SLOTS);
    return { records: quiet + warnings + errors, warnings, errors };
  }

  private sumUpwards(): Float64Array {
    const sums = this.roomForAll().slice(0, this.loggers.size * SLOTS);
    for (let id = this.loggers.size - 1; id > 0; id--) {
      const parent = this.loggers.parentOf(id);
      for (let slot = 0; slot < SLOTS; slot++) sums[parent * SLOTS + slot]! += sums[id * SLOTS + slot]!;
    }
    return sums;
  }

  private roomForAll(): Float64Array {
    if (this.own.length < this.loggers.size * SLOTS) {
      const grown = new Float64Array(this.loggers.size * SLOTS * 2);
      grown.set(this.own);
      this.own = grown;
    }
    return this.own;
  }
}

/** Sign bits rather than comparisons, which would be mispredicted branches. */
function slotOf(logger: number, level: number): number {
  return logger * SLOTS + ((WARNING - 1 - level) >>> 31) + ((ERROR - 1 - level) >>> 31);
}
