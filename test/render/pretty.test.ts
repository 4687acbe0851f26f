import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptyRecord } from '../../src/record/log-record.ts';
import { exactCount, shortCount } from '../../src/render/counts.ts';
import { PrettyStream } from '../../src/render/pretty-stream.ts';
import { shortName } from '../../src/render/short-name.ts';
import { createTheme } from '../../src/render/theme.ts';

const plain = () => new PrettyStream(createTheme('dark', 0), true);
const record = (parts: object) => ({ ...emptyRecord('test', 1), ...parts });

test('fields are key=value, on the first line, quoted only where they must be', () => {
  const fields = new Map<string, unknown>([
    ['a', 'b c'],
    ['req', new Map([['id', 7]])],
    ['tags', ['x']],
    ['ok', 'yes'],
  ]);
  expect(plain().format(record({ message: 'one\ntwo', fields }), {})).toBe(
    'one a="b c" req.id=7 tags=["x"] ok=yes\n    two',
  );
});

test('wide characters keep the columns aligned', () => {
  expect(plain().format(record({ logger: '注文', message: 'm' }), {})).toBe(`注文${' '.repeat(19)}m`);
});

test('no part of a record can send a control character to the terminal', () => {
  const text = fc.string({ unit: fc.constantFrom(...'\x1b[]0;m2J\x07\r\n\b\x9b\x00\u202ea') });
  fc.assert(
    fc.property(text, (hostile) => {
      const fields = new Map<string, unknown>([
        [hostile, hostile],
        ['n', new Map([[hostile, [hostile]]])],
      ]);
      const parts = { level: hostile, logger: hostile, message: hostile, exception: hostile, fields };
      expect(plain().format(record(parts), { label: hostile })).not.toMatch(/[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]/);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('each level has a colour of its own', () => {
  const theme = createTheme('light', 1);
  expect(new Set([5, 10, 20, 30, 40, 50].map((levelno) => theme.level(levelno).open)).size).toBe(6);
});

test('names shorten from the left', () => {
  expect([15, 12, 10, 6].map((width) => shortName('shop.api.orders', width))).toEqual([
    'shop.api.orders',
    's.api.orders',
    's.a.orders',
    '…rders',
  ]);
});

test('counts', () => {
  expect([999, 1299, 58_310, 999_999, 3_400_000].map(shortCount)).toEqual(['999', '1.2k', '58k', '999k', '3.4M']);
  expect(exactCount(1_058_310)).toBe('1,058,310');
});

test('the column of labels has its full width from the first row', () => {
  expect(plain().format(record({ message: 'm' }), { label: 'a.log', labelWidth: 10 })).toBe('a.log      m');
});
