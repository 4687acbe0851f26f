import { expect, test } from 'vitest';
import { Painter } from '../../../src/viewer/terminal/painter.ts';

const frameOf = (...rows: string[]) => rows.map((text) => [{ column: 0, text }]);

test('only rows that changed are written, inside synchronized output', () => {
  const painter = new Painter();
  painter.paint(frameOf('one', 'two'));
  expect(painter.paint(frameOf('one', 'two'))).toBe('');
  const codes = painter.paint(frameOf('one', 'three'));
  expect(codes).toMatch(/^\x1b\[\?2026h.*three.*\x1b\[\?2026l$/);
  expect(codes).not.toContain('one');
  painter.forget();
  expect(painter.paint(frameOf('one', 'three'))).toContain('one');
});
