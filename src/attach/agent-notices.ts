import { closeSync, openSync, readSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import type { Reporter } from '../record/problems.ts';

const POLL_MS = 100;
const READ_BYTES = 4096;

/** One line of the file. docs/attach-internals.md lists the kinds. */
export interface AgentNotice {
  readonly kind: string;
  readonly pid: number;
  readonly detail: string;
}

/** Follows the file in which each agent says whether it could attach, and what has gone wrong since. */
export class AgentNotices {
  private readonly fd: number;
  private readonly timer = setInterval(() => this.poll(), POLL_MS).unref();
  private readonly buffer = Buffer.alloc(READ_BYTES);
  private readonly decoder = new StringDecoder();
  /** A server's workers all have the same trouble. */
  private readonly told = new Set<string>();
  private unfinishedLine = '';
  private hasStopped = false;
  private dropped = 0;
  private droppedAndTold = 0;

  constructor(
    path: string,
    private readonly reporter: Reporter,
    private readonly onNotice: (notice: AgentNotice) => void,
  ) {
    this.fd = openSync(path, 'w+', 0o600);
  }

  /** What the status line adds to `attached`. */
  get losses(): string {
    const lost = this.dropped > 0 ? `, ${this.dropped.toLocaleString('en')} lost` : '';
    return `${this.hasStopped ? ' in part' : ''}${lost}`;
  }

  end(): void {
    clearInterval(this.timer);
    this.read();
    closeSync(this.fd);
    this.tellOfDrops();
  }

  read(): void {
    for (let length = readSync(this.fd, this.buffer); length > 0; length = readSync(this.fd, this.buffer)) {
      const lines = (this.unfinishedLine + this.decoder.write(this.buffer.subarray(0, length))).split('\n');
      this.unfinishedLine = lines.pop()!;
      for (const [kind = '', pid, ...words] of lines.map((line) => line.split(' '))) {
        this.take({ kind, pid: Number(pid), detail: words.join(' ') });
      }
    }
  }

  private poll(): void {
    const droppedBefore = this.dropped;
    this.read();
    if (droppedBefore === 0) this.tellOfDrops();
  }

  private take(notice: AgentNotice): void {
    const { kind, pid, detail } = notice;
    if (kind === 'dropped') this.dropped += Number(detail) || 0;
    else if (kind === 'untapped') {
      const [library, ...cause] = detail.split(': ');
      this.tellOnce(`${library} is not attached, so only its text can be read: ${cause.join(': ')}`);
    } else if (kind === 'stopped') {
      this.hasStopped = true;
      this.tellOnce(`process ${pid} is no longer attached: ${detail}`);
    } else this.onNotice(notice);
  }

  private tellOnce(message: string): void {
    if (!this.told.has(message)) this.reporter.note(message);
    this.told.add(message);
  }

  private tellOfDrops(): void {
    if (this.dropped === this.droppedAndTold) return;
    const count = `${this.dropped.toLocaleString('en')}${this.droppedAndTold > 0 ? ' in all' : ''}`;
    this.droppedAndTold = this.dropped;
    this.reporter.note(`records were lost (${count}) while logview's output was held up: the program does not wait`);
  }
}
