import type { Filters } from '../../../filter/filters.ts';
import type { Micros } from '../../../record/log-record.ts';
import { type StyledLine, span } from '../../../render/spans.ts';
import type { RecordSequence } from '../../../store/record-store.ts';
import { rememberLast } from '../../remember-last.ts';
import type { Contents } from '../panel.ts';

export const GAP_COLUMNS = 10;

const SECOND = 1e6;
/** A long gap is at least a second, and this many times the usual one. */
const LONG = 10;
const SAMPLED_PLACES = 8;
const SAMPLED_IN_A_ROW = 8;
const MOST_UNTIMED = 20;

/** At most seven characters: `340ms`, `12.5s`, `4m05s`, `3h20m`, `2d03h`. */
function gapText(gap: Micros): string {
  if (gap < SECOND) return `${gap > 0 && gap < 1000 ? gap / 1000 : Math.floor(gap / 1000)}ms`;
  if (gap < 60 * SECOND) return `${(Math.floor(gap / 1e5) / 10).toFixed(1)}s`;
  const seconds = Math.floor(gap / SECOND);
  const two = (size: number, unit: string, smaller: number, smallerUnit: string): string =>
    `${Math.floor(seconds / size)}${unit}${String(Math.floor((seconds % size) / smaller)).padStart(2, '0')}${smallerUnit}`;
  if (seconds < 3600) return two(60, 'm', 1, 's');
  if (seconds < 86_400) return two(3600, 'h', 60, 'm');
  return seconds < 1000 * 86_400 ? two(86_400, 'd', 3600, 'h') : `${Math.floor(seconds / 31_557_600)}y`;
}

function gapBefore(records: RecordSequence, { reader }: Contents, position: number): Micros | null {
  const time = reader.entryAt(position)?.record.time ?? null;
  let before = time === null ? null : records.seek(position - 1, -1);
  for (let tried = 0; before !== null && tried < MOST_UNTIMED; tried++, before = records.seek(before - 1, -1)) {
    const earlier = reader.entryAt(before)?.record.time ?? null;
    if (earlier !== null) return time! - earlier;
  }
  return null;
}

/** The median of gaps from all over the shown records. It is taken again when their number has doubled. */
const createUsualGap = (contents: Contents): ((filters: Filters, magnitude: number) => Micros) =>
  rememberLast((_filters: Filters, _magnitude: number) => {
    const { selection, store } = contents;
    const gaps = new Map<number, Micros | null>();
    for (let place = 0; place < SAMPLED_PLACES; place++) {
      let position = selection.seek(Math.floor((store.end * place) / SAMPLED_PLACES), 1);
      for (let taken = 0; position !== null && taken < SAMPLED_IN_A_ROW; taken++) {
        gaps.set(position, gapBefore(selection, contents, position));
        position = selection.seek(position + 1, 1);
      }
    }
    const sorted = [...gaps.values()].filter((gap) => gap !== null).sort((left, right) => left - right);
    return sorted[(sorted.length - 1) >> 1] ?? 0;
  });

/** The column that `d` shows: the time since the record before, of those in the pane. */
export function gapCell(records: RecordSequence, contents: Contents, filters: Filters, position: number): StyledLine {
  const { styles, selection } = contents;
  const gap = gapBefore(records, contents, position);
  if (gap === null) return [span(' '.repeat(GAP_COLUMNS))];
  const usual = contents.keep(createUsualGap)(filters, Math.floor(Math.log2(selection.totals().shown)));
  const isLong = gap >= Math.max(SECOND, LONG * usual);
  const text = `${isLong ? '!' : ''}${gap < 0 ? '-' : '+'}${gapText(Math.abs(gap))} `;
  return [span(text.padStart(GAP_COLUMNS), isLong ? styles.warning : styles.faint)];
}
