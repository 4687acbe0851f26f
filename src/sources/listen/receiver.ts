import type { Socket } from 'node:net';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { type MessageKind, WireError } from '../../parse/wire/framer.ts';
import { frameDatagram } from '../../parse/wire/recognise.ts';
import { MAX_CONNECTIONS, MAX_FRAME_BYTES } from '../../record/limits.ts';
import { describeError } from '../../record/problems.ts';
import type { Feed, Intake } from '../input.ts';
import { Client, type ClientContext } from './client.ts';
import { Complaints } from './client-complaints.ts';
import { Connection, type ConnectionContext } from './connection.ts';
import { Inbox } from './inbox.ts';
import { Peers } from './peers.ts';
import type { ServerEvents } from './servers.ts';

// For all connections together: each within its own limit, they could otherwise hold 16 GiB.
const MAX_UNFINISHED_BYTES = 8 * MAX_FRAME_BYTES;
// Node reads this many datagrams in one turn of the event loop, however many are waiting.
const DATAGRAMS_A_TURN = 32;
// At a stop: how long a silence means that the kernel holds no more, and how long a client that goes on is heard.
const QUIET_MS = 10;
const LAST_CALL_MS = 300;
// More than the kernel's buffers at both ends of a connection hold.
const LAST_CALL_BYTES = 16 * 1024 * 1024;

/** Everything that the servers take in: their clients, the limits on them, and the way to the intake. */
export class Receiver implements ServerEvents, ClientContext, ConnectionContext {
  readonly inbox: Inbox;
  readonly complaints: Complaints;
  private readonly connections = new Set<Connection>();
  private readonly peers: Peers<Client>;
  private unfinishedBytes = 0;
  /** Goes up whenever anything arrives. */
  private arrivals = 0;
  private datagramsThisTurn = 0;
  private numberedClients = 0;
  private hasSlowed = false;
  private isStopping = false;

  constructor(
    private readonly intake: Intake,
    private readonly encoding: string | undefined,
  ) {
    this.inbox = new Inbox(intake);
    this.complaints = new Complaints(intake);
    this.peers = new Peers(
      (name) => new Client(name, this),
      (client) => this.inbox.addEnd(client),
    );
  }

  openFeed(name: string, kind: MessageKind): Feed {
    // Pickles and forms become JSON in UTF-8, whatever the text of other clients is in.
    const encoding = kind === 'lines' || kind === 'syslog' ? this.encoding : undefined;
    return this.intake.open({ name, encoding, label: this.nextLabel(kind) });
  }

  /** A lone client needs no mark, and a number would say nothing of HTTPHandler, which connects for each record. */
  private nextLabel(kind: MessageKind): string | undefined {
    if (kind === 'form') return undefined;
    return ++this.numberedClients === 1 ? undefined : `#${this.numberedClients}`;
  }

  connection(socket: Socket, name: string): void {
    this.arrivals++;
    if (this.connections.size >= MAX_CONNECTIONS) {
      socket.destroy();
      this.complaints.add(name, 'was refused, since 1,024 connections are open', 'close some, or use UDP');
      return;
    }
    const connection = new Connection(socket, new Client(name, this), this);
    if (this.isStopping) connection.limitTo(LAST_CALL_BYTES);
    this.connections.add(connection);
  }

  datagram(bytes: Buffer, name: string): void {
    this.arrivals++;
    if (this.inbox.fullness()) {
      this.complaints.add(name, 'lost a datagram, since 64 MiB wait for a slow output', 'speed it up, or use TCP');
      return;
    }
    this.countDatagram();
    try {
      frameDatagram(bytes, {
        message: (kind, message) => this.inbox.add(this.peers.heardFrom(name, performance.now()), kind, message),
        reply: () => {},
      });
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
      this.complaints.add(name, error.message, error.remedy);
    }
  }

  /** The kernel drops what a burst leaves no room for, so a full turn of datagrams is followed by more reading. */
  private countDatagram(): void {
    if (++this.datagramsThisTurn === DATAGRAMS_A_TURN) this.inbox.readFirst();
    if (this.datagramsThisTurn > 1) return;
    setImmediate(() => {
      this.datagramsThisTurn = 0;
    });
  }

  error(error: Error, url: string): void {
    this.complaints.add(`a client of ${url}`, `was not taken in (${describeError(error)})`, 'check `ulimit -n`');
  }

  received(growth: number): void {
    this.arrivals++;
    this.unfinishedBytes += growth;
    if (growth <= 0 || this.unfinishedBytes <= MAX_UNFINISHED_BYTES) return;
    const largest = [...this.connections].reduce((a, b) => (b.unfinishedBytes > a.unfinishedBytes ? b : a));
    largest.giveUp('had the largest of 128 MiB of unfinished records');
  }

  slowed(): void {
    if (this.hasSlowed) return;
    this.hasSlowed = true;
    this.intake.note(
      'the 64 MiB buffer is full, so clients are being slowed and SocketHandler may drop records: speed up the output, or log less',
    );
  }

  closed(connection: Connection): void {
    this.connections.delete(connection);
  }

  /** For the status line. */
  describe(): string {
    const clients = this.connections.size + this.peers.count(performance.now());
    const { total } = this.complaints;
    const words = [clients === 0 ? 'listening, 0 clients' : counted(clients, 'client')];
    if (this.inbox.fullness()) words.push('slowed');
    if (total > 0) words.push(`${total.toLocaleString('en')} refused`);
    return words.join(', ');
  }

  /** Reads on until the kernel has no more bytes or connections waiting, or clients have plainly kept sending. */
  async collectWaitingBytes(): Promise<void> {
    this.isStopping = true;
    for (const connection of this.connections) connection.limitTo(LAST_CALL_BYTES);
    // Counting turns as well as time gives a queue of connections its due on a busy machine: a turn accepts one.
    for (let turns = 0, spentMs = 0; turns < 2 * MAX_CONNECTIONS || spentMs < LAST_CALL_MS; turns++) {
      await this.inbox.fullness();
      const [startedAt, arrivals] = [performance.now(), this.arrivals];
      await this.readingTurn();
      if (arrivals === this.arrivals) {
        await sleep(spentMs < LAST_CALL_MS ? QUIET_MS : 0);
        await this.readingTurn();
        await this.readingTurn();
        if (arrivals === this.arrivals || spentMs >= LAST_CALL_MS) return;
      }
      spentMs += performance.now() - startedAt;
    }
  }

  private readingTurn(): Promise<void> {
    this.inbox.readFirst();
    return nextTurn();
  }

  /** Closes every connection, and resolves when all that was received has been handed over. */
  async finish(): Promise<void> {
    for (const connection of this.connections) connection.close();
    this.peers.forgetAll();
    await this.inbox.emptied();
    this.complaints.reportRepeats();
  }
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
