import { tmpdir } from 'node:os';
import { type Batch, OVERFLOW } from '../record/batch.ts';
import { joinSlices, wholeOf } from '../record/join-slices.ts';
import type { LoggerTable } from '../record/logger-table.ts';
import { LoggerCounts } from '../record/logger-tree.ts';
import { describeError } from '../record/problems.ts';
import { Block } from './block.ts';
import { BlockCache } from './block-cache.ts';
import { batchOf, isStreamed, lateIndexesOf, MOST_RECORDS } from './columns.ts';
import { amend, findHead } from './late-lines.ts';

export interface StoreOptions {
  /** How much streamed input is retained. */
  readonly keepBytes: number;
  /** Told once when records had to go for lack of disk space. */
  readonly note: (message: string) => void;
  readonly cacheBytes?: number;
  readonly spillFolder?: string;
}

export type Direction = 1 | -1;

/** Records in order, by position. */
export interface RecordSequence {
  /** The first record at `position` or beyond it in that direction; null when there is none, or none known yet. */
  seek(position: number, direction: Direction): number | null;
}

const MEBIBYTE = 1024 * 1024;
const CACHE_BYTES = 32 * MEBIBYTE;
// A search makes a string of each block, and from 128 KiB V8 maps fresh pages for every string: three times the cost.
// It is also small enough for a query that decodes every record to finish a block between two keys.
const BLOCK_BYTES = 120_000;
const MAX_OPEN_BLOCKS = 32;
// Tiny records cost more in columns than in bytes, so they are charged this much against the limit.
const MIN_RECORD_COST = 64;

/** Everything that the viewer has received: columns in memory, and bytes in a bounded cache. */
export class RecordStore implements RecordSequence {
  readonly counts: LoggerCounts;
  /** The position of the next record to arrive. */
  end = 0;
  recordCount = 0;
  /** Records that went because of `--keep` or a full temporary folder. */
  droppedCount = 0;
  /** Changes whenever the blocks do. */
  version = 0;

  private readonly all: Block[] = [];
  /** Blocks from this position on are small, and will be joined. They stay out of the cache until then. */
  private openFrom = 0;
  private streamedCost = 0;
  private hasLostRecords = false;
  private readonly blockBytes: number;
  private readonly cache: BlockCache;

  constructor(
    loggers: LoggerTable,
    private readonly options: StoreOptions,
  ) {
    const { keepBytes, cacheBytes = CACHE_BYTES, spillFolder = tmpdir() } = options;
    this.counts = new LoggerCounts(loggers);
    this.blockBytes = Math.min(BLOCK_BYTES, cacheBytes / 4);
    this.cache = new BlockCache({
      cacheBytes,
      spillFolder,
      spillFileBytes: Math.max(cacheBytes / 3, keepBytes / 64),
      onLost: (blocks, cause) => this.lose(blocks, `cannot keep older records in ${spillFolder}`, cause),
    });
  }

  get blocks(): readonly Block[] {
    return this.all;
  }

  append(batch: Batch): void {
    let from = 0;
    for (const index of lateIndexesOf(batch)) {
      this.appendRun(batch, from, index);
      from = this.amendHead(batch, index) ? index + 1 : index;
    }
    this.appendRun(batch, from, batch.count);
    this.dropPastKeep();
    this.version++;
  }

  /** The index of the first block that ends after `position`, or the number of blocks. */
  blockIndexAt(position: number): number {
    return firstWhere(0, this.all.length, (index) => this.all[index]!.end > position);
  }

  blockAt(position: number): Block | null {
    const block = this.all[this.blockIndexAt(position)];
    return block && block.first <= position ? block : null;
  }

  /** A block with its bytes, for records on screen. Null when its file has changed since it was read. */
  load(block: Block): Batch | null {
    return withBytes(block, this.cache.load(block));
  }

  /** As `load`, for a pass over many blocks. */
  peek(block: Block): Batch | null {
    return withBytes(block, this.cache.peek(block));
  }

  seek(position: number, direction: Direction): number | null {
    return this.find(position, direction, ({ columns: { flags, count } }, index) => {
      while (index >= 0 && index < count && flags[index]! & OVERFLOW) index += direction;
      return index < count ? index : -1;
    });
  }

