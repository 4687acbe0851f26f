import type { Editor } from '../text/line-editor.ts';
import type { Line } from '../text/spans.ts';
import type { Look } from '../text/styles.ts';

export interface TreeLevel {
  /** As `--level` spells it, or `all`, or `disabled`. */
  readonly name: string;
  readonly levelno: number;
  /** Who set it. The program's own levels hide nothing; they decide what it produces. */
  readonly setBy: 'logview' | 'program' | 'nobody';
  readonly isInherited: boolean;
}

/** One logger. Every text is harmless, and there are only so many different ones: Ink remembers each for ever. */
export interface TreeRowProps {
  readonly name: string;
  /** Its full name, or the end of it, which gives the name its colour. */
  readonly colorKey: string;
  readonly depth: number;
  readonly branch: 'open' | 'closed' | 'leaf';
  /** Short, as in `1.2k`; empty for a silent logger. */
  readonly count: string;
  readonly trouble: 'errors' | 'warnings' | null;
  readonly level: TreeLevel;
  readonly hasHandlers: boolean;
  readonly propagates: boolean;
  /** Turned off, or outside the subtree that alone is shown. */
  readonly isMuted: boolean;
  readonly selection: 'focused' | 'unfocused' | null;
}

export interface PromptProps {
  readonly label: string;
  /** Null for a question that one key answers. */
  readonly editor: Editor | null;
  /** To the right, when there is room: how the text is understood, or what to type. */
  readonly remark: string;
}

export interface PaletteProps {
  readonly editor: Editor;
  readonly choices: ReadonlyArray<{ readonly title: string; readonly remark: string }>;
  readonly selected: number;
  /** How many choices have room. */
  readonly rows: number;
}

export interface PageProps {
  readonly title: string;
  /** Already wrapped to the dialog's width. */
  readonly lines: readonly Line[];
  readonly top: number;
  readonly rows: number;
}

/** What every component is given. */
export interface Setting {
  readonly look: Look;
  readonly width: number;
}

/** The parts of the screen that Ink draws, as rows ready for the terminal. */
export interface Chrome {
  /** Undefined for the rows that it has had no time for yet. */
  treeRows(rows: readonly TreeRowProps[], width: number): ReadonlyArray<string | undefined>;
  prompt(props: PromptProps, width: number): readonly string[];
  palette(props: PaletteProps, width: number): readonly string[];
  page(props: PageProps, width: number): readonly string[];
}

/** A dialog's border and padding. */
export const DIALOG_MARGINS = 4;
