import type { Context } from '../filter/filters.ts';
import type { Block } from './block.ts';
import type { Judge } from './judge.ts';
import type { RecordSequence, RecordStore } from './record-store.ts';
import type { Selection } from './selection.ts';

/** The records that pass the filters, and those around them from a position on. */
export function withContext(selection: Selection, { before, after }: Context, from: number): RecordSequence {
  if (before + after === 0) return selection;
  return {
    seek(position, direction) {
      const here = selection.store.seek(direction > 0 ? Math.max(position, from) : position, direction);
      if (here === null || here < from) return null;
      const [ahead, behind] = direction > 0 ? [before, after] : [after, before];
      const next = selection.seek(here, direction);
      if (next !== null && Math.abs(next - here) <= ahead) return here;
      const passed = selection.seek(here, direction > 0 ? -1 : 1);
      if (passed !== null && Math.abs(passed - here) <= behind) return here;
      return next === null ? null : selection.store.seek(next - direction * ahead, direction);
    },
  };
}

/** The same for one block, by a judge that need not be the viewer's: 1 for each such record. */
export function shownWithContext(store: RecordStore, judge: Judge, block: Block): Uint8Array {
  const { filters, from } = judge.criteria;
  const { before, after } = filters.context;
  if (before + after === 0) return judge.verdictOn(block).shown;
  const shown = new Uint8Array(block.columns.count);
  let filledTo = Math.max(from - block.first, 0);
  for (const near of store.blocks.slice(store.blockIndexAt(block.first - after))) {
    if (near.first - before >= block.end) break;
    for (const [index, isMatch] of judge.verdictOn(near).shown.entries()) {
      const place = near.first + index - block.first;
      if (!isMatch || place + after < filledTo) continue;
      shown.fill(1, Math.max(place - before, filledTo), place + after + 1);
      filledTo = place + after + 1;
    }
  }
  return shown;
}
