import type { Writable } from 'node:stream';
import { Conversation } from '../conversation.ts';

/** A command's stdin under the viewer, which has the real keyboard. It outlasts a restart. */
export class ProgramKeyboard {
  readonly conversation = new Conversation();
  private stdin: Writable | null = null;

  get isOpen(): boolean {
    return this.stdin !== null;
  }

  /** Starts a run's input, or with null ends it. */
  connect(stdin: Writable | null): void {
    this.stdin?.destroy();
    // A program may close its stdin at any time.
    this.stdin = stdin?.on('error', () => stdin === this.stdin && this.connect(null)) ?? null;
  }

  send(text: string): void {
    this.conversation.answer(this.conversation.asksForSecret ? '' : text);
    this.stdin?.write(`${text}\n`);
  }

  end(): void {
    if (this.stdin) this.conversation.answer('^D');
    const { stdin } = this;
    // A FIFO cannot be shut down as a socket can: it has to be closed.
    stdin?.write('', () => stdin.destroy());
    this.stdin = null;
  }
}
