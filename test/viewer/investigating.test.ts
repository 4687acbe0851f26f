import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { filterFlags, shellText } from '../../src/filter/filter-flags.ts';
import { withContext } from '../../src/store/context-view.ts';
import type { EffectHost } from '../../src/viewer/panels/panel.ts';
import { line, numbered } from '../store/feeding.ts';
import { fixture, scratch } from '../support/run.ts';
import { KEYS, simulate } from './simulate.ts';

// With a zone, so that the times on screen are the same everywhere.
const DEPLOY = readFileSync(fixture('examples/deploy.log'), 'utf8').replace(/^(\S+ \S+),(\d+)/gm, '$1.$2Z');
const onDeploy = (setting = {}) => simulate(DEPLOY, { columns: 110, rows: 24, ...setting });
type Simulation = ReturnType<typeof simulate>;
const selectedRow = (viewer: Simulation) =>
  viewer.lines().find((row) => (viewer.view().layout.treeWidth > 0 ? row.includes('│▌') : row.startsWith('▌')));

async function finishEffects(viewer: Simulation) {
  const copied: string[] = [];
  const host: EffectHost = {
    ...viewer.view(),
    isClosed: () => false,
    copyToClipboard: (text) => copied.push(text),
    update() {},
  };
  for (const effect of viewer.effects.splice(0)) if (effect.kind === 'do') await effect.task(host);
  return copied;
}

describe('patterns', () => {
  test('p lists them, and Enter shows just as many records as it counted', () => {
    const viewer = onDeploy();
    viewer.press('pjj');
    expect(viewer.lines()[0]).toContain('6 patterns in 60 records');
    expect(selectedRow(viewer)).toMatch(/5 +ERROR +shop.db +[█ ]+deadlock on order <\*>/);
    viewer.press('\r');
    expect(viewer.status()).toContain('5/60  /pattern:"deadlock on order <*>"');
    viewer.press(KEYS.escape, 'p');
    expect(selectedRow(viewer)).toContain('deadlock');
  });

  test('they obey the filters, and keep up with new records', () => {
    const viewer = onDeploy();
    viewer.press('4p');
    viewer.feed('2026-03-20 10:30:00.000Z ERROR shop.db: deadlock on order 1\n');
    expect(selectedRow(viewer)).toMatch(/6 +ERROR.*deadlock/);
    expect(viewer.screen()).not.toContain('logged in');
  });

  test('mutes stack, stay in the list, come undone one by one and become flags', () => {
    const viewer = onDeploy();
    viewer.press('p j ');
    expect(viewer.status()).toContain('12/60  2 muted');
    expect(selectedRow(viewer)).toContain('muted pool checked');
    viewer.press('k ', KEYS.escape, 'gu');
    expect(shellText(filterFlags(viewer.state().filters, viewer.view().parser.levelNames))).toBe(
      "--mute 'pool checked ms=<*>' --mute 'user <*> logged in'",
    );
    viewer.press('U');
    expect(viewer.status()).toContain('52/60  1 muted');
  });

  test('u learns from the records around which words vary', () => {
    const viewer = onDeploy();
    viewer.press('gu');
    expect(viewer.state().filters.mutes).toEqual(['user <*> logged in']);
  });

  test('n keeps those that are new, and offers the time of the selected record', () => {
    const viewer = onDeploy();
    viewer.press('\\version\r', 'pn\r');
    expect(viewer.lines()[0]).toContain('3 patterns new since 2026-03-20 10:00:00');
    viewer.press('n10:05\r');
    expect(viewer.lines()[0]).toContain('1 pattern new since');
    viewer.press('n', KEYS.escape);
    expect(viewer.lines()[0]).toContain('6 patterns');
  });

  test('a call’s own format string is its pattern', () => {
    const viewer = simulate('');
    const formatOf = (at: number) => (at === 3 ? '%s' : 'order %s: %s');
    viewer.feederOf({ name: 'program', formatOf })(
      ['order a: no stock left', 'order 7: ok', 'took 3'].map((text) => line('INFO', 'a', text)).join(''),
    );
    viewer.press('p');
    expect(viewer.screen()).toMatch(/2 .*order %s: %s\n.*1 .*took <\*>/);
    viewer.press('\r');
    expect(viewer.status()).toContain('2/3');
  });
});