  /** Walks the blocks from a position. `findIn` answers with an index, -1 to go on, or null to give up. */
  find(position: number, direction: Direction, findIn: (block: Block, from: number) => number | null): number | null {
    let blockIndex = this.blockIndexAt(position);
    if (direction < 0 && (this.all[blockIndex]?.first ?? Number.POSITIVE_INFINITY) > position) blockIndex--;
    for (let block = this.all[blockIndex]; block; block = this.all[blockIndex]) {
      const index = findIn(block, Math.min(Math.max(position, block.first), block.end - 1) - block.first);
      if (index === null) return null;
      if (index >= 0) return block.first + index;
      blockIndex += direction;
    }
    return null;
  }

  private appendRun(batch: Batch, from: number, to: number): void {
    const streamed = isStreamed(batch);
    const blockBytes = streamed ? Math.min(this.blockBytes, this.options.keepBytes / 8) : this.blockBytes;
    while (from < to) {
      const limit = batch.starts[from]! + blockBytes;
      const end = firstWhere(from + 1, Math.min(to, from + MOST_RECORDS), (index) => batch.starts[index]! >= limit);
      const block = new Block(this.end, batch, from, end);
      if (isLarge([block], blockBytes) || streamed !== this.all.at(-1)?.streamed) this.seal();
      this.all.push(block);
      this.end = block.end;
      this.account(block, 1);
      const open = this.openBlocks();
      if (isLarge(open, blockBytes)) this.seal();
      else if (open.length > MAX_OPEN_BLOCKS) this.join(open);
      from = end;
    }
  }

  private openBlocks(): Block[] {
    return this.all.slice(this.blockIndexAt(this.openFrom));
  }

  private seal(): void {
    const open = this.openBlocks();
    this.openFrom = this.end;
    if (open.length > 0) this.cache.admit(this.join(open));
  }

  private join(open: readonly Block[]): Block {
    if (open.length === 1) return open[0]!;
    const joined = new Block(open[0]!.first, joinSlices(open.map((block) => wholeOf(this.load(block)!))));
    this.all.splice(-open.length, open.length, joined);
    this.streamedCost += costOf(joined) - open.reduce((sum, block) => sum + costOf(block), 0);
    return joined;
  }

  /** Makes lines that arrived late part of their record, so that they read and filter as if they had been on time. */
  private amendHead(late: Batch, lateIndex: number): boolean {
    const head = findHead(this.all, late, lateIndex);
    const block = head && this.all[head.blockIndex]!;
    const batch = block && this.peek(block);
    if (!batch) return false;
    const amended = new Block(block.first, amend(batch, head.index, late, lateIndex));
    this.all[head.blockIndex] = amended;
    this.streamedCost += costOf(amended) - costOf(block);
    this.cache.release(block);
    if (amended.first < this.openFrom) this.cache.admit(amended);
    return true;
  }

  private dropPastKeep(): void {
    while (this.streamedCost > this.options.keepBytes) {
      const oldest = this.all.find((block) => block.streamed);
      if (!oldest || oldest.end === this.end) return;
      this.drop([oldest]);
    }
  }

  private lose(blocks: readonly Block[], problem: string, cause: unknown): void {
    this.drop(blocks);
    if (!this.hasLostRecords) this.options.note(`${problem} (${describeError(cause)}): free some space, or set TMPDIR`);
    this.hasLostRecords = true;
  }

  private drop(blocks: readonly Block[]): void {
    const countBefore = this.recordCount;
    for (const block of blocks) {
      this.all.splice(this.blockIndexAt(block.first), 1);
      this.account(block, -1);
      this.cache.release(block);
    }
    this.droppedCount += countBefore - this.recordCount;
    this.version++;
  }

  private account(block: Block, sign: 1 | -1): void {
    this.counts.add(block.columns, null, sign);
    this.recordCount += sign * (block.columns.count - block.lateIndexes.length);
    this.streamedCost += sign * costOf(block);
  }
}

function withBytes(block: Block, bytes: Buffer | null): Batch | null {
  return bytes && batchOf(block.columns, bytes);
}

function costOf(block: Block): number {
  return block.streamed ? Math.max(block.byteLength, block.columns.count * MIN_RECORD_COST) : 0;
}

/** Whether these blocks are worth a place of their own, rather than waiting to be joined with more. */
function isLarge(blocks: readonly Block[], blockBytes: number): boolean {
  const bytes = blocks.reduce((sum, block) => sum + block.byteLength, 0);
  return bytes >= blockBytes / 2 || blocks.at(-1)!.end - blocks[0]!.first >= MOST_RECORDS / 2;
}

/** The first index in `[low, high)` at which a test that turns from false to true holds, else `high`. */
function firstWhere(low: number, high: number, holds: (index: number) => boolean): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
