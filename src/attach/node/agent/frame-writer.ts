import { closeSync, constants, fstatSync, notify, openSync, writeSync } from './tapping.ts';

/** The most that the system writes to a FIFO in one piece. */
const LARGEST_FRAME = process.platform === 'linux' ? 4096 : 512;
const HEADER_BYTES = 21;
const NAP_MS = 0.5;
const PATIENCE_NAPS = 1000;

export const hex = (number: number, digits: number): string => number.toString(16).padStart(digits, '0');

/** The way to logview: frames in the FIFO that also takes the program's output, which keeps the two in order. */
export class FrameWriter {
  isClosed = false;
  private readonly fd: number;
  private readonly inode: number;
  private readonly mark: string;
  private readonly room: number;
  private readonly napper = new Int32Array(new SharedArrayBuffer(4));
  /** Tells this thread's messages from those of other threads and processes. */
  private readonly sender = hex(Math.floor(Math.random() * 2 ** 32), 8);
  private serial = 0;
  private isStalled = false;
  private dropped = 0;

  constructor(
    private readonly folder: string,
    mark: string,
  ) {
    this.fd = openSync(`${folder}/output`, constants.O_WRONLY | constants.O_NONBLOCK);
    this.inode = fstatSync(this.fd).ino;
    this.mark = `\0${mark}`;
    this.room = LARGEST_FRAME - this.mark.length - HEADER_BYTES;
  }

  /** Sixteen hex digits that no other record or message has. */
  nextKey(): string {
    return this.sender + hex(this.serial++ >>> 0, 8);
  }

  /** Whether this descriptor of the program leads to logview. */
  carries(fd: unknown): boolean {
    try {
      return typeof fd === 'number' && fstatSync(fd).ino === this.inode;
    } catch {
      return false;
    }
  }

  /** False when logview did not get it. Never throws, and never waits long. */
  send(message: string, isRecord: boolean): boolean {
    if (this.isClosed) return false;
    try {
      const size = Buffer.byteLength(message);
      if (size <= this.room) this.write(`${this.mark}.0000000000000000${hex(size, 4)}${message}`);
      else this.writeInParts(Buffer.from(message));
      return true;
    } catch (error) {
      const { code, message: cause } = error as NodeJS.ErrnoException;
      if (code === 'EAGAIN') this.dropped += Number(isRecord);
      else this.isClosed = true;
      if (code === 'EPIPE') closeSync(this.fd);
      else if (this.isClosed) notify(this.folder, 'stopped', cause);
      return false;
    }
  }

  countAsLost(): void {
    this.dropped++;
  }

  reportDrops(): void {
    if (this.dropped > 0) notify(this.folder, 'dropped', String(this.dropped));
    this.dropped = 0;
  }

  private writeInParts(message: Buffer): void {
    const name = this.nextKey();
    for (let start = 0; start < message.length; start += this.room) {
      const part = message.subarray(start, start + this.room);
      const sign = start + this.room < message.length ? '+' : '.';
      this.write(Buffer.concat([Buffer.from(`${this.mark}${sign}${name}${hex(part.length, 4)}`), part]));
    }
  }

  /** Waits as long as logview keeps reading. Once it has stalled, nothing waits until it reads again. */
  private write(frame: string | Buffer): void {
    for (let naps = 0; ; naps++) {
      try {
        writeSync(this.fd, frame as Buffer);
        this.isStalled = false;
        return;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
        this.isStalled ||= naps >= PATIENCE_NAPS;
        if (this.isStalled) throw error;
        Atomics.wait(this.napper, 0, 0, NAP_MS);
      }
    }
  }
}
