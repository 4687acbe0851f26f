import { expect, test } from 'vitest';
import { Notices } from '../../src/viewer/notices.ts';

function open() {
  let now = 0;
  const notices = new Notices(() => now);
  const after = (milliseconds: number) => {
    now += milliseconds;
    notices.expire();
    return notices.current?.text;
  };
  return { notices, after };
}

test('notes take turns, and then go', () => {
  const { notices, after } = open();
  for (const text of ['one', 'two', 'two']) notices.note(text);
  expect([after(1000), after(2000), after(5000), after(2000)]).toEqual(['one', 'two', 'two', undefined]);
  expect(notices.history.map(({ text }) => text)).toEqual(['one', 'two']);
});

test('a failure comes first, and stays until a key is pressed', () => {
  const { notices, after } = open();
  notices.note('tip');
  notices.fail('disk full');
  expect(after(0)).toBe('disk full');
  notices.acknowledge();
  expect(after(60_000)).toBe('disk full');
  notices.acknowledge();
  expect([after(0), [...notices.failures]]).toEqual(['tip', ['disk full']]);
});

test('the answer to a key shows at once, and goes with the next key', () => {
  const { notices, after } = open();
  notices.note('tip');
  notices.answer('copied');
  expect(after(0)).toBe('copied');
  notices.acknowledge();
  expect(after(0)).toBeUndefined();
});
