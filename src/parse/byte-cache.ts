const FIRST_SLOTS = 256;
const MAX_SLOTS = 1 << 17;
const ARENA_WORDS_PER_SLOT = 8;
const MAX_PROBES = 16;
const MAX_KEY_BYTES = 1024;

export const MISSING = -1;

/** The four bytes at a position as one number, with zeros for those past the end. */
function wordAt(bytes: Uint8Array, at: number, end: number): number {
  if (at + 4 <= end) return bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24);
  return bytes[at]! | (at + 1 < end ? bytes[at + 1]! << 8 : 0) | (at + 2 < end ? bytes[at + 2]! << 16 : 0);
}

/** The key being looked up, so that it is hashed and compared a word at a time. */
const words = new Int32Array(MAX_KEY_BYTES / 4);

/** Fills `words`, and returns their hash. */
function loadKey(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start, index = 0; at < end; at += 4, index++) {
    const word = wordAt(bytes, at, end);
    words[index] = word;
    hash = Math.imul(hash ^ (hash >>> 15) ^ word, 0x9e3779b1);
  }
  return hash >>> 15;
}

/** Remembers a number for a run of bytes, without building a string. When full it forgets everything, and grows. */
export class ByteCache {
  private keyStarts = new Int32Array(0);
  /** A key's length plus one, so that zero marks a free slot. */
  private keySizes = new Int32Array(0);
  private values = new Int32Array(0);
  private arena = new Int32Array(0);
  private used = 0;
  private count = 0;

  constructor() {
    this.reset(FIRST_SLOTS);
  }

  get(bytes: Uint8Array, start: number, end: number): number {
    const { keySizes, arena } = this;
    const length = end - start;
    if (length > MAX_KEY_BYTES) return MISSING;
    const wordCount = (length + 3) >> 2;
    const hash = loadKey(bytes, start, end);
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const slot = (hash + probe) & (keySizes.length - 1);
      if (keySizes[slot] === 0) break;
      if (keySizes[slot] !== length + 1) continue;
      const keyStart = this.keyStarts[slot]!;
      let same = 0;
      while (same < wordCount && arena[keyStart + same] === words[same]) same++;
      if (same === wordCount) return this.values[slot]!;
    }
    return MISSING;
  }

  set(bytes: Uint8Array, start: number, end: number, value: number): void {
    const length = end - start;
    if (length > MAX_KEY_BYTES) return;
    const wordCount = (length + 3) >> 2;
    if (this.count * 2 >= this.keySizes.length || this.used + wordCount > this.arena.length) {
      this.reset(Math.min(this.keySizes.length * 8, MAX_SLOTS));
    }
    const hash = loadKey(bytes, start, end);
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const slot = (hash + probe) & (this.keySizes.length - 1);
      if (this.keySizes[slot] !== 0) continue;
      this.keyStarts[slot] = this.used;
      this.keySizes[slot] = length + 1;
      this.values[slot] = value;
      for (let index = 0; index < wordCount; index++) this.arena[this.used++] = words[index]!;
      this.count++;
      return;
    }
  }

  private reset(slots: number): void {
    this.keyStarts = new Int32Array(slots);
    this.keySizes = new Int32Array(slots);
    this.values = new Int32Array(slots);
    this.arena = new Int32Array(slots * ARENA_WORDS_PER_SLOT);
    this.used = 0;
    this.count = 0;
  }
}
