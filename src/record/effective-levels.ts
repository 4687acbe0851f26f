import type { LevelSettings } from './level-settings.ts';
import { LoggerTable } from './logger-table.ts';

/** A level, and the id of the logger that it is set on. */
export interface InheritedLevel {
  readonly level: number;
  readonly from: number;
}

/** Python's rule: a logger's own setting, else its nearest ancestor's. Named loggers are added to the table. */
export class EffectiveLevels {
  private readonly own: ReadonlyMap<number, number>;
  private readonly known: Array<InheritedLevel | null> = [];

  constructor(
    private readonly loggers: LoggerTable,
    levels: LevelSettings,
  ) {
    this.own = new Map([...levels].map(([name, level]) => [loggers.declare(name), level]));
  }

  /** Null when neither the logger nor any ancestor has a level. */
  of(id: number): InheritedLevel | null {
    for (let next = this.known.length; next <= id; next++) {
      const level = this.own.get(next);
      this.known.push(level === undefined ? (this.known[this.loggers.parentOf(next)] ?? null) : { level, from: next });
    }
    return this.known[id] ?? null;
  }
}

/** For one logger, by name. `from` is null when nothing is set, and everything shows. */
export function effectiveLevel(levels: LevelSettings, name: string): { level: number; from: string | null } {
  const loggers = new LoggerTable();
  const found = new EffectiveLevels(loggers, levels).of(loggers.declare(name));
  return found ? { level: found.level, from: loggers.nameOf(found.from) } : { level: 0, from: null };
}
