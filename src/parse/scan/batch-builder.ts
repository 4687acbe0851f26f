import type { Batch } from '../../record/batch.ts';
import type { Source } from '../../record/source.ts';

/** A record, or a late part of one, on its way into a batch. Its bytes are `earlier`, then a range of `bytes`. */
export interface Piece {
  readonly earlier: readonly Buffer[];
  readonly bytes: Buffer;
  readonly start: number;
  readonly end: number;
  readonly size: number;
  /** Where it starts in the input, and whether the rest of it follows there without a gap. */
  readonly position: number;
  readonly isUnbroken: boolean;
  readonly level: number;
  readonly logger: number;
  readonly shape: number;
  readonly flags: number;
  readonly line: number;
  readonly source: Source;
}

// Rather than copy this much of a chunk to join it to the record before, that record gets a batch of its own.
const WORTH_OWN_BATCH = 16 * 1024;

function createColumns(capacity: number): BatchColumns {
  const buffer = new ArrayBuffer(capacity * 23 + 4);
  return {
    lines: new Float64Array(buffer, 0, capacity),
    starts: new Uint32Array(buffer, capacity * 8, capacity + 1),
    loggers: new Uint32Array(buffer, capacity * 12 + 4, capacity),
    levels: new Uint16Array(buffer, capacity * 16 + 4, capacity),
    shapes: new Uint16Array(buffer, capacity * 18 + 4, capacity),
    sourceIndexes: new Uint16Array(buffer, capacity * 20 + 4, capacity),
    flags: new Uint8Array(buffer, capacity * 22 + 4, capacity),
  };
}

export type BatchColumns = Pick<
  Batch,
  'lines' | 'starts' | 'loggers' | 'levels' | 'shapes' | 'sourceIndexes' | 'flags'
>;

const COLUMN_NAMES = Object.keys(createColumns(0)) as Array<keyof BatchColumns>;

function copyColumns(from: BatchColumns, count: number, capacity: number): BatchColumns {
  const to = createColumns(capacity);
  for (const name of COLUMN_NAMES) to[name].set(from[name].subarray(0, count));
  return to;
}

/** Collects pieces into batches. Pieces that lie side by side in one chunk are not copied. */
export class BatchBuilder {
  private columns = createColumns(16);
  private count = 0;
  size = 0;
  private sources: Source[] = [];
  private earlier: Buffer[] = [];
  private bytes: Buffer | null = null;
  private start = 0;
  private end = 0;
  private offset = 0;
  private isUnbroken = true;

  constructor(
    private readonly source: Source,
    private readonly emit: (batch: Batch) => void,
  ) {}

  add(piece: Piece): void {
    if (piece.bytes === this.bytes && piece.start === this.end && piece.earlier.length === 0) this.end = piece.end;
    else this.addApart(piece);
    const index = this.count++;
    if (index === this.columns.levels.length) this.columns = copyColumns(this.columns, index, index * 4);
    if (index === 0) this.offset = piece.position;
    if (!piece.isUnbroken || piece.position !== this.offset + this.size) this.isUnbroken = false;
    const { columns } = this;
    columns.starts[index] = this.size;
    columns.levels[index] = piece.level;
    columns.loggers[index] = piece.logger;
    columns.shapes[index] = piece.shape;
    columns.flags[index] = piece.flags;
    columns.lines[index] = piece.line;
    columns.sourceIndexes[index] = this.sources[0] === piece.source ? 0 : this.indexOf(piece.source);
    this.size += piece.size;
  }

  /** Adds records that follow the last piece in its chunk. Their starts, and one more, count from the batch's. */
  addRun(run: BatchColumns, count: number): void {
    const needed = this.count + count;
    if (needed > this.columns.levels.length) this.columns = copyColumns(this.columns, this.count, needed * 2);
    for (const name of COLUMN_NAMES) this.columns[name].set(run[name].subarray(0, count), this.count);
    this.count = needed;
    this.end += run.starts[count]! - this.size;
    this.size = run.starts[count]!;
  }

  /** Emits what has been added. */
  finish(decoded?: Batch['decoded']): void {
    const { count, sources } = this;
    if (count === 0) return;
    const last = this.bytes!.subarray(this.start, this.end);
    const bytes = this.earlier.length === 0 ? last : Buffer.concat([...this.earlier, last]);
    const columns = copyColumns(this.columns, count, count);
    columns.starts[count] = this.size;
    const offset = this.isUnbroken && sources.length === 1 && sources[0] === this.source ? this.offset : null;
    this.count = 0;
    this.size = 0;
    this.sources = [];
    this.earlier = [];
    this.bytes = null;
    this.isUnbroken = true;
    this.emit({ bytes, count, ...columns, sources, offset, decoded });
  }

  private addApart(piece: Piece): void {
    const startsLongRun = piece.earlier.length === 0 && piece.bytes.length - piece.end >= WORTH_OWN_BATCH;
    if (startsLongRun && piece.source === this.source && piece.isUnbroken) this.finish();
    if (this.bytes) this.earlier.push(this.bytes.subarray(this.start, this.end));
    for (const part of piece.earlier) this.earlier.push(part);
    this.bytes = piece.bytes;
    this.start = piece.start;
    this.end = piece.end;
  }

  private indexOf(source: Source): number {
    const index = this.sources.indexOf(source);
    return index < 0 ? this.sources.push(source) - 1 : index;
  }
}
