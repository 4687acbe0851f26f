import { type Batch, OVERFLOW } from '../record/batch.ts';
import { joinSlices } from '../record/join-slices.ts';
import type { Source } from '../record/source.ts';
import type { Block } from './block.ts';

// Each amendment copies a block, so a record that never stops growing goes on in entries of its own.
const MAX_AMENDED_BYTES = 1024 * 1024;
const BLOCKS_SEARCHED = 48;

export interface Head {
  readonly blockIndex: number;
  readonly index: number;
}

/** The last record of a source, when it is recent and small enough to take more lines. */
export function findHead(blocks: readonly Block[], source: Source): Head | null {
  for (let blockIndex = blocks.length - 1; blockIndex >= Math.max(0, blocks.length - BLOCKS_SEARCHED); blockIndex--) {
    const { sources, sourceIndexes, starts, flags } = blocks[blockIndex]!.columns;
    const sourceIndex = sources.indexOf(source);
    const index = sourceIndex < 0 ? -1 : sourceIndexes.lastIndexOf(sourceIndex);
    if (index < 0) continue;
    const hasRoom = starts[index + 1]! - starts[index]! < MAX_AMENDED_BYTES && !(flags[index]! & OVERFLOW);
    return hasRoom ? { blockIndex, index } : null;
  }
  return null;
}

/** A copy of `batch` in which record `head` also has the bytes of entry `lateIndex` of `late`. */
export function amend(batch: Batch, head: number, late: Batch, lateIndex: number): Batch {
  const slices = [
    { batch, from: 0, to: head + 1 },
    { batch: late, from: lateIndex, to: lateIndex + 1 },
    { batch, from: head + 1, to: batch.count },
  ];
  const { bytes, starts, offset } = joinSlices(slices.filter(({ from, to }) => to > from));
  return { ...batch, bytes, offset, starts: starts.copyWithin(head + 1, head + 2).subarray(0, batch.count + 1) };
}
