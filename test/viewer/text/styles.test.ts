import { expect, test } from 'vitest';
import { createTheme, type Style } from '../../../src/render/theme.ts';
import { createStyles } from '../../../src/viewer/text/styles.ts';

// xterm's own sixteen colours, which are among the harshest.
const SIXTEEN =
  '000000 cd0000 00cd00 cdcd00 0000ee cd00cd 00cdcd e5e5e5 7f7f7f ff0000 00ff00 ffff00 5c5cff ff00ff 00ffff ffffff';

function luminance(color: number) {
  const cube = [36, 6, 1].map((step) => Math.floor((color - 16) / step) % 6).map((level) => level && 55 + 40 * level);
  const fixed = color < 232 ? cube : Array(3).fill(8 + 10 * (color - 232));
  const [red, green, blue] = (color < 16 ? [...Buffer.from(SIXTEEN.split(' ')[color], 'hex')] : fixed)
    .map((channel) => channel / 255)
    .map((share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** As WCAG defines it. */
function contrast(...colors: number[]) {
  const [darker, lighter] = colors.map(luminance).sort((left, right) => left - right);
  return (lighter + 0.05) / (darker + 0.05);
}

function inkOf({ open }: Style) {
  const [, indexed, basic] = /\[(?:38;5;(\d+)|3(\d))m/.exec(open)!;
  return Number(indexed ?? basic);
}

test.each([
  ['dark', 0],
  ['light', 15],
] as const)('text in the %s theme is legible, on the selected row too', (name, paper) => {
  const styles = createStyles(createTheme(name, 2));
  const selected = Number(/48;5;(\d+)/.exec(styles.selected.open)![1]);
  const loggers = Array.from({ length: 200 }, (_, index) => styles.logger(`logger${index}`));
  const used = [
    ...[10, 20, 30].map(styles.level),
    styles.failure,
    styles.key,
    styles.accent,
    ...Object.values(styles.values),
    ...loggers,
  ];
  const inks = [...new Set(used.map(inkOf))];
  expect(inks.filter((ink) => contrast(ink, paper) < 4 || contrast(ink, selected) < 3)).toEqual([]);
});
