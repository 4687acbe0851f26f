import type { LevelSettings } from '../../../record/levels.ts';
import { type LoggerTable, ROOT, ROOT_NAME } from '../../../record/logger-table.ts';
import type { LoggerCounts } from '../../../record/logger-tree.ts';
import { harmlessLine } from '../../../render/harmless.ts';
import { widthOf } from '../../../render/text-width.ts';
import { rememberLast } from '../../remember-last.ts';
import { Slice, type ViewerState } from '../../state.ts';
import type { Contents } from '../panel.ts';

interface TreeState {
  /** Logger ids. */
  readonly selected: number;
  /** The branches that the user has opened, as true, or closed. */
  readonly toggled: ReadonlyMap<number, boolean>;
  readonly top: number;
  /** How many loggers the screen is sure to have rows for. */
  readonly room: number;
  /** Null leaves it to the terminal's width, and to whether there is more than root. */
  readonly isShown: boolean | null;
}

export const TREE = new Slice<TreeState>({
  selected: ROOT,
  toggled: new Map(),
  top: 0,
  room: Number.POSITIVE_INFINITY,
  isShown: null,
});

/** The loggers in the order of the tree, without those under a collapsed one. */
export interface Outline {
  readonly ids: readonly number[];
  rowOf(id: number): number;
  depthOf(id: number): number;
  branchOf(id: number): 'open' | 'closed' | 'leaf';
  /** How many silent loggers an open branch does not list. */
  leftOutOf(id: number): number;
  /** The columns that the widest name takes, with its indent. */
  readonly widestName: number;
}

/** How the silent loggers of an attached program are kept out of the way. */
interface Folding {
  readonly room: number;
  /** Listed even if silent: the selected logger, those given a level, and their ancestors. */
  readonly kept: ReadonlySet<number>;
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
  /** The loggers whose first record may change the outline. */
  private silent: number[] = [];
  private listVersion = 0;
  private readonly haveLogged = new Set([ROOT]);
  private latest: { outline: Outline; toggled: TreeState['toggled']; folding: Folding | null } | null = null;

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

  outline(toggled: TreeState['toggled'], folding: Folding | null): Outline {
    this.catchUp();
    const { latest } = this;
    if (latest?.toggled === toggled && latest.folding === folding && !this.silent.some((id) => this.hasLogged(id)))
      return latest.outline;
    this.latest = { outline: this.flatten(toggled, folding), toggled, folding };
    return this.latest.outline;
  }

  /** Ever, since a branch must not close under the user when its records are dropped. */
  private hasLogged(id: number): boolean {
    if (this.counts.subtree(id).records > 0) this.haveLogged.add(id);
    return this.haveLogged.has(id);
  }

  private childrenOf(id: number): number[] {
    return this.children.get(id)?.filter((child) => this.loggers.isListed(child)) ?? [];
  }

  /**
   * The branches that leave out their silent loggers so that the rest fits, those with the most first. What the user
   * opens or selects plays no part, or one branch would close because another was opened.
   */
  private crowdedBranches(room: number): Set<number> {
    const open = [ROOT];
    const silentIn = new Map<number, number>();
    let rows = 1;
    for (const id of open) {
      const below = this.childrenOf(id);
      const silent = below.filter((child) => !this.hasLogged(child));
      for (const child of below) if (this.hasLogged(child)) open.push(child);
      rows += below.length;
      // The top of the tree lists everything, since the program's own loggers may be the silent ones.
      if (id !== ROOT && !this.loggers.isService(id) && silent.length > 1) silentIn.set(id, silent.length);
    }
    const crowded = new Set<number>();
    for (const [id, silent] of [...silentIn].sort(([, left], [, right]) => right - left)) {
      if (rows > room) crowded.add(id);
      rows -= silent;
    }
    return crowded;
  }

  private flatten(toggled: TreeState['toggled'], folding: Folding | null): Outline {
    const { children, depths, sortKeys } = this;
    const byName = (left: number, right: number): number =>
      sortKeys[left] === sortKeys[right] ? left - right : sortKeys[left]! < sortKeys[right]! ? -1 : 1;
    for (const parent of this.unsorted) children.get(parent)!.sort(byName);
    this.unsorted.clear();
    const crowded = folding && this.crowdedBranches(folding.room);
    const ids: number[] = [];
    const rows = new Int32Array(depths.length);
    const closed = new Set<number>();
    const leftOut = new Map<number, number>();
    let widestName = 0;
    this.silent = [];
    // No recursion: a name may have tens of thousands of parts.
    for (const waiting = [ROOT]; waiting.length > 0; ) {
      const id = waiting.pop()!;
      rows[id] = ids.push(id) - 1;
      const all = this.childrenOf(id);
      let below = toggled.get(id) === false ? [] : all;
      if (folding) for (const child of all) if (!this.hasLogged(child)) this.silent.push(child);
      if (folding && !toggled.has(id) && (crowded?.has(id) || !this.hasLogged(id)))
        below = all.filter((child) => this.hasLogged(child) || folding.kept.has(child));
      if (below.length === 0) closed.add(id);
      else if (below.length < all.length) leftOut.set(id, all.length - below.length);
      widestName = Math.max(widestName, this.widths[id]! + (leftOut.has(id) ? ` +${leftOut.get(id)}`.length : 0));
      for (const child of below.toReversed()) waiting.push(child);
    }
    return {
      ids,
      rowOf: (id) => rows[id] ?? 0,
      depthOf: (id) => depths[id] ?? 0,
      branchOf: (id) => (children.has(id) ? (closed.has(id) ? 'closed' : 'open') : 'leaf'),
      leftOutOf: (id) => leftOut.get(id) ?? 0,
      widestName,
    };
  }
}

const createModel = ({ parser, store }: Contents): TreeModel => new TreeModel(parser.loggers, store.counts);

const createFolding = ({ parser: { loggers } }: Contents) =>
  rememberLast((room: number, selected: number, levels: LevelSettings): Folding => {
    const kept = new Set([ROOT]);
    for (let id of [selected, ...[...levels.keys()].flatMap((key) => loggers.declareAll(key))])
      for (; !kept.has(id); id = loggers.parentOf(id)) kept.add(id);
    return { room, kept };
  });

/** An attached program tells of all its loggers, and most of those are libraries' and never log. */
export function outlineOf(state: ViewerState, contents: Contents): Outline {
  const { toggled, room, selected } = TREE.of(state);
  const isAttached = Boolean(contents.options.program?.setup());
  const folding = isAttached ? contents.keep(createFolding)(room, selected, state.filters.levels) : null;
  return contents.keep(createModel).outline(toggled, folding);
}

/** The service whose branch is selected, while the tree has the focus. */
export function selectedService(state: ViewerState, { parser }: Contents): string | null {
  return state.focus === 'tree' ? parser.loggers.serviceOf(TREE.of(state).selected) : null;
}
