import { describeError, type Reporter } from '../../record/problems.ts';
import { exactCount } from '../../render/counts.ts';

/** The receiver will never take these messages, so sending them again is no use. */
export class Refusal extends Error {}

/** Tells of messages that were taken for sent and did not arrive. A count of 0 means that nobody can tell how many. */
export type ReportLoss = (count: number, cause: unknown) => void;

export interface Transport<Message> {
  /** The most messages that one `send` takes. */
  readonly batchSize: number;
  /** How long a batch that is not full waits for more. */
  readonly lingerMs?: number;
  /** Connects if need be. After a rejection the same messages come again, unless it is a Refusal. */
  send(messages: readonly Message[], reportLoss: ReportLoss): Promise<void>;
  /** Also ends a `send` that is stuck. */
  close(): Promise<void> | void;
}

const QUEUE_BYTES = 16 * 1024 * 1024;
const BACKLOG_BYTES = 2 * 1024 * 1024;
const BATCH_BYTES = 512 * 1024;
/** What a queued message costs besides its own bytes. */
const OVERHEAD_BYTES = 128;
const FIRST_RETRY_MS = 100;
const LAST_RETRY_MS = 2000;
/** An outage shorter than this goes unmentioned. */
const GRACE_MS = 1000;
/** How long input waits for a receiver that is behind, before that receiver is left to lose records alone. */
const PATIENCE_MS = 2000;
/** At exit, how long a receiver may take nothing before it is given up. */
const STALL_MS = 5000;
const CLOSING_ATTEMPTS = 2;

interface Parcel<Message> {
  readonly messages: Message[];
  bytes: number;
}

/** The bounded queue in front of a network destination. It retries, and counts what it has to drop. */
export class Outbox<Message> {
  private readonly parcels: Array<Parcel<Message>> = [];
  private inFlight: Parcel<Message> | null = null;
  private queuedBytes = 0;
  private dropped = 0;
  private cause = '';
  private mayHaveLost = false;
  private isPumping = false;
  private failures = 0;
  private isLagging = false;
  private isClosing = false;
  private warning: NodeJS.Timeout | undefined;
  private hasWarned = false;
  private caughtUp: Promise<void> | undefined;
  private readonly waiters = new Set<() => void>();

  constructor(
    private readonly label: string,
    private readonly transport: Transport<Message>,
    private readonly reporter: Reporter,
  ) {}

  push(message: Message, length: number): void {
    const bytes = length + OVERHEAD_BYTES;
    if (this.queuedBytes > QUEUE_BYTES) {
      this.lose(1, this.failures > 0 ? this.cause : 'it does not keep up');
      return;
    }
    const last = this.parcels.at(-1);
    if (last && last.messages.length < this.transport.batchSize && last.bytes + bytes <= BATCH_BYTES) {
      last.messages.push(message);
      last.bytes += bytes;
    } else {
      this.parcels.push({ messages: [message], bytes });
      this.wake();
    }
    this.queuedBytes += bytes;
    if (this.isPumping) return;
    this.isPumping = true;
    setImmediate(() => void this.pump());
  }

  /** A promise while a healthy receiver is behind, so that replaying a large file loses nothing. */
  backlog(): Promise<void> | undefined {
    const canGoOn = (): boolean => this.queuedBytes <= BACKLOG_BYTES || this.failures > 0 || this.isLagging;
    if (canGoOn()) return undefined;
    this.caughtUp ??= this.waitUntil(canGoOn, PATIENCE_MS).then((inTime) => {
      this.isLagging = !inTime;
      this.caughtUp = undefined;
    });
    return this.caughtUp;
  }

  /** Sends what is left for as long as the receiver keeps taking it, then reports what was lost. */
  async close(): Promise<void> {
    this.isClosing = true;
    clearTimeout(this.warning);
    this.failures = Math.min(this.failures, 1);
    this.wake();
    while (this.queuedBytes > 0 && this.failures <= CLOSING_ATTEMPTS) {
      const [bytes, failures] = [this.queuedBytes, this.failures];
      if (await this.waitUntil(() => this.queuedBytes !== bytes || this.failures !== failures, STALL_MS)) continue;
      this.cause = 'it does not answer';
      break;
    }
    for (const parcel of [this.inFlight, ...this.parcels.splice(0)]) this.dropped += parcel?.messages.length ?? 0;
    this.inFlight = null;
    await this.transport.close();
    if (this.dropped === 0 && !this.mayHaveLost) return;
    const count = this.dropped === 1 ? '1 record was' : `${exactCount(this.dropped)} records were`;
    const loss = this.dropped > 0 ? `${count} dropped` : 'some records may not have arrived';
    this.reporter.fail(this.hasWarned ? `${loss} on the way to ${this.label}` : `${this.problem}: ${loss}`);
  }

  private get problem(): string {
    return `cannot send to ${this.label}: ${this.cause}`;
  }

  private async pump(): Promise<void> {
    const { lingerMs } = this.transport;
    if (lingerMs) await this.waitUntil(() => this.isClosing || this.parcels.length > 1, lingerMs);
    for (let parcel = this.parcels.shift(); parcel; parcel = this.parcels.shift()) {
      this.inFlight = parcel;
      while (this.inFlight && !(await this.attempt(parcel))) {
        this.wake();
        const wasClosing = this.isClosing;
        const delay = Math.min(FIRST_RETRY_MS * 2 ** (this.failures - 1), LAST_RETRY_MS);
        await this.waitUntil(() => this.isClosing !== wasClosing, delay);
      }
      this.inFlight = null;
      this.queuedBytes -= parcel.bytes;
      this.failures = 0;
      this.wake();
    }
    this.isPumping = false;
    this.isLagging = false;
  }

  /** Whether the parcel is done with. */
  private async attempt(parcel: Parcel<Message>): Promise<boolean> {
    try {
      await this.transport.send(parcel.messages, (count, cause) => this.lose(count, cause));
      return true;
    } catch (error) {
      if (this.inFlight !== parcel) return true;
      if (error instanceof Refusal) {
        this.lose(parcel.messages.length, error);
        return true;
      }
      this.failures++;
      this.noteTrouble(error);
      return false;
    }
  }

  private lose(count: number, cause: unknown): void {
    this.dropped += count;
    this.mayHaveLost = true;
    this.noteTrouble(cause);
  }

  private noteTrouble(cause: unknown): void {
    this.cause = describeError(cause);
    if (this.warning || this.isClosing) return;
    this.warning = setTimeout(() => {
      this.hasWarned = this.failures > 0 || this.mayHaveLost;
      if (this.hasWarned) this.reporter.note(`${this.problem}: still trying; other destinations carry on`);
      else this.warning = undefined;
    }, GRACE_MS);
  }

  /** Resolves to whether the condition came true in time. */
  private waitUntil(condition: () => boolean, timeoutMs: number): Promise<boolean> {
    return new Promise((resolve) => {
      const settle = (inTime: boolean): void => {
        clearTimeout(timer);
        this.waiters.delete(check);
        resolve(inTime);
      };
      const check = (): void => {
        if (condition()) settle(true);
      };
      const timer = setTimeout(settle, timeoutMs, false);
      this.waiters.add(check);
      check();
    });
  }

  private wake(): void {
    for (const check of this.waiters) check();
  }
}
