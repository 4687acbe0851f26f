import { isUtf8 } from 'node:buffer';
import { PickleError } from './values.ts';

// Every record repeats the same keys, paths and names. Finding one here is several times cheaper than decoding it,
// and a string that is used again keeps its hash.
const CACHE_SLOTS = 4096;
const LONGEST_CACHED = 96;
const cachedStrings: string[] = new Array(CACHE_SLOTS).fill('');

/** Reads the operands of a pickle's opcodes, and never past its end. */
export class Cursor {
  private position = 0;

  constructor(private readonly bytes: Buffer) {}

  /** Moves on by `length` bytes and says where they start. */
  skip(length: number): number {
    const start = this.position;
    if (length > this.bytes.length - start) throw new PickleError('it ends too soon');
    this.position = start + length;
    return start;
  }

  uint8(): number {
    return this.bytes[this.skip(1)]!;
  }

  uint16(): number {
    const at = this.skip(2);
    return this.bytes[at]! | (this.bytes[at + 1]! << 8);
  }

  int32(): number {
    const { bytes } = this;
    const at = this.skip(4);
    return bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24);
  }

  uint32(): number {
    return this.int32() >>> 0;
  }

  uint64(): number {
    return this.uint32() + this.uint32() * 2 ** 32;
  }

  double(): number {
    return this.bytes.readDoubleBE(this.skip(8));
  }

  slice(length: number): Buffer {
    return this.bytes.subarray(this.skip(length), this.position);
  }

  /** The text up to the next newline. */
  line(encoding: 'latin1' | 'utf8' = 'latin1'): string {
    const end = this.bytes.indexOf(0x0a, this.position);
    if (end < 0) throw new PickleError('it ends too soon');
    return this.bytes.toString(encoding, this.skip(end + 1 - this.position), end);
  }

  text(length: number): string {
    const { bytes } = this;
    const start = this.skip(length);
    const end = start + length;
    if (length === 0 || length > LONGEST_CACHED) return decodeText(bytes, start, end);
    const sample = ((length * 31 + bytes[start]!) * 31 + bytes[start + (length >> 1)]!) * 31 + bytes[end - 1]!;
    const slot = sample & (CACHE_SLOTS - 1);
    const cached = cachedStrings[slot]!;
    if (cached.length === length) {
      let same = 0;
      while (same < length && cached.charCodeAt(same) === bytes[start + same]) same++;
      if (same === length) return cached;
    }
    const text = decodeText(bytes, start, end);
    if (text.length === length) cachedStrings[slot] = text;
    return text;
  }
}

/** UTF-8 as pickle writes it, where a lone surrogate (an undecodable byte of a file name, say) takes three bytes. */
function decodeText(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString('utf8', start, end);
  if (!text.includes('\ufffd') || isUtf8(bytes.subarray(start, end))) return text;
  const units = Buffer.allocUnsafe(2 * (end - start));
  let length = 0;
  let from = start;
  for (let at = start; at + 2 < end; at++) {
    if (bytes[at] !== 0xed || (bytes[at + 1]! & 0xe0) !== 0xa0) continue;
    const surrogate = 0xd000 | ((bytes[at + 1]! & 0x3f) << 6) | (bytes[at + 2]! & 0x3f);
    if (at > from) length += units.write(bytes.toString('utf8', from, at), length, 'utf16le');
    length = units.writeUInt16LE(surrogate, length);
    at += 2;
    from = at + 1;
  }
  return units.toString('utf16le', 0, length) + bytes.toString('utf8', from, end);
}
