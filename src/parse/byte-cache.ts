const FIRST_SLOTS = 256;
const MAX_SLOTS = 1 << 17;
const ARENA_BYTES_PER_SLOT = 32;
const MAX_PROBES = 16;
const MAX_KEY_BYTES = 1024;

export const MISSING = -1;

function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = ((hash << 5) - hash + bytes[at]!) | 0;
  return Math.imul(hash, 0x9e3779b1) >>> 15;
}

/** Remembers a number for a run of bytes, without building a string. When full it forgets everything, and grows. */
export class ByteCache {
  private keyStarts = new Int32Array(0);
  /** A key's length plus one, so that zero marks a free slot. */
  private keySizes = new Int32Array(0);
  private values = new Int32Array(0);
  private arena = new Uint8Array(0);
  private used = 0;
  private count = 0;

  constructor() {
    this.reset(FIRST_SLOTS);
  }

  get(bytes: Uint8Array, start: number, end: number): number {
    const { keySizes, arena } = this;
    const length = end - start;
    const hash = hashOf(bytes, start, end);
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const slot = (hash + probe) & (keySizes.length - 1);
      if (keySizes[slot] === 0) break;
      if (keySizes[slot] !== length + 1) continue;
      const keyStart = this.keyStarts[slot]!;
      let same = 0;
      while (same < length && arena[keyStart + same] === bytes[start + same]) same++;
      if (same === length) return this.values[slot]!;
    }
    return MISSING;
  }

  set(bytes: Uint8Array, start: number, end: number, value: number): void {
    const length = end - start;
    if (length > MAX_KEY_BYTES) return;
    if (this.count * 2 >= this.keySizes.length || this.used + length > this.arena.length) {
      this.reset(Math.min(this.keySizes.length * 8, MAX_SLOTS));
    }
    const hash = hashOf(bytes, start, end);
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const slot = (hash + probe) & (this.keySizes.length - 1);
      if (this.keySizes[slot] !== 0) continue;
      this.keyStarts[slot] = this.used;
      this.keySizes[slot] = length + 1;
      this.values[slot] = value;
      for (let at = start; at < end; at++) this.arena[this.used++] = bytes[at]!;
      this.count++;
      return;
    }
  }

  private reset(slots: number): void {
    this.keyStarts = new Int32Array(slots);
    this.keySizes = new Int32Array(slots);
    this.values = new Int32Array(slots);
    this.arena = new Uint8Array(slots * ARENA_BYTES_PER_SLOT);
    this.used = 0;
    this.count = 0;
  }
}
