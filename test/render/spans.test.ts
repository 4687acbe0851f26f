import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { clip, lineWidth, restyle, skipColumns, span, textOfLine, toAnsi, wrap } from '../../src/render/spans.ts';

const character = fc.constantFrom(...'ab ü抹茶…', 'e\u0301', '😀', '👩‍💻', '🇨🇭', '❤️', '👍🏽', '한');
const anyLine = fc.array(
  fc.array(character, { maxLength: 20 }).map((characters) => span(characters.join(''))),
  { maxLength: 4 },
);

test('widths agree with the terminal for wide characters, marks and emoji', () => {
  fc.assert(
    fc.property(anyLine, fc.integer({ min: 2, max: 40 }), (line, columns) => {
      const width = stringWidth(textOfLine(line));
      expect(lineWidth(line)).toBe(width);
      expect(stringWidth(textOfLine(clip(line, columns)))).toBeLessThanOrEqual(columns);
      expect(stringWidth(textOfLine(skipColumns(line, columns)))).toBe(Math.max(0, width - columns));
    }),
    { seed: 5, numRuns: 300 },
  );
});

test('wrapping loses nothing but spaces, and no row is too wide', () => {
  fc.assert(
    fc.property(anyLine, fc.integer({ min: 2, max: 40 }), fc.nat(30), (line, columns, indent) => {
      const rows = wrap(line, columns, indent).map(textOfLine);
      expect(rows.join('').replaceAll(' ', '')).toBe(textOfLine(line).replaceAll(' ', ''));
      expect(Math.max(...rows.map((row) => stringWidth(row)))).toBeLessThanOrEqual(columns);
    }),
    { seed: 6, numRuns: 300 },
  );
});

test('a match is marked across the styles that it spans', () => {
  const line = [span('user', { open: '(', close: ')' }), span('=7 and 7')];
  expect(
    toAnsi(
      restyle(
        line,
        [
          [2, 6],
          [11, 12],
        ],
        { open: '<', close: '>' },
      ),
    ),
  ).toBe('(us)<er=7> and <7>');
});
