import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { divideShown } from '../../src/analyse/timeline.ts';
import type { Filters } from '../../src/filter/filters.ts';
import { DEBUG, ERROR, OFF, WARNING } from '../../src/record/levels.ts';
import { Selection } from '../../src/store/selection.ts';
import { line, NO_FILTERS, numbered, openStore } from './feeding.ts';

function select(text: string) {
  const opened = openStore({ cacheBytes: 8000 });
  opened.feed(text);
  const selection = new Selection(opened.store, opened.parser, { filters: NO_FILTERS, from: 0 });
  const set = (filters: Partial<Filters>, from = 0) =>
    selection.setCriteria({ filters: { ...NO_FILTERS, ...filters }, from });
  const shown = () => {
    selection.work(0, Number.POSITIVE_INFINITY);
    const positions: number[] = [];
    for (let at = selection.seek(0, 1); at !== null; at = selection.seek(at + 1, 1)) positions.push(at);
    return positions;
  };
  return { ...opened, selection, set, shown };
}

test('any series of filters gives what each would give alone', () => {
  const { selection, set, shown } = select(numbered(400).join(''));
  const level = fc.constantFrom(DEBUG, WARNING, ERROR, OFF);
  const criteria = fc.record({
    root: level,
    db: level,
    query: fc.constantFrom('', '7;', '"event 1"'),
    from: fc.nat(400),
  });
  fc.assert(
    fc.property(criteria, ({ root, db, query, from }) => {
      set({ levels: new Map(Object.entries({ root, 'shop.db': db })), query }, from);
      const expected = [...Array(400).keys()].filter(
        (n) =>
          n >= from &&
          [10, 20, 20, 30, 40][n % 5] >= (n % 3 === 0 ? db : root) &&
          `event ${n};`.includes(query.replaceAll('"', '')),
      );
      expect(shown()).toEqual(expected);
      expect(selection.totals()).toEqual({ shown: expected.length, progress: 1 });
      expect(selection.countBefore(200)).toBe(expected.filter((n) => n < 200).length);
      expect(selection.seek(200, -1)).toBe(expected.findLast((n) => n <= 200) ?? null);
      expect(selection.seekError(200, 1)).toBe(expected.find((n) => n >= 200 && n % 5 === 4) ?? null);
    }),
    { seed: 2, numRuns: 60 },
  );
});

test('the search starts at the cursor, and claims nothing about what it has not reached', () => {
  const { selection, set } = select(numbered(2000).join(''));
  set({ query: 'event' });
  selection.work(1000, 0);
  expect(selection.seek(1000, 1)).toBe(1000);
  expect(selection.seek(0, 1)).toBeNull();
  expect(selection.totals().progress).toBeLessThan(0.1);
});

test('records that wait for their verdict do not hide the known ones, and are no search until they wait long', () => {
  const { store, selection, feed, set, shown } = select(numbered(100).join(''));
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  set({ query: '"event 94;" or "event 599;"' });
  shown();
  feed(numbered(500, 100).join(''));
  selection.work(null, 0);
  expect([selection.seek(store.end, -1), selection.seekError(store.end, -1)]).toEqual([94, 94]);
  expect(selection.isSearching).toBe(false);
  vi.advanceTimersByTime(1000);
  expect(selection.isSearching).toBe(true);
  shown();
  expect([selection.seek(store.end, -1), selection.isSearching]).toEqual([599, false]);
});

test('far behind the input, the search goes on from the newest record', () => {
  const { store, selection, feed, shown } = select(numbered(10).join(''));
  shown();
  feed(numbered(5000, 10).join(''));
  selection.work(null, 0);
  expect(selection.seek(store.end, -1)).toBe(5009);
});

test('a change of level does not search again', () => {
  const { store, set, shown } = select(numbered(500).join(''));
  set({ query: '9;' });
  shown();
  const peek = vi.spyOn(store, 'peek');
  set({ query: '9;', levels: new Map([['urllib3', OFF]]) });
  expect(shown()).toHaveLength(34);
  expect(peek).not.toHaveBeenCalled();
});

test('a regular expression can be left in the middle of a block', () => {
  const { selection, set, shown } = select(numbered(500).join(''));
  set({ query: '/\\d;/' });
  expect([selection.work(null, 0), selection.totals().progress]).toEqual([false, 0]);
  expect(shown()).toHaveLength(500);
});

test('a regular expression that would never end is given up, and the next filter works', () => {
  const { selection, set, shown } = select(line('INFO', 'shop', `${'a'.repeat(60)}!`).repeat(500));
  set({ query: '/(a+)+\\d|(a+)+b/' });
  expect([shown(), selection.gaveUp]).toEqual([[], false]);
  set({ query: '/(a+)+(?=b)/' });
  expect([shown(), selection.gaveUp]).toEqual([[], true]);
  set({ query: '/a+!/' });
  expect([shown().length, selection.gaveUp]).toEqual([500, false]);
});

test('the timeline gives every cell an equal share of the shown records', () => {
  const { selection, set, shown } = select(numbered(1000).join(''));
  set({ levels: new Map([['root', WARNING]]) });
  shown();
  expect(divideShown(selection.judged(), selection.totals().shown, 40)).toEqual(
    Array.from({ length: 40 }, (_, cell) => ({ first: 25 * cell + 3, records: 10, warnings: 5, errors: 5 })),
  );
  expect(
    divideShown(selection.judged(), selection.totals().shown, 2).map(({ records }) => Math.round(records / 100)),
  ).toEqual([2, 2]);
  expect(divideShown(selection.judged(), selection.totals().shown, 5000)).toHaveLength(400);
});
