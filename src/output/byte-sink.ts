import { fstatSync, writev } from 'node:fs';
import { terminalIsGone } from '../process/own-terminal.ts';
import { STALL_MS } from '../process/signals.ts';
import { errorCode } from '../record/problems.ts';
import { Wakeup } from '../record/wakeup.ts';
import { exactCount } from '../render/counts.ts';

const BLOCK_BYTES = 256 * 1024;
const BACKLOG_BYTES = 1024 * 1024;
const MAX_SPARE_BLOCKS = 8;
const MOST_PIECES_A_WRITE = 16;
const MAX_RETRY_MS = 16;
const REOPEN_MS = 50;
// A write shows no progress until all of it is taken, so a slow reader gets small ones.
const SMALLEST_WRITE_BYTES = 16 * 1024;
const QUICK_WRITE_MS = 250;
const WATCH_MS = 250;
const FULL_DISK_CODES = ['ENOSPC', 'EDQUOT', 'EFBIG'];
const LINE_END = Buffer.from('\n');
/** How long a reader may take nothing before that is mentioned, and how long it still has after a signal. */
const PATIENCE_MS = 2000;

export interface SinkListener {
  /** It will write no more. The error is null when it was given up after a signal. */
  onEnd(error: unknown): void;
  /** A file on a full disk has lost some lines. Without this listener, that is the end. */
  onFull?(error: unknown): void;
  /** It has been kept waiting. */
  onStall?(isOpen: boolean): void;
  /** That wait is over, one way or another. */
  onResume?(): void;
}

/** `| head` has what it wanted; that is no failure. */
export function readerWentAway(error: unknown): boolean {
  const code = errorCode(error);
  return code === 'EPIPE' || code === 'ECONNRESET' || (code === 'EIO' && terminalIsGone());
}

function countLines(bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(0x0a); at >= 0; at = bytes.indexOf(0x0a, at + 1)) count++;
  return count;
}

