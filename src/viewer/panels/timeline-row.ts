import { divideShown, type Stretch } from '../../analyse/timeline.ts';
import type { Micros } from '../../record/log-record.ts';
import { formatTime } from '../../render/clock.ts';
import { type Span, type StyledLine, span, toAnsi } from '../../render/spans.ts';
import { rememberLast } from '../remember-last.ts';
import type { ViewerState } from '../state.ts';
import type { Styles } from '../text/styles.ts';
import { jumpTo } from './log/log-moves.ts';
import { MARK_SIGN } from './log/log-rows.ts';
import { placementOf } from './log/pane-records.ts';
import { marksOf } from './marks.ts';
import type { Contents, Drawing, Panel, Screen } from './panel.ts';
import { timedNear } from './time-prompt.ts';

/** The shown records from the oldest to the newest, an equal share of them in each cell. */
interface Timeline {
  readonly labels: readonly [first: string, last: string];
  readonly cells: readonly Stretch[];
}

const BARS = '▂▃▄▅▆▇';
const DATES_FROM_COLUMNS = 80;

/** The times at the two ends, with their dates when those differ. */
function timeLabels(first: Micros | null, last: Micros | null, columns: number, utc: boolean): Timeline['labels'] {
  if (first === null && last === null) return ['', ''];
  const [from, to] = [first, last].map((time) => (time === null ? '' : formatTime(time, 'full', utc)));
  const showsDates = from && to && from.slice(0, 10) !== to.slice(0, 10) && columns >= DATES_FROM_COLUMNS;
  const label = (full = ''): string => `${(showsDates ? full.slice(0, 16) : full.slice(11, 19)).padEnd(8)} `;
  return [label(from), ` ${label(to).trimEnd().padEnd(8)}`];
}

function cellCount(labels: Timeline['labels'], columns: number): number {
  return Math.max(0, columns - 2 - labels[0].length - labels[1].length);
}

/** With fewer records than cells, each record takes several. */
function spread(stretches: readonly Stretch[], cells: number): Stretch[] {
  if (stretches.length === 0) return [];
  return Array.from({ length: cells }, (_, cell) => stretches[Math.floor((cell * stretches.length) / cells)]!);
}

/** A bar is as tall as the share of warnings and errors, and has the colour of the worst. */
function barOf({ records, warnings, errors }: Stretch, styles: Styles): Span {
  if (warnings + errors === 0) return span('▁', styles.border);
  // Counting two quiet records more keeps a cell of one record from shouting.
  const bar = BARS[Math.floor(((warnings + errors) / (records + 2)) * BARS.length)]!;
  return span(bar, errors > 0 ? styles.failure : styles.warning);
}

/** The cell of a record, or the middle one of several that it has. */
function cellAt(cells: readonly Stretch[], position: number): number {
  const last = Math.max(
    0,
    cells.findLastIndex(({ first }) => first <= position),
  );
  return Math.round((cells.indexOf(cells[last]!) + last) / 2);
}

function barsOf(
  { labels, cells }: Timeline,
  position: number | null,
  marks: readonly number[],
  columns: number,
  styles: Styles,
): StyledLine {
  if (cells.length === 0) return [span('▁'.repeat(columns), styles.border)];
  const here = position === null ? cells.length - 1 : cellAt(cells, position);
  const signs = new Map(marks.map((mark) => [cellAt(cells, mark), span(MARK_SIGN, styles.warning)]));
  signs.set(here, span('◆', signs.has(here) ? styles.warning : styles.accent));
  const bars: Span[] = [];
  for (const [index, cell] of cells.entries()) {
    const bar = signs.get(index) ?? barOf(cell, styles);
    const previous = bars.at(-1);
    if (previous?.style === bar.style) bars[bars.length - 1] = span(previous.text + bar.text, bar.style);
    else bars.push(bar);
  }
  return [span(` ${labels[0]}`, styles.faint), ...bars, span(labels[1], styles.faint)];
}

function createTimeline(contents: Contents): (columns: number, version: number) => Timeline {
  return rememberLast((columns: number, _version: number) => {
    const { selection, store, options } = contents;
    const [first, last] = [timedNear(selection, contents, 0, 1), timedNear(selection, contents, store.end, -1)];
    const labels = timeLabels(first?.time ?? null, last?.time ?? null, columns, options.utc);
    const cells = cellCount(labels, columns);
    return { labels, cells: spread(divideShown(selection.judged(), selection.totals().shown, cells), cells) };
  });
}

function timelineOf(screen: Screen): Timeline {
  return screen.keep(createTimeline)(screen.layout.columns, screen.selection.version);
}

function draw(state: ViewerState, screen: Screen): Drawing {
  const { noticeLines, styles, layout } = screen;
  if (noticeLines.length > 0) {
    return { rows: noticeLines.map((line, index) => toAnsi([span(index ? '   ' : ' › ', styles.accent), ...line])) };
  }
  const position = (state.log.anchor && placementOf(state, screen)?.selected.position) ?? null;
  return { rows: [toAnsi(barsOf(timelineOf(screen), position, marksOf(state, screen), layout.columns, styles))] };
}

/** The row under the panes. A message borrows it. */
export const timelineRow: Panel = {
  name: 'timeline',
  place: 'strip',
  draw,
  click(state, screen, column) {
    const { labels, cells } = timelineOf(screen);
    const cell = cells[column - 1 - labels[0].length];
    return cell ? jumpTo({ ...state, focus: 'log' }, screen, cell.first) : state;
  },
};
