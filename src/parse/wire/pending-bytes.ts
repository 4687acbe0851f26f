const NOTHING = Buffer.alloc(0);

/** The bytes of a connection that are not yet a message. However small the chunks, each byte is copied a few times. */
export class PendingBytes {
  private store: Buffer = NOTHING;
  private start = 0;
  private end = 0;
  /** How many pending bytes are known to hold no newline. */
  private searched = 0;

  get length(): number {
    return this.end - this.start;
  }

  append(chunk: Buffer): void {
    const { length } = this;
    if (length === 0) {
      [this.store, this.start, this.end] = [chunk, 0, chunk.length];
      return;
    }
    if (this.end + chunk.length > this.store.length) {
      // A new store, because what was taken from the old one is still in use.
      const larger = Buffer.allocUnsafe(length * 2 + chunk.length);
      this.store.copy(larger, 0, this.start, this.end);
      [this.store, this.start, this.end] = [larger, 0, length];
    }
    this.end += chunk.copy(this.store, this.end);
  }

  view(): Buffer {
    return this.store.subarray(this.start, this.end);
  }

  at(index: number): number | undefined {
    return index < this.length ? this.store[this.start + index] : undefined;
  }

  uint32(): number {
    return this.store.readUInt32BE(this.start);
  }

  /** The first bytes, one character each. */
  text(length: number): string {
    return this.store.toString('latin1', this.start, Math.min(this.end, this.start + length));
  }

  /** The length of the first line with its newline, or 0 while it has none. */
  lineLength(): number {
    const newline = this.view().indexOf(0x0a, this.searched);
    this.searched = newline < 0 ? this.length : newline;
    return newline + 1;
  }

  take(length: number): Buffer {
    const taken = this.store.subarray(this.start, this.start + length);
    this.skip(length);
    return taken;
  }

  skip(length: number): void {
    this.start += length;
    this.searched = 0;
    if (this.start === this.end) [this.store, this.start, this.end] = [NOTHING, 0, 0];
  }
}
