import type { Batch } from '../record/batch.ts';
import type { LevelSettings } from '../record/levels.ts';
import { OFF } from '../record/levels.ts';
import { type LoggerTable, ROOT } from '../record/logger-table.ts';
import { EffectiveLevels } from '../record/logger-tree.ts';

/** The levels and subtrees for every logger at once, as a column: a record is shown when `level >= thresholds()[logger]`. */
export class LevelGate {
  private readonly chosen: ReadonlySet<number>;
  private readonly effective: EffectiveLevels;
  private readonly inChosenSubtree: boolean[] = [];
  private column = new Uint16Array(0);

  constructor(
    private readonly loggers: LoggerTable,
    private readonly levels: LevelSettings,
    subtrees: readonly string[],
  ) {
    this.effective = new EffectiveLevels(loggers, levels);
    this.chosen = new Set(subtrees.length > 0 ? subtrees.flatMap((key) => loggers.declareAll(key)) : [ROOT]);
  }

  get passesEverything(): boolean {
    return this.chosen.has(ROOT) && [...this.levels.values()].every((level) => level === 0);
  }

  /** Covers every logger known so far, so ask again after new records. */
  thresholds(): Uint16Array {
    const { loggers, effective, inChosenSubtree } = this;
    if (loggers.size > this.column.length) {
      const grown = new Uint16Array(loggers.size * 2);
      grown.set(this.column);
      this.column = grown;
    }
    for (let id = inChosenSubtree.length; id < loggers.size; id++) {
      const isChosen = this.chosen.has(id) || this.chosen.has(loggers.namesakeOf(id));
      inChosenSubtree.push(isChosen || (inChosenSubtree[loggers.parentOf(id)] ?? false));
      this.column[id] = inChosenSubtree[id] ? (effective.of(id)?.level ?? 0) : OFF;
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
