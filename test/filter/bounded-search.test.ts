import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BoundedSearch } from '../../src/filter/regex/bounded-search.ts';
import { fenced, linearForm } from '../../src/filter/regex/rewrite.ts';
import { runLogview, runShell, scratch } from '../support/run.ts';

const SENTENCE = 'the quick brown fox jumps over the lazy dog and then runs on into the woods';
const ATOMS = String.raw`a b A é k \k \w \W \s . [^a] [a-c\k] \8 \2 \u00c9 \n { 😀`.split(' ');
const QUANTIFIERS = ['', '', '', '?', '*', '+', '??', '*?', '{2}', '{0,2}', '{1,}', '{1,20}'];

const { expression } = fc.letrec<{ expression: string; part: string }>((tie) => ({
  expression: fc
    .array(fc.array(tie('part'), { maxLength: 4 }), { minLength: 1, maxLength: 2 })
    .map((alternatives) => alternatives.map((parts) => parts.join('')).join('|')),
  part: fc.oneof(
    { maxDepth: 2 },
    fc.tuple(fc.constantFrom(...ATOMS), fc.constantFrom(...QUANTIFIERS)).map((pair) => pair.join('')),
    fc.constantFrom('^', '$', '\\b', '\\B', '\\1', '(?=a)', '(?<!b?a)'),
    fc
      .tuple(fc.constantFrom('(', '(?:'), tie('expression'), fc.constantFrom(')', ')?', ')*', ')+', '){2}'))
      .map((parts) => parts.join('')),
  ),
}));

test('each rewritten form answers as the expression itself does', () => {
  const text = fc.string({ unit: fc.constantFrom(...'aabAéÉk8 \n\r{\x02😀'), maxLength: 6 });
  fc.assert(
    fc.property(expression, fc.constantFrom('m', 'im'), fc.array(text, { minLength: 8 }), (source, flags, texts) => {
      const pattern = new RegExp(source, flags);
      const [safe, linear] = [fenced(pattern), linearForm(pattern)];
      for (const text of texts) {
        const found = pattern.exec(text);
        expect(safe.exec(text)?.[0]).toBe(found?.[0]);
        const mayMatch = linear.needs.every((run) => run.test(text)) && text.search(linear.pattern!) >= 0;
        if (linear.isExact || found) expect(mayMatch).toBe(found !== null);
      }
    }),
    { seed: 13, numRuns: 400 },
  );
});

test.each([
  [String.raw`(\w+\s?)+!$`, `${SENTENCE}.!`, `${SENTENCE}. Stop!`],
  [String.raw`^(\w+\s?)+$`, `${SENTENCE}.`, SENTENCE.toUpperCase()],
  [String.raw`(?<!x)(\w+\s?)+[?!]`, `${SENTENCE}.?`, 'why?'],
  [String.raw`(\w+\s?)+\1;`, SENTENCE, 'aa;'],
  [`${'a?'.repeat(40)}${'a'.repeat(40)}`, 'a'.repeat(39), 'a'.repeat(40)],
  [`${'(?:a|b|)'.repeat(40)}end:x`, `${'ab'.repeat(20)}end:`, 'abend:x'],
  [`${'(?:^|\\b|$)'.repeat(40)}end:x`, 'end:', 'end:x'],
  [`(?=.)${'(a|)'.repeat(40)}end:x`, 'a'.repeat(40), 'end:x'],
])('/%s/ gives the right answers, and in time', (source, miss, hit) => {
  const search = new BoundedSearch(new RegExp(source, 'im'), { milliseconds: 2000, onGiveUp: () => expect.fail() });
  expect(search.test([hit, miss, hit, miss])).toEqual([true, false, true, false]);
  expect([search.ranges(miss).length, search.ranges(hit).length]).toEqual([0, 1]);
});

test('a route and a query get past a sentence on which backtracking never ends', async () => {
  const input = `INFO:a:${SENTENCE}.\nINFO:a:${SENTENCE}. Yes!\n`;
  const script = String.raw`logview -q '/(\w+\s?)+!$/' --route '/(\w+\s?)+!$/ -> f' && cat f`;
  expect(await runShell(script, { input, cwd: scratch() })).toMatchObject({
    stdout: `INFO:a:${SENTENCE}. Yes!\n`.repeat(2),
    stderr: '',
    status: 0,
  });
});

test('a record that no engine can finish is reported, and the others are still searched', async () => {
  const input = `INFO:a:${SENTENCE}.\nINFO:a:yes!\n`;
  const { stdout, stderr, status } = await runLogview(['-q', String.raw`/(\w+\s?)+(?=!)/`], { input });
  expect([stdout, status]).toEqual(['INFO:a:yes!\n', 1]);
  expect(stderr).toMatch(/^logview: .* takes too long on some records, which count as not matching: .*\n$/);
});
