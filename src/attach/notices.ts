import { closeSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import type { Reporter } from '../record/problems.ts';

const POLL_MS = 250;
/** Long enough for a launcher to reach Python. */
const PATIENCE_POLLS = 12;
const READ_BYTES = 4096;

/** Follows the file in which each Python says whether it could attach, and how many records it had to drop. */
export class Notices {
  private readonly fd: number;
  private readonly timer = setInterval(() => this.poll(), POLL_MS).unref();
  private readonly buffer = Buffer.alloc(READ_BYTES);
  private unfinishedLine = '';
  private polls = 0;
  private isAttached = false;
  private oldVersion: string | null = null;
  private hasComplained = false;
  private dropped = 0;
  private droppedAndTold = 0;

  constructor(
    path: string,
    private readonly argv: readonly string[],
    private readonly reporter: Reporter,
  ) {
    this.fd = openSync(path, 'w+', 0o600);
  }

  /** For the status line; null while it is too early to say. */
  get state(): string | null {
    if (this.isAttached) return this.dropped > 0 ? `attached, ${this.dropped.toLocaleString('en')} lost` : 'attached';
    return this.hasComplained ? 'not attached' : null;
  }

  end(wasStarted: boolean): void {
    clearInterval(this.timer);
    this.read();
    closeSync(this.fd);
    if (wasStarted) this.complain();
    this.tellOfDrops();
  }

  private poll(): void {
    const droppedBefore = this.dropped;
    this.read();
    if (++this.polls >= PATIENCE_POLLS || this.oldVersion !== null) this.complain();
    if (droppedBefore === 0) this.tellOfDrops();
  }

  private read(): void {
    for (let length = readSync(this.fd, this.buffer); length > 0; length = readSync(this.fd, this.buffer)) {
      const lines = (this.unfinishedLine + this.buffer.toString('latin1', 0, length)).split('\n');
      this.unfinishedLine = lines.pop()!;
      for (const [kind, value = ''] of lines.map((line) => line.split(' '))) {
        if (kind === 'attached') this.isAttached = true;
        else if (kind === 'too-old') this.oldVersion = value;
        else if (kind === 'dropped') this.dropped += Number(value) || 0;
      }
    }
  }

  private complain(): void {
    if (this.isAttached || this.hasComplained) return;
    this.hasComplained = true;
    this.reporter.note(`not attached: ${whyNotAttached(this.argv, this.oldVersion)}`);
  }

  private tellOfDrops(): void {
    if (this.dropped === this.droppedAndTold) return;
    const count = `${this.dropped.toLocaleString('en')}${this.droppedAndTold > 0 ? ' in all' : ''}`;
    this.droppedAndTold = this.dropped;
    this.reporter.note(`records were lost (${count}) while logview's output was held up: the program does not wait`);
  }
}

function whyNotAttached(argv: readonly string[], oldVersion: string | null): string {
  if (oldVersion !== null) return `Python ${oldVersion} is too old: --attach needs 3.9 or later`;
  const option = isolatingOption(argv);
  if (option !== null) return `python -${option} skips logview's start-up hook: run it without -${option}`;
  return 'no Python has loaded the agent: -I, -E, -S, a replaced PYTHONPATH, sudo or a container keep it out';
}

function isolatingOption(argv: readonly string[]): string | null {
  const interpreter = argv.findIndex((word) => /^(python|pypy)/.test(basename(word)));
  if (interpreter === -1) return null;
  for (const word of argv.slice(interpreter + 1)) {
    const option = /^-[bBdiOPqsuv]*([IES])/.exec(word)?.[1];
    if (option !== undefined) return option;
    if (!/^-[bBdiOPqsuv]+$/.test(word)) break;
  }
  return null;
}