describe('fields', () => {
  test('F shows values as bars and numbers as a histogram, and Enter adds either to the filter', () => {
    const viewer = onDeploy();
    viewer.press('F');
    expect(viewer.screen()).toContain('ms  48 records, min 2, median 28, p95 1247, max 1602');
    expect(viewer.screen()).toMatch(/\n +500 +5 +13% +█+/);
    const choose = (label: RegExp) => {
      for (let step = 0; step < 40 && !label.test(selectedRow(viewer)!); step++) viewer.press('j');
      const count = / (\d+) +\d+%/.exec(selectedRow(viewer)!)![1];
      viewer.press('\r');
      expect(viewer.status()).toContain(` ${count}/60`);
    };
    choose(/▌ +500 +5/);
    viewer.press('Fg');
    choose(/ERROR|INFO/);
    expect(viewer.state().filters.query).toBe('status=500 level=INFO');
    viewer.press(KEYS.escape, 'Fg');
    choose(/10 – /);
  });

  test('each bar of a histogram filters to what it counted, in mixed units too', () => {
    fc.assert(
      fc.property(fc.uniqueArray(fc.nat(9000), { minLength: 8, maxLength: 30 }), fc.nat(3), (numbers, row) => {
        const viewer = simulate(
          numbers.map((n) => line('INFO', 'a', `took=${n % 2 ? `${n}ms` : `${n / 1000}s`}`)),
          { rows: 20 },
        );
        viewer.press('Fj', 'j'.repeat(row % 2));
        const count = / (\d+) +\d+%/.exec(selectedRow(viewer)!)![1];
        viewer.press('\r');
        expect(viewer.status()).toContain(` ${count}/${numbers.length}`);
      }),
      { seed: 1, numRuns: 12, endOnFailure: true },
    );
  });
});

test('\\ finds without hiding, n and N go round, and Esc goes back', () => {
  const viewer = simulate(numbered(10_000), { columns: 100 });
  viewer.press('g', '\\/event \\d*777;/\r');
  expect([viewer.selected(), viewer.status().slice(0, 14)]).toEqual([777, ' 10,000/10,000']);
  viewer.press('nn');
  expect(viewer.selected()).toBe(2777);
  viewer.press('NNN');
  expect([viewer.selected(), viewer.status().includes('went round')]).toEqual([9777, true]);
  viewer.press('\\absent');
  expect(viewer.status()).toContain('no match');
  viewer.press(KEYS.escape, 'N');
  expect(viewer.selected()).toBe(8777);
});

test('T goes to a time on the log’s own day, and says when the log does not reach it', () => {
  const viewer = onDeploy();
  viewer.press('T10:00\r');
  expect(selectedRow(viewer)).toContain('starting version');
  viewer.press('4T10:03\r');
  expect(selectedRow(viewer)).toContain('10:06:');
  viewer.press('T23:00\r');
  expect(viewer.effects.at(-1)).toEqual({
    kind: 'say',
    text: 'the log covers 2026-03-20 09:40:00 to 2026-03-20 10:19:10',
  });
});

test('d shows the gaps, and marks the long one', () => {
  const times = ['00:00.000', '00:00.250', '00:01.750', '00:02.000', '04:07.000', '04:06.000'];
  const viewer = simulate(times.map((time) => `2026-03-01 12:${time} INFO tick\n`));
  viewer.press('d');
  expect(viewer.screen().match(/!?[+-]\d[\d.ms]+ /g)).toEqual(['+250ms ', '+1.5s ', '+250ms ', '!+4m05s ', '-1.0s ']);
});

