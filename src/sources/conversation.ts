import type { Source } from '../record/source.ts';
import { textOf } from '../record/text-of.ts';
import type { Feed } from './input.ts';

const NEWLINE = 0x0a;
const KEPT_BYTES = 64 * 1024;
const LONGEST_PROMPT_BYTES = 400;
// A line that is merely being written in pieces is finished sooner.
const PROMPT_PAUSE_MS = 150;
const PROMPT_END = /[>:?$#)\]❯] ?$/u;

/** A run of what the program wrote, or a line that the user typed. */
export interface Utterance {
  readonly text: string;
  readonly isTyped: boolean;
}

interface Said {
  readonly bytes: Buffer;
  readonly encoding: string | undefined;
  readonly isTyped: boolean;
}

interface OpenLine {
  readonly feed: Feed;
  readonly text: string;
  readonly since: number;
}

/** A program's latest output as a terminal would have it, before any parsing or filter, and whether it has prompted. */
export class Conversation {
  /** How many bytes have been said in all: a place to pass to `since`. */
  length = 0;
  /** Whether a prompt is taken to have been answered when more output follows, since the answer cannot be seen. */
  isOverheard = false;
  onChange: () => void = () => {};
  private readonly said: Said[] = [];
  private keptBytes = 0;
  private open: OpenLine | null = null;

  /** The line that the program has left unfinished and has paused after. */
  get unfinishedLine(): string | null {
    return this.open && performance.now() - this.open.since >= PROMPT_PAUSE_MS ? this.open.text : null;
  }

  /** That line, if it ends as prompts do. A progress bar does not count. */
  get prompt(): string | null {
    const line = this.unfinishedLine;
    return line !== null && PROMPT_END.test(line) && !line.includes('\r') ? line : null;
  }

  get asksForSecret(): boolean {
    return /pass(?:word|phrase)/i.test(this.open?.text ?? '');
  }

  /** When the open line was written, to tell which of several programs prompted last. */
  get promptedAt(): number {
    return this.open?.since ?? 0;
  }

  /** The same feed, with everything that is written to it heard here too. */
  listenTo(feed: Feed, { encoding }: Source): Feed {
    return {
      ...feed,
      write: (chunk) => {
        if (this.isOverheard && this.open?.feed === feed && chunk[0] !== NEWLINE) {
          if (this.unfinishedLine !== null || PROMPT_END.test(this.open.text)) this.takeAsAnswered();
        }
        feed.write(chunk);
        this.hear(feed, chunk, encoding);
      },
      end: () => {
        if (this.open?.feed === feed) this.open = null;
        feed.end();
      },
    };
  }

  /** The user has typed a line to the program. */
  answer(text: string): void {
    this.takeAsAnswered();
    this.keep({ bytes: Buffer.from(`${text}\n`), encoding: undefined, isTyped: true });
  }

  /** What has been said after the first `start` bytes, as far as it is kept. */
  since(start: number): Utterance[] {
    const runs: Array<Omit<Said, 'bytes'> & { parts: Buffer[] }> = [];
    let position = this.length - this.keptBytes;
    for (const { bytes, encoding, isTyped } of this.said) {
      const part = bytes.subarray(Math.max(0, start - position));
      position += bytes.length;
      if (part.length === 0) continue;
      if (runs.at(-1)?.isTyped === isTyped) runs.at(-1)!.parts.push(part);
      else runs.push({ encoding, isTyped, parts: [part] });
    }
    return runs.map(({ parts, encoding, isTyped }) => {
      const bytes = Buffer.concat(parts);
      return { text: textOf(bytes, 0, bytes.length, encoding), isTyped };
    });
  }

  /** On a terminal, Enter ends a prompt's line. Without that, the next record would be taken for the rest of it. */
  takeAsAnswered(): void {
    this.open?.feed.write(Buffer.of(NEWLINE));
    this.open = null;
  }

  private hear(feed: Feed, chunk: Buffer, encoding: string | undefined): void {
    if (chunk.length === 0) return;
    const lineStart = chunk.lastIndexOf(NEWLINE) + 1;
    const isOwn = this.open?.feed === feed;
    if (lineStart < chunk.length) {
      const earlier = lineStart === 0 && isOwn ? this.open!.text : '';
      const start = Math.max(lineStart, chunk.length - LONGEST_PROMPT_BYTES);
      const text = (earlier + textOf(chunk, start, chunk.length, encoding)).replace(/\x1b\[[\d;]*m/g, '');
      this.open = { feed, text: text.slice(-LONGEST_PROMPT_BYTES), since: performance.now() };
    } else if (isOwn) this.open = null;
    this.keep({ bytes: chunk, encoding, isTyped: false });
  }

  private keep(said: Said): void {
    this.said.push(said);
    this.length += said.bytes.length;
    this.keptBytes += said.bytes.length;
    while (this.keptBytes - this.said[0]!.bytes.length >= KEPT_BYTES) this.keptBytes -= this.said.shift()!.bytes.length;
    this.onChange();
  }
}
