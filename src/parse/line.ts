import { CR, ESC, isDigit, LF, OPEN_BRACKET, SPACE, startsWith } from './ascii.ts';
import { NO_LEVEL } from './dialect.ts';
import type { Envelope, Layers } from './layers/carrier.ts';

const NOTHING: Buffer = Buffer.alloc(0);
const NO_ENVELOPES: readonly Envelope[] = [];
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
// Enough to recognise any line of a stack trace, however long the line is.
const PREVIEW_BYTES = 2048;
const MAX_STATES_COMPARED = 20;
/** tqdm leaves its line open, so what is logged next lands on it. */
const BAR_BEFORE_TEXT = /^.*?\[[\d:]+(?:<[\d:?]+)?, +[^\]]*(?:\/s|s\/\w+)[^\]]*\] *(?=\S)/;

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
  /** What was taken off, and what each of those carriers said. */
  layers: Layers | null = null;
  envelopes = NO_ENVELOPES;
  /** Whether the text holds a carriage return or a newline. */
  hasBreaks = false;
  /** It is a later piece of a line that holds several. */
  startsMidLine = false;
  /** Lines above that have no text of their own and go wherever this one goes. */
  above: readonly Line[] | null = null;

  /** Takes new raw bytes. The text is the same, without a byte-order mark, leading NULs or line end. */
  reset(raw: Buffer, rawStart: number, rawEnd: number): void {
    this.raw = raw;
    this.rawStart = rawStart;
    this.rawEnd = rawEnd;
    this.layers = null;
    this.envelopes = NO_ENVELOPES;
    this.hasBreaks = false;
    this.startsMidLine = false;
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
    copy.layers = this.layers;
    copy.envelopes = this.envelopes;
    copy.hasBreaks = this.hasBreaks;
    copy.startsMidLine = this.startsMidLine;
    copy.above = this.above;
    return copy;
  }

  addLayer(layers: Layers, envelope: Envelope): void {
    this.layers = layers;
    this.envelopes = this.envelopes.length === 0 ? [envelope] : [...this.envelopes, envelope];
  }

  /** What the innermost carrier that knows it says. */
  get writer(): string | undefined {
    return this.envelopes.findLast(({ label }) => label !== undefined)?.label;
  }

  get outerLevel(): number {
    return this.envelopes.findLast(({ levelno }) => levelno !== undefined)?.levelno ?? NO_LEVEL;
  }

  get outerLogger(): string | undefined {
    return this.envelopes.findLast(({ logger }) => logger !== undefined)?.logger;
  }

  get isPartial(): boolean {
    return this.layers !== null && this.envelopes.some(({ isPartial }) => isPartial);
  }

  /** Whether its carrier took it as a message of its own. */
  get isMessage(): boolean {
    return this.layers?.carriers.some(({ carriesMessages }) => carriesMessages) ?? false;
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

  /** Takes colour codes out of the text, and notes breaks. */
  dropColours(): void {
    const { bytes, start, end } = this;
    const kept = Buffer.allocUnsafe(end - start);
    let length = 0;
    let firstBreak = Number.POSITIVE_INFINITY;
    for (let at = start; at < end; ) {
      const byte = bytes[at]!;
      const next = byte === ESC ? colourCodeEnd(bytes, at, end) : at;
      if (next > at) at = next;
      else {
        if ((byte === CR || byte === LF) && length < firstBreak) firstBreak = length;
        kept[length++] = byte;
        at++;
      }
    }
    this.setText(kept, 0, length);
    this.hasBreaks = firstBreak < this.end;
    // docker compose wipes its status line before a prefix.
    if (firstBreak === 0 && bytes === this.raw && this.layers === null) this.settleReturns();
  }

  /** Whether its carriage returns draw it again, as a progress bar's do, rather than part lines. */
  isRedrawn(): boolean {
    const states = this.preview().split('\r', MAX_STATES_COMPARED);
    const wordsOf = (state: string): string => state.replace(/\P{L}+/gu, '');
    const redraws = states
      .slice(1)
      .filter((state, at) => !/\d:\d\d:\d\d/.test(state) && wordsOf(state) === wordsOf(states[at]!));
    return (
      states.length > 1 &&
      !this.text().includes(LF) &&
      (states[0]!.trim() === '' || redraws.length * 2 >= states.length - 1)
    );
  }

  /** Leaves no carriage return in the text: a redrawn line keeps its last state, and any other gets newlines. */
  settleReturns(): void {
    if (!this.hasBreaks) return;
    if (this.isRedrawn()) this.keepLastState();
    else {
      const text = Buffer.from(this.text().toString('latin1').replace(/\r\n?/g, '\n'), 'latin1');
      this.setText(text, 0, text.length);
      this.hasBreaks = this.text().includes(LF);
    }
  }

  /** Narrows the text to what a terminal would be left showing: the last state that is not blank. */
  private keepLastState(): void {
    const first = this.start;
    for (;;) {
      this.start = this.end;
      while (this.start > first && this.bytes[this.start - 1] !== CR) this.start--;
      if (this.start === first || !this.isBlank()) break;
      this.end = this.start - 1;
    }
    this.start +=
      BAR_BEFORE_TEXT.exec(
        this.bytes.toString('latin1', this.start, Math.min(this.end, this.start + PREVIEW_BYTES)),
      )?.[0].length ?? 0;
    this.hasBreaks = false;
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
