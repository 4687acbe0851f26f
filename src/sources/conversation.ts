import type { Source } from '../record/source.ts';
import { textOf } from '../record/text-of.ts';

const NEWLINE = 0x0a;
const KEPT_BYTES = 64 * 1024;
const LONGEST_PROMPT_BYTES = 400;
// A line that is merely being written in pieces is finished sooner.
const PROMPT_PAUSE_MS = 150;
const PROMPT_END = /[>:?$#)\]❯] ?$/u;
const NO_PROMPT = '(no prompt)';
// A signal takes a reader out of its read for a moment.
const LOOKS_BEFORE_GONE = 2;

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

/** As much of a `Feed` as is used here. */
interface ByteFeed {
  write(chunk: Buffer): void;
  flush(): void;
  end(): void;
}

interface OpenLine {
  readonly feed: ByteFeed;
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
  /** While the system shows the program waiting for input: the line that it had left open when that began. */
  private reader: { readonly line: OpenLine | null; missed: number } | null = null;
  /** The prompt at which the system last showed it waiting. */
  private usualPrompt: string | undefined;

  constructor(private readonly isBeingRead: () => boolean = () => false) {}

  /** The line that the program has left unfinished and has paused after. */
  get unfinishedLine(): string | null {
    return this.open && performance.now() - this.open.since >= PROMPT_PAUSE_MS ? this.open.text : null;
  }

  /** That line, if it ends as prompts do, or else the line of a program that is seen to wait. No progress bar counts. */
  get prompt(): string | null {
    const line = this.unfinishedLine;
    if (line !== null && PROMPT_END.test(line) && !line.includes('\r')) return line;
    return this.reader && (this.reader.line?.text ?? NO_PROMPT);
  }

  /** Whether it waits at a prompt, rather than only reading. */
  get hasPrompted(): boolean {
    return (this.prompt ?? NO_PROMPT) !== NO_PROMPT;
  }

  get asksForSecret(): boolean {
    return /pass(?:word|phrase)/i.test((this.open ?? this.reader?.line)?.text ?? '');
  }

  /** When the open line was written, to tell which of several programs prompted last. */
  get promptedAt(): number {
    return (this.open ?? this.reader?.line)?.since ?? 0;
  }

  /** The same feed, with everything that is written to it heard here too. */
  listenTo<Feed extends ByteFeed>(feed: Feed, { encoding }: Source): Feed {
    return {
      ...feed,
      write: (chunk: Buffer) => {
        if (this.open?.feed === feed && chunk[0] !== NEWLINE && this.isLeftAtPrompt(this.open)) this.takeAsAnswered();
        feed.write(chunk);
        this.hear(feed, chunk, encoding);
      },
      end: () => {
        if (this.open?.feed === feed) this.open = null;
        feed.end();
      },
    };
  }

  /** Notices that the program has begun to wait for input, or has gone without an answer, as on a reload. */
  lookForReader(): void {
    const { reader, open } = this;
    if (this.isBeingRead()) {
      if (reader) reader.missed = 0;
      else if (!open || this.unfinishedLine !== null) this.reader = { line: open, missed: 0 };
      this.usualPrompt = this.reader?.line?.text ?? this.usualPrompt;
    } else if (reader && ++reader.missed >= LOOKS_BEFORE_GONE) {
      if (reader.line === open) this.takeAsAnswered();
      this.reader = null;
    } else if (!reader && this.unfinishedLine === this.usualPrompt) {
      // Its answer had been typed ahead.
      this.takeAsAnswered();
      this.onChange();
    }
    if (this.reader !== reader) this.onChange();
  }

  /** The user has typed a line to the program. */
  answer(text: string): void {
    if (!this.reader) this.lookForReader();
    this.reader = null;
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
    // Held, it would take what follows back to the prompt's place, past the other stream's records.
    this.open?.feed.flush();
    this.open = null;
  }

  /** Whether what follows this line is something else, such as another thread's record, and not the rest of it. */
  private isLeftAtPrompt(line: OpenLine): boolean {
    if (this.isOverheard) return this.unfinishedLine !== null || PROMPT_END.test(line.text);
    if (!this.reader && this.unfinishedLine !== null) this.lookForReader();
    return this.reader?.line === line;
  }

  private hear(feed: ByteFeed, chunk: Buffer, encoding: string | undefined): void {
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
