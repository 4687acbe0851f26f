import type { Source } from '../../record/source.ts';
import { LF } from '../ascii.ts';
import { Line } from '../line.ts';

export const STUDIED_LINES = 200;
const STUDIED_BYTES = 256 * 1024;
/** A source that trickles is never idle, and its first lines must not wait for ever. */
const LONGEST_HOLD_MS = 200;

/** Holds a source's first lines, so that they can be studied together before any of them is decided. */
export class LookAhead {
  private chunks: Buffer[] = [];
  /** The start of a line whose end has not come, though it has been let go. */
  private unfinished: Buffer = Buffer.alloc(0);
  private heldBytes = 0;
  private heldLines = 0;
  private heldSince = 0;
  private linesLeft = STUDIED_LINES;
  private bytesLeft = STUDIED_BYTES;

  constructor(private readonly source: Source) {}

  get isOver(): boolean {
    return this.linesLeft <= 0 || this.bytesLeft <= 0;
  }

  /** Whether it is time to `release`. */
  hold(chunk: Buffer): boolean {
    if (this.chunks.push(chunk) === 1) this.heldSince = performance.now();
    this.heldBytes += chunk.length;
    for (let at = chunk.indexOf(LF); at !== -1 && this.heldLines < this.linesLeft; at = chunk.indexOf(LF, at + 1))
      this.heldLines++;
    if (this.heldLines >= this.linesLeft || this.heldBytes >= this.bytesLeft) return true;
    return this.source.modifiedAt === undefined && performance.now() - this.heldSince > LONGEST_HOLD_MS;
  }

  /** The held chunks, and the lines to study in them, which do not depend on how the bytes were cut. */
  release(isLastLineWhole: boolean): { chunks: Buffer[]; lines: Line[] } {
    const { chunks } = this;
    const bytes = Buffer.concat(
      [this.unfinished, ...chunks],
      this.unfinished.length + Math.min(this.heldBytes, this.bytesLeft),
    );
    const takesRest = isLastLineWhole || (this.heldBytes >= this.bytesLeft && !bytes.includes(LF));
    const lines: Line[] = [];
    let start = 0;
    while (start < bytes.length && lines.length < this.linesLeft) {
      const end = bytes.indexOf(LF, start) + 1 || (takesRest ? bytes.length : 0);
      if (end === 0) break;
      const line = new Line();
      line.reset(bytes, start, end);
      line.dropColours();
      lines.push(line);
      start = end;
    }
    this.linesLeft -= lines.length;
    this.bytesLeft -= this.heldBytes;
    this.unfinished = this.isOver ? Buffer.alloc(0) : bytes.subarray(start);
    [this.chunks, this.heldBytes, this.heldLines] = [[], 0, 0];
    return { chunks, lines };
  }
}
