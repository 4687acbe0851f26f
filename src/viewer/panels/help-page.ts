import { clip, pad, type StyledLine, span } from '../../render/spans.ts';
import { keySections } from '../keys.ts';
import type { ViewerState } from '../state.ts';
import type { Styles } from '../text/styles.ts';
import { DIALOG_MARGINS } from '../text/styles.ts';
import type { Panel } from './panel.ts';
import { TextPage } from './text-page.ts';

const LABEL_WIDTH = 10;
const COLUMN_WIDTH = 38;
export const HELP_WIDTH = 2 * COLUMN_WIDTH;

const QUERY_EXAMPLES: ReadonlyArray<readonly [string, string]> = [
  ['timeout "timed out"', 'text anywhere; a capital makes case matter'],
  ['/re?try \\d+/', 'a regular expression'],
  ['-health', 'not; "or" and parentheses group'],
  ['level>=warn logger:db', 'level; subtree'],
  ['status=500 ms>250', 'fields, also with != < and ~ (contains)'],
];
const TREE_MARKS: ReadonlyArray<readonly [string, string]> = [
  ['▲ ●', 'has warnings, has errors'],
  ['=DEBUG debug', 'a level set in logview, an inherited one'],
  ['DEBUG', "the attached program's own level"],
  ['→ ⊘', 'has handlers, propagate: false'],
  ['+7', 'silent loggers left out: the right arrow lists them'],
];

function section(
  title: string,
  rows: ReadonlyArray<readonly [string, string]>,
  labelWidth: number,
  styles: Styles,
): StyledLine[] {
  const lines = rows.map(([label, help]) => [...pad([span(label, styles.accent)], labelWidth), span(help)]);
  return [[span(title, styles.strong)], ...lines];
}

/** Fills one column after another. A section stays whole, and has a blank line above it if all then still fit. */
function intoColumns(sections: readonly StyledLine[][], count: number, height: number): StyledLine[][] {
  const fill = (tallest: number, gap: StyledLine[]): StyledLine[][] => {
    const columns: StyledLine[][] = [];
    for (const lines of sections) {
      const last = columns.at(-1);
      if (last && last.length + gap.length + lines.length <= tallest) last.push(...gap, ...lines);
      else columns.push([...lines]);
    }
    return columns;
  };
  for (const gap of [[[]], []]) {
    for (let tallest = 1; tallest <= height; tallest++) {
      const columns = fill(tallest, gap);
      if (columns.length <= count) return columns;
    }
  }
  return fill(height, []);
}

/** The keys, in as many columns as there is room for, then the filter language and the marks of the tree. */
export function helpLines(panels: readonly Panel[], width: number, height: number, styles: Styles): StyledLine[] {
  const sections = keySections(panels).map(([title, rows]) =>
    section(
      title,
      rows.map(({ label, help }) => [label, help]),
      LABEL_WIDTH,
      styles,
    ),
  );
  const count = Math.max(1, Math.floor(width / COLUMN_WIDTH));
  const columns = intoColumns(sections, count, height);
  const lines: StyledLine[] = [];
  while (columns.length > 0) {
    const band = columns.splice(0, count);
    for (let row = 0; band.some((column) => row < column.length); row++) {
      lines.push(band.flatMap((column) => pad(column[row] ?? [], COLUMN_WIDTH)));
    }
    lines.push([]);
  }
  lines.push(...section('After /', QUERY_EXAMPLES, 23, styles), [], ...section('In the tree', TREE_MARKS, 23, styles));
  return lines.map((line) => clip(line, width));
}

/** `?`: every panel's keys. */
export const helpPage = new TextPage({
  name: 'help',
  widest: ({ layout }) => (layout.columns >= 3 * COLUMN_WIDTH + DIALOG_MARGINS ? 3 * COLUMN_WIDTH : HELP_WIDTH),
  content: (_state, { panels, styles }, width, height) => ({
    title: 'Keys',
    lines: helpLines(panels, width, height, styles),
  }),
});

export function toggleHelp(state: ViewerState): ViewerState {
  return helpPage.toggle(state);
}
