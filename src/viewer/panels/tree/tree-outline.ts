import { type LoggerTable, ROOT, ROOT_NAME } from '../../../record/logger-table.ts';
import type { LoggerCounts } from '../../../record/logger-tree.ts';
import { harmlessLine } from '../../../render/harmless.ts';
import { widthOf } from '../../../render/text-width.ts';
import { Slice, type ViewerState } from '../../state.ts';
import type { Contents } from '../panel.ts';

interface TreeState {
  /** Logger ids. */
  readonly selected: number;
  /** The branches that the user has opened, as true, or closed. */
  readonly toggled: ReadonlyMap<number, boolean>;
  readonly top: number;
  /** Null leaves it to the terminal's width, and to whether there is more than root. */
  readonly isShown: boolean | null;
}

export const TREE = new Slice<TreeState>({ selected: ROOT, toggled: new Map(), top: 0, isShown: null });

/** The loggers in the order of the tree, without those under a collapsed one. */
export interface Outline {
  readonly ids: readonly number[];
  rowOf(id: number): number;
  depthOf(id: number): number;
  branchOf(id: number): 'open' | 'closed' | 'leaf';
  /** The columns that the widest name takes, with its indent. */
  readonly widestName: number;
}

// Only this much of a name decides its place, and only this many levels are indented.
const SORTED_LENGTH = 200;
const DEEPEST_INDENT = 8;

/** The loggers as a tree: root first, then services, then children by name. It keeps up as the table grows. */
class TreeModel {
  private readonly children = new Map<number, number[]>();
  private readonly unsorted = new Set<number>();
  private readonly depths: number[] = [0];
  private readonly widths: number[] = [ROOT_NAME.length];
  private readonly sortKeys: string[] = [''];
  /** The branches that are closed only because nothing in them has logged. */
  private silent: number[] = [];
  private listVersion = 0;
  private readonly haveLogged = new Set([ROOT]);
  private latest: { outline: Outline; toggled: TreeState['toggled']; closesSilent: boolean } | null = null;

  constructor(
    private readonly loggers: LoggerTable,
    private readonly counts: LoggerCounts,
  ) {}

  /** Takes in the loggers that are new. */
  private catchUp(): void {
    for (let id = this.depths.length; id < this.loggers.size; id++) {
      const [parent, part] = [this.loggers.parentOf(id), this.loggers.lastPartOf(id)];
      const depth = Math.min(this.depths[parent]! + 1, DEEPEST_INDENT);
      this.depths.push(depth);
      this.widths.push(2 * depth + widthOf(harmlessLine(part.slice(0, SORTED_LENGTH))));
      this.sortKeys.push(this.loggers.isService(id) ? `\0${part}` : part.slice(0, SORTED_LENGTH).toLowerCase());
      if (this.children.get(parent)?.push(id)) this.unsorted.add(parent);
      else this.children.set(parent, [id]);
    }
    if (this.listVersion !== this.loggers.listVersion) this.latest = null;
    this.listVersion = this.loggers.listVersion;
  }

  outline(toggled: TreeState['toggled'], closesSilent: boolean): Outline {
    this.catchUp();
    if (this.latest?.closesSilent !== closesSilent || this.silent.some((id) => this.hasLogged(id))) this.latest = null;
    if (this.latest?.toggled !== toggled)
      this.latest = { outline: this.flatten(toggled, closesSilent), toggled, closesSilent };
    return this.latest.outline;
  }

  /** Ever, since a branch must not close under the user when its records are dropped. */
  private hasLogged(id: number): boolean {
    if (this.counts.subtree(id).records > 0) this.haveLogged.add(id);
    return this.haveLogged.has(id);
  }

  private flatten(toggled: TreeState['toggled'], closesSilent: boolean): Outline {
    const { children, depths, sortKeys } = this;
    const byName = (left: number, right: number): number =>
      sortKeys[left] === sortKeys[right] ? left - right : sortKeys[left]! < sortKeys[right]! ? -1 : 1;
    for (const parent of this.unsorted) children.get(parent)!.sort(byName);
    this.unsorted.clear();
    const ids: number[] = [];
    const rows = new Int32Array(depths.length);
    const closed = new Set<number>();
    let widestName = 0;
    this.silent = [];
    // No recursion: a name may have tens of thousands of parts.
    for (const waiting = [ROOT]; waiting.length > 0; ) {
      const id = waiting.pop()!;
      rows[id] = ids.push(id) - 1;
      widestName = Math.max(widestName, this.widths[id]!);
      const isSilent = closesSilent && children.has(id) && !toggled.has(id) && !this.hasLogged(id);
      if (isSilent) this.silent.push(id);
      if (isSilent || toggled.get(id) === false) closed.add(id);
      const below = closed.has(id) ? undefined : children.get(id);
      for (let index = (below?.length ?? 0) - 1; index >= 0; index--) {
        if (this.loggers.isListed(below![index]!)) waiting.push(below![index]!);
      }
    }
    return {
      ids,
      rowOf: (id) => rows[id] ?? 0,
      depthOf: (id) => depths[id] ?? 0,
      branchOf: (id) => (children.has(id) ? (closed.has(id) ? 'closed' : 'open') : 'leaf'),
      widestName,
    };
  }
}

const createModel = ({ parser, store }: Contents): TreeModel => new TreeModel(parser.loggers, store.counts);

/** An attached program tells of all its loggers, and most of those are libraries' and never log. */
export function outlineOf(state: ViewerState, contents: Contents): Outline {
  return contents.keep(createModel).outline(TREE.of(state).toggled, Boolean(contents.options.program?.setup()));
}

/** The service whose branch is selected, while the tree has the focus. */
export function selectedService(state: ViewerState, { parser }: Contents): string | null {
  return state.focus === 'tree' ? parser.loggers.serviceOf(TREE.of(state).selected) : null;
}
