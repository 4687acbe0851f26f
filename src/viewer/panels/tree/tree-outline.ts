import type { LevelSettings } from '../../../record/level-settings.ts';
import { type LoggerTable, ROOT } from '../../../record/logger-table.ts';
import type { LoggerSetup, LoggingSetup } from '../../../record/logging-setup.ts';
import type { Outline } from '../panel.ts';

/** A level, and the logger that it is set on. */
export interface Inherited {
  readonly level: number;
  readonly from: number;
}

// Only this much of a name decides its place, and only this many levels are indented.
const SORTED_LENGTH = 200;
const DEEPEST_INDENT = 8;

/** The loggers as a tree: root first, children by name. It keeps up as the table grows. */
export class TreeModel {
  /** The columns that the widest name takes, with its indent. */
  widestName = 4;
  private readonly children = new Map<number, number[]>();
  private readonly unsorted = new Set<number>();
  private readonly depths: number[] = [0];
  private readonly sortKeys: string[] = [''];
  private latest: { outline: Outline; collapsed: ReadonlySet<number> } | null = null;

  constructor(private readonly loggers: LoggerTable) {}

  /** Takes in the loggers that are new. */
  catchUp(): void {
    for (let id = this.depths.length; id < this.loggers.size; id++) {
      const [parent, part] = [this.loggers.parentOf(id), this.loggers.lastPartOf(id)];
      const depth = Math.min(this.depths[parent]! + 1, DEEPEST_INDENT);
      this.depths.push(depth);
      this.sortKeys.push(part.slice(0, SORTED_LENGTH).toLowerCase());
      this.widestName = Math.max(this.widestName, 2 * depth + part.length);
      if (this.children.get(parent)?.push(id)) this.unsorted.add(parent);
      else this.children.set(parent, [id]);
      this.latest = null;
    }
  }

  outline(collapsed: ReadonlySet<number>): Outline {
    if (this.latest?.collapsed !== collapsed) this.latest = { outline: this.flatten(collapsed), collapsed };
    return this.latest.outline;
  }

  private flatten(collapsed: ReadonlySet<number>): Outline {
    const { children, depths, sortKeys } = this;
    const byName = (left: number, right: number): number =>
      sortKeys[left] === sortKeys[right] ? left - right : sortKeys[left]! < sortKeys[right]! ? -1 : 1;
    for (const parent of this.unsorted) children.get(parent)!.sort(byName);
    this.unsorted.clear();
    const ids: number[] = [];
    const rows = new Int32Array(depths.length);
    // No recursion: a name may have tens of thousands of parts.
    for (const waiting = [ROOT]; waiting.length > 0; ) {
      const id = waiting.pop()!;
      rows[id] = ids.push(id) - 1;
      const below = collapsed.has(id) ? undefined : children.get(id);
      for (let index = (below?.length ?? 0) - 1; index >= 0; index--) waiting.push(below![index]!);
    }
    return {
      ids,
      rowOf: (id) => rows[id] ?? 0,
      depthOf: (id) => depths[id] ?? 0,
      hasChildren: (id) => children.has(id),
    };
  }
}

/** Python's rule for effective levels, by logger id. Named loggers are added to the table, and so to the tree. */
export class InheritedLevels {
  private readonly own: ReadonlyMap<number, number>;
  private readonly known: Array<Inherited | null> = [];

  constructor(
    private readonly loggers: LoggerTable,
    levels: LevelSettings,
  ) {
    this.own = new Map([...levels].map(([name, level]) => [loggers.declare(name), level]));
  }

  /** Null when neither the logger nor any ancestor has a level. */
  of(id: number): Inherited | null {
    for (let next = this.known.length; next <= id; next++) {
      const level = this.own.get(next);
      this.known.push(level === undefined ? (this.known[this.loggers.parentOf(next)] ?? null) : { level, from: next });
    }
    return this.known[id] ?? null;
  }
}

export function setupsById(loggers: LoggerTable, setup: LoggingSetup | null): ReadonlyMap<number, LoggerSetup> {
  return new Map([...(setup?.loggers ?? [])].map(([name, logger]) => [loggers.declare(name), logger]));
}
