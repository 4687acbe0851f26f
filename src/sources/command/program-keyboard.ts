import type { Writable } from 'node:stream';
import { Conversation } from '../conversation.ts';

const LOOK_MS = 500;

/** The stdin of one run of a command. Only a FIFO has more than a writer. */
export interface ProgramStdin {
  readonly writer: Writable;
  isBeingRead?(): boolean;
  reopen?(): Writable | null;
}

/** A command's stdin under the viewer, which has the real keyboard. It outlasts a restart. */
export class ProgramKeyboard {
  readonly conversation = new Conversation(() => this.stdin?.isBeingRead?.() ?? false);
  private stdin: ProgramStdin | null = null;
  private writer: Writable | null = null;
  private timer: NodeJS.Timeout | undefined;
  /** After Ctrl-D at a prompt: when the program has had time to see the end. */
  private reopensAt = Number.POSITIVE_INFINITY;

  get isOpen(): boolean {
    return this.writer !== null;
  }

  /** Starts a run's input, or with null ends it. */
  connect(stdin: ProgramStdin | null): void {
    this.stdin = stdin;
    this.writeTo(stdin?.writer ?? null);
    clearInterval(this.timer);
    // Timers run before reads do, and a prompt that is already written has to be heard first.
    if (stdin) this.timer = setInterval(() => setImmediate(() => this.look()), LOOK_MS).unref();
  }

  send(text: string): void {
    this.conversation.answer(this.conversation.asksForSecret ? '' : text);
    this.writer?.write(`${text}\n`);
  }

  /** As on a terminal, the end of input at a prompt is for that prompt: a server's next breakpoint works again. */
  end(): void {
    const { writer, conversation } = this;
    if (!writer) return;
    if (conversation.hasPrompted) this.reopensAt = performance.now() + LOOK_MS;
    conversation.answer('^D');
    // A FIFO cannot be shut down as a socket can: it has to be closed.
    writer.write('', () => writer.destroy());
    this.writer = null;
  }

  private look(): void {
    if (performance.now() >= this.reopensAt) {
      this.writeTo(this.stdin?.reopen?.() ?? null);
      this.conversation.onChange();
    }
    this.conversation.lookForReader();
  }

  private writeTo(writer: Writable | null): void {
    this.writer?.destroy();
    this.reopensAt = Number.POSITIVE_INFINITY;
    // A program may close its stdin at any time.
    this.writer = writer?.on('error', () => writer === this.writer && this.writeTo(null)) ?? null;
  }
}
