import { tidy } from '../../filter/quantities.ts';
import type { Distribution, Statistics } from './distribution.ts';

/** Numbers whose largest is this many times their median would all land in the first of equal bins. */
const SKEW = 10;

export interface Bin {
  readonly from: number;
  /** Excluded. */
  readonly to: number;
  readonly count: number;
}

/** The round numbers from the last at or below `min` to the first above `max`, for these leading digits. */
function roundNumbers(min: number, max: number, leads: readonly number[]): number[] {
  const all: number[] = [];
  for (let power = Math.floor(Math.log10(min)); !(all.at(-1)! > max); power++)
    all.push(...leads.map((lead) => tidy(lead * 10 ** power)));
  return all.slice(
    Math.max(
      0,
      all.findLastIndex((edge) => edge <= min),
    ),
    all.findIndex((edge) => edge > max) + 1,
  );
}

function equalEdges({ min, max }: Statistics, most: number): number[] {
  const least = (max - min || 1) / (most - 1);
  const step = roundNumbers(least, least, [1, 2, 5]).at(-1)!;
  const first = Math.floor(min / step);
  const length = Math.min(Math.floor(max / step) - first + 2, most + 1);
  return Array.from({ length }, (_, index) => tidy((first + index) * step));
}

function growingEdges({ min, median, max }: Statistics, most: number): number[] {
  const lowest = Math.max(min, median / SKEW);
  const choices = [[1, 2, 5], [1, 3], [1]].map((leads) => roundNumbers(lowest, max, leads));
  const edges = (choices.find(({ length }) => length <= most) ?? choices[2]!).slice(-most);
  return min < edges[0]! ? [0, ...edges] : edges;
}

/** At most so many bins with round edges: of equal width, or growing where a few numbers are far larger than most. */
export function histogramOf(numbers: Distribution, statistics: Statistics, most: number): Bin[] {
  const { min, median, max } = statistics;
  if (!(max - min < 1e300) || (max > min && max - min < 1e-300)) return [];
  const isSkewed = min >= 0 && median > 1e-300 && max > SKEW * median;
  const edges = isSkewed ? growingEdges(statistics, most) : equalEdges(statistics, most);
  return numbers
    .histogram(edges.slice(0, -1))
    .map((count, index) => ({ from: edges[index]!, to: edges[index + 1]!, count }));
}
