import { clip, lineWidth, pad, type Span, type StyledLine, skipColumns, span, toAnsi } from '../../../render/spans.ts';
import { onSelection, type Styles } from '../../text/styles.ts';
import type { Placement } from './viewport.ts';

export const MARK_SIGN = '■';

export interface LogRowsView {
  readonly placement: Placement;
  readonly width: number;
  readonly height: number;
  readonly scrolledColumns: number;
  /** While following, or while the tree has the focus, the selected record is only marked in the margin. */
  readonly emphasisesSelection: boolean;
  linesOf(position: number): readonly StyledLine[];
  /** Whether a record is there only as the unfiltered neighbour of another. */
  isFilteredOut(position: number): boolean;
  isMarked(position: number): boolean;
  /** What stands before a record's first line, and does not scroll sideways. */
  gutterOf(position: number): StyledLine;
}

/** A row of a pane: a margin, which marks the selection, and as much of the line as fits. */
export function paneRow(
  line: StyledLine,
  selection: 'none' | 'marked' | 'lit' | 'filled',
  width: number,
  styles: Styles,
  sign?: Span,
): string {
  const fitted = clip(line, width - 1, span('…', styles.faint));
  const margin = selection === 'none' ? span(' ') : span('▌', selection === 'marked' ? styles.border : styles.accent);
  return toAnsi([sign ?? margin, ...(selection === 'filled' ? onSelection(pad(fitted, width - 1), styles) : fitted)]);
}

/** The rows of the log pane, ready for the terminal. */
export function logRows(view: LogRowsView, styles: Styles): string[] {
  const { placement, width, height } = view;
  return placement.visible.flatMap(({ position, row }) => {
    const isFaint = view.isFilteredOut(position);
    const lines = view.linesOf(position).slice(Math.max(0, -row), height - row);
    const gutter = view.gutterOf(position);
    return lines.map((line, index) => {
      const isFirst = index === 0 && row >= 0;
      const shifted = [...(isFirst ? gutter : pad([], lineWidth(gutter))), ...skipColumns(line, view.scrolledColumns)];
      const sign = index === 0 && view.isMarked(position) ? span(MARK_SIGN, styles.warning) : undefined;
      const selection = view.emphasisesSelection ? (index === 0 ? 'filled' : 'lit') : 'marked';
      const spans = isFaint ? shifted.map(({ text }) => span(text, styles.faint)) : shifted;
      return paneRow(spans, position === placement.selected.position ? selection : 'none', width, styles, sign);
    });
  });
}
