import { type Batch, CONTINUES } from '../record/batch.ts';

/** What stays in memory for every record: 15 bytes when its block has one source, and at most 25. */
export interface BlockColumns extends Omit<Batch, 'bytes' | 'lines'> {
  readonly firstLine: number;
  /** Each record's line, counted from `firstLine`. */
  readonly lineOffsets: Uint16Array | Float64Array;
}

export const MOST_RECORDS = 4096;

const ALL_FIRST_SOURCE = new Uint16Array(2 * MOST_RECORDS);

/** Copies the columns of a run of records into one allocation with no room to spare. */
export function packColumns(batch: Batch, from: number, to: number): BlockColumns {
  const count = to - from;
  const memory = new ArrayBuffer(count * 15 + 4);
  const starts = new Uint32Array(memory, 0, count + 1);
  const loggers = new Uint32Array(memory, starts.byteLength, count);
  const levels = new Uint16Array(memory, count * 8 + 4, count);
  const shapes = new Uint16Array(memory, count * 10 + 4, count);
  const nearLines = new Uint16Array(memory, count * 12 + 4, count);
  const flags = new Uint8Array(memory, count * 14 + 4, count);
  loggers.set(batch.loggers.subarray(from, to));
  levels.set(batch.levels.subarray(from, to));
  shapes.set(batch.shapes.subarray(from, to));
  flags.set(batch.flags.subarray(from, to));
  const [base, firstLine] = [batch.starts[from]!, batch.lines[from]!];
  for (let index = 0; index <= count; index++) starts[index] = batch.starts[from + index]! - base;
  let areNear = true;
  for (let index = 0; index < count; index++) {
    const offset = batch.lines[from + index]! - firstLine;
    nearLines[index] = offset;
    if (nearLines[index] !== offset) areNear = false;
  }
  const { sources } = batch;
  const hasOneSource = sources.length === 1 && count <= ALL_FIRST_SOURCE.length;
  return {
    count,
    starts,
    loggers,
    levels,
    shapes,
    flags,
    firstLine: areNear ? firstLine : 0,
    lineOffsets: areNear ? nearLines : batch.lines.slice(from, to),
    sources,
    sourceIndexes: hasOneSource ? ALL_FIRST_SOURCE.subarray(0, count) : batch.sourceIndexes.slice(from, to),
    offset: batch.offset === null ? null : batch.offset + base,
  };
}

export function batchOf(columns: BlockColumns, bytes: Buffer): Batch {
  const { count, starts, levels, loggers, shapes, flags, sourceIndexes, sources, offset } = columns;
  const lines = new Float64Array(count);
  for (let index = 0; index < count; index++) lines[index] = columns.firstLine + columns.lineOffsets[index]!;
  return { bytes, count, starts, levels, loggers, shapes, flags, lines, sourceIndexes, sources, offset };
}

export function isStreamed({ sources }: Pick<Batch, 'sources'>): boolean {
  return sources.some((source) => source.modifiedAt === undefined);
}

/** The entries that are only more lines of an earlier record. */
export function lateIndexesOf({ flags, count }: Pick<Batch, 'flags' | 'count'>): number[] {
  const indexes: number[] = [];
  for (let index = 0; index < count; index++) if (flags[index]! & CONTINUES) indexes.push(index);
  return indexes;
}
