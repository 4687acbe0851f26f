import type { RecordSequence } from '../../../store/record-store.ts';
import type { Anchor } from '../../state.ts';

/** The records of the log pane. */
export interface PaneRecords extends RecordSequence {
  /** The position of the next record to arrive. */
  readonly end: number;
  heightOf(position: number): number;
}

export interface PlacedRecord extends Anchor {
  readonly height: number;
}

export interface Placement {
  /** The selected record, which scrolling may have left outside the pane. */
  readonly selected: PlacedRecord;
  /** The records with at least one line in the pane, from the top. */
  readonly visible: readonly PlacedRecord[];
}

/**
 * Lays records out around the anchor, or up from the newest when there is none. A hidden anchor gives its place to its
 * nearest shown neighbour. Rows stay empty only when all records fit, and then at the bottom.
 */
export function placeRecords(records: PaneRecords, anchor: Anchor | null, rows: number): Placement | null {
  const wanted = anchor?.position ?? records.end;
  const position = records.seek(wanted, -1) ?? records.seek(wanted, 1);
  if (position === null) return null;
  const height = records.heightOf(position);
  const selected = { position, height, row: anchor?.row ?? rows - height };
  const placed: PlacedRecord[] = [selected];
  const emptyBelow = extendDown(placed, records, rows);
  const emptyAbove = extendUp(placed, records, -emptyBelow);
  const shift = emptyBelow - emptyAbove;
  if (shift < 0) extendDown(placed, records, rows - shift);
  const shifted = (record: PlacedRecord): PlacedRecord => ({ ...record, row: record.row + shift });
  return {
    selected: shifted(selected),
    visible: placed.map(shifted).filter((record) => record.row < rows && record.row + record.height > 0),
  };
}

/** Adds records until one reaches `bottom`, and returns the rows that none could fill. */
function extendDown(placed: PlacedRecord[], records: PaneRecords, bottom: number): number {
  for (;;) {
    const last = placed.at(-1)!;
    const row = last.row + last.height;
    const position = row < bottom ? records.seek(last.position + 1, 1) : null;
    if (position === null) return Math.max(0, bottom - row);
    placed.push({ position, row, height: records.heightOf(position) });
  }
}

function extendUp(placed: PlacedRecord[], records: PaneRecords, top: number): number {
  for (;;) {
    const first = placed[0]!;
    const position = first.row > top ? records.seek(first.position - 1, -1) : null;
    if (position === null) return Math.max(0, first.row - top);
    const height = records.heightOf(position);
    placed.unshift({ position, row: first.row - height, height });
  }
}
