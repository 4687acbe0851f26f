import { type LoggerTable, ROOT } from '../../../record/logger-table.ts';
import { Slice, type ViewerState } from '../../state.ts';
import type { Contents } from '../panel.ts';

interface TreeState {
  /** Logger ids. */
  readonly selected: number;
  readonly collapsed: ReadonlySet<number>;
  readonly top: number;
  /** Null leaves it to the terminal's width. */
  readonly isShown: boolean | null;
}

export const TREE = new Slice<TreeState>({ selected: ROOT, collapsed: new Set(), top: 0, isShown: null });

/** The loggers in the order of the tree, without those under a collapsed one. */
export interface Outline {
  readonly ids: readonly number[];
  rowOf(id: number): number;
  depthOf(id: number): number;
  hasChildren(id: number): boolean;
}

// Only this much of a name decides its place, and only this many levels are indented.
const SORTED_LENGTH = 200;
const DEEPEST_INDENT = 8;

/** The loggers as a tree: root first, children by name. It keeps up as the table grows. */
class TreeModel {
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

const createModel = ({ parser }: Contents): TreeModel => new TreeModel(parser.loggers);

/** With every logger that is known by now. */
export function treeModelOf(contents: Contents): TreeModel {
  const model = contents.keep(createModel);
  model.catchUp();
  return model;
}

export function outlineOf(state: ViewerState, contents: Contents): Outline {
  return treeModelOf(contents).outline(TREE.of(state).collapsed);
}
