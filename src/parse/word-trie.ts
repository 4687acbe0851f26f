const SLOT_BITS = 15;
const SLOTS = 1 << SLOT_BITS;
const FREE = 0;
// A slot holds four bytes, the slot before it, and the number of the value whose key ends there.
const WORD = 0;
const PARENT = 1;
const VALUE = 2;
const SLOT_SIZE = 4;

function mix(hash: number, word: number): number {
  return Math.imul(hash ^ (hash >>> 15) ^ word, 0x9e3779b1);
}

/**
 * Finds which known key some bytes start with, four bytes at a step and without being told where the key ends.
 * When full it forgets everything.
 */
export class WordTrie<Value> {
  private readonly table = new Int32Array(SLOTS * SLOT_SIZE);
  private values: Value[] = [];
  private used = 0;
  private roots = 0;

  /** Keys under different roots do not meet. */
  newRoot(): number {
    return --this.roots;
  }

  find(root: number, view: DataView, start: number, end: number): Value | null {
    const { table } = this;
    for (let at = start, parent = root, hash = root; at + 4 <= end; at += 4) {
      const word = view.getInt32(at, true);
      hash = mix(hash, word);
      const slot = this.slotOf(hash, word, parent);
      if (table[slot + VALUE] !== 0) return this.values[table[slot + VALUE]! - 1]!;
      if (table[slot + PARENT] === FREE) break;
      parent = slot + 1;
    }
    return null;
  }

  /** The key is a whole number of words, at most a few hundred. */
  add(root: number, view: DataView, start: number, end: number, value: Value): void {
    const { table } = this;
    if (Math.max(this.used, this.values.length) * 2 >= SLOTS) {
      table.fill(0);
      this.values = [];
      this.used = 0;
    }
    for (let at = start, parent = root, hash = root; at < end; at += 4) {
      const word = view.getInt32(at, true);
      hash = mix(hash, word);
      const slot = this.slotOf(hash, word, parent);
      if (table[slot + PARENT] === FREE) this.used++;
      table[slot + WORD] = word;
      table[slot + PARENT] = parent;
      if (at + 4 === end) table[slot + VALUE] = this.values.push(value);
      parent = slot + 1;
    }
  }

  /** Where this word is after this parent, or else the free slot where it belongs. */
  private slotOf(hash: number, word: number, parent: number): number {
    const { table } = this;
    for (let slot = (hash >>> (32 - SLOT_BITS)) * SLOT_SIZE; ; slot = (slot + SLOT_SIZE) & (SLOTS * SLOT_SIZE - 1)) {
      const found = table[slot + PARENT];
      if ((found === parent && table[slot + WORD] === word) || found === FREE) return slot;
    }
  }
}
