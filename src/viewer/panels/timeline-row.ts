import type { Micros } from '../../record/log-record.ts';
import { formatTime } from '../../render/clock.ts';
import type { Stretch } from '../../store/timeline.ts';
import { type Line, type Span, span } from '../text/spans.ts';
import type { Look } from '../text/styles.ts';

/** The shown records from the oldest to the newest, an equal share of them in each cell. */
export interface Timeline {
  readonly labels: readonly [first: string, last: string];
  readonly cells: readonly Stretch[];
}

const BARS = '▂▃▄▅▆▇';
const DATES_FROM_COLUMNS = 80;

/** The times at the two ends, with their dates when those differ. */
export function timeLabels(
  first: Micros | null,
  last: Micros | null,
  columns: number,
  utc: boolean,
): Timeline['labels'] {
  if (first === null && last === null) return ['', ''];
  const [from, to] = [first, last].map((time) => (time === null ? '' : formatTime(time, 'full', utc)));
  const showsDates = from && to && from.slice(0, 10) !== to.slice(0, 10) && columns >= DATES_FROM_COLUMNS;
  const label = (full = ''): string => `${(showsDates ? full.slice(0, 16) : full.slice(11, 19)).padEnd(8)} `;
  return [label(from), ` ${label(to).trimEnd().padEnd(8)}`];
}

export function cellCount(labels: Timeline['labels'], columns: number): number {
  return Math.max(0, columns - 2 - labels[0].length - labels[1].length);
}

/** With fewer records than cells, each record takes several. */
export function spread(stretches: readonly Stretch[], cells: number): Stretch[] {
  if (stretches.length === 0) return [];
  return Array.from({ length: cells }, (_, cell) => stretches[Math.floor((cell * stretches.length) / cells)]!);
}

/** A bar is as tall as the share of warnings and errors, and has the colour of the worst. */
function barOf({ records, warnings, errors }: Stretch, look: Look): Span {
  if (warnings + errors === 0) return span('▁', look.border);
  // Counting two quiet records more keeps a cell of one record from shouting.
  const bar = BARS[Math.floor(((warnings + errors) / (records + 2)) * BARS.length)]!;
  return span(bar, errors > 0 ? look.failure : look.warning);
}

export function timelineRow({ labels, cells }: Timeline, position: number | null, columns: number, look: Look): Line {
  if (cells.length === 0) return [span('▁'.repeat(columns), look.border)];
  const last =
    position === null
      ? cells.length - 1
      : Math.max(
          0,
          cells.findLastIndex(({ first }) => first <= position),
        );
  const marked = position === null ? last : Math.round((cells.indexOf(cells[last]!) + last) / 2);
  const bars: Span[] = [];
  for (const [index, cell] of cells.entries()) {
    const bar = index === marked ? span('◆', look.accent) : barOf(cell, look);
    const previous = bars.at(-1);
    if (previous?.style === bar.style) bars[bars.length - 1] = span(previous.text + bar.text, bar.style);
    else bars.push(bar);
  }
  return [span(` ${labels[0]}`, look.faint), ...bars, span(labels[1], look.faint)];
}
