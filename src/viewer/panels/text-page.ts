import { harmlessLine } from '../../render/harmless.ts';
import { type StyledLine, span, wrap } from '../../render/spans.ts';
import type { Style } from '../../render/theme.ts';
import { rowsFor, WHEEL_LINES } from '../keys.ts';
import { clamp, closed, opened, Slice, type ViewerState } from '../state.ts';
import { DIALOG_MARGINS } from '../text/styles.ts';
import type { Drawing, Hint, KeyRow, Move, Panel, Screen } from './panel.ts';

export interface TextPageSpec {
  readonly name: string;
  readonly keys?: readonly KeyRow[];
  /** The most columns that its text needs. */
  widest?(screen: Screen): number;
  /** The lines must fit into `width`. */
  content(
    state: ViewerState,
    screen: Screen,
    width: number,
    height: number,
  ): { title: string; lines: readonly StyledLine[] };
}

const WIDEST_TEXT = 106;
const LONGEST_SENTENCE = 2000;

export function paragraph(text: string, width: number, margin: string, style?: Style): StyledLine[] {
  const shown = margin + harmlessLine(text.slice(0, LONGEST_SENTENCE));
  return wrap([span(shown, style)], width, shown.length - shown.trimStart().length);
}

function heightOn({ layout }: Screen): number {
  return Math.max(1, layout.rows - 3);
}

/** A dialog with text to read and scroll. */
export class TextPage implements Panel {
  readonly place = 'dialog';
  readonly name: string;
  readonly keys: readonly KeyRow[];
  private readonly scrolled = new Slice({ top: 0 });

  constructor(private readonly spec: TextPageSpec) {
    this.name = spec.name;
    this.keys = spec.keys ?? [];
  }

  toggle(state: ViewerState): ViewerState {
    return state.overlay === this.name ? closed(state) : opened(this.scrolled.with(state, { top: 0 }), this.name);
  }

  contentOf(state: ViewerState, screen: Screen): { title: string; lines: readonly StyledLine[]; width: number } {
    const width = Math.min(screen.layout.columns, (this.spec.widest?.(screen) ?? WIDEST_TEXT) + DIALOG_MARGINS);
    return { ...this.spec.content(state, screen, width - DIALOG_MARGINS, heightOn(screen)), width };
  }

  move(state: ViewerState, screen: Screen, move: Move): ViewerState {
    return move === 'left' || move === 'right' ? state : this.scroll(state, screen, rowsFor(move, heightOn(screen)));
  }

  wheel(state: ViewerState, screen: Screen, direction: 1 | -1): ViewerState {
    return this.scroll(state, screen, direction * WHEEL_LINES);
  }

  hints(): readonly Hint[] {
    return [
      ['Esc', 'close'],
      ['↑↓', 'scroll'],
    ];
  }

  draw(state: ViewerState, screen: Screen): Drawing {
    const { title, lines, width } = this.contentOf(state, screen);
    const height = heightOn(screen);
    const top = clamp(this.scrolled.of(state).top, 0, lines.length - height);
    const rows = screen.ink?.page({ title, lines, top, rows: height }, width) ?? [];
    const column = Math.floor((screen.layout.columns - width) / 2);
    return { rows, column, row: Math.max(0, Math.floor((screen.layout.rows - 1 - rows.length) / 2)) };
  }

  private scroll(state: ViewerState, screen: Screen, lines: number): ViewerState {
    const last = this.contentOf(state, screen).lines.length - heightOn(screen);
    return this.scrolled.with(state, { top: clamp(this.scrolled.of(state).top + lines, 0, last) });
  }
}
