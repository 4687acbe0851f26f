const HEIGHTS = '▁▂▃▄▅▆▇█';
const EIGHTHS = ' ▏▎▍▌▋▊▉';

/** One column for each count, scaled to the largest. A column is blank only where there was nothing. */
export function sparkline(counts: readonly number[]): string {
  const most = Math.max(...counts);
  return counts.map((count) => (count > 0 ? HEIGHTS[Math.ceil((count / most) * HEIGHTS.length) - 1] : ' ')).join('');
}

/** A horizontal bar in `width` columns, which shows however small its count is. */
export function bar(count: number, most: number, width: number): string {
  const eighths = count > 0 ? Math.max(1, Math.round((count / most) * width * 8)) : 0;
  return ('█'.repeat(eighths >> 3) + EIGHTHS[eighths % 8]!.trim()).padEnd(width);
}

/** A statistic for the eye: whole from 1,000 on, and else with four significant digits. */
export function shortNumber(number: number): string {
  return String(Math.abs(number) >= 1000 ? Math.round(number) : Number(number.toPrecision(4)));
}
