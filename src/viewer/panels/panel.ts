/** What a panel is, and what it is given. Its functions are pure: whatever else must happen comes back as an effect. */

import type { Parser } from '../../parse/parser.ts';
import type { StyledLine } from '../../render/spans.ts';
import type { RecordStore } from '../../store/record-store.ts';
import type { Selection } from '../../store/selection.ts';
import type { InkDrawer } from '../ink-drawer.tsx';
import type { Notices } from '../notices.ts';
import type { RecordReader } from '../record-reader.ts';
import type { InputSummary } from '../running-inputs.ts';
import type { ViewerState } from '../state.ts';
import type { TerminalEvent } from '../terminal/key-decoder.ts';
import type { Size } from '../terminal/terminal.ts';
import type { Styles } from '../text/styles.ts';
import type { ViewerOptions } from '../viewer-options.ts';

/** Everything that the viewer holds, apart from the user's state. */
export interface Contents {
  readonly options: ViewerOptions;
  readonly parser: Parser;
  readonly store: RecordStore;
  /** The records that pass the filters. */
  readonly selection: Selection;
  readonly reader: RecordReader;
  readonly notices: Notices;
  readonly styles: Styles;
  readonly panels: readonly Panel[];
  /** A panel's cache or model: `make` runs once, and again only if the theme changes. */
  keep<Kept>(make: (contents: Contents) => Kept): Kept;
}

/** Where things are. The panes fill the rows above the timeline and the status line. */
export interface ScreenLayout {
  readonly columns: number;
  readonly rows: number;
  readonly paneRows: number;
  /** With its border; 0 while the tree is hidden. The log pane has the columns that are left. */
  readonly treeWidth: number;
}

/** The viewer at one key or one frame. */
export interface Screen extends Contents {
  readonly layout: ScreenLayout;
  readonly input: InputSummary;
  /** The message that stands in for the timeline. */
  readonly noticeLines: readonly StyledLine[];
  /** Null until Ink has loaded, which brings another frame. */
  readonly ink: InkDrawer | null;
}

/** What an effect may do. */
export interface EffectHost extends Contents {
  isClosed(): boolean;
  copyToClipboard(text: string): void;
  /** Changes the state as it is by then, and draws it. */
  update(change: (state: ViewerState) => ViewerState): void;
}

export type SessionRequest = 'restart' | 'quit' | 'interrupt' | 'suspend';

export type Effect =
  | { readonly kind: 'say'; readonly text: string }
  /** The viewer does not leave before it has finished. */
  | { readonly kind: 'do'; readonly task: (host: EffectHost) => void | Promise<void> }
  /** `service` is the one that is selected, if any. */
  | { readonly kind: SessionRequest; readonly service?: string | null };

export interface Outcome {
  readonly state: ViewerState;
  readonly effect?: Effect;
}

export type Action<Given extends unknown[] = []> = (
  state: ViewerState,
  screen: Screen,
  ...given: Given
) => ViewerState | Outcome;

export interface KeyCommand {
  readonly run: Action;
  /** With a title, Ctrl-P offers it. */
  readonly title?: string;
}

/** A row of the help screen. */
export interface KeyRow {
  readonly section: string;
  /** As the help screen and the manual spell the keys. */
  readonly label: string;
  readonly help: string;
  /** The panels in which the keys work: their names, or `not-typing`, or `anywhere`. A name wins over those two. */
  readonly within: readonly string[];
  readonly keys: Readonly<Record<string, KeyCommand>>;
}

export type Move = 'up' | 'down' | 'page-up' | 'page-down' | 'first' | 'last' | 'left' | 'right';
export type Typed = Extract<TerminalEvent, { kind: 'key' | 'paste' }>;
export type Hint = readonly [key: string, action: string];

/**
 * `side`, `main`, `strip` and `status` are always there. The others show while their panel is open: `panes` instead of
 * the tree and the log, `prompt` instead of the strip, `dialog` over them all.
 */
export type PanelPlace = 'side' | 'main' | 'strip' | 'status' | 'panes' | 'prompt' | 'dialog';

/** Rows ready for the terminal, at the corner of the panel's place unless they say where. */
export interface Drawing {
  readonly rows: readonly string[];
  readonly column?: number;
  readonly row?: number;
}

export interface Panel {
  readonly name: string;
  /** A panel without one only adds keys. */
  readonly place?: PanelPlace;
  /** Those that open it as well as those inside it. */
  readonly keys?: readonly KeyRow[];
  /** What it adds to the palette, beside the commands of its keys. */
  choices?(contents: Contents): readonly KeyCommand[];
  draw?(state: ViewerState, screen: Screen): Drawing | Drawing[];
  /** For a `prompt`: how many rows it takes from the panes, above its own. */
  rowsAbove?(state: ViewerState, contents: Contents, size: Size): number;

  /** The arrows, the page keys, `g` and `G`, while it has the keys. */
  readonly move?: Action<[move: Move]>;
  /** Makes it a place for typing: it gets pastes, and every key that has no row for it. */
  readonly type?: Action<[typed: Typed]>;
  readonly click?: Action<[column: number, row: number]>;
  readonly wheel?: Action<[direction: 1 | -1]>;
  /** The record that `y` and `x` act on while it has the keys, if not that of the log pane. */
  selectedRecord?(state: ViewerState): number;

  /** For the status line: the keys that matter while it has the keys. */
  hints?(state: ViewerState, screen: Screen): readonly Hint[];
  /** Keys to offer before those, while nothing is open. */
  offers?(state: ViewerState, screen: Screen): readonly Hint[];
  /** What it has to say in the status line, open or not. */
  status?(state: ViewerState, screen: Screen): readonly StyledLine[];

  /** Its state when the viewer opens. */
  start?(state: ViewerState, contents: Contents): ViewerState;
  /** Before every key and frame: brings its state into line with the records and the screen as they are now. */
  settle?(state: ViewerState, screen: Screen): ViewerState;
  /** Before every frame, and between keys until it answers true: works for about this long on something slow. */
  work?(state: ViewerState, contents: Contents, milliseconds: number): boolean;
}

export function say(state: ViewerState, text: string): Outcome {
  return { state, effect: { kind: 'say', text } };
}

export function perform(state: ViewerState, task: (host: EffectHost) => void | Promise<void>): Outcome {
  return { state, effect: { kind: 'do', task } };
}

/** The panel that has the keys. */
export function focusedPanel({ overlay, focus }: ViewerState, { panels }: Pick<Contents, 'panels'>): Panel {
  return panels.find(({ name }) => name === (overlay ?? focus))!;
}
