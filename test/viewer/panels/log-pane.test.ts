import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { line, numbered } from '../../store/feeding.ts';
import { KEYS, simulate } from '../simulate.ts';

const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, index) => from + index);
const TRACE = 'Traceback (most recent call last):\n  File "app.py", line 1, in run\n    work()\nKeyError: 7\n';

describe('moving', () => {
  test('the pane follows the newest record until the user scrolls, and again after G', () => {
    const viewer = simulate(numbered(50));
    viewer.feed(numbered(5, 50).join(''));
    expect(viewer.events()).toEqual(range(45, 54));
    viewer.press('k');
    viewer.feed(numbered(7, 55).join(''));
    expect(viewer.events()).toEqual(range(45, 54));
    expect(viewer.status()).toContain('↓ 7 new');
    viewer.press('jjj');
    expect(viewer.status()).toContain('↓ 5 new');
    viewer.press('G');
    expect(viewer.events()).toEqual(range(52, 61));
    expect(viewer.status()).not.toContain('new');
  });

  test('pages overlap by a line, and stop at the ends', () => {
    const viewer = simulate(numbered(25));
    viewer.press(KEYS.pageUp);
    expect(viewer.events()).toEqual(range(6, 15));
    viewer.press(KEYS.pageUp, KEYS.pageUp);
    expect([viewer.events(), viewer.selected()]).toEqual([range(0, 9), 0]);
    viewer.press(KEYS.pageDown, KEYS.pageDown, KEYS.pageDown);
    expect([viewer.events(), viewer.state().log.anchor]).toEqual([range(15, 24), null]);
  });

  test('a record taller than the pane can be read line by line', () => {
    const viewer = simulate([
      line('INFO', 'shop', 'tall'),
      ...range(1, 30).map((n) => `  event ${n};\n`),
      line('INFO', 'shop', 'after'),
    ]);
    viewer.press('g', 'jjjjj');
    expect([viewer.events(), viewer.selected()]).toEqual([range(5, 14), 0]);
    viewer.press('j'.repeat(17));
    expect(viewer.selected()).toBe(1);
  });

  test('e and E go from error to error, and round at the ends', () => {
    const viewer = simulate(numbered(23));
    const visited = [...'EEee'].map((key) => {
      viewer.press(key);
      return viewer.selected();
    });
    expect(visited).toEqual([19, 14, 19, 4]);
    expect(viewer.effects).toEqual([{ kind: 'say', text: 'back at the first error' }]);
  });

  test('the wheel scrolls, a click selects, and a second click opens', () => {
    const viewer = simulate(numbered(50));
    viewer.press(KEYS.wheelUp);
    expect(viewer.events()).toEqual(range(37, 46));
    viewer.press(KEYS.click(30, 2));
    expect([viewer.selected(), viewer.state().overlay]).toEqual([39, null]);
    viewer.press(KEYS.click(30, 2));
    expect(viewer.screen()).toContain('Record 40 of 50');
  });

  test('a click on the timeline goes there, and the mark with it', () => {
    const viewer = simulate(numbered(600));
    viewer.press(KEYS.click(40, 10));
    expect(viewer.selected()).toBe(300);
    expect(viewer.lines()[10].indexOf('◆')).toBe(40);
  });

  test('whatever is pressed, the pane has no gap, the selection is on screen, and no row is too wide', () => {
    const log = numbered(60).map((text, n) => (n % 7 === 4 ? text + TRACE.repeat(n % 4) : text));
    const moves = [KEYS.pageUp, KEYS.pageDown, KEYS.wheelUp, KEYS.wheelDown, KEYS.left, KEYS.right, KEYS.click(45, 3)];
    const key = fc.constantFrom(...'jkgGeEcwzt302\t', ...moves, KEYS.escape);
    fc.assert(
      fc.property(fc.array(key, { maxLength: 30 }), fc.integer({ min: 60, max: 110 }), (keys, columns) => {
        const viewer = simulate(log, { columns });
        viewer.press(...keys, KEYS.escape);
        const pane = viewer
          .frame()
          .slice(0, 10)
          .map((pieces) => pieces.find(({ column }) => column === viewer.view().layout.treeWidth));
        expect(pane.every(Boolean)).toBe(true);
        expect(pane.some((piece) => piece!.text.includes('▌'))).toBe(true);
        expect(Math.max(...viewer.lines().map((row) => row.length))).toBeLessThanOrEqual(columns);
      }),
      { seed: 3, numRuns: 40 },
    );
  });
});

describe('a changed filter', () => {
  test('keeps the place, and comes back to the very record', () => {
    const viewer = simulate(numbered(200));
    viewer.press(KEYS.pageUp.repeat(8), 'kkkkk');
    const [before, screen] = [viewer.selected(), viewer.events()];
    viewer.press('4');
    expect([before, viewer.selected()]).toEqual([122, 119]);
    viewer.press('0');
    expect([viewer.selected(), viewer.events()]).toEqual([before, screen]);
  });

  test('c shows the unfiltered neighbours, and goes back', () => {
    const viewer = simulate(numbered(100));
    viewer.press('4', 'kkk');
    const filtered = viewer.events();
    viewer.press('c');
    expect(viewer.events()).toEqual(range(80, 89));
    viewer.press('kk', KEYS.escape);
    expect([viewer.events(), viewer.selected()]).toEqual([filtered, 84]);
  });

  test('Ctrl-L hides what has arrived so far, and brings it back', () => {
    const viewer = simulate(numbered(5));
    viewer.press(KEYS.ctrlL);
    expect(viewer.screen()).toContain('Ctrl-L brings it back');
    viewer.feed(numbered(2, 5).join(''));
    expect([viewer.events(), viewer.status().split(' ')[1]]).toEqual([[5, 6], '2/7']);
    viewer.press(KEYS.ctrlL);
    expect(viewer.events()).toEqual(range(0, 6));
  });

  test.each([
    ['5', /The level of root is CRITICAL.*\n *0 takes/],
    ['3/nowhere\r', /Nothing matches the filter nowhere\n *Esc clears it/],
    ['5/event\r', /The level of root is CRITICAL/],
  ])('that hides everything is named, with the key that undoes it: %j', (keys, advice) => {
    const viewer = simulate(numbered(5));
    viewer.press(keys);
    expect(viewer.screen()).toMatch(advice);
    viewer.press('X');
    expect(viewer.events()).toHaveLength(5);
  });
});

describe('long records', () => {
  test('scroll sideways as far as they go, or wrap', () => {
    const viewer = simulate(line('INFO', 'shop', `${'word '.repeat(30)}finish`));
    expect(viewer.lines()[0]).toMatch(/…$/);
    viewer.press(KEYS.right.repeat(30));
    expect(viewer.lines()[0]).toMatch(/(word ){10}finish$/);
    viewer.press('w');
    expect(viewer.screen().match(/word/g)).toHaveLength(30);
    expect(viewer.lines()[1].indexOf('word')).toBe(viewer.lines()[0].indexOf('word'));
  });

  test('a folded trace still shows its last line', () => {
    const viewer = simulate(line('ERROR', 'shop', 'failed') + TRACE);
    viewer.press('z');
    expect(viewer.lines().slice(1, 3)).toEqual(['▌  ▸ KeyError: 7  (4 lines)', '']);
  });
});
