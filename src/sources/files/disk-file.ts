import { closeSync, fstatSync, type Stats } from 'node:fs';
import { type Chunks, NO_BYTES, readAhead } from './chunks.ts';
import { type Opened, readNow, readSoon } from './descriptor.ts';
import type { Activity, Stop } from './waiting.ts';

// So many bytes from the start, and from just before the position, tell whether this is still the same content.
const FINGERPRINT_BYTES = 1024;
// The first chunks are small, so that the first records do not wait for many others.
const FIRST_CHUNK_BYTES = 64 * 1024;
// A read this small is quicker than a trip to another thread.
const SMALL_READ_BYTES = 4096;
const NEWLINE = 0x0a;

/** One regular file's content, read in order. It notices when that content has been replaced by truncation. */
export class DiskFile {
  position = 0;
  /** As of the last read. */
  stats: Stats;
  wasTruncated = false;
  /** Null once it is closed. */
  private fd: number | null;
  private firstBytes: Buffer = NO_BYTES;
  private lastBytes: Buffer = NO_BYTES;
  /** After a truncation, a writer that does not append goes on at its old offset, behind NULs that nobody wrote. */
  private skipsHole = false;

  constructor({ fd, stats }: Opened) {
    this.fd = fd;
    this.stats = stats;
  }

  get isOpen(): boolean {
    return this.fd !== null;
  }

  get endsInMidLine(): boolean {
    return this.lastBytes.length > 0 && this.lastBytes.at(-1) !== NEWLINE;
  }

  /** Undefined once it is closed. */
  statNow(): Stats | undefined {
    return this.fd === null ? undefined : fstatSync(this.fd);
  }

  readAt(position: number, length: number): Buffer {
    return this.fd === null ? NO_BYTES : readNow(this.fd, position, length);
  }

  /** A part of the file, whatever the position. */
  range(start: number, end: number, chunkBytes: number): Chunks {
    let position = start;
    return readAhead(async () => {
      if (this.fd === null || position >= end) return NO_BYTES;
      const chunk = await readSoon(this.fd, position, Buffer.allocUnsafeSlow(Math.min(chunkBytes, end - position)));
      position += chunk.length;
      return chunk;
    });
  }

  seek(position: number): void {
    this.position = position;
    const length = Math.min(position, FINGERPRINT_BYTES);
    this.firstBytes = this.readAt(0, length);
    this.lastBytes = this.readAt(position - length, length);
  }

  /** From the position to the present end, the truncation or the stop. */
  toEnd(chunkBytes: number, stop: Stop, activity: Activity): Chunks {
    let doubling = FIRST_CHUNK_BYTES / 2;
    return readAhead(async () => {
      while (!stop.requested) {
        doubling = Math.min(doubling * 2, chunkBytes);
        const chunk = await this.readNext(doubling);
        if (chunk.length > 0) activity.received(chunk.length);
        if (!this.skipsHole || chunk.length === 0) return chunk;
        const start = chunk.findIndex((byte) => byte !== 0);
        this.skipsHole = start < 0;
        // One NUL at the very start is half of a UTF-16 character.
        if (start === 1 && this.position === chunk.length) return chunk;
        if (start >= 0) return chunk.subarray(start);
      }
      return NO_BYTES;
    });
  }

  /** Whether another file begins with what has been read of this one, as far as both go. */
  isCopiedIn({ fd, stats }: Opened): boolean {
    if (this.firstBytes.length === 0 || !readNow(fd, 0, this.firstBytes.length).equals(this.firstBytes)) return false;
    return stats.size < this.position || this.hasLastBytes(fd);
  }

  /** After a truncation: returns the new content as a file of its own, while this one goes on in its copy, if any. */
  splitOff(copy: Opened | undefined): DiskFile {
    const fresh = new DiskFile({ fd: this.fd!, stats: this.stats });
    fresh.skipsHole = true;
    this.fd = copy?.fd ?? null;
    this.wasTruncated = false;
    return fresh;
  }

  close(): void {
    if (this.fd !== null) closeSync(this.fd);
    this.fd = null;
  }

  private async readNext(chunkBytes: number): Promise<Buffer> {
    const { fd, position } = this;
    if (fd === null || this.wasTruncated) return NO_BYTES;
    const stats = fstatSync(fd);
    // Files under /proc have content and a size of 0.
    const remaining = stats.size === 0 ? SMALL_READ_BYTES : Math.max(0, stats.size - position);
    const chunk =
      remaining > SMALL_READ_BYTES
        ? await readSoon(fd, position, Buffer.allocUnsafeSlow(Math.min(remaining, chunkBytes)))
        : readNow(fd, position, remaining);
    // Checked after the read, so that a chunk from the middle of new content is never taken for the next one.
    this.wasTruncated = !this.hasLastBytes(fd);
    if (this.wasTruncated) return NO_BYTES;
    this.stats = stats;
    if (chunk.length > 0) this.advance(chunk);
    return chunk;
  }

  private hasLastBytes(fd: number): boolean {
    return readNow(fd, this.position - this.lastBytes.length, this.lastBytes.length).equals(this.lastBytes);
  }

  private advance(chunk: Buffer): void {
    if (this.position < FINGERPRINT_BYTES) {
      this.firstBytes = Buffer.concat([this.firstBytes, chunk.subarray(0, FINGERPRINT_BYTES - this.position)]);
    }
    this.lastBytes = Buffer.concat([this.lastBytes, chunk.subarray(-FINGERPRINT_BYTES)]).subarray(-FINGERPRINT_BYTES);
    this.position += chunk.length;
  }
}
