import { type Batch, sourceOf } from './batch.ts';
import type { Source } from './source.ts';

/** A run of records in a batch, `to` excluded. */
export interface BatchSlice {
  readonly batch: Batch;
  readonly from: number;
  readonly to: number;
}

export function wholeOf(batch: Batch): BatchSlice {
  return { batch, from: 0, to: batch.count };
}

/** Copies runs of records into one new batch. It keeps an `offset` when they are one unbroken piece of a source. */
export function joinSlices(slices: readonly BatchSlice[]): Batch {
  let count = 0;
  let byteLength = 0;
  for (const { batch, from, to } of slices) {
    count += to - from;
    byteLength += batch.starts[to]! - batch.starts[from]!;
  }
  const sourceIndexes = new Map<Source, number>();
  const joined = {
    bytes: Buffer.allocUnsafeSlow(byteLength),
    count,
    starts: new Uint32Array(count + 1),
    levels: new Uint16Array(count),
    loggers: new Uint32Array(count),
    shapes: new Uint16Array(count),
    flags: new Uint8Array(count),
    lines: new Float64Array(count),
    sourceIndexes: new Uint16Array(count),
  };
  let next = 0;
  let position = 0;
  let [source, sourceIndex]: [Source | undefined, number] = [undefined, 0];
  for (const { batch, from, to } of slices) {
    const shift = position - batch.starts[from]!;
    position += batch.bytes.copy(joined.bytes, position, batch.starts[from], batch.starts[to]);
    for (let index = from; index < to; index++, next++) {
      if (sourceOf(batch, index) !== source) {
        source = sourceOf(batch, index);
        sourceIndex = sourceIndexes.get(source) ?? sourceIndexes.size;
        sourceIndexes.set(source, sourceIndex);
      }
      joined.starts[next] = batch.starts[index]! + shift;
      joined.levels[next] = batch.levels[index]!;
      joined.loggers[next] = batch.loggers[index]!;
      joined.shapes[next] = batch.shapes[index]!;
      joined.flags[next] = batch.flags[index]!;
      joined.lines[next] = batch.lines[index]!;
      joined.sourceIndexes[next] = sourceIndex;
    }
  }
  joined.starts[count] = byteLength;
  const offset = sourceIndexes.size === 1 ? unbrokenOffset(slices) : null;
  return { ...joined, sources: [...sourceIndexes.keys()], offset };
}

function unbrokenOffset(slices: readonly BatchSlice[]): number | null {
  let first: number | null = null;
  let expected: number | null = null;
  for (const { batch, from, to } of slices) {
    if (batch.offset === null) return null;
    const start = batch.offset + batch.starts[from]!;
    if (expected !== null && start !== expected) return null;
    first ??= start;
    expected = batch.offset + batch.starts[to]!;
  }
  return first;
}
