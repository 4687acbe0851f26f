import type { Filters } from '../filter/filters.ts';

/** A record, and the row of the pane where its first line stands. The row is negative when that is above the top. */
export interface Anchor {
  readonly position: number;
  readonly row: number;
}

/** Where the user is in the log. */
export interface LogPlace {
  /** The selected record, which is remembered while a filter hides it. Null while following the newest. */
  readonly anchor: Anchor | null;
  /** Records from this position on arrived after the user scrolled away, and have not been on screen. */
  readonly unseenFrom: number;
  readonly scrolledColumns: number;
  /** While a record is shown among its unfiltered neighbours: where to go back to. */
  readonly context: { readonly returnTo: Anchor | null } | null;
}

/** What the user has chosen. Only what all panels share has a field here; a panel keeps its own in a `Slice`. */
export interface ViewerState {
  readonly filters: Filters;
  /** Ctrl-L: records before this position are hidden. */
  readonly hiddenBefore: number;
  readonly log: LogPlace;
  readonly focus: 'log' | 'tree';
  /** The name of the panel that is open over the panes, and has the keys. */
  readonly overlay: string | null;
  readonly usesMouse: boolean;
  readonly slices: ReadonlyMap<object, unknown>;
}

/** A panel's own part of the state. It outlasts the closing of the panel. */
export class Slice<Own extends object> {
  constructor(private readonly initial: Own) {}

  of(state: ViewerState): Own {
    return (state.slices.get(this) as Own | undefined) ?? this.initial;
  }

  with(state: ViewerState, change: Partial<Own>): ViewerState {
    return { ...state, slices: new Map(state.slices).set(this, { ...this.of(state), ...change }) };
  }
}

export function initialState(filters: Filters): ViewerState {
  return {
    filters,
    hiddenBefore: 0,
    log: { anchor: null, unseenFrom: 0, scrolledColumns: 0, context: null },
    focus: 'log',
    overlay: null,
    usesMouse: true,
    slices: new Map(),
  };
}

export function opened(state: ViewerState, overlay: string): ViewerState {
  return { ...state, overlay };
}

export function closed(state: ViewerState): ViewerState {
  return { ...state, overlay: null };
}

export function withLog(state: ViewerState, change: Partial<LogPlace>): ViewerState {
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
