import { type Batch, MID_LINE, OVERFLOW, sourceOf } from '../record/batch.ts';
import type { Source } from '../record/source.ts';

const NEWLINE = 0x0a;

export type WriteBytes = (bytes: Buffer, start: number, end: number) => void;

const LINE_END = Buffer.from('\n');

/** Writes records as their own bytes to one place. A missing last newline is added only if another record follows. */
export class RawJoiner {
  /** The source whose line was left without an end. */
  private unfinished: Source | null = null;

  constructor(private readonly writeBytes: WriteBytes) {}

  get isBetweenLines(): boolean {
    return this.unfinished === null;
  }

  /** Writes the records from `from` up to, but without, `to`. */
  write(batch: Batch, from: number, to: number): void {
    const { bytes, starts, flags } = batch;
    let runStart = starts[from]!;
    for (let index = from; index < to; index++) {
      if (this.unfinished !== null) {
        const resumes = this.unfinished === sourceOf(batch, index) && flags[index]! & (MID_LINE | OVERFLOW);
        if (!resumes) {
          this.writeBytes(bytes, runStart, starts[index]!);
          runStart = starts[index]!;
          this.finishLine();
        }
      }
      this.unfinished = bytes[starts[index + 1]! - 1] === NEWLINE ? null : sourceOf(batch, index);
    }
    this.writeBytes(bytes, runStart, starts[to]!);
  }

  /** Call before writing anything else to the same place. */
  finishLine(): void {
    if (this.unfinished !== null) this.writeBytes(LINE_END, 0, 1);
    this.unfinished = null;
  }
}
