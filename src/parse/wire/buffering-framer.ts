import type { Framer, MessageSink } from './framer.ts';
import { PendingBytes } from './pending-bytes.ts';

/** What the framers share that keep bytes until a message is whole. */
export abstract class BufferingFramer implements Framer {
  protected readonly pending = new PendingBytes();

  constructor(protected readonly sink: MessageSink) {}

  /** Uses the next piece of `pending`, and says whether there was enough to do so. */
  protected abstract advance(): boolean;

  abstract end(): void;

  write(chunk: Buffer): void {
    this.pending.append(chunk);
    while (this.pending.length > 0 && this.advance());
  }

  idle(): void {}

  get unfinishedBytes(): number {
    return this.pending.length;
  }

  get awaitsRest(): boolean {
    return this.pending.length > 0;
  }
}
