import { resolveEncoding } from '../../python/codecs.ts';
import { describeError } from '../../record/problems.ts';
import { Wakeup } from '../../record/wakeup.ts';
import type { Input, InputStatus, Intake } from '../input.ts';
import { adviceFor, announcementsOf } from './advice.ts';
import { type ListenAddress, parseAddresses } from './listen-address.ts';
import { Receiver } from './receiver.ts';
import { type BoundServer, bindAddress } from './servers.ts';

export interface ListenOptions {
  /** Whether the advice also says how to pipe into logview or run a command under it. */
  readonly showOtherWays: boolean;
  readonly encoding: string | null;
}

/** `--listen`. With no addresses, Python's default ports. Throws UsageError, and opens nothing until it is read. */
export function createListenInput(addresses: readonly string[], options: ListenOptions): Input {
  const encoding = options.encoding === null ? undefined : resolveEncoding(options.encoding);
  // UTF-16 and UTF-32 can only be meant for the files beside the sockets: no protocol is recognised in them.
  const textEncoding = encoding?.startsWith('utf-') ? undefined : encoding;
  return new ListenInput(parseAddresses(addresses), options.showOtherWays, textEncoding);
}

class ListenInput implements Input {
  private receiver: Receiver | null = null;
  private advice: readonly string[] = [];
  private phase: 'starting' | 'listening' | 'not listening' = 'starting';
  private readonly stopping = new Wakeup();
  private readonly stopped = this.stopping.next();

  constructor(
    private readonly addresses: readonly ListenAddress[],
    private readonly showOtherWays: boolean,
    private readonly encoding: string | undefined,
  ) {}

  async read(intake: Intake): Promise<void> {
    const receiver = new Receiver(intake, this.encoding);
    this.receiver = receiver;
    const servers: BoundServer[] = [];
    const failures: string[] = [];
    for (const address of this.addresses) {
      try {
        servers.push(...(await bindAddress(address, receiver)));
      } catch (error) {
        failures.push(describeError(error));
      }
    }
    const endpoints = servers.map(({ endpoint }) => endpoint);
    this.advice = adviceFor(endpoints, failures, this.showOtherWays);
    for (const message of announcementsOf(endpoints)) intake.note(message);
    for (const failure of failures) intake.fail(failure);
    if (servers.length > 0) {
      this.phase = 'listening';
      await this.stopped;
      await receiver.collectWaitingBytes();
    }
    for (const server of servers) server.close();
    this.phase = 'not listening';
    await receiver.finish();
  }

  stop(): void {
    this.stopping.wake();
  }

  status(): InputStatus {
    const text = this.phase === 'listening' ? this.receiver!.describe() : this.phase;
    return { text, advice: this.advice };
  }
}
