import type { Socket } from 'node:net';
import type { ReportLoss, Transport } from '../outlets/outbox.ts';
import type { Address } from './address.ts';

const CONNECT_TIMEOUT_MS = 4000;
const GOODBYE_MS = 500;

export async function connectTo(address: Address): Promise<Socket> {
  const { connect } = await import('node:net');
  return new Promise((resolve, reject) => {
    const socket = connect({ ...address, autoSelectFamily: true });
    const timer = setTimeout(() => socket.destroy(new Error('it does not answer')), CONNECT_TIMEOUT_MS);
    socket.on('error', reject).on('close', () => clearTimeout(timer));
    socket.on('connect', () => {
      clearTimeout(timer);
      resolve(socket.setNoDelay());
    });
  });
}

/** Bytes over TCP or a Unix stream socket. */
export class StreamTransport implements Transport<Buffer> {
  readonly batchSize = 4096;
  private socket: Socket | null = null;
  private isClosed = false;

  constructor(private readonly address: Address) {}

  async send(messages: readonly Buffer[], reportLoss: ReportLoss): Promise<void> {
    if (!this.socket?.writable) {
      this.socket = await connectTo(this.address);
      // Reading is how a receiver's leaving is noticed. A reset means that it left bytes unread.
      this.socket.on('error', (error) => reportLoss(0, error)).resume();
      if (this.isClosed) this.socket.destroy();
    }
    const { socket } = this;
    await new Promise<void>((resolve, reject) => {
      socket.write(Buffer.concat(messages), (error) => (error ? reject(error) : resolve()));
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    const { socket } = this;
    if (!socket || socket.destroyed) return;
    const timer = setTimeout(() => socket.destroy(), GOODBYE_MS);
    await new Promise((resolve) => socket.once('close', resolve).end());
    clearTimeout(timer);
  }
}
