import type { Reporter } from '../record/problems.ts';

export interface Notice {
  readonly text: string;
  readonly tone: 'plain' | 'failure';
}

interface Showing {
  readonly notice: Notice;
  readonly since: number;
  /** Whether it stays until a key is pressed, and then goes at once; else it has a time of its own. */
  readonly waitsForKey: boolean;
}

const SHOWN_MS = 6000;
const SHOWN_WITH_OTHERS_WAITING_MS = 2500;
const MOST_WAITING = 5;
const MOST_KEPT = 200;

/** logview's own messages. They take turns in the row above the status line. */
export class Notices implements Reporter {
  /** What inputs and destinations have reported, oldest first. */
  readonly history: Notice[] = [];
  readonly failures = new Set<string>();
  onChange: () => void = () => {};
  private showing: Showing | null = null;
  private readonly waiting: Array<Omit<Showing, 'since'>> = [];

  constructor(private readonly now: () => number = () => performance.now()) {}

  get current(): Notice | null {
    return this.showing?.notice ?? null;
  }

  note(text: string): void {
    this.post({ text, tone: 'plain' }, false);
  }

  fail(text: string): void {
    if (this.failures.size < MOST_KEPT) this.failures.add(text);
    this.post({ text, tone: 'failure' }, true);
  }

  /** A note that the user should not miss by looking away. */
  advise(text: string): void {
    this.post({ text, tone: 'plain' }, true);
  }

  /** The answer to a key. It does not wait its turn, and is not kept. */
  answer(text: string, tone: Notice['tone'] = 'plain'): void {
    this.showing = { notice: { text, tone }, since: this.now(), waitsForKey: false };
    this.onChange();
  }

  withdraw(text: string): void {
    if (this.current?.text === text) this.showNext();
  }

  /** A key was pressed. A note that only just appeared stays, since the key cannot have been meant for it. */
  acknowledge(): void {
    if (!this.showing) return;
    const isAnswer = !this.history.includes(this.showing.notice);
    if (isAnswer || this.now() - this.showing.since >= SHOWN_WITH_OTHERS_WAITING_MS / 2) this.showNext();
  }

  /** Call now and then. */
  expire(): void {
    if (!this.showing || (this.showing.waitsForKey && this.showing.notice.tone === 'failure')) return;
    const alone = this.showing.waitsForKey ? Number.POSITIVE_INFINITY : SHOWN_MS;
    if (this.now() - this.showing.since >= (this.waiting.length > 0 ? SHOWN_WITH_OTHERS_WAITING_MS : alone))
      this.showNext();
  }

  private post(notice: Notice, waitsForKey: boolean): void {
    if (this.current?.text === notice.text || this.waiting.some((each) => each.notice.text === notice.text)) return;
    if (this.history.push(notice) > MOST_KEPT) this.history.shift();
    if (notice.tone === 'failure' && this.current?.tone === 'plain') {
      this.waiting.unshift({ notice, waitsForKey }, this.showing!);
      this.showing = null;
    } else this.waiting.push({ notice, waitsForKey });
    if (this.waiting.length > MOST_WAITING) this.waiting.splice(1, 1);
    if (!this.showing) this.showNext();
  }

  private showNext(): void {
    const next = this.waiting.shift();
    this.showing = next ? { ...next, since: this.now() } : null;
    this.onChange();
  }
}
