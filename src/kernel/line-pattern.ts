import { OP_END, OP_ESCAPED_RUN, OP_FIXED, OP_LOOK_UP, OP_RUN, SET_BYTES } from './memory-map.ts';

/** A set of bytes in the kernel's form. */
export class ByteSet {
  private made: Buffer | undefined;

  /** It has every byte beyond ASCII if the pattern matches the last of them, and never a control but the tab. */
  constructor(readonly pattern: RegExp) {}

  get data(): Buffer {
    if (this.made) return this.made;
    this.made = Buffer.alloc(SET_BYTES).fill(this.pattern.test('\xff') ? 0xff : 0, SET_BYTES / 2);
    for (let byte = 0x09; byte < 0x80; byte = Math.max(byte + 1, 0x20))
      if (this.pattern.test(String.fromCharCode(byte))) this.made[byte & 15]! |= 1 << (byte >> 4);
    return this.made;
  }

  has(byte: number): boolean {
    return byte > 0x7f ? this.data[SET_BYTES - 1] !== 0 : (this.data[byte & 15]! & (1 << (byte >> 4))) !== 0;
  }
}

export const ANY_TEXT = new ByteSet(/./s);

/** One node of the kernel's trie. */
export interface PatternPiece {
  readonly op: number;
  /** Pieces with one name are the same node. */
  readonly name: string;
  /** Where it starts in the example. */
  readonly start: number;
  readonly arg: number;
  data(): Uint8Array;
  /** Its data replaces that of the node with its name, as a new hour does the last. */
  readonly isLatest?: boolean;
}

function rangesOf(lows: string, highs: string): Uint8Array {
  const data = new Uint8Array(Math.ceil(lows.length / 16) * 32).fill(0xff);
  for (let index = 0; index < lows.length; index++) {
    const at = (index >> 4) * 32 + (index & 15);
    data[at] = lows.charCodeAt(index);
    data[at + 16] = highs.charCodeAt(index) - lows.charCodeAt(index);
  }
  return data;
}

/**
 * Makes a pattern of one example line, from left to right. What is not said to vary must be as in the example. The
 * author promises that every line that fits, and has the same keyed pieces, means what the example does.
 */
export class LinePattern {
  readonly pieces: PatternPiece[] = [];
  private readonly keyed: number[] = [];
  private position = 0;

  /** The example has a character for each byte, and no line end. */
  constructor(readonly example: string) {}

  /** The index of the piece that starts here. */
  cutAt(start: number): number {
    const text = this.example.slice(this.position, start);
    if (text !== '') this.add(OP_FIXED, `=${text}`, text.length, start, () => rangesOf(text, text));
    return this.pieces.length;
  }

  /** Bytes from here on that may each be anything from its low to its high. Those of one `form` replace each other. */
  ranges(start: number, lows: string, highs: string, form?: string): void {
    this.cutAt(start);
    const name = form === undefined ? `-${lows}${highs}` : `~${form}`;
    this.add(OP_FIXED, name, lows.length, start + lows.length, () => rangesOf(lows, highs), form !== undefined);
  }

  /** Lets these bytes be any run of the set. False, and they stay as they are, unless they are such a run themselves. */
  run(start: number, end: number, set: ByteSet, least = 1): boolean {
    const { example } = this;
    let at = start;
    while (at < example.length && set.has(example.charCodeAt(at))) at++;
    if (at !== end || end - start < least) return false;
    this.cutAt(start);
    this.add(OP_RUN, `${least}${set.pattern.source}`, least, end, () => set.data);
    return true;
  }

  /** As `run`, where a backslash takes the next byte with it. */
  escapedRun(start: number, end: number, set: ByteSet): void {
    this.cutAt(start);
    this.add(OP_ESCAPED_RUN, `\\${set.pattern.source}`, 0, end, () => set.data);
  }

  /** Makes the answer depend on the last piece's bytes. */
  keyLast(): void {
    this.keyed.push(this.pieces.length - 1);
  }

  /** Where the answer is looked up. Patterns that name one `family` share their answers; any other has its own. */
  lookUp(family = 0): void {
    const places = [...this.keyed, -1];
    this.add(
      OP_LOOK_UP,
      `?${family} ${places}`,
      family,
      this.position,
      () => new Uint8Array(Int32Array.from(places).buffer),
    );
  }

  /** Ends the line, which must not end as `barred` does in its last eight bytes. */
  end(barred = ''): this {
    this.cutAt(this.example.length);
    this.add(OP_END, `$${barred}`, Number(barred !== ''), this.position, () => Buffer.from(barred.slice(-8), 'latin1'));
    return this;
  }

  private add(op: number, name: string, arg: number, end: number, data: () => Uint8Array, isLatest = false): void {
    this.pieces.push({ op, name, arg, start: this.position, data, isLatest });
    this.position = end;
  }
}
