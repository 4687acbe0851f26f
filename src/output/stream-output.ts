import { describeError, type Reporter } from '../record/problems.ts';
import type { Input } from '../sources/input.ts';
import { readerWentAway } from './byte-sink.ts';
import type { ConsoleStream } from './console.ts';
import { Console, type OutputForm } from './console.ts';
import { messageLine } from './messages.ts';

const PROGRESS_DELAY_MS = 500;
const PROGRESS_INTERVAL_MS = 100;
const ERASE_LINE = '\r\x1b[K';

/** A stream's console, with logview's own words on stderr: messages, and the progress of a long read. */
export class StreamOutput implements Reporter {
  readonly console: Console;
  hasFailed = false;
  private readonly noted = new Set<string>();
  private progressTimer: NodeJS.Timeout | undefined;
  private progressShown = '';

  /** `sharesInput` is whether there are other destinations, which wait when stdout does and go on when it is full. */
  constructor(forms: Record<ConsoleStream, OutputForm>, sharesInput: boolean, onStreamEnded: () => void) {
    const failed = new Set<ConsoleStream>();
    const failOnce = (stream: ConsoleStream, error: unknown): void => {
      if (!failed.has(stream)) this.fail(`cannot write to ${stream}: ${describeError(error)}`);
      failed.add(stream);
    };
    this.console = new Console(forms, (stream) => ({
      onEnd(error) {
        if (error && !readerWentAway(error)) failOnce(stream, error);
        onStreamEnded();
      },
      onFull: sharesInput ? (error) => failOnce(stream, error) : undefined,
      onStall: () => {
        // On a terminal the reader is probably a pager, whose screen the message would spoil.
        if (stream !== 'stdout' || !sharesInput || this.console.isTerminal('stderr')) return;
        this.noteOnce('waiting for stdout, whose reader takes nothing: the other destinations wait with it');
      },
    }));
  }

  note(message: string): void {
    this.setProgress('');
    this.console.writeOwnText('stderr', messageLine(message));
  }

  noteOnce(message: string): void {
    if (!this.noted.has(message)) this.note(message);
    this.noted.add(message);
  }

  fail(message: string): void {
    this.hasFailed = true;
    this.note(message);
  }

  /** Only where the records go elsewhere, and someone is watching stderr. */
  showProgressOf(input: Input): void {
    if (this.console.isTerminal('stdout') || !this.console.isTerminal('stderr') || process.env.TERM === 'dumb') return;
    const started = Date.now();
    this.progressTimer = setInterval(() => {
      const { progress = 1 } = input.status();
      const isLong = Date.now() - started >= PROGRESS_DELAY_MS && progress < 1;
      this.setProgress(isLong ? `logview: reading ${Math.floor(progress * 100)}%` : '');
    }, PROGRESS_INTERVAL_MS);
  }

  endProgress(): void {
    clearInterval(this.progressTimer);
    this.setProgress('');
  }

  private setProgress(text: string): void {
    // The cursor is left at the start of the line, so that output further down a pipeline writes over it.
    if (text !== this.progressShown) this.console.writeOwnText('stderr', ERASE_LINE + (text && `${text}\r`));
    this.progressShown = text;
  }
}
