/** What flows along the tree of loggers: levels down from the ancestors, and counts up to them. */
import { type Batch, CONTINUES } from './batch.ts';
import { ERROR, type LevelSettings, OFF, WARNING } from './levels.ts';
import { LoggerTable, ROOT } from './logger-table.ts';

/** A level, and the id of the logger that it is set on. */
export interface InheritedLevel {
  readonly level: number;
  readonly from: number;
}

/**
 * Python's rule: a logger's own setting, else its nearest ancestor's. Named loggers are added to the table.
 * A logger's plain name sets its level in every service, unless that service has been turned off.
 */
export class EffectiveLevels {
  private readonly own: ReadonlyMap<number, number>;
  private readonly known: Array<InheritedLevel | null> = [];

  constructor(
    private readonly loggers: LoggerTable,
    levels: LevelSettings,
  ) {
    this.own = new Map([...levels].flatMap(([key, level]) => loggers.declareAll(key).map((id) => [id, level])));
  }

  /** Null when neither the logger nor any ancestor has a level. */
  of(id: number): InheritedLevel | null {
    for (let next = this.known.length; next <= id; next++) {
      const inherited = this.known[this.loggers.parentOf(next)] ?? null;
      const namesake = this.loggers.namesakeOf(next);
      const isServiceOff = inherited?.level === OFF && this.loggers.serviceOf(inherited.from) !== null;
      this.known.push(
        this.setOn(next) ?? (namesake === ROOT || isServiceOff ? null : this.setOn(namesake)) ?? inherited,
      );
    }
    return this.known[id] ?? null;
  }

  private setOn(id: number): InheritedLevel | null {
    const level = this.own.get(id);
    return level === undefined ? null : { level, from: id };
  }
}

/** For one logger, by name. `from` is null when nothing is set, and everything shows. */
export function effectiveLevel(levels: LevelSettings, name: string): { level: number; from: string | null } {
  const loggers = new LoggerTable();
  const found = new EffectiveLevels(loggers, levels).of(loggers.declare(name));
  return found ? { level: found.level, from: loggers.keyOf(found.from) } : { level: 0, from: null };
}

export interface Tally {
  readonly records: number;
  readonly warnings: number;
  readonly errors: number;
}

// Each logger has three slots: quiet records, warnings, errors.
const SLOTS = 3;

/** How many records each logger has. */
export class LoggerCounts {
  private own = new Float64Array(0);
  private withDescendants: Float64Array | null = null;

  constructor(private readonly loggers: LoggerTable) {}

  /** Counts in the records that `shown` marks, or all when it is null. With -1 it counts them out again. */
  add(
    { count, levels, loggers, flags }: Pick<Batch, 'count' | 'levels' | 'loggers' | 'flags'>,
    shown: Uint8Array | null,
    sign: 1 | -1 = 1,
  ): void {
    const own = this.roomForAll();
    for (let index = 0; index < count; index++) {
      if (flags[index]! & CONTINUES || shown?.[index] === 0) continue;
      own[slotOf(loggers[index]!, levels[index]!)]! += sign;
    }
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
