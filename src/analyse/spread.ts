const BUCKETS = 128;

/** How often something happened along an axis, in fixed memory: when it outgrows its buckets, they double in width. */
export class Spread {
  min = Number.POSITIVE_INFINITY;
  max = Number.NEGATIVE_INFINITY;
  total = 0;
  private width = 1;
  /** The number of the first bucket, counted in widths from zero. */
  private origin = 0;
  /** Null while all is in one place, as it stays for most rare things. */
  private buckets: Uint32Array | null = null;

  add(at: number, count = 1): void {
    if (this.total === 0) [this.min, this.max] = [at, at];
    if (this.buckets || at !== this.min) {
      const bucket = Math.floor(at / this.width) - this.origin;
      if (!this.buckets || bucket < 0 || bucket >= BUCKETS) this.makeRoom(at);
      this.buckets![Math.floor(at / this.width) - this.origin]! += count;
      this.min = Math.min(this.min, at);
      this.max = Math.max(this.max, at);
    }
    this.total += count;
  }

  merge(other: Spread): void {
    if (other.total === 0) return;
    this.add(other.min, 0);
    for (const [from, to, count] of other.pieces()) this.add((from + to) / 2, count);
    this.add(other.max, 0);
    this.min = Math.min(this.min, other.min);
  }

  /** The counts in equal columns from `start` to `end`. A bucket that straddles two is shared between them. */
  columns(start: number, end: number, length: number): number[] {
    const columns = new Array<number>(length).fill(0);
    const placeOf = (at: number): number => (end > start ? ((at - start) / (end - start)) * length : 0);
    for (const [from, to, count] of this.pieces()) {
      const [left, right] = [placeOf(from), placeOf(to)];
      const first = Math.min(Math.floor(left), length - 1);
      if (right <= first + 1) columns[first]! += count;
      else if (count === 1) columns[from === this.min ? first : Math.min(Math.floor(right), length - 1)]! += 1;
      else {
        for (let column = first; column < Math.min(right, length); column++)
          columns[column]! += (count * (Math.min(right, column + 1) - Math.max(left, column))) / (right - left);
      }
    }
    return columns;
  }

  private pieces(): Array<[from: number, to: number, count: number]> {
    if (!this.buckets) return this.total > 0 ? [[this.min, this.min, this.total]] : [];
    const pieces: Array<[number, number, number]> = [];
    for (const [bucket, count] of this.buckets.entries()) {
      const from = (this.origin + bucket) * this.width;
      if (count > 0) pieces.push([Math.max(from, this.min), Math.min(from + this.width - 1, this.max), count]);
    }
    return pieces;
  }

  private makeRoom(at: number): void {
    const pieces = this.pieces();
    const [min, max] = [Math.min(this.min, at), Math.max(this.max, at)];
    while (Math.floor(max / this.width) - Math.floor(min / this.width) >= BUCKETS) this.width *= 2;
    // The spare buckets go to the side on which it grows.
    this.origin = at < this.min ? Math.floor(max / this.width) - BUCKETS + 1 : Math.floor(min / this.width);
    this.buckets = new Uint32Array(BUCKETS);
    for (const [from, , count] of pieces) this.buckets[Math.floor(from / this.width) - this.origin]! += count;
  }
}
