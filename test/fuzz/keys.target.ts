import assert from 'node:assert';
import { line, numbered } from '../store/feeding.ts';
import { KEYS, simulate } from '../viewer/simulate.ts';

export const seeds = [
  `kk3\tj \r${KEYS.left}/event -1${KEYS.up}\r${KEYS.pageUp}c`,
  `${KEYS.ctrlP}db${KEYS.down}\rx?${KEYS.wheelDown}${KEYS.click(5, 2)}wz`,
  `\r\t\tf${KEYS.ctrlL}${KEYS.paste('/a+/ or "b')}\rsout\rEX`,
].map((keys) => Buffer.from(keys));

/** Whatever a terminal sends, the viewer has a whole frame to draw. */
export function check(input: Buffer): void {
  const viewer = simulate([...numbered(20), line('ERROR', 'a.b', 'x=1\n  抹茶')], {
    columns: 1 + (input[0] ?? 0),
    rows: 1 + (input.length % 30),
  });
  viewer.press(input.toString('utf8', 0, 200));
  assert.equal(viewer.frame().length, viewer.size.rows);
}
