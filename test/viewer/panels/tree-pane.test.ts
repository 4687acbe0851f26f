import { describe, expect, test } from 'vitest';
import { CRITICAL, DEBUG, ERROR, INFO, OFF, WARNING } from '../../../src/record/levels.ts';
import type { LoggerSetup, LoggingSetup } from '../../../src/record/logging-setup.ts';
import { textOfLine } from '../../../src/render/spans.ts';
import { explainPage } from '../../../src/viewer/panels/explain/explain-page.ts';
import { ROW_CHOICES } from '../../../src/viewer/panels/log/pane-records.ts';
import { levelsBeyond } from '../../../src/viewer/panels/tree/level-keys.ts';
import { line, numbered } from '../../store/feeding.ts';
import { KEYS, simulate } from '../simulate.ts';

type Viewer = ReturnType<typeof simulate>;

const WIDE = { columns: 120 };
const treeOf = (viewer: Viewer) =>
  viewer
    .lines()
    .slice(0, -2)
    .map((row) => row.split('│')[0].slice(1).trim().replace(/ +/g, ' '))
    .filter(Boolean);

function pageOf(viewer: Viewer) {
  expect(viewer.state().overlay).toBe('explain');
  return explainPage.contentOf(viewer.state(), viewer.view()).lines.map(textOfLine).join(' ').replace(/ +/g, ' ');
}

describe('the tree', () => {
  test('has root first and children by name, with counts, trouble and levels', () => {
    const viewer = simulate(
      [line('INFO', 'web', 'a'), line('WARNING', 'shop.db', 'b'), line('ERROR', 'shop.api', 'c')],
      WIDE,
    );
    viewer.press('\tj2');
    expect(treeOf(viewer)).toEqual(['▾ root 3 ● all', '▾ shop 2 ● =INFO', 'api 1 ● info', 'db 1 ▲ info', 'web 1 all']);
  });

  test('is shown from 100 columns, with t, and while it has the focus', () => {
    const shows = (columns: number, keys: string) => {
      const viewer = simulate(numbered(3), { columns });
      viewer.press(keys);
      return viewer.screen().includes('▾ root');
    };
    expect([shows(99, ''), shows(100, ''), shows(99, 't'), shows(100, 't')]).toEqual([false, true, true, false]);
    expect([shows(80, '\t'), shows(80, '\t\t'), shows(80, '\tt')]).toEqual([true, false, false]);
  });

  test('stays closed while it holds only root, and is as wide as its names need', () => {
    const viewer = simulate('no logger here\n', WIDE);
    const width = () => viewer.view().layout.treeWidth;
    expect(width()).toBe(0);
    viewer.feed(line('WARNING', 'db', 'x'));
    viewer.press('\t3');
    expect([width(), treeOf(viewer)]).toEqual([26, ['▾ root 2 ▲ =WARNING', 'db 1 ▲ warning']]);
    viewer.feed(line('INFO', 'db.connections', 'x'));
    expect([width(), treeOf(viewer)[2]]).toEqual([36, 'connections 1 warning']);
  });

  test('collapses and expands with the arrows and with a click', () => {
    const viewer = simulate(numbered(3), WIDE);
    viewer.press('\tjj', KEYS.left, KEYS.left);
    expect(treeOf(viewer).map((row) => row.replace(/ \d.*/, ''))).toEqual(['▾ root', '▸ shop', 'urllib3']);
    viewer.press(KEYS.right, KEYS.right);
    expect(viewer.selectedLogger()).toBe('shop.api');
    viewer.press(KEYS.click(1, 0));
    expect(treeOf(viewer)).toHaveLength(1);
  });

  test('keeps the selected logger in view as others appear before it', () => {
    const viewer = simulate(numbered(3), WIDE);
    viewer.press('\tG');
    viewer.feed(Array.from({ length: 30 }, (_, n) => line('INFO', `early.n${n}`, 'x')).join(''));
    expect(viewer.screen()).toMatch(/^▌ +urllib3/m);
  });

  test('Ctrl-P finds a logger under a collapsed one, despite a typo, and focuses the tree', () => {
    const viewer = simulate([...numbered(3), line('INFO', 'shop.billing.gateway', 'x')]);
    viewer.press('\t', KEYS.left, '\t', KEYS.ctrlP, 'gatewya\r');
    expect([viewer.selectedLogger(), viewer.state().focus]).toEqual(['shop.billing.gateway', 'tree']);
    expect(viewer.screen()).toMatch(/^▌ +gateway/m);
  });

  test('Ctrl-P takes letters left out, and runs commands', () => {
    const viewer = simulate(numbered(3));
    viewer.press(KEYS.ctrlP, 'sdb\r', KEYS.ctrlP, 'wrap\r');
    expect([viewer.selectedLogger(), ROW_CHOICES.of(viewer.state()).wraps]).toEqual(['shop.db', true]);
  });
});

