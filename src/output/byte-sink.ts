import { writev } from 'node:fs';
import { errorCode } from '../record/problems.ts';
import { Wakeup } from '../record/wakeup.ts';

const BLOCK_BYTES = 256 * 1024;
const BACKLOG_BYTES = 1024 * 1024;
const MAX_SPARE_BLOCKS = 8;
const MOST_PIECES_A_WRITE = 16;
const MAX_RETRY_MS = 16;

/**
 * Buffered writing to a file descriptor, off the main thread. `process.stdout` would block on a full pipe, and with it
 * sockets and signals. After a failure, which is reported once, whatever is written is dropped.
 */
export class ByteSink {
  private block: Buffer = Buffer.allocUnsafe(0);
  private blockStart = 0;
  private blockEnd = 0;
  private queue: Buffer[] = [];
  /** Full blocks are used again once written, since fresh memory costs a page fault for every 4 KiB. */
  private readonly fullBlocks: Array<{ block: Buffer; writtenAt: number }> = [];
  private writtenBytes = 0;
  private unwrittenBytes = 0;
  private isWriting = false;
  private failed = false;
  private readonly caughtUp = new Wakeup();
  private readonly emptied = new Wakeup();

  constructor(
    private readonly fd: number,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  get hasFailed(): boolean {
    return this.failed;
  }

  /** The bytes may be kept until they are written, so they must not change. */
  write(bytes: Buffer, start = 0, end = bytes.length): void {
    const length = end - start;
    if (this.failed || length === 0) return;
    if (length >= BLOCK_BYTES / 8) {
      this.sealBlock();
      this.queue.push(bytes.subarray(start, end));
    } else {
      this.reserve(length);
      this.block.set(new Uint8Array(bytes.buffer, bytes.byteOffset + start, length), this.blockEnd);
      this.blockEnd += length;
    }
    this.accepted(length);
  }

  writeText(text: string): void {
    if (this.failed || text === '') return;
    if (text.length * 3 > BLOCK_BYTES) {
      this.write(Buffer.from(text));
      return;
    }
    this.reserve(text.length * 3);
    const length = this.block.write(text, this.blockEnd);
    this.blockEnd += length;
    this.accepted(length);
  }

  /** A promise while much is waiting to be written. */
  backlog(): Promise<void> | undefined {
    return this.unwrittenBytes > BACKLOG_BYTES ? this.caughtUp.next() : undefined;
  }

  /** Resolves when everything has been written, or has failed. */
  drain(): Promise<void> {
    return this.unwrittenBytes === 0 ? Promise.resolve() : this.emptied.next();
  }

  private reserve(length: number): void {
    if (this.blockEnd + length <= this.block.length) return;
    this.sealBlock();
    const { block, fullBlocks, writtenBytes } = this;
    if (block.length > 0) fullBlocks.push({ block, writtenAt: writtenBytes + this.unwrittenBytes });
    const isFree = fullBlocks.length > 0 && fullBlocks[0]!.writtenAt <= writtenBytes;
    this.block = isFree ? fullBlocks.shift()!.block : Buffer.allocUnsafe(BLOCK_BYTES);
    if (fullBlocks.length > MAX_SPARE_BLOCKS) fullBlocks.shift();
    this.blockStart = this.blockEnd = 0;
  }

  private sealBlock(): void {
    if (this.blockEnd > this.blockStart) this.queue.push(this.block.subarray(this.blockStart, this.blockEnd));
    this.blockStart = this.blockEnd;
  }

  private accepted(length: number): void {
    this.unwrittenBytes += length;
    if (this.isWriting) return;
    this.isWriting = true;
    // Whatever else is written in this turn goes out in the same system call.
    queueMicrotask(() => this.writeNext(1));
  }

  private writeNext(retryMs: number): void {
    this.sealBlock();
    this.isWriting = this.queue.length > 0;
    if (!this.isWriting) return;
    writev(this.fd, this.queue.slice(0, MOST_PIECES_A_WRITE), (error, written) => {
      // Another program may have left a shared pipe or terminal non-blocking.
      if (errorCode(error) === 'EAGAIN') setTimeout(() => this.writeNext(Math.min(retryMs * 2, MAX_RETRY_MS)), retryMs);
      else if (error) this.fail(error);
      else {
        this.dequeue(written);
        this.release(written);
        this.writeNext(1);
      }
    });
  }

  private dequeue(length: number): void {
    let left = length;
    while (left > 0 && left >= this.queue[0]!.length) left -= this.queue.shift()!.length;
    if (left > 0) this.queue[0] = this.queue[0]!.subarray(left);
  }

  private fail(error: unknown): void {
    this.failed = true;
    this.queue = [];
    this.release(this.unwrittenBytes);
    this.onFailure(error);
  }

  private release(length: number): void {
    this.unwrittenBytes -= length;
    this.writtenBytes += length;
    if (this.unwrittenBytes <= BACKLOG_BYTES / 2) this.caughtUp.wake();
    if (this.unwrittenBytes === 0) this.emptied.wake();
  }
}
