import { type Batch, CONTINUES } from '../record/batch.ts';

/** A batch without its bytes: what stays in memory for every record. */
export type BlockColumns = Omit<Batch, 'bytes'>;

/** A run of the store's records. A position is a record's place among all that ever arrived, and never changes. */
export class Block {
  readonly columns: BlockColumns;
  readonly byteLength: number;
  /** Whether its records came from streams, and so count against `--keep`. */
  readonly streamed: boolean;
  /** The entries that are only more lines of an earlier record. */
  readonly lateIndexes: readonly number[];
  /** Null while the bytes are only on disk. */
  bytes: Buffer | null;

  constructor(
    readonly first: number,
    { bytes, ...columns }: Batch,
  ) {
    this.columns = columns;
    this.bytes = bytes;
    this.byteLength = bytes.length;
    this.streamed = isStreamed(columns);
    this.lateIndexes = lateIndexesOf(columns);
  }

  /** The position after its last record. */
  get end(): number {
    return this.first + this.columns.count;
  }
}

export function isStreamed({ sources }: BlockColumns): boolean {
  return sources.some((source) => source.modifiedAt === undefined);
}

export function lateIndexesOf({ flags, count }: BlockColumns): number[] {
  const indexes: number[] = [];
  for (let index = 0; index < count; index++) if (flags[index]! & CONTINUES) indexes.push(index);
  return indexes;
}

/** Some of a batch's records, with columns of their own that have no room to spare. The bytes are shared. */
export function cutBatch(batch: Batch, from: number, to: number): Batch {
  const base = batch.starts[from]!;
  const starts = batch.starts.slice(from, to + 1);
  if (base > 0) for (let index = 0; index < starts.length; index++) starts[index]! -= base;
  return {
    bytes: batch.bytes.subarray(base, batch.starts[to]),
    count: to - from,
    starts,
    levels: batch.levels.slice(from, to),
    loggers: batch.loggers.slice(from, to),
    shapes: batch.shapes.slice(from, to),
    flags: batch.flags.slice(from, to),
    lines: batch.lines.slice(from, to),
    sourceIndexes: batch.sourceIndexes.slice(from, to),
    sources: batch.sources,
    offset: batch.offset === null ? null : batch.offset + base,
  };
}

/** The first index in `[low, high)` at which a test that turns from false to true holds, else `high`. */
export function firstWhere(low: number, high: number, holds: (index: number) => boolean): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
