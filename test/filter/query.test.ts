import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeQuery, fieldTerm } from '../../src/filter/describe-query.ts';
import { createHighlighter } from '../../src/filter/highlight.ts';
import { parseQuery, quoteText, understandQuery } from '../../src/filter/query.ts';
import { LevelNames } from '../../src/record/levels.ts';

const names = new LevelNames();
const SEEDED = { seed: 1, numRuns: 1000 };

test.each([
  ['a "b c"', 'text "a" and text "b c"'],
  ['a b or -c', '(text "a" and text "b") or not text "c"'],
  ['a and (b OR c)', 'text "a" and (text "b" or text "c")'],
  ['-(a b)', 'not (text "a" and text "b")'],
  ["(KeyError('x') or order)", `text "KeyError('x')" or text "order"`],
  ['/re?try \\d+/', 'regex /re?try \\d+/'],
  ['(/a[/]b/)', 'regex /a[/]b/'],
  ['/var/log/app.log', 'text "/var/log/app.log"'],
  ['https://x.test/a?b=c', 'text "https://x.test/a?b=c"'],
  ['--verbose', 'text "--verbose"'],
  ['level>=warn logger:shop.db', 'level ≥ WARNING and logger under shop.db'],
  ['req.path~/orders user!="a b"', 'field req.path contains /orders and field user is not a b'],
  ['', 'everything'],
])('%s means %s', (text, meaning) => expect(describeQuery(parseQuery(text, names))).toBe(meaning));

test.each([
  '"open',
  '(a',
  ') a',
  'a or',
  'or a',
  '()',
  '/(/',
  '/[/',
  'status=',
  'level>=loud',
  'logger:',
  '('.repeat(9000),
])('%.20s is an error in a flag and text in a prompt', (text) => {
  expect(() => parseQuery(text, names)).toThrow();
  expect(understandQuery(text, names)).toEqual({ kind: 'text', text });
});

test('a prompt understands anything', () => {
  const piece = fc.constantFrom(...'()"/\\-=<>~[]: ab', 'or', 'level', 'logger:', '\n', '注');
  fc.assert(
    fc.property(fc.array(piece), (pieces) => describeQuery(understandQuery(pieces.join(''), names)).length > 0),
    SEEDED,
  );
});

test('quoted text and field terms read back as they were', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), fc.string(), (text, value) => {
      expect(parseQuery(quoteText(text), names)).toEqual({ kind: 'text', text });
      expect(parseQuery(fieldTerm('a.b', value), names)).toMatchObject({
        kind: 'field',
        path: 'a.b',
        operator: '=',
        value,
      });
    }),
    SEEDED,
  );
});

test('highlights what is looked for, and not what is negated', () => {
  const highlight = createHighlighter(parseQuery('time /eout\\b/ -retry x*', names));
  expect(highlight('Timeout, retry x*')).toEqual([
    [0, 7],
    [15, 17],
  ]);
});

test('a long pattern whose optional parts stand apart is taken', () => {
  expect(parseQuery(`/${'colou?r '.repeat(30)}/`, names).kind).toBe('regex');
});
