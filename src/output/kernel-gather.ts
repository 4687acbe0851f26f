import type { Kernel } from '../kernel/kernel.ts';
import * as MAP from '../kernel/memory-map.ts';
import type { Batch } from '../record/batch.ts';

/** Records from `least` up to, but without, `above`. */
export interface LevelRange {
  readonly least: number;
  readonly above: number;
}

/** The shown records in a range of levels as one piece, good until the kernel's next call. Null if it cannot join them. */
export function gather(
  kernel: Kernel,
  batch: Batch,
  shown: Uint8Array | null,
  { least, above }: LevelRange,
): Buffer | null {
  const { bytes, count, starts, levels } = batch;
  const { memory } = kernel;
  if (count > MAP.MOST_RECORDS_A_CALL || starts[count]! - starts[0]! > MAP.INPUT_BYTES) return null;
  const base = kernel.load(bytes, starts[0]!, starts[count]!);
  new Uint32Array(memory.buffer, MAP.STARTS).set(starts.subarray(0, count + 1));
  new Uint16Array(memory.buffer, MAP.LEVELS).set(levels.subarray(0, count));
  if (shown) memory.set(shown.subarray(0, count), MAP.FLAGS);
  else memory.fill(1, MAP.FLAGS, MAP.FLAGS + count);
  const end = kernel.calls.gatherRecords(base, count, least, above - least);
  if (end === 0) return null;
  kernel.counts.gathered += count;
  return memory.subarray(MAP.OUTPUT, end);
}
