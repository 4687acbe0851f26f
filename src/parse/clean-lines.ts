import { isAscii } from 'node:buffer';
import { CR, ESC } from './ascii.ts';
import { textOf } from './text-of.ts';

// Turning a whole batch into one string pays only for a reader that goes through it.
const READS_BEFORE_WHOLE = 64;
const MAX_WHOLE_BYTES = 512 * 1024;

/** Gives the text of records that are one line with nothing to take off, as most are. */
export class CleanLines {
  private bytes: Buffer | null = null;
  private reads = 0;
  /** All of `bytes`, when they are ASCII without colour codes or carriage returns. */
  private whole: string | null = null;

  /** Null for any other record. */
  textAt(bytes: Buffer, start: number, end: number, encoding: string | undefined): string | null {
    if (bytes !== this.bytes) [this.bytes, this.reads, this.whole] = [bytes, 0, null];
    if (++this.reads === READS_BEFORE_WHOLE && bytes.length <= MAX_WHOLE_BYTES) {
      if (isAscii(bytes) && !bytes.includes(ESC) && !bytes.includes(CR)) this.whole = bytes.toString('latin1');
    }
    const whole = encoding === undefined ? this.whole : null;
    const text = whole === null ? textOf(bytes, start, end, encoding) : whole.slice(start, end);
    const first = text.charCodeAt(0);
    if (first === 0xfeff || first === 0 || text.includes('\n')) return null;
    return whole === null && (text.includes('\x1b') || text.includes('\r')) ? null : text;
  }
}
