import { STALL_MS } from '../../process/signals.ts';
import { describeError, type Reporter } from '../../record/problems.ts';
import { exactCount } from '../../render/counts.ts';

/** The receiver will never take these messages, so sending them again is no use. */
export class Refusal extends Error {}

/** The receiver is there, and asks for the messages later: no sooner than `waitMs` from now. */
export class Deferral extends Error {
  constructor(
    message: string,
    readonly waitMs: number,
  ) {
    super(message);
  }
}

/** Tells of messages that were taken for sent and did not arrive. A count of 0 means that nobody can tell how many. */
export type ReportLoss = (count: number, cause: unknown) => void;

export interface Transport<Message> {
  /** The most messages that one `send` takes. */
  readonly batchSize: number;
  /** How long a batch that is not full waits for more. */
  readonly lingerMs?: number;
  /** Whether its protocol asks for retries, so that at exit a few failed attempts are not enough to give it up. */
  readonly persists?: boolean;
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
/** At exit, how long a receiver may go on deferring. */
const DEFERRING_MS = 15_000;
/** The longest wait that a receiver can ask of the input, or of logview's exit. */
const LONGEST_HOLD_MS = 60_000;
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
  private failedAt = 0;
  /** When the receiver wants to be tried again, if its last answer was a Deferral. */
  private deferredUntil: number | null = null;
  private hurriedAt = Number.POSITIVE_INFINITY;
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

  /** A promise while a receiver that is up is behind, so that replaying a large file loses nothing. */
  backlog(): Promise<void> | undefined {
    if (this.canGoOn()) return undefined;
    this.caughtUp ??= this.holdInput().then(() => {
      this.caughtUp = undefined;
    });
    return this.caughtUp;
  }

  hurry(): void {
    this.hurriedAt = Math.min(this.hurriedAt, Date.now());
    this.wake();
  }

  /** Sends what is left for as long as the receiver keeps taking it, then reports what was lost. */
  async close(): Promise<void> {
    this.isClosing = true;
    clearTimeout(this.warning);
    if (!this.transport.persists) this.failures = Math.min(this.failures, 1);
    this.wake();
    const notice = setTimeout(() => this.noteWait(), PATIENCE_MS);
    await this.sendRest();
    clearTimeout(notice);
    for (const parcel of [this.inFlight, ...this.parcels.splice(0)]) this.dropped += parcel?.messages.length ?? 0;
    this.inFlight = null;
    this.wake();
    await this.transport.close();
    if (this.dropped === 0 && !this.mayHaveLost) return;
    const count = this.dropped === 1 ? '1 record was' : `${exactCount(this.dropped)} records were`;
    const loss = this.dropped > 0 ? `${count} dropped` : 'some records may not have arrived';
    this.reporter.fail(this.hasWarned ? `${loss} on the way to ${this.label}` : `${this.problem}: ${loss}`);
  }

  private get problem(): string {
    return `cannot send to ${this.label}: ${this.cause}`;
  }

  private canGoOn(): boolean {
    const isDown = this.failures > 0 && this.deferredUntil === null;
    return this.queuedBytes <= BACKLOG_BYTES || isDown || this.isLagging;
  }

  private async holdInput(): Promise<void> {
    const latest = Date.now() + LONGEST_HOLD_MS;
    for (let until = Date.now() + PATIENCE_MS; Date.now() < Math.min(until, latest, this.hurriedAt + PATIENCE_MS); ) {
      const { deferredUntil, hurriedAt } = this;
      if (deferredUntil !== null && deferredUntil > this.failedAt && deferredUntil <= latest)
        until = Math.max(until, deferredUntil + PATIENCE_MS);
      const hasChanged = (): boolean => this.deferredUntil !== deferredUntil || this.hurriedAt !== hurriedAt;
      await this.waitUntil(() => this.canGoOn() || hasChanged(), Math.min(until - Date.now(), PATIENCE_MS));
      if (this.canGoOn()) return;
    }
    this.isLagging = true;
  }

  private async sendRest(): Promise<void> {
    let progressAt = Date.now();
    while (this.queuedBytes > 0 && (this.transport.persists || this.failures <= CLOSING_ATTEMPTS)) {
      const { queuedBytes, failures, hurriedAt } = this;
      const hasChanged = (): boolean =>
        this.queuedBytes !== queuedBytes || this.failures !== failures || this.hurriedAt !== hurriedAt;
      if (!(await this.waitUntil(hasChanged, this.lastMomentAfter(progressAt) - Date.now()))) {
        if (this.failures === 0) this.cause = 'it does not answer';
        return;
      }
      if (this.queuedBytes !== queuedBytes) progressAt = Date.now();
    }
  }

  /** At exit, when a receiver that takes nothing more is given up. */
  private lastMomentAfter(progressAt: number): number {
    const { deferredUntil, hurriedAt } = this;
    if (deferredUntil === null) return progressAt + STALL_MS;
    const latest = Math.min(progressAt + LONGEST_HOLD_MS, Math.max(progressAt, hurriedAt) + STALL_MS);
    if (deferredUntil > latest) return 0;
    const hasNamedTime = deferredUntil > this.failedAt;
    return Math.min(
      latest + PATIENCE_MS,
      Math.max(progressAt + DEFERRING_MS, hasNamedTime ? deferredUntil + STALL_MS : 0),
    );
  }

  private noteWait(): void {
    if (this.failures > 0 && !this.hasWarned) this.reporter.note(`${this.problem}: still trying`);
  }

  /** Doubles with each failure. It varies, so that many senders do not come back in step. */
  private async backOff(): Promise<void> {
    const { isClosing, deferredUntil } = this;
    const delay = Math.min(FIRST_RETRY_MS * 2 ** (this.failures - 1), LAST_RETRY_MS) * (1 - Math.random() / 4);
    if (deferredUntil === null) await this.waitUntil(() => this.isClosing !== isClosing, delay);
    else await this.waitUntil(() => this.inFlight === null, Math.max(delay, deferredUntil - Date.now()));
  }

  private async pump(): Promise<void> {
    const { lingerMs } = this.transport;
    if (lingerMs) await this.waitUntil(() => this.isClosing || this.parcels.length > 1, lingerMs);
    for (let parcel = this.parcels.shift(); parcel; parcel = this.parcels.shift()) {
      this.inFlight = parcel;
      while (this.inFlight && !(await this.attempt(parcel))) {
        this.wake();
        await this.backOff();
      }
      this.inFlight = null;
      this.queuedBytes -= parcel.bytes;
      this.failures = 0;
      this.deferredUntil = null;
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
      this.failedAt = Date.now();
      this.deferredUntil = error instanceof Deferral ? this.failedAt + error.waitMs : null;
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
