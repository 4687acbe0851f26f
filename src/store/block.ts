import type { Batch } from '../record/batch.ts';
import type { Tally } from '../record/logger-tree.ts';
import { type BlockColumns, isStreamed, lateIndexesOf, packColumns } from './columns.ts';

/** What a set of filters makes of a block. The tally is of the shown records. */
export interface BlockVerdict extends Tally {
  readonly shown: Uint8Array;
  /** Whether any record passed every filter but the text, the time range and the mutes. */
  readonly reachedSearch: boolean;
  /** Whoever gave it. */
  readonly judge: object;
}

/** A run of the store's records. A position is a record's place among all that ever arrived, and never changes. */
export class Block {
  /** The position after its last record. */
  readonly end: number;
  readonly columns: BlockColumns;
  readonly byteLength: number;
  /** Whether its records came from streams, and so count against `--keep`. */
  readonly streamed: boolean;
  readonly lateIndexes: readonly number[];
  /** Null while the bytes are only on disk. */
  bytes: Buffer | null;
  /** The viewer's latest. It is here rather than in a map, because every frame looks at that of every block. */
  verdict: BlockVerdict | null = null;

  /** Takes a run of a batch's records. Their bytes are shared with it, not copied. */
  constructor(
    readonly first: number,
    batch: Batch,
    from = 0,
    to = batch.count,
  ) {
    this.end = first + to - from;
    this.columns = packColumns(batch, from, to);
    this.bytes = batch.bytes.subarray(batch.starts[from], batch.starts[to]);
    this.byteLength = this.bytes.length;
    this.streamed = isStreamed(batch);
    this.lateIndexes = lateIndexesOf(this.columns);
  }
}
