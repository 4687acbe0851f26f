import { setImmediate as nextTurn } from 'node:timers/promises';
import type { MessageKind } from '../../parse/wire/framer.ts';
import { Wakeup } from '../../record/wakeup.ts';
import type { Intake } from '../input.ts';
import type { Client } from './client.ts';
import { MessageQueue } from './message-queue.ts';

const MEBIBYTE = 1024 * 1024;
const CAPACITY = 64 * MEBIBYTE;
// Little room is asked for, because SocketHandler gives up on a send after a second.
const ROOM_TO_RESUME = MEBIBYTE / 4;
// Between slices of decoding, sockets are read and keys answered.
const SLICE_MS = 4;

/**
 * Stands between the sockets and the consumer. Receiving is cheap and never waits, since Python's handlers drop
 * records when it does; decoding follows as fast as the consumer allows.
 */
export class Inbox {
  private readonly queue = new MessageQueue<Client>();
  private delivering: Promise<void> | null = null;
  private room: Promise<void> | undefined;
  private readonly roomMade = new Wakeup();
  private readsFirst = false;

  constructor(private readonly intake: Intake) {}

  add(client: Client, kind: MessageKind, message: Buffer): void {
    this.queue.push(client, kind, message);
    if (this.queue.bytes >= CAPACITY) this.room = this.roomMade.next();
    this.delivering ??= this.deliverAll();
  }

  /** Ends the client's source after all that it sent. */
  addEnd(client: Client): void {
    this.queue.pushEnd(client);
    this.delivering ??= this.deliverAll();
  }

  /** While the inbox is full, a promise of room. */
  fullness(): Promise<void> | undefined {
    return this.room;
  }

  /** Puts decoding off for one turn of the event loop, because more is waiting in the kernel. */
  readFirst(): void {
    this.readsFirst = true;
  }

  async emptied(): Promise<void> {
    await this.delivering;
  }

  private async deliverAll(): Promise<void> {
    while (this.queue.bytes > 0) {
      await nextTurn();
      const backlog = this.intake.backlog();
      if (backlog) await backlog;
      else if (this.readsFirst && !this.room) this.readsFirst = false;
      else this.deliverSlice();
    }
    this.delivering = null;
  }

  private deliverSlice(): void {
    const deadline = performance.now() + SLICE_MS;
    for (let run = this.queue.shift(); run; run = this.queue.shift()) {
      if (run.kind === 'end') run.sender.end();
      else run.sender.deliver(run.kind, run.messages);
      if (this.intake.backlog() || performance.now() > deadline) break;
    }
    if (this.room && this.queue.bytes <= CAPACITY - ROOM_TO_RESUME) {
      this.room = undefined;
      this.roomMade.wake();
    }
  }
}