/**
 * Buffered writing to a file descriptor, off the main thread. `process.stdout` would block on a full pipe, and with it
 * sockets and signals. Once it has ended, whatever is written is dropped.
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
  private fd: number | null = null;
  private ended = false;
  private writeBytes = 4 * SMALLEST_WRITE_BYTES;
  private progressAt = 0;
  private hurriedAt = Number.POSITIVE_INFINITY;
  private watch: NodeJS.Timeout | undefined;
  private hasStalled = false;
  private isAbandoned = false;
  private lostLines = 0;
  private isInMidLine = false;
  private isCutOff = false;
  private readonly caughtUp = new Wakeup();
  private readonly emptied = new Wakeup();

  /** Instead of a descriptor it takes a function that tries to open one, and is asked again while it gives null. */
  constructor(
    target: number | (() => number | null),
    private readonly listener: SinkListener,
  ) {
    if (typeof target === 'number') this.fd = target;
    else {
      this.startWriting();
      setTimeout(() => this.open(target), REOPEN_MS);
    }
  }

  get hasEnded(): boolean {
    return this.ended;
  }

  /** Whether it was given up, perhaps in the middle of a write that will never return. */
  get wasAbandoned(): boolean {
    return this.isAbandoned;
  }

  /** What was lost to a full disk or by giving it up, if anything. */
  describeLoss(name: string): string | null {
    if (this.lostLines === 0) return null;
    const count = this.lostLines === 1 ? '1 line was' : `${exactCount(this.lostLines)} lines were`;
    if (!this.isAbandoned) return `${count} lost on the way to ${name}`;
    return `gave up waiting for a reader of ${name}: ${count} not written there`;
  }

  /** logview has been told to end: from now on, a reader that takes nothing is given up. */
  hurry(): void {
    this.hurriedAt = Math.min(this.hurriedAt, performance.now());
  }

  /** The bytes may be kept until they are written, so they must not change. */
  write(bytes: Buffer, start = 0, end = bytes.length): void {
    if (this.ended || end - start < BLOCK_BYTES / 8) {
      this.writeCopy(bytes, start, end);
      return;
    }
    this.sealBlock();
    this.queue.push(bytes.subarray(start, end));
    this.accepted(end - start);
  }

  writeCopy(bytes: Buffer, start = 0, end = bytes.length): void {
    const length = end - start;
    if (this.isAbandoned) this.lostLines += countLines(bytes.subarray(start, end));
    if (this.ended || length === 0) return;
    this.reserve(length);
    this.block.set(new Uint8Array(bytes.buffer, bytes.byteOffset + start, length), this.blockEnd);
    this.blockEnd += length;
    this.accepted(length);
  }

  writeText(text: string): void {
    if (text === '') return;
    if (this.ended || text.length * 3 > BLOCK_BYTES) {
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

  /** Resolves when everything has been written, or it has ended. */
  drain(): Promise<void> {
    return this.isWriting ? this.emptied.next() : Promise.resolve();
  }

  private reserve(length: number): void {
    if (this.blockEnd + length <= this.block.length) return;
    this.sealBlock();
    const { block, fullBlocks, writtenBytes } = this;
    if (block.length > 0) fullBlocks.push({ block, writtenAt: writtenBytes + this.unwrittenBytes });
    const isFree = fullBlocks.length > 0 && fullBlocks[0]!.writtenAt <= writtenBytes && length <= BLOCK_BYTES;
    this.block = isFree ? fullBlocks.shift()!.block : Buffer.allocUnsafe(Math.max(BLOCK_BYTES, length));
    if (fullBlocks.length > MAX_SPARE_BLOCKS) fullBlocks.shift();
    this.blockStart = this.blockEnd = 0;
  }

  private sealBlock(): void {
    if (this.blockEnd > this.blockStart) this.queue.push(this.block.subarray(this.blockStart, this.blockEnd));
    this.blockStart = this.blockEnd;
  }

  private accepted(length: number): void {
    this.unwrittenBytes += length;
    if (!this.isWriting) this.startWriting();
  }

  private startWriting(): void {
    this.isWriting = true;
    this.progressAt = performance.now();
    this.watch ??= setTimeout(() => this.checkProgress(), WATCH_MS);
    // Whatever else is written in this turn goes out in the same system call.
    queueMicrotask(() => this.writeNext(1));
  }

  private open(tryOpen: () => number | null): void {
    try {
      if (!this.ended) this.fd = tryOpen();
    } catch (error) {
      this.end(error);
    }
    if (this.fd === null && !this.ended) setTimeout(() => this.open(tryOpen), REOPEN_MS);
    else {
      this.endWait();
      this.writeNext(1);
    }
  }

  private writeNext(retryMs: number): void {
    if (this.fd === null || this.ended) return;
    this.sealBlock();
    this.isWriting = this.queue.length > 0;
    if (!this.isWriting) {
      this.emptied.wake();
      return;
    }
    if (this.isCutOff) this.mendLine();
    const startedAt = performance.now();
    writev(this.fd, this.nextPieces(), (error, written) => {
      if (this.ended) return;
      // A FIFO is opened so, and another program may have left a shared pipe or terminal non-blocking.
      if (errorCode(error) === 'EAGAIN') setTimeout(() => this.writeNext(Math.min(retryMs * 2, MAX_RETRY_MS)), retryMs);
      else if (error && this.listener.onFull && this.isOnFullDisk(error)) {
        this.dropQueue();
        this.listener.onFull(error);
        this.writeNext(1);
      } else if (error) this.end(error);
      else {
        this.endWait();
        if (this.progressAt - startedAt > QUICK_WRITE_MS) this.writeBytes = SMALLEST_WRITE_BYTES;
        else if (written === this.writeBytes) this.writeBytes *= 2;
        this.dequeue(written);
        this.release(written);
        this.writeNext(1);
      }
    });
  }

  private nextPieces(): Buffer[] {
    let room = this.writeBytes;
    return this.queue.slice(0, MOST_PIECES_A_WRITE).flatMap((whole) => {
      const piece = whole.subarray(0, room);
      room -= piece.length;
      return piece.length > 0 ? [piece] : [];
    });
  }

  private checkProgress(): void {
    this.watch = this.isWriting ? setTimeout(() => this.checkProgress(), WATCH_MS) : undefined;
    const now = performance.now();
    // Not at once: after a long turn of the loop, or Ctrl-Z, a finished write has yet to be heard of.
    setImmediate(() => {
      if (!this.isWriting || now - this.progressAt < PATIENCE_MS) return;
      if (!this.hasStalled) this.listener.onStall?.(this.fd !== null);
      this.hasStalled = true;
      if (now - this.progressAt < STALL_MS || now - this.hurriedAt < PATIENCE_MS) return;
      this.isAbandoned = true;
      this.dropQueue();
      this.end(null);
    });
  }

  private endWait(): void {
    this.progressAt = performance.now();
    if (this.hasStalled) this.listener.onResume?.();
    this.hasStalled = false;
  }

  private dequeue(length: number): void {
    for (let left = length; left > 0; ) {
      const piece = this.queue.shift()!;
      if (left < piece.length) this.queue.unshift(piece.subarray(left));
      this.isInMidLine = piece[Math.min(left, piece.length) - 1] !== LINE_END[0];
      left -= piece.length;
    }
  }

  private isOnFullDisk(error: unknown): boolean {
    return FULL_DISK_CODES.includes(errorCode(error) ?? '') && fstatSync(this.fd!).isFile();
  }

  private dropQueue(): void {
    this.sealBlock();
    for (const piece of this.queue.splice(0)) if (piece !== LINE_END) this.lostLines += countLines(piece);
    this.release(this.unwrittenBytes);
    this.isCutOff = this.isInMidLine;
  }

  /** What comes after a line that was cut off starts on a line of its own. */
  private mendLine(): void {
    this.isCutOff = false;
    this.queue.unshift(LINE_END);
    this.unwrittenBytes++;
    // It stands before bytes whose places in the blocks are counted already.
    this.writtenBytes--;
  }

  private end(error: unknown): void {
    this.ended = true;
    this.endWait();
    this.isWriting = false;
    this.queue = [];
    this.release(this.unwrittenBytes);
    this.emptied.wake();
    this.listener.onEnd(error);
  }

  private release(length: number): void {
    this.unwrittenBytes -= length;
    this.writtenBytes += length;
    if (this.unwrittenBytes <= BACKLOG_BYTES / 2) this.caughtUp.wake();
  }
}
