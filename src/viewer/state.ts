import type { Filters } from '../filter/filters.ts';
import type { LevelSettings } from '../record/level-settings.ts';
import { ROOT } from '../record/logger-table.ts';
import type { Editor } from './text/line-editor.ts';

/** A record, and the row of the pane where its first line stands. The row is negative when that is above the top. */
export interface Anchor {
  readonly position: number;
  readonly row: number;
}

export interface LogState {
  /** The selected record, which is remembered while a filter hides it. Null while following the newest. */
  readonly anchor: Anchor | null;
  /** Records from this position on arrived after the user scrolled away, and have not been on screen. */
  readonly unseenFrom: number;
  readonly scrolledColumns: number;
  /** While a record is shown among its unfiltered neighbours: where to go back to. */
  readonly context: { readonly returnTo: Anchor | null } | null;
}

export interface TreeState {
  /** Logger ids. */
  readonly selected: number;
  readonly collapsed: ReadonlySet<number>;
  readonly top: number;
}

export type Subject = { readonly position: number } | { readonly logger: number };

export type Page = { readonly name: 'help' | 'messages' } | { readonly name: 'explain'; readonly subject: Subject };

/** What is open over the panes, and takes the keys. */
export type Overlay =
  | { readonly kind: 'filter'; readonly editor: Editor; readonly before: string; readonly recalled: number }
  | { readonly kind: 'palette'; readonly editor: Editor; readonly selected: number }
  | { readonly kind: 'save'; readonly editor: Editor }
  | { readonly kind: 'overwrite'; readonly path: string }
  | { readonly kind: 'detail'; readonly position: number; readonly line: number; readonly top: number }
  | { readonly kind: 'page'; readonly page: Page; readonly top: number };

export type OverlayOf<Kind extends Overlay['kind']> = Extract<Overlay, { kind: Kind }>;

export interface ViewerState {
  readonly filters: Filters;
  /** Ctrl-L: records before this position are hidden. */
  readonly hiddenBefore: number;
  /** What loggers were set to when they were turned off. */
  readonly levelsBeforeOff: LevelSettings;
  readonly focus: 'log' | 'tree';
  /** Null leaves it to the terminal's width. */
  readonly showsTree: boolean | null;
  readonly log: LogState;
  readonly tree: TreeState;
  readonly overlay: Overlay | null;
  readonly wraps: boolean;
  readonly folds: boolean;
  readonly usesMouse: boolean;
  /** Earlier text filters, newest first. */
  readonly history: readonly string[];
}

/** What the reducer asks of the world outside it. */
export type Effect =
  | { readonly kind: 'say'; readonly text: string }
  | { readonly kind: 'copy'; readonly position: number }
  | { readonly kind: 'save'; readonly path: string; readonly overwrite: boolean }
  | { readonly kind: 'restart' | 'quit' | 'interrupt' | 'suspend' };

export interface Outcome {
  readonly state: ViewerState;
  readonly effect?: Effect;
}

export function initialState(filters: Filters, focusTree: boolean): ViewerState {
  return {
    filters,
    hiddenBefore: 0,
    levelsBeforeOff: new Map(),
    focus: focusTree ? 'tree' : 'log',
    showsTree: focusTree || null,
    log: { anchor: null, unseenFrom: 0, scrolledColumns: 0, context: null },
    tree: { selected: ROOT, collapsed: new Set(), top: 0 },
    overlay: null,
    wraps: false,
    folds: false,
    usesMouse: true,
    history: filters.query ? [filters.query] : [],
  };
}

export function say(state: ViewerState, text: string): Outcome {
  return { state, effect: { kind: 'say', text } };
}

export function withLog(state: ViewerState, change: Partial<LogState>): ViewerState {
  return { ...state, log: { ...state.log, ...change } };
}

/** A changed filter is something to look at, so it ends the unfiltered view of a record's neighbours. */
export function withFilters(state: ViewerState, change: Partial<Filters>): ViewerState {
  return { ...withLog(state, { context: null }), filters: { ...state.filters, ...change } };
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(value, highest));
}

/** The first visible row of a list, moved as little as will bring `selected` into view. */
export function topShowing(selected: number, top: number, height: number, length: number): number {
  return clamp(clamp(top, selected - height + 1, selected), 0, length - height);
}
