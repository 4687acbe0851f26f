import { CR, ESC, isDigit, LF, OPEN_BRACKET, SPACE, startsWith } from './ascii.ts';

const NOTHING: Buffer = Buffer.alloc(0);
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
// Enough to recognise any line of a stack trace, however long the line is.
const PREVIEW_BYTES = 2048;

/** One line of input: the bytes that must be passed on, and within them, or beside them, the text that is parsed. */
export class Line {
  raw = NOTHING;
  rawStart = 0;
  rawEnd = 0;
  /** Where the raw bytes stand in their source. */
  position = 0;
  number = 0;

  bytes = NOTHING;
  start = 0;
  end = 0;
  /** One bit for each wrapper that was taken off. */
  wrappers = 0;
  /** Whether the text holds a carriage return, as a progress bar's does. */
  isRedrawn = false;
  /** Lines above that have no text of their own and go wherever this one goes. */
  above: readonly Line[] | null = null;

  /** Takes new raw bytes. The text is the same, without a byte-order mark, leading NULs or line end. */
  reset(raw: Buffer, rawStart: number, rawEnd: number): void {
    this.raw = raw;
    this.rawStart = rawStart;
    this.rawEnd = rawEnd;
    this.wrappers = 0;
    this.isRedrawn = false;
    this.above = null;
    this.setText(raw, rawStart, rawEnd);
  }

  setText(bytes: Buffer, start: number, end: number): void {
    let last = end;
    if (last > start && bytes[last - 1] === LF) last--;
    while (last > start && bytes[last - 1] === CR) last--;
    this.bytes = bytes;
    // A file that was truncated under its writer starts with as many NULs as it had bytes.
    let first = start;
    while (first < last && bytes[first] === 0) first++;
    this.start = bytes[first] === 0xef && startsWith(bytes, first, last, BYTE_ORDER_MARK) ? first + 3 : first;
    this.end = last;
  }

  /** The scanner uses one Line again and again, so whoever keeps one keeps a copy. */
  copy(): Line {
    const copy = new Line();
    copy.raw = this.raw;
    copy.rawStart = this.rawStart;
    copy.rawEnd = this.rawEnd;
    copy.position = this.position;
    copy.number = this.number;
    copy.bytes = this.bytes;
    copy.start = this.start;
    copy.end = this.end;
    copy.wrappers = this.wrappers;
    copy.isRedrawn = this.isRedrawn;
    copy.above = this.above;
    return copy;
  }

  text(): Buffer {
    return this.bytes.subarray(this.start, this.end);
  }

  preview(): string {
    return this.bytes.toString('utf8', this.start, Math.min(this.end, this.start + PREVIEW_BYTES));
  }

  isBlank(): boolean {
    for (let at = this.start; at < this.end; at++) {
      const byte = this.bytes[at]!;
      if (byte !== SPACE && (byte < 0x09 || byte > CR)) return false;
    }
    return true;
  }

  /** Takes colour codes out of the text, and notes carriage returns. */
  dropColours(): void {
    const { bytes, start, end } = this;
    const kept = Buffer.allocUnsafe(end - start);
    let length = 0;
    let firstReturn = Number.POSITIVE_INFINITY;
    for (let at = start; at < end; ) {
      const byte = bytes[at]!;
      const next = byte === ESC ? colourCodeEnd(bytes, at, end) : at;
      if (next > at) at = next;
      else {
        if (byte === CR && length < firstReturn) firstReturn = length;
        kept[length++] = byte;
        at++;
      }
    }
    this.setText(kept, 0, length);
    this.isRedrawn = firstReturn < this.end;
  }

  /** Narrows the text to what a terminal would be left showing: the last state that is not blank. */
  keepLastState(): void {
    const first = this.start;
    for (;;) {
      this.start = this.end;
      while (this.start > first && this.bytes[this.start - 1] !== CR) this.start--;
      if (this.start === first || !this.isBlank()) break;
      this.end = this.start - 1;
    }
    this.isRedrawn = false;
  }
}

/** The end of the code at `escape` that sets a colour or erases the line; `escape` itself for any other. */
function colourCodeEnd(bytes: Buffer, escapeAt: number, end: number): number {
  if (startsWith(bytes, escapeAt + 1, end, '(B')) return escapeAt + 3;
  if (bytes[escapeAt + 1] !== OPEN_BRACKET) return escapeAt;
  let at = escapeAt + 2;
  while (at < end && (isDigit(bytes[at]!) || bytes[at] === 0x3b || bytes[at] === 0x3a)) at++;
  return startsWith(bytes, at, end, 'm') || startsWith(bytes, at, end, 'K') ? at + 1 : escapeAt;
}