describe('levels', () => {
  test('keys act on root in the log pane and on the selected logger in the tree', () => {
    const viewer = simulate(numbered(30));
    viewer.press('4', KEYS.ctrlP, 'shop.db\r1');
    expect(viewer.levels()).toEqual({ root: ERROR, 'shop.db': DEBUG });
    expect(viewer.status()).toMatch(/^ 14\/30 +≥ERROR +shop.db=DEBUG/);
    viewer.press('0');
    expect(viewer.levels()).toEqual({ root: ERROR });
  });

  test('+ and - step from the effective level', () => {
    const viewer = simulate(numbered(3));
    const steps = [...'-+++++--'].map((key) => {
      viewer.press(key);
      return viewer.levels().root;
    });
    expect(steps).toEqual([undefined, INFO, WARNING, ERROR, CRITICAL, CRITICAL, ERROR, WARNING]);
  });

  test('Space turns a logger off, and on again at the level that it had', () => {
    const viewer = simulate(numbered(3));
    viewer.press('\tj3 ');
    expect(viewer.levels()).toEqual({ shop: OFF });
    viewer.press('j ');
    expect(viewer.levels()).toEqual({ shop: OFF, 'shop.api': WARNING });
    viewer.press('0k j  ');
    expect(viewer.levels()).toEqual({ shop: WARNING });
  });

  test('Enter shows only the subtree, and then everything again', () => {
    const viewer = simulate(numbered(6), WIDE);
    viewer.press('\tj\r');
    expect(viewer.events()).toEqual([0, 1, 3, 4]);
    viewer.press('\r');
    expect(viewer.events()).toHaveLength(6);
  });

  test('only what differs from the configuration needs a flag', () => {
    const configured = new Map(Object.entries({ root: WARNING, shop: DEBUG, web: ERROR }));
    const levels = new Map(Object.entries({ root: WARNING, shop: INFO }));
    expect(Object.fromEntries(levelsBeyond(configured, levels))).toEqual({ shop: INFO, web: WARNING });
  });
});

describe('a program that is attached', () => {
  const logger = (change: Partial<LoggerSetup>) => ({
    level: 0,
    handlers: [],
    filters: [],
    propagate: true,
    disabled: false,
    ...change,
  });
  const handlers = [{ name: 'console', className: 'StreamHandler', target: 'stderr', level: 0, filters: [] }];
  const setup: LoggingSetup = {
    disabledUpTo: 0,
    loggers: new Map([
      ['root', logger({ level: WARNING, handlers })],
      ['shop.db', logger({ level: ERROR, propagate: false })],
      ['old', logger({ disabled: true })],
    ]),
  };
  const program = { setLevels() {}, setup: () => setup, explainRecord: () => ['console wrote it.'] };

  test('has its loggers in the tree, silent ones too, and its own levels hide nothing', () => {
    const viewer = simulate(numbered(1), { ...WIDE, program });
    expect(treeOf(viewer)).toEqual(['▾ root → 1 WARNING', 'old disabled', '▾ shop 1 warning', 'db ⊘ 1 ERROR']);
    expect(viewer.events()).toEqual([0]);
    viewer.press('\tG-');
    expect(treeOf(viewer).at(-1)).toBe('db ⊘ 1 =WARNING');
  });

  test('has its silent branches closed, until they log or are opened', () => {
    const names = ['celery.app.trace', 'celery.worker', 'kombu.pools', 'shop.db'];
    const silent = { disabledUpTo: 0, loggers: new Map(names.map((name) => [name, logger({})])) };
    const viewer = simulate('', { ...WIDE, program: { ...program, setup: () => silent } });
    const rows = () => treeOf(viewer).map((row) => row.replace(/( \d+)? all$/, ''));
    expect(rows()).toEqual(['▾ root', '▸ celery', '▸ kombu', '▸ shop']);
    viewer.feed(line('INFO', 'shop.db', 'x'));
    viewer.press('\tj', KEYS.right);
    expect(rows()).toEqual(['▾ root', '▾ celery', '▸ app', 'worker', '▸ kombu', '▾ shop', 'db']);
  });

  describe('with a library that logs from a few of its many loggers', () => {
    const names = [...'abcdefghijkl'].map((name) => `celery.${name}_`).concat('shop.api', 'shop.db', 'shop.mail');
    const setup = { disabledUpTo: 0, loggers: new Map(names.map((name) => [name, logger({})])) };
    const open = (rows: number, levels = new Map<string, number>()) => {
      const log = [line('INFO', 'celery.c_', 'x'), line('INFO', 'shop.api', 'x')];
      const viewer = simulate(log, { ...WIDE, rows, filters: { levels }, program: { ...program, setup: () => setup } });
      const listed = () => treeOf(viewer).map((row) => row.replace(/( \d+)? (all|=DEBUG)$/, ''));
      return { viewer, listed };
    };

    test("leaves the silent ones out when they would push the program's own off the screen", () => {
      const { viewer, listed } = open(16);
      expect(listed()).toEqual(['▾ root', '▾ celery +11', 'c_', '▾ shop', 'api', 'db', 'mail']);
      viewer.feed(line('INFO', 'celery.a_', 'x'));
      expect(listed().slice(1, 4)).toEqual(['▾ celery +10', 'a_', 'c_']);
      viewer.press('\tj', KEYS.right);
      expect(listed().slice(1, 4)).toEqual(['▾ celery', 'a_', 'b_']);
    });

    test('lists all that there is room for, and always the selected one and those given a level', () => {
      const { viewer, listed } = open(30, new Map([['celery.k_', DEBUG]]));
      expect(listed()).toHaveLength(18);
      viewer.press('\tjj\t');
      viewer.size.rows = 16;
      expect(listed().slice(1, 5)).toEqual(['▾ celery +9', 'a_', 'c_', 'k_']);
    });
  });

  test('x says what it did with a record, and why a logger is silent', () => {
    const viewer = simulate(numbered(1), { ...WIDE, program });
    viewer.press('x');
    expect(pageOf(viewer)).toContain('console wrote it.');
    viewer.press(KEYS.escape, '\tjx');
    expect(pageOf(viewer)).toMatch(/No record has arrived from old.*old is disabled/);
  });
});

test("x explains logview's own filters without any configuration", () => {
  const viewer = simulate(numbered(30));
  viewer.press('/event\r\tj3jx');
  expect(pageOf(viewer)).toContain('Its effective level is WARNING, which is set on shop and inherited');
  expect(pageOf(viewer)).toContain('1 to 5 set its level');
  expect(pageOf(viewer)).toContain('must also match the filter event: Esc clears it');
});
