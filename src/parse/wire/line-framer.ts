import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import type { Framer, MessageSink } from './framer.ts';

/** Lines of text or JSON pass straight through: the scanner cuts them, as it does a pipe's. */
export class LineFramer implements Framer {
  readonly awaitsRest = false;
  unfinishedBytes = 0;

  constructor(private readonly sink: MessageSink) {}

  write(chunk: Buffer): void {
    const afterNewline = chunk.lastIndexOf(0x0a) + 1;
    const unfinished = (afterNewline > 0 ? 0 : this.unfinishedBytes) + chunk.length - afterNewline;
    this.unfinishedBytes = Math.min(unfinished, MAX_RECORD_BYTES);
    this.sink.message('lines', chunk);
  }

  idle(): void {}

  end(): void {}
}
