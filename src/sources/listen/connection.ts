import type { Socket } from 'node:net';
import { type Framer, WireError } from '../../parse/wire/framer.ts';
import { AnyFramer } from '../../parse/wire/recognise.ts';
import { IdleTimer } from '../idle-timer.ts';
import type { Client } from './client.ts';
import type { Complaints } from './client-complaints.ts';
import type { Inbox } from './inbox.ts';

const PAUSE_MS = 25;
const STALL_SECONDS = 30;
// How long a refused client has to read the response that says why.
const LINGER_MS = 2000;

export interface ConnectionContext {
  readonly inbox: Inbox;
  readonly complaints: Complaints;
  /** After each chunk, with the change in the size of the connection's unfinished message. */
  received(growth: number): void;
  /** The client has been held up because the inbox is full. */
  slowed(): void;
  closed(connection: Connection): void;
}

/** One TCP or Unix connection: frames what arrives, and puts the messages in the inbox. */
export class Connection {
  unfinishedBytes = 0;
  /** Null once nothing more is taken from this connection. */
  private framer: Framer | null;
  private readonly pause: IdleTimer;
  private readonly stall: IdleTimer;
  private byteLimit = Number.POSITIVE_INFINITY;

  constructor(
    private readonly socket: Socket,
    private readonly client: Client,
    private readonly context: ConnectionContext,
  ) {
    const { inbox } = context;
    this.framer = new AnyFramer({
      message: (kind, bytes) => inbox.add(client, kind, bytes),
      reply: (text, isLast) => this.reply(text, isLast),
    });
    // A client that is being held up has not gone quiet.
    const heldUp = (): Promise<void> | undefined => inbox.fullness();
    this.pause = new IdleTimer(PAUSE_MS, heldUp, () => this.frame((framer) => framer.idle()));
    this.stall = new IdleTimer(STALL_SECONDS * 1000, heldUp, () =>
      this.giveUp(`stalled for ${STALL_SECONDS} s in the middle of a record`),
    );
    socket.on('data', (chunk) => this.receive(chunk));
    socket.on('end', () => this.finish());
    // A reset is one more way to leave, and `close` follows it.
    socket.on('error', () => {});
    socket.on('close', () => {
      this.finish();
      context.closed(this);
    });
  }

  /** Ends the connection once it has given this many more bytes. */
  limitTo(bytes: number): void {
    this.byteLimit = this.socket.bytesRead + bytes;
  }

  close(): void {
    // What Node had already read when the socket was paused comes out as `data`.
    while (this.framer && this.socket.read() !== null);
    this.finish();
    this.socket.destroy();
  }

  /** Closes the connection over an unfinished message. `what` follows the client's name. */
  giveUp(what: string): void {
    if (!this.framer?.awaitsRest) this.finish();
    this.refuse(new WireError(what, 'that record is lost'));
  }

  private receive(chunk: Buffer): void {
    this.frame((framer) => framer.write(chunk));
    if (!this.framer) return;
    if (this.unfinishedBytes > 0) this.pause.restart();
    if (this.framer.awaitsRest) this.stall.restart();
    else this.stall.cancel();
    const room = this.context.inbox.fullness();
    if (this.socket.bytesRead > this.byteLimit) this.socket.destroy();
    else if (room && !this.socket.isPaused()) {
      this.socket.pause();
      this.context.slowed();
      void room.then(() => this.socket.resume());
    }
  }

  private reply(text: string, isLast = false): void {
    const { socket } = this;
    // Responses must not pile up for a client that never reads them.
    if (!socket.writable || socket.writableNeedDrain) return;
    if (isLast) socket.end(text);
    else socket.write(text);
  }

  private frame(action: (framer: Framer) => void): void {
    if (!this.framer) return;
    try {
      action(this.framer);
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
      this.refuse(error);
    }
    this.account();
  }

  private account(): void {
    const growth = (this.framer?.unfinishedBytes ?? 0) - this.unfinishedBytes;
    this.unfinishedBytes += growth;
    this.context.received(growth);
  }

  private finish(): void {
    this.frame((framer) => framer.end());
    this.release();
  }

  private refuse({ message, remedy }: WireError): void {
    const { socket } = this;
    const hasLeft = socket.readableEnded || socket.destroyed;
    this.context.complaints.add(this.client.name, hasLeft ? message : `${message}, and was disconnected`, remedy);
    this.release();
    if (socket.bytesWritten === 0) socket.destroy();
    else {
      // Closing with bytes unread would reset the connection, and the response could be lost.
      socket.end();
      setTimeout(() => socket.destroy(), LINGER_MS).unref();
    }
  }

  private release(): void {
    if (!this.framer) return;
    this.framer = null;
    this.pause.cancel();
    this.stall.cancel();
    this.account();
    if (this.socket.bytesRead > 0) this.context.inbox.addEnd(this.client);
  }
}
