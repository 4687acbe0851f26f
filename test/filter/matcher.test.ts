import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMatcher } from '../../src/filter/matcher.ts';
import { parseQuery, quoteText } from '../../src/filter/query.ts';
import { scanText } from '../support/scan-text.ts';

function matching(log: string | Buffer, query: string, range?) {
  const { parser, batch } = scanText(log);
  const mask = new Uint8Array(batch.count).fill(1);
  createMatcher(
    parseQuery(query, parser.levelNames),
    parser,
    { milliseconds: 100, onGiveUp() {} },
    range,
  )?.(batch, mask);
  return [...mask.keys()].filter((index) => mask[index]);
}

const LOG = [
  'INFO:shop.api:GET /orders?expand=items status=200 ms=312ms user="Ann Lee"',
  'ERROR:shop.db:retry 3 failed (status=500)\nTraceback (most recent call last):\n  File "a.py", line 1, in f\nKeyError: \'x\'',
  '{"level":"warn","logger":"shopify","msg":"Z\\u00fcrich said \\"no\\"","status":404,"req":{"path":"/orders/1"}}',
  '{"level":"debug","msg":"health","id":12345678901234567891,"tags":["a","b"],"http.method":"GET"}',
  '\x1b[32mINFO\x1b[0m:shop:ÉTÉ \x1b[1mbold\x1b[0m move',
].join('\n');

test.each([
  ['keyerror', [1]],
  ['Keyerror', []],
  ['zürich', [2]],
  ['"said \\"no\\""', [2]],
  ['été', [4]],
  ['"bold move"', [4]],
  ['msg', []],
  ['"status=404"', [2]],
  ['/re?try \\d+/', [1]],
  ['/^retry/', [1]],
  ['-health -bold', [0, 1, 2]],
  ['level>=warn', [1, 2]],
  ['level=info or health', [0, 3, 4]],
  ['logger:shop', [0, 1, 4]],
  ['logger=shop', [4]],
  ['status=500', [1]],
  ['status!=200', [1, 2]],
  ['-status=200', [1, 2, 3, 4]],
  ['status>=404.0', [1, 2]],
  ['ms>250', [0]],
  ['expand=items', [0]],
  ['user="Ann Lee"', [0]],
  ['req.path~/ORD', []],
  ['req.path~/ord', [2]],
  ['http.method=GET tags=b tags.0=a', [3]],
  ['id=12345678901234567891', [3]],
  ['id=12345678901234567890', []],
])('%s', (query, wanted) => expect(matching(LOG, query)).toEqual(wanted));

test('finds text in a Windows-1252 log', () => {
  expect(matching(Buffer.from('INFO:a:caf\xe9\nINFO:a:cafe\n', 'latin1'), 'café')).toEqual([0]);
});

test('a record without a time goes with the one before it', () => {
  const log = '{"time":"2026-01-01T00:00:00Z","msg":"a"}\nold\n{"time":"2026-01-03T00:00:00Z","msg":"b"}\nnew\n';
  expect(matching(log, '', { since: Date.parse('2026-01-02') * 1000, until: null })).toEqual([2, 3]);
});

test('searching the bytes agrees with searching the messages', () => {
  const text = (minLength: number, maxLength: number) =>
    fc.string({ unit: fc.constantFrom(...'xXéÉ注ã.*'), minLength, maxLength });
  fc.assert(
    fc.property(fc.array(fc.tuple(text(1, 8), fc.boolean()), { minLength: 1 }), text(1, 2), (records, needle) => {
      const escaped = (message: string) =>
        message.replace(/[^ -~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
      const log = records.map(([message, isJson]) =>
        isJson ? `{"msg":"${escaped(message)}"}\n` : `INFO:a:${message}\n`,
      );
      const fold = (message: string) => (needle === needle.toLowerCase() ? message.toLowerCase() : message);
      const wanted = [...records.keys()].filter((index) => fold(records[index][0]).includes(needle));
      expect(matching(log.join(''), quoteText(needle))).toEqual(wanted);
    }),
    { seed: 1, numRuns: 300 },
  );
});
