import { byteClass, COLON, LF } from '../ascii.ts';
import type { Chunk, Head, RunTaker } from '../dialect.ts';
import { TimeStencil } from '../time/time-stencil.ts';
import type { WordTrie } from '../word-trie.ts';
import { type Layout, Op } from './layout.ts';

/** Steps that look no further than a message's first byte, when these bytes stand on either side of the boundary. */
const SHORT_SIGHTED = [
  Op.Space,
  Op.Padding,
  Op.Mark,
  Op.Literal,
  Op.Tabs,
  Op.Symbol,
  Op.Column,
  Op.Level,
  Op.Number,
  Op.Word,
];
const ENDS_HEADER = byteClass(/[ \t:|\]]/);
const STARTS_MESSAGE = byteClass(/[A-Za-z\d]/);
const MAX_HEADER_BYTES = 240;
// Up to here a search in JavaScript beats the call into Node.
const SHORT_MESSAGE_BYTES = 128;
// Headers that seldom repeat, such as those with a request's id, would only be slowed down.
const MOST_CREDIT = 20_000;
const COST_OF_HEADER = 4;
const COST_OF_STENCIL = 40;
const PAUSE_LINES = 500_000;

/** What the matcher found in a header. */
export interface RepeatedHeader extends Readonly<Head> {
  /** From the end of the time. */
  readonly length: number;
}

/** Without a time, its bounds are the line's start. */
interface LineBounds {
  readonly start: number;
  readonly timeStart: number;
  readonly timeEnd: number;
  readonly end: number;
}

/** Whether the message after a known header leaves no doubt that the header ends there. */
export type MessageTest = (bytes: Buffer, start: number, end: number) => boolean;

/** Whether a layout's verdict on a line depends on nothing but its header's bytes. */
export function isMemorable({ steps, headerLength, timeStep, hasLevel }: Layout): boolean {
  const isPlain = steps.every(({ op }, index) => index === timeStep || SHORT_SIGHTED.includes(op));
  return isPlain && hasLevel && headerLength === steps.length;
}

function lineEndOf(bytes: Buffer, view: DataView, from: number, limit: number): number {
  const near = Math.min(limit - 3, from + SHORT_MESSAGE_BYTES);
  let at = from;
  for (; at < near; at += 4) {
    const word = view.getInt32(at, true) ^ 0x0a0a0a0a;
    const zeros = (word - 0x01010101) & ~word & 0x80808080;
    if (zeros !== 0) return at + ((31 - Math.clz32(zeros & -zeros)) >> 3);
  }
  const found = bytes.indexOf(LF, at);
  return found === -1 ? limit : found;
}

/**
 * A header such as `2026-03-01 12:00:00,123 - shop.db - INFO - ` comes again and again with another time. This keeps
 * the answers that the full scan gave for those bytes, so it changes the speed of a scan and nothing else.
 */
export class HeaderMemo {
  private stencil = new TimeStencil(Buffer.alloc(0), 0);
  private root: number;
  private credit = MOST_CREDIT;
  private pausedFor = 0;

  constructor(
    private readonly trie: WordTrie<RepeatedHeader>,
    private readonly isBeyondDoubt: MessageTest,
  ) {
    this.root = trie.newRoot();
  }

  forget(): void {
    this.root = this.trie.newRoot();
  }

  /** Asked once for each head that the full scan finds. */
  isWorthTrying(): boolean {
    if (this.credit < 0) [this.credit, this.pausedFor] = [MOST_CREDIT, PAUSE_LINES];
    return this.pausedFor === 0 || --this.pausedFor === 0;
  }

  keep({ bytes, view }: Chunk, { start, timeStart, timeEnd, end }: LineBounds, header: RepeatedHeader): void {
    const headerEnd = timeEnd + header.length;
    // The key takes in one to four bytes of the message.
    const keyEnd = timeEnd + (header.length & ~3) + 4;
    this.credit -= COST_OF_HEADER;
    if (keyEnd > end || keyEnd - start > MAX_HEADER_BYTES) return;
    if (!ENDS_HEADER[bytes[headerEnd - 1]!] || !STARTS_MESSAGE[bytes[headerEnd]!]) return;
    if (this.stencil.length !== timeEnd - start || !this.stencil.fits(view, start)) {
      const stencil = new TimeStencil(bytes.subarray(start, timeEnd), timeStart - start);
      if (stencil.form !== this.stencil.form) this.forget();
      this.stencil = stencil;
      this.credit -= COST_OF_STENCIL;
    }
    this.trie.add(this.root, view, timeEnd, keyEnd, header);
  }

  /** Hands over each known head that another follows. Returns where the first line that it has not handed over starts. */
  takeRun({ bytes, view }: Chunk, from: number, limit: number, taker: RunTaker): number {
    const { stencil, trie, root } = this;
    let held: RepeatedHeader | null = null;
    let heldStart = from;
    let count = 0;
    for (let start = from; start + stencil.length + 4 < limit && stencil.fits(view, start); count++) {
      const header = trie.find(root, view, start + stencil.length, limit);
      if (header === null) break;
      const messageStart = start + stencil.length + header.length;
      const end = lineEndOf(bytes, view, messageStart, limit);
      // A line that ends in a colon may open a traceback.
      if (end >= limit || bytes[end - 1] === COLON || !this.isBeyondDoubt(bytes, messageStart, end)) break;
      if (held !== null) taker.addLine(held, start - heldStart);
      held = header;
      heldStart = start;
      start = end + 1;
    }
    this.credit = Math.min(this.credit + count, MOST_CREDIT);
    return heldStart;
  }
}
