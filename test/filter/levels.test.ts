import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filterFlags, shellText } from '../../src/filter/filter-flags.ts';
import { NO_FILTERS } from '../../src/filter/filters.ts';
import { LevelGate } from '../../src/filter/level-gate.ts';
import { parseLevelSpecs } from '../../src/filter/level-spec.ts';
import { LevelNames, OFF } from '../../src/record/levels.ts';
import { LoggerTable } from '../../src/record/logger-table.ts';
import { effectiveLevel } from '../../src/record/logger-tree.ts';
import { runPython, runShell } from '../support/run.ts';

const names = new LevelNames([['AUDIT', 35]]);

test("effective levels are CPython's", async () => {
  const name = fc
    .array(fc.constantFrom('a', 'ab', 'b'), { minLength: 1, maxLength: 4 })
    .map((parts) => parts.join('.'));
  const setting = fc.tuple(fc.oneof(name, fc.constant('root')), fc.constantFrom(0, 10, 20, 40));
  const trials = fc.sample(fc.tuple(fc.array(setting), name), { seed: 1, numRuns: 500 });
  const { stdout } = await runPython(
    `import json, logging, sys
for settings, name in json.load(sys.stdin):
    root = logging.RootLogger(0)
    manager = logging.Manager(root)
    for logger, level in settings:
        (root if logger == "root" else manager.getLogger(logger)).setLevel(level)
    print(manager.getLogger(name).getEffectiveLevel())`,
    { input: JSON.stringify(trials) },
  );
  const found = trials.map(([settings, logger]) => {
    const levels = parseLevelSpecs(
      settings.map((pair) => pair.join('=')),
      names,
    );
    const table = new LoggerTable();
    const gate = new LevelGate(table, levels, []);
    const id = table.intern(logger);
    expect(gate.thresholds()[id]).toBe(effectiveLevel(levels, logger).level);
    return gate.thresholds()[id];
  });
  expect(found).toEqual(stdout.trim().split('\n').map(Number));
});

test('level specs take names in any case, numbers, off and Rust paths', () => {
  expect([...parseLevelSpecs(['warn, a::b=Audit', 'c=15,d=OFF'], names)]).toEqual([
    ['root', 30],
    ['a.b', 35],
    ['c', 15],
    ['d', OFF],
  ]);
});

test('the flags for a view survive a shell, whatever a log called its loggers', async () => {
  const levels = new Map([
    ["$(echo a)'s", OFF],
    ['app', 15],
    ['root', 30],
  ]);
  const flags = shellText(filterFlags({ ...NO_FILTERS, levels, subtrees: ['app'], query: '(half' }, names));
  const { stdout } = await runShell(`printf '%s\\n' ${flags}`);
  expect(stdout.trim().split('\n')).toEqual([
    '-l',
    'WARNING',
    '-x',
    "$(echo a)'s",
    '-l',
    'app=15',
    '-L',
    'app',
    '-g',
    '(half',
  ]);
});
