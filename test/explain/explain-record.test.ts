import { expect, test } from 'vitest';
import { explainRecord } from '../../src/explain/explain-record.ts';
import { LevelNames } from '../../src/record/levels.ts';
import { enterScratch, plan, record, route, saveConfig } from '../route/support/in-process.ts';
import { randomScenarios } from '../route/support/random-scenario.ts';

const handler = (name, more = {}) => ({
  name,
  className: 'StreamHandler',
  target: 'stderr',
  level: 0,
  filters: [],
  ...more,
});

function explain(loggers, name, levelno, disabledUpTo = 0) {
  const plain = { level: 0, handlers: [], filters: [], propagate: true, disabled: false };
  const entries = Object.entries(loggers).map(([key, logger]) => [key, { ...plain, ...logger }]);
  return explainRecord({ loggers: new Map(entries), disabledUpTo }, name, levelno, new LevelNames()).join('\n');
}

const root = { level: 10, handlers: [handler('console')] };

test('names every obstacle, and the change for each', () => {
  const loggers = { root: { level: 30, handlers: [handler('console', { level: 20 })] } };
  expect(explain(loggers, 'shop.db', 10)).toBe(`DEBUG from shop.db is dropped by its logger.

At the logger:
  shop.db has no level of its own. Its effective level is WARNING, inherited from root.
  DEBUG is below WARNING, so it stops here.
If it got past the logger:
  shop.db has no handlers.
  root:
    console (StreamHandler to stderr) drops it: DEBUG is below the handler's level, INFO.

To let it through: set the level of shop.db to DEBUG (or that of root, for all that inherit it).
Also set the level of the handler console to DEBUG.`);
});

test.each([
  [
    'a disabled logger',
    { root, app: { disabled: true } },
    'dropped by its logger',
    'set disable_existing_loggers to false',
  ],
  ['no handler at all', { root: { level: 10 } }, 'no handler writes it', 'lastResort'],
  [
    'a NullHandler',
    { root: { level: 10 }, app: { handlers: [handler('null', { className: 'NullHandler' })] } },
    'no handler writes it',
    'discards it',
  ],
  ['a cut chain', { root, app: { propagate: false } }, 'no handler writes it', 'set propagate to true on app'],
  [
    'a filter with code',
    { root: { level: 10, handlers: [handler('h', { filters: [{ name: 'own', subtree: null }] })] } },
    'if its filter agrees',
    'runs code of its own',
  ],
  [
    'a filter by name',
    { root, app: { filters: [{ name: 'f', subtree: 'apple' }] } },
    'dropped by its logger',
    'remove the filter f from app',
  ],
  [
    "an ancestor's filter",
    { root: { ...root, filters: [{ name: 'f', subtree: 'x' }] } },
    'goes to stderr',
    'The filters on root do not apply',
  ],
  ["an ancestor's level", { root: { ...root, level: 50 }, app: { level: 10 } }, 'goes to stderr', 'set on app itself'],
  [
    'two handlers on one stream',
    { root, app: { handlers: [handler('own')] } },
    'goes to stderr',
    'written twice, by the handler own on app and again by console on root',
  ],
])('INFO and %s', (_, loggers, verdict, detail) => {
  const text = explain(loggers, 'app', 20);
  expect(text.split('\n')[0]).toContain(verdict);
  expect(text).toContain(detail);
});

test('logging.disable', () => {
  expect(explain({ root }, 'app', 20, 20)).toContain('To let it through: call logging.disable(logging.NOTSET).');
  expect(explain({ root }, 'app', null, 20)).toContain('goes to stderr (handler console, above INFO).');
});

test('without a level, each destination has its range', () => {
  const loggers = {
    root: { level: 10, handlers: [handler('console', { level: 30 }), handler('file', { target: 'app.log' })] },
  };
  expect(explain(loggers, 'a::b', null).split('\n')[0]).toBe(
    'A record from a.b goes to stderr (handler console, WARNING and above) and app.log (handler file, DEBUG and above).',
  );
});

test('the verdict agrees with what the router does', async () => {
  enterScratch();
  let written = 0;
  for (const scenario of randomScenarios(6, 25, { isIni: false, hasQueues: true })) {
    const config = saveConfig(scenario.config);
    const { setup } = await plan({ config });
    const cases = ['root', 'app.db.x', 'app.web', 'lib.x.y'].flatMap((logger) => [
      [logger, 'INFO', 20],
      [logger, 'ERROR', 40],
    ]);
    const seen = await route(
      { config },
      cases.map(([logger, level], index) => record(level, logger, `<${index}>`)).join(''),
    );
    for (const [index, [logger, , levelno]] of cases.entries()) {
      const [verdict] = explainRecord(setup, logger, levelno, new LevelNames());
      for (const stream of ['stdout', 'stderr']) {
        const times = seen[stream].split(`<${index}>`).length - 1;
        expect(verdict.split(`${stream} (`).length - 1, verdict).toBe(times);
        written += times;
      }
    }
  }
  expect(written).toBeGreaterThan(20);
});
