// The package's own stream unpacks a megabyte of input at a go, which takes seconds. This drives it block by block.
import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { type Chunks, NO_BYTES } from '../chunks.ts';
import { ArchiveError } from './archive.ts';

const BLOCK_UNIT = 100_000;
// The decoder cannot wait for input, so it gets more than the largest block can take.
const READ_AHEAD_BYTES = 10 * BLOCK_UNIT;
const OUTPUT_BYTES = 128 * 1024;

// Blocks are unpacked one at a time, so all archives share this.
const work = new Int32Array(9 * BLOCK_UNIT);

class BitReader {
  private bytes: Buffer = NO_BYTES;
  private index = 0;
  private held = 0;
  private heldCount = 0;

  get remaining(): number {
    return this.bytes.length - this.index;
  }

  append(chunks: readonly Buffer[]): void {
    this.bytes = Buffer.concat([this.bytes.subarray(this.index), ...chunks]);
    this.index = 0;
  }

  /** Between streams. Tapes and some transfers fill a file up with zeros. */
  skipZeros(): boolean {
    const start = this.index;
    while (this.bytes[this.index] === 0) this.index++;
    return this.index > start;
  }

  readonly read = (count: number | null): number => {
    if (count === null) return this.read(this.heldCount);
    if (count > 24) return (this.read(count - 16) << 16) | this.read(16);
    while (this.heldCount < count) {
      if (this.index === this.bytes.length) throw new ArchiveError('bzip2', 'cut short');
      this.held = (this.held << 8) | this.bytes[this.index++]!;
      this.heldCount += 8;
    }
    this.heldCount -= count;
    return (this.held >>> this.heldCount) & ((1 << count) - 1);
  };
}

class ByteCollector {
  private readonly full: Buffer[] = [];
  private readonly buffer = Buffer.allocUnsafeSlow(OUTPUT_BYTES);
  private length = 0;

  readonly write = (byte: number): void => {
    this.buffer[this.length++] = byte;
    if (this.length === OUTPUT_BYTES) this.seal();
  };

  take(): Buffer[] {
    if (this.length > 0) this.seal();
    return this.full.splice(0);
  }

  private seal(): void {
    this.full.push(Buffer.from(this.buffer.subarray(0, this.length)));
    this.length = 0;
  }
}

/** Unpacks every stream in the input. A block is given out only when its checksum is right. */
export async function* bunzip2(chunks: Chunks): Chunks {
  const bits = new BitReader();
  const output = new ByteCollector();
  let blockBytes = 0;
  let checksum: number | null = null;

  function nextBlock(): Buffer[] {
    if (checksum === null && bits.skipZeros()) return [];
    try {
      if (checksum === null) blockBytes = bzip2.header(bits.read) * BLOCK_UNIT;
      checksum = bzip2.decompress(bits.read, output.write, work, blockBytes, checksum ?? 0);
      return output.take();
    } catch (error) {
      throw error instanceof ArchiveError ? error : new ArchiveError('bzip2', 'corrupt');
    }
  }

  const pending: Buffer[] = [];
  let pendingBytes = 0;
  for await (const chunk of chunks) {
    pending.push(chunk);
    pendingBytes += chunk.length;
    if (bits.remaining + pendingBytes < READ_AHEAD_BYTES) continue;
    bits.append(pending.splice(0));
    pendingBytes = 0;
    while (bits.remaining >= READ_AHEAD_BYTES) yield* nextBlock();
  }
  bits.append(pending);
  while (bits.remaining > 0 || checksum !== null) yield* nextBlock();
}
