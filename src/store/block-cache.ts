import { crc32 } from 'node:zlib';
import type { Block } from './block.ts';
import { SpillFile } from './spill-file.ts';

export interface BlockCacheOptions {
  readonly cacheBytes: number;
  /** The temporary file comes in pieces of this size, so that old history can be given back to the disk. */
  readonly spillFileBytes: number;
  readonly spillFolder: string;
  /** The temporary folder has no room, and these blocks must leave the store. */
  readonly onLost: (blocks: readonly Block[], cause: unknown) => void;
}

interface DiskCopy {
  readonly read: () => Buffer;
  readonly checksum: number;
}

/** Keeps the blocks used last in memory. The others are read again from their own file, or from a temporary one. */
export class BlockCache {
  /** In order of last use. */
  private readonly resident = new Set<Block>();
  private residentBytes = 0;
  private readonly copies = new WeakMap<Block, DiskCopy>();
  /** Oldest first, each with the blocks that it still holds. */
  private readonly spills = new Map<SpillFile, Set<Block>>();

  constructor(private readonly options: BlockCacheOptions) {}

  /** Takes charge of a block whose bytes are in memory. */
  admit(block: Block): void {
    if (!this.resident.delete(block)) this.residentBytes += block.byteLength;
    this.resident.add(block);
    for (const oldest of this.resident) {
      if (this.residentBytes <= this.options.cacheBytes || oldest === block) break;
      this.evict(oldest);
    }
  }

  /** The block's bytes, which stay in memory for a while. Null when its file no longer holds them. */
  load(block: Block): Buffer | null {
    if (block.bytes && !this.resident.has(block)) return block.bytes;
    const bytes = this.peek(block);
    block.bytes = bytes;
    if (bytes) this.admit(block);
    return bytes;
  }

  /** As `load`, for a pass over all blocks, which would only push the useful ones out. */
  peek(block: Block): Buffer | null {
    const copy = this.copies.get(block);
    if (block.bytes || !copy) return block.bytes;
    try {
      const bytes = copy.read();
      if (bytes.length === block.byteLength && crc32(bytes) === copy.checksum) return bytes;
    } catch {
      // A file that cannot be read is as gone as one that has changed.
    }
    this.copies.delete(block);
    return null;
  }

  release(block: Block): void {
    if (this.resident.delete(block)) this.residentBytes -= block.byteLength;
    this.copies.delete(block);
    for (const [file, blocks] of this.spills) {
      if (!blocks.delete(block) || blocks.size > 0) continue;
      this.spills.delete(file);
      file.close();
    }
  }

  private evict(block: Block): void {
    const bytes = block.bytes!;
    this.resident.delete(block);
    this.residentBytes -= block.byteLength;
    block.bytes = null;
    if (this.copies.has(block)) return;
    const read = readerOfOwnFile(block) ?? this.spillMakingRoom(block, bytes);
    if (read) this.copies.set(block, { read, checksum: crc32(bytes) });
  }

  private spillMakingRoom(block: Block, bytes: Buffer): (() => Buffer) | null {
    for (;;) {
      try {
        return this.spill(block, bytes);
      } catch (cause) {
        const [oldest] = this.spills.values();
        const lost = oldest ? [...oldest] : [block];
        for (const each of lost) this.release(each);
        this.options.onLost(lost, cause);
        if (!oldest) return null;
      }
    }
  }

  private spill(block: Block, bytes: Buffer): () => Buffer {
    const newest = [...this.spills.keys()].at(-1);
    const file = newest && newest.size < this.options.spillFileBytes ? newest : new SpillFile(this.options.spillFolder);
    try {
      const offset = file.append(bytes);
      this.spills.set(file, (this.spills.get(file) ?? new Set<Block>()).add(block));
      return readerOfSpill(file, offset, bytes.length);
    } catch (error) {
      if (file !== newest) file.close();
      throw error;
    }
  }
}

// The readers are made out here so that their closures cannot hold on to the bytes that they stand in for.
function readerOfSpill(file: SpillFile, offset: number, length: number): () => Buffer {
  return () => file.read(offset, length);
}

function readerOfOwnFile({ columns: { offset, sources }, byteLength }: Block): (() => Buffer) | null {
  const source = sources[0]!;
  return offset !== null && source.reread ? () => source.reread!(offset, byteLength) : null;
}
