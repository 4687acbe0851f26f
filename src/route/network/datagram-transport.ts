import type { Socket } from 'node:dgram';
import { setTimeout as sleep, setImmediate as yieldToEvents } from 'node:timers/promises';
import { errorCode } from '../../record/problems.ts';
import type { ReportLoss, Transport } from '../outlets/outbox.ts';
import type { HostAndPort } from './address.ts';

/** Time for a nearby host to say that nobody took the last datagram. */
const LAST_REFUSAL_MS = 20;

/** One UDP datagram for each message. The socket is connected, so a host's refusals come back and are counted. */
export class DatagramTransport implements Transport<Buffer> {
  readonly batchSize = 64;
  private socket: Socket | null = null;

  constructor(private readonly address: HostAndPort) {}

  async send(messages: readonly Buffer[], reportLoss: ReportLoss): Promise<void> {
    this.socket ??= await this.connect(reportLoss);
    const { socket } = this;
    const sendOne = (message: Buffer): Promise<Error | null> => new Promise((resolve) => socket.send(message, resolve));
    for (const message of messages) {
      let error = await sendOne(message);
      if (errorCode(error) === 'ECONNREFUSED') {
        // That was the answer to the datagram before; this one has not left yet.
        reportLoss(1, error);
        error = await sendOne(message);
      }
      if (error) reportLoss(1, error);
    }
    await yieldToEvents();
  }

  async close(): Promise<void> {
    if (!this.socket) return;
    await sleep(LAST_REFUSAL_MS);
    this.socket.close();
  }

  private async connect(reportLoss: ReportLoss): Promise<Socket> {
    const { createSocket } = await import('node:dgram');
    const { host, port } = this.address;
    const socket = createSocket(host.includes(':') ? 'udp6' : 'udp4');
    try {
      await new Promise<void>((resolve, reject) =>
        socket.on('error', reject).on('connect', resolve).connect(port, host),
      );
    } catch (error) {
      socket.close();
      throw error;
    }
    return socket.on('error', (error) => reportLoss(1, error));
  }
}
