import type { OnReadOpts } from 'node:net';

/** One large chunk is cheaper to parse than several small ones. */
export const SLAB_BYTES = 256 * 1024;
const SMALLEST_READ_BYTES = 4096;

/** What has come through a pipe and is yet to be parsed. Reads land side by side in a slab, so none is copied to join them. */
export class PipeInbox {
  size = 0;
  private readonly chunks: Buffer[] = [];
  private room: Buffer = Buffer.allocUnsafeSlow(SLAB_BYTES);

  /** Whether the next chunk can grow no more. */
  get hasFullChunk(): boolean {
    return this.chunks.length > 1 || this.chunks[0]?.buffer !== this.room.buffer;
  }

  /** A socket's `onread` option. */
  receiver(onChunk: (chunk: Buffer) => void): OnReadOpts {
    return {
      buffer: () => this.room,
      callback: (length) => {
        const { room } = this;
        const isUsedUp = room.length - length < SMALLEST_READ_BYTES;
        this.room = isUsedUp ? Buffer.allocUnsafeSlow(SLAB_BYTES) : room.subarray(length);
        onChunk(room.subarray(0, length));
        return true;
      },
    };
  }

  add(chunk: Buffer): void {
    const last = this.chunks.at(-1);
    this.size += chunk.length;
    if (last?.buffer === chunk.buffer && last.byteOffset + last.length === chunk.byteOffset)
      this.chunks[this.chunks.length - 1] = Buffer.from(last.buffer, last.byteOffset, last.length + chunk.length);
    else this.chunks.push(chunk);
  }

  /** There must be something to take. */
  take(): Buffer {
    const chunk = this.chunks.shift()!;
    this.size -= chunk.length;
    return chunk;
  }
}
