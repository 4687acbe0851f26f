import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Distribution } from '../../src/analyse/fields/distribution.ts';
import { FieldStatistics } from '../../src/analyse/fields/field-statistics.ts';
import { FieldSurvey } from '../../src/analyse/fields/field-survey.ts';
import { FrequentValues } from '../../src/analyse/fields/frequent-values.ts';
import { Quantities } from '../../src/filter/quantities.ts';
import { RecordFields } from '../../src/filter/record-fields.ts';
import { emptyRecord } from '../../src/record/log-record.ts';
import { scanText } from '../support/scan-text.ts';

test('statistics are those of the sorted numbers', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -50, max: 50 }), { minLength: 1, maxLength: 60 }), (numbers) => {
      const distribution = new Distribution();
      for (const number of numbers) distribution.add(number);
      const sorted = numbers.toSorted((left, right) => left - right);
      const count = sorted.length;
      expect(distribution.statistics()).toEqual({
        count,
        min: sorted[0],
        median: (sorted[(count - 1) >> 1]! + sorted[count >> 1]!) / 2,
        p95: sorted.find((_, index) => (index + 1) * 100 >= 95 * count),
        max: sorted.at(-1),
        mean: expect.closeTo(sorted.reduce((sum, number) => sum + number) / count),
      });
    }),
    { seed: 1 },
  );
});

test('past its room for numbers, percentiles are within a hundredth and the rest is exact', () => {
  const { parser, batch } = scanText(
    Array.from({ length: 9999 }, (_, index) => `{"msg":"a","ms":${index + 1}}\n`).join(''),
  );
  const fold = new FieldStatistics(parser, { top: null, stats: 'ms' }, { values: 10, numbers: 4000 });
  fold.add(batch, null);
  const { median, p95, ...exact } = fold.overall.statistics()!;
  expect(fold.overall.size).toBeLessThanOrEqual(4000);
  expect(exact).toEqual({ count: 9999, min: 1, max: 9999, mean: 5000 });
  expect(Math.max(Math.abs(median / 5000 - 1), Math.abs(p95 / 9500 - 1))).toBeLessThan(0.01);
});

test('past its room for values, each true count lies within what it owns up to', () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.nat(2), fc.nat(200)), { minLength: 100, maxLength: 400 }), (values) => {
      const frequent = new FrequentValues(16);
      for (const value of values) frequent.add(value);
      expect(frequent.size).toBeLessThanOrEqual(16);
      const kept = new Map(frequent.mostFrequentFirst().map((counted) => [counted.value, counted]));
      for (const value of new Set(values)) {
        const { count = 0, missed = frequent.mostMissed } = kept.get(value) ?? {};
        const shortfall = values.filter((other) => other === value).length - count;
        expect(shortfall >= 0 && shortfall <= missed).toBe(true);
      }
    }),
    { seed: 1 },
  );
});

test.each([
  [
    'took',
    ['900ms', '1.2s', '1m30.5s', '250 us', '0', '7', '3MB', '4f', '1e234567', '', true],
    [900, 1200, 90_500, 0.25, 0, ...Array(6).fill(null)],
  ],
  ['wait_ms', ['2s', 500], [2, 0.5]],
  ['size', ['1KiB', 512], [1, 0.5]],
  ['min', [3, '3s'], [3, null]],
])('the values of %s are read in the unit of the first, where they can be', (path, values, numbers) => {
  const quantities = new Quantities(path);
  expect(values.map((value) => quantities.read(value))).toEqual(numbers);
});

test.each([
  ['done (a=1, b=2).', '1'],
  ['done (b=2 a=f(x)).', 'f(x)'],
  ['a=1,b=2', '1'],
  ['a=1.5 s, done', '1.5 s'],
  ['a=1 s=2', '1'],
  ['a=1,2,3 next', '1,2,3'],
  ['a=/find?q=1&page=2 next', '/find?q=1&page=2'],
  ['GET /find?a=1&page=2', '1'],
  ['aa=1 a="two words"', 'two words'],
])('in %j, a is %j, and a filter finds it by that', (message, value) => {
  const fields = new RecordFields({ ...emptyRecord('test', 1), message });
  expect(fields.values('a')).toEqual([value]);
  expect(fields.readings('a')).toContain(value);
});

test('a survey lists nested fields, the items of lists and the pairs in messages', () => {
  const { parser, batch } = scanText(
    '{"level":"info","msg":"paid user=ann","req":{"ms":5},"tags":["a","b","a"]}\n{"level":"warn","msg":"slow","req":{"ms":9}}\n',
  );
  const survey = new FieldSurvey(parser);
  survey.add(batch, null);
  expect(survey.fields().map(({ name, records, values }) => `${name} ${records} ${values.size}`)).toEqual([
    'req.ms 2 2',
    'tags 1 2',
    'user 1 1',
    'level 2 2',
  ]);
});
