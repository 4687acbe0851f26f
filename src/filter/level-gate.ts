import type { Batch } from '../record/batch.ts';
import type { LevelSettings } from '../record/level-settings.ts';
import { OFF } from '../record/levels.ts';
import { covers, type LoggerTable, ROOT, ROOT_NAME } from '../record/logger-table.ts';

export interface EffectiveLevel {
  readonly level: number;
  /** The logger whose setting it is, or null when nothing is set and everything shows. */
  readonly from: string | null;
}

/** Python's rule: a logger's own setting, else its nearest ancestor's. */
export function effectiveLevel(levels: LevelSettings, name: string | null): EffectiveLevel {
  const depthOf = (key: string): number => (key === ROOT_NAME ? 0 : key.length);
  let nearest: EffectiveLevel = { level: 0, from: null };
  for (const [from, level] of levels) {
    if (covers(from, name) && (nearest.from === null || depthOf(from) > depthOf(nearest.from)))
      nearest = { level, from };
  }
  return nearest;
}

/** The same rule for every logger at once, as a column: a record is shown when `level >= thresholds()[logger]`. */
export class LevelGate {
  private readonly settings: ReadonlyMap<number, number>;
  private readonly chosen: ReadonlySet<number>;
  private readonly effective: number[] = [];
  private readonly inChosenSubtree: boolean[] = [];
  private column = new Uint16Array(0);

  constructor(
    private readonly loggers: LoggerTable,
    levels: LevelSettings,
    subtrees: readonly string[],
  ) {
    this.settings = new Map([...levels].map(([name, level]) => [loggers.declare(name), level]));
    this.chosen = new Set(subtrees.length > 0 ? subtrees.map((name) => loggers.declare(name)) : [ROOT]);
  }

  get passesEverything(): boolean {
    return this.chosen.has(ROOT) && [...this.settings.values()].every((level) => level === 0);
  }

  /** Covers every logger known so far, so ask again after new records. */
  thresholds(): Uint16Array {
    const { loggers, effective, inChosenSubtree } = this;
    if (loggers.size > this.column.length) {
      const grown = new Uint16Array(loggers.size * 2);
      grown.set(this.column);
      this.column = grown;
    }
    for (let id = effective.length; id < loggers.size; id++) {
      const parent = loggers.parentOf(id);
      effective.push(this.settings.get(id) ?? effective[parent] ?? 0);
      inChosenSubtree.push(this.chosen.has(id) || (inChosenSubtree[parent] ?? false));
      this.column[id] = inChosenSubtree[id] ? effective[id]! : OFF;
    }
    return this.column;
  }

  /** 1 for each record of the batch that passes, 0 for the others. */
  maskOf({ count, levels, loggers }: Batch): Uint8Array {
    const thresholds = this.thresholds();
    const mask = new Uint8Array(count);
    for (let index = 0; index < count; index++) mask[index] = levels[index]! >= thresholds[loggers[index]!]! ? 1 : 0;
    return mask;
  }
}
