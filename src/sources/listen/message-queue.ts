import type { MessageKind } from '../../parse/wire/framer.ts';

/** Messages of one kind that one client sent in a row. */
export interface Run<Sender> {
  readonly sender: Sender;
  /** `end` is the last that is heard of the sender, and has no messages. */
  readonly kind: MessageKind | 'end';
  /** Good until the queue is next used. */
  readonly messages: Buffer[];
}

interface StoredRun<Sender> {
  readonly sender: Sender;
  readonly kind: MessageKind | 'end';
  readonly slab: Buffer;
  /** Message `i` is from `bounds[i]` to `bounds[i + 1]`. */
  readonly bounds: number[];
  next: StoredRun<Sender> | null;
}

const SLAB_BYTES = 256 * 1024;
// A run is decoded in one go, so it has to be short.
const RUN_BYTES = 24 * 1024;
// What the bookkeeping takes, so that a flood of tiny messages is bounded too.
const BYTES_A_RUN = 256;
const BYTES_A_MESSAGE = 8;
const SPARES_WHEN_EMPTY = 4;
const NO_BYTES = Buffer.alloc(0);

/**
 * Received messages in the order of arrival. They are packed into slabs that are used again: a Buffer for each
 * message, or slabs left to the garbage collector, would double the memory that a full queue takes.
 */
export class MessageQueue<Sender> {
  /** The memory in use, near enough. */
  bytes = 0;
  private first: StoredRun<Sender> | null = null;
  private last: StoredRun<Sender> | null = null;
  private slab: Buffer = NO_BYTES;
  private slabUsed = 0;
  private spareSlabs: Buffer[] = [];
  /** Of the last run that was shifted out of one. */
  private slabBeingRead: Buffer | null = null;

  push(sender: Sender, kind: MessageKind, message: Buffer): void {
    if (message.length === 0) return;
    this.bytes += message.length + BYTES_A_MESSAGE;
    if (message.length > RUN_BYTES) {
      // Part of a larger buffer would keep all of it alive.
      const own = message.length === message.buffer.byteLength ? message : Buffer.from(message);
      this.startRun(sender, kind, own, 0).bounds.push(own.length);
      return;
    }
    if (this.slabUsed + message.length > this.slab.length) {
      this.slab = this.spareSlabs.pop() ?? Buffer.allocUnsafeSlow(SLAB_BYTES);
      this.slabUsed = 0;
    }
    const { last, slab } = this;
    const continues = last !== null && last.sender === sender && last.kind === kind && last.slab === slab;
    const hasRoom = continues && this.slabUsed + message.length - last.bounds[0]! <= RUN_BYTES;
    const run = hasRoom ? last : this.startRun(sender, kind, slab, this.slabUsed);
    slab.set(message, this.slabUsed);
    this.slabUsed += message.length;
    run.bounds.push(this.slabUsed);
  }

  pushEnd(sender: Sender): void {
    this.startRun(sender, 'end', NO_BYTES, 0);
  }

  shift(): Run<Sender> | null {
    if (!this.first) return null;
    const { sender, kind, slab, bounds, next } = this.first;
    this.first = next;
    if (bounds.length > 1 && bounds[1]! - bounds[0]! <= RUN_BYTES) this.noteReading(slab);
    if (!next) [this.last, this.spareSlabs] = [null, this.spareSlabs.slice(0, SPARES_WHEN_EMPTY)];
    const messages = bounds.slice(1).map((end, index) => slab.subarray(bounds[index], end));
    this.bytes -= BYTES_A_RUN + messages.length * BYTES_A_MESSAGE + bounds.at(-1)! - bounds[0]!;
    return { sender, kind, messages };
  }

  private noteReading(slab: Buffer): void {
    if (this.slabBeingRead && this.slabBeingRead !== slab) this.spareSlabs.push(this.slabBeingRead);
    this.slabBeingRead = slab;
  }

  private startRun(sender: Sender, kind: Run<Sender>['kind'], slab: Buffer, start: number): StoredRun<Sender> {
    const run = { sender, kind, slab, bounds: [start], next: null };
    if (this.last) this.last.next = run;
    else this.first = run;
    this.last = run;
    this.bytes += BYTES_A_RUN;
    return run;
  }
}
