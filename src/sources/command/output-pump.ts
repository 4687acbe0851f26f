import type { Readable } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

/** The most that pipes can hold when their writer exits. */
const PIPE_CONTENT_BYTES = 2 * 1024 * 1024;
/** After a program's exit, what it left running is read until it pauses this long, and for so many such spells. */
const QUIET_MS = 500;
const MOST_SPELLS = 6;

export interface OutputSink {
  write(stream: number, chunk: Buffer): void;
  /** A promise while the consumer is behind. */
  backlog(): Promise<void> | undefined;
  /** How much more is read after the consumer has fallen behind. */
  readonly slackBytes: number;
}

/** Reads a child's output streams as fast as the sink takes them. */
export class OutputPump {
  private readonly closed: Promise<unknown>;
  private bytesRead = 0;
  private heedBacklogFrom = 0;

  constructor(
    private readonly readers: readonly Readable[],
    private readonly sink: OutputSink,
  ) {
    this.allow(sink.slackBytes);
    readers.forEach((reader, stream) => {
      reader.on('data', (chunk: Buffer) => this.take(stream, chunk));
      // A broken pipe closes, which is all that matters here.
      reader.on('error', () => {});
    });
    this.closed = Promise.all(readers.map((reader) => new Promise((resolve) => reader.once('close', resolve))));
  }

  /** Reads the rest, once the child has exited. False if something that it started still held the streams open. */
  async finish(): Promise<boolean> {
    this.allow(PIPE_CONTENT_BYTES);
    this.resume();
    const ended = this.closed.then(() => true);
    for (let spell = 0, before = -1; spell < MOST_SPELLS && before !== this.bytesRead; spell++) {
      before = this.bytesRead;
      if (await Promise.race([ended, sleep(QUIET_MS, false, { ref: false })])) return true;
      // Timers run before reads do.
      await nextTurn();
      await this.sink.backlog();
    }
    for (const reader of this.readers) reader.destroy();
    return false;
  }

  private take(stream: number, chunk: Buffer): void {
    this.bytesRead += chunk.length;
    this.sink.write(stream, chunk);
    const backlog = this.sink.backlog();
    if (!backlog) this.allow(this.sink.slackBytes);
    if (!backlog || this.bytesRead <= this.heedBacklogFrom) return;
    for (const reader of this.readers) reader.pause();
    void backlog.then(() => {
      this.allow(this.sink.slackBytes);
      this.resume();
    });
  }

  private allow(bytes: number): void {
    this.heedBacklogFrom = Math.max(this.heedBacklogFrom, this.bytesRead + bytes);
  }

  private resume(): void {
    for (const reader of this.readers) reader.resume();
  }
}
