import { type Batch, MID_LINE, OVERFLOW, rawBytesOf, sourceOf } from '../record/batch.ts';
import { joinSlices } from '../record/join-slices.ts';
import type { Block } from './block.ts';

// Each amendment copies a block, so a record that never stops growing goes on in entries of its own.
const MAX_AMENDED_BYTES = 1024 * 1024;
const BLOCKS_SEARCHED = 64;
const TRACE_START = /^(?:[ \t]|Traceback )/;

export interface LateHead {
  readonly blockIndex: number;
  readonly index: number;
}

/**
 * The record that a late entry should become part of, if any. Behind another source's records that takes a plain sign,
 * or a `print()` would vanish into something far up the screen.
 */
export function findHead(blocks: readonly Block[], late: Batch, lateIndex: number): LateHead | null {
  const lateFlags = late.flags[lateIndex]!;
  if (lateFlags & OVERFLOW) return null;
  const source = sourceOf(late, lateIndex);
  const plainlyContinues =
    lateFlags & MID_LINE || TRACE_START.test(rawBytesOf(late, lateIndex).toString('latin1', 0, 20));
  for (let blockIndex = blocks.length - 1; blockIndex >= Math.max(0, blocks.length - BLOCKS_SEARCHED); blockIndex--) {
    const { sources, sourceIndexes, starts, flags, count } = blocks[blockIndex]!.columns;
    const sourceIndex = sources.indexOf(source);
    const index = sourceIndex < 0 ? -1 : sourceIndexes.lastIndexOf(sourceIndex);
    if (index < 0) continue;
    const hasRoom = starts[index + 1]! - starts[index]! < MAX_AMENDED_BYTES && !(flags[index]! & OVERFLOW);
    const isNewest = blockIndex === blocks.length - 1 && index === count - 1;
    return hasRoom && (isNewest || plainlyContinues) ? { blockIndex, index } : null;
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