test('marks can be gone between, show on the timeline, and are what y and s take', async () => {
  const records = numbered(300);
  const viewer = simulate(records);
  viewer.press('gjb', '\\"event 150;"\r', 'bG[');
  expect([viewer.selected(), viewer.status().includes('2 marked')]).toEqual([150, true]);
  viewer.press('G');
  expect(viewer.lines().at(-2)!.match(/■/g)).toHaveLength(2);
  const [marked, all] = ['marked.log', 'all.log'].map((name) => join(scratch(), name));
  viewer.press('y', `s${marked}\r`, `s\t${all}\r`);
  expect(await finishEffects(viewer)).toEqual([(records[1]! + records[150]!).trimEnd()]);
  expect([marked!, all!].map((path) => readFileSync(path, 'utf8'))).toEqual([
    records[1]! + records[150]!,
    records.join(''),
  ]);
});

describe('context', () => {
  test('is on screen and in a saved file, across the store’s blocks, and is not counted', async () => {
    const records = numbered(9000);
    const viewer = simulate(records, { filters: { query: '/ (4096|8999);/', context: { before: 2, after: 1 } } });
    const expected = [4094, 4095, 4096, 4097, 8997, 8998, 8999];
    expect([viewer.events(), viewer.status().slice(0, 8)]).toEqual([expected, ' 2/9,000']);
    const path = join(scratch(), 'saved.log');
    viewer.press(`s${path}\r`);
    await finishEffects(viewer);
    expect(readFileSync(path, 'utf8')).toBe(expected.map((n) => records[n]).join(''));
  });

  test('is not searched by find, which says so', () => {
    const filters = { query: '/ 5;/', context: { before: 1, after: 1 } };
    const viewer = simulate(numbered(9), { columns: 120, filters });
    viewer.press('\\/ 4;/\r');
    expect(viewer.status()).toContain('no match (context is not searched)');
  });

  test('is the same forwards and backwards', () => {
    const { selection } = simulate(numbered(60), { filters: { query: 'level=error logger:shop.db' } }).view();
    fc.assert(
      fc.property(fc.nat(20), fc.nat(20), fc.nat(59), (before, after, at) => {
        const near = [...Array(60).keys()].filter((n) =>
          [9, 24, 39, 54].some((match) => n >= match - before && n <= match + after),
        );
        const view = withContext(selection, { before, after }, 0);
        expect([view.seek(at, 1), view.seek(at, -1)]).toEqual([
          near.find((n) => n >= at) ?? null,
          near.findLast((n) => n <= at) ?? null,
        ]);
      }),
      { seed: 1 },
    );
  });
});

test('with a text filter the tree counts what matches, whatever the levels', () => {
  const viewer = onDeploy();
  viewer.press('5/order\r');
  expect(viewer.screen()).toMatch(/ db +5\b/);
  expect(viewer.screen()).toMatch(/ auth +critical/);
});

test('an empty pane names the nearest fields, or the span of the log', () => {
  const viewer = onDeploy({ columns: 160 });
  viewer.press('/stauts=500');
  expect(viewer.screen()).toContain('no record has the field "stauts": the nearest are status');
  expect(onDeploy({ columns: 200, filters: { since: 2e15 } }).screen()).toContain('the log covers 2026-03-20 09:40:00');
});

test.each([
  [20, 4],
  [45, 9],
  [70, 14],
])('the panels fit a screen of %i by %i, with records or without', (columns, rows) => {
  for (const log of [DEPLOY, '']) {
    const viewer = simulate(log, { columns, rows });
    for (const keys of ['pG', 'F\tl', `${KEYS.escape}`, 'db']) {
      viewer.press(keys);
      expect(Math.max(...viewer.lines().map(({ length }) => length))).toBeLessThanOrEqual(columns);
    }
  }
});
