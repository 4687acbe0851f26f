import { tidy } from '../../filter/quantities.ts';

export interface Statistics {
  readonly count: number;
  readonly min: number;
  readonly median: number;
  readonly p95: number;
  readonly max: number;
  readonly mean: number;
}

/** Numbers, each kept once with how often it came. Count, ends and mean stay exact when the rest is coarsened. */
export class Distribution {
  count = 0;
  min = Number.POSITIVE_INFINITY;
  max = Number.NEGATIVE_INFINITY;
  /** The significant digits that numbers are rounded to, or null while they are exact. */
  digits: number | null = null;
  private sum = 0;
  private counts = new Map<number, number>();

  /** How many different numbers it holds. */
  get size(): number {
    return this.counts.size;
  }

  add(number: number): void {
    this.count++;
    this.sum += number;
    if (number < this.min) this.min = number;
    if (number > this.max) this.max = number;
    this.tally(number, 1);
  }

  /** Keeps only so many significant digits from now on. */
  coarsen(digits: number): void {
    const finer = this.counts;
    [this.counts, this.digits] = [new Map(), digits];
    for (const [number, count] of finer) this.tally(number, count);
  }

  /** The median is the middle number, or the mean of the middle two. The p95 is the least that 95% do not exceed. */
  statistics(): Statistics | null {
    const { count, min, max } = this;
    if (count === 0) return null;
    const sorted = Float64Array.from(this.counts.keys()).sort();
    const ranks = [Math.ceil(count / 2), Math.floor(count / 2) + 1, Math.ceil((count * 95) / 100)];
    let [place, passed] = [-1, 0];
    const [lower, upper, p95] = ranks.map((rank) => {
      while (passed < rank) passed += this.counts.get(sorted[++place]!)!;
      return Math.min(Math.max(sorted[place]!, min), max);
    }) as [number, number, number];
    return {
      count,
      min,
      median: lower === upper ? lower : tidy((lower + upper) / 2),
      p95,
      max,
      mean: tidy(this.sum / count),
    };
  }

  /** How many lie from each edge up to the next. What lies beyond the last edge goes with it. */
  histogram(edges: readonly number[]): number[] {
    const counts = edges.map(() => 0);
    for (const [number, count] of this.counts) {
      counts[
        Math.max(
          edges.findLastIndex((edge) => edge <= number),
          0,
        )
      ]! += count;
    }
    return counts;
  }

  private tally(number: number, count: number): void {
    const kept = this.digits === null ? number : rounded(number, this.digits);
    this.counts.set(kept, (this.counts.get(kept) ?? 0) + count);
  }
}

function rounded(number: number, digits: number): number {
  const power = digits - 1 - Math.floor(Math.log10(Math.abs(number)));
  if (!(Math.abs(power) < 300)) return number;
  return power > 0 ? Math.round(number * 10 ** power) / 10 ** power : Math.round(number / 10 ** -power) * 10 ** -power;
}
