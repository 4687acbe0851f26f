import { paddingFor, widthOf } from './text-width.ts';
import { PLAIN, type Style, styled } from './theme.ts';

/** One long cell does not push every row aside. */
const MAX_COLUMN_WIDTH = 60;

export interface TableCell {
  /** Harmless, and of one line. */
  readonly text: string;
  readonly style?: Style;
}

export interface TableColumn<Row> {
  readonly title: string;
  readonly isNumber?: boolean;
  cell(row: Row): TableCell;
}

/** Aligned lines under a line of titles. A column with nothing in it is left out. */
export function tableLines<Row>(
  columns: readonly TableColumn<Row>[],
  rows: readonly Row[],
  titleStyle: Style,
): string[] {
  const filled = columns
    .map(({ title, isNumber, cell }) => ({ isNumber, cells: [{ text: title, style: titleStyle }, ...rows.map(cell)] }))
    .filter(({ cells }) => cells.some(({ text }, row) => row > 0 && text !== ''));
  const widths = filled.map(({ cells }) => cells.reduce((widest, { text }) => Math.max(widest, widthOf(text)), 0));
  return Array.from({ length: rows.length === 0 ? 0 : rows.length + 1 }, (_, row) =>
    filled
      .map(({ isNumber, cells }, column) => {
        const { text, style = PLAIN } = cells[row]!;
        const padding = paddingFor(text, Math.min(widths[column]!, MAX_COLUMN_WIDTH));
        return isNumber ? padding + styled(text, style) : styled(text, style) + padding;
      })
      .join('  ')
      .trimEnd(),
  );
}
