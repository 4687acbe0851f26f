import { expect, test } from 'vitest';
import { LevelGate } from '../../src/filter/level-gate.ts';
import { OFF } from '../../src/record/levels.ts';
import { covers, LoggerTable } from '../../src/record/logger-table.ts';
import { createTheme } from '../../src/render/theme.ts';

const KEYS = ['@web', '@web:app', '@web:app.db', '@job.1:app.db', 'app.db'];

function thresholds(levels: Record<string, number>, subtrees: string[] = []) {
  const loggers = new LoggerTable();
  const gate = new LevelGate(loggers, new Map(Object.entries(levels)), subtrees);
  const ids = KEYS.map((key) => loggers.declare(key));
  expect(ids.map((id) => loggers.keyOf(id))).toEqual(KEYS);
  return ids.map((id) => gate.thresholds()[id]);
}

test.each([
  [{ root: 30, '@web': 10 }, [10, 10, 10, 30, 30]],
  [{ '@web': 10, 'app.db': 40 }, [10, 10, 40, 40, 40]],
  [{ 'app.db': 40, '@web:app.db': 10 }, [0, 0, 10, 40, 40]],
  [{ '@web': OFF, 'app.db': 10 }, [OFF, OFF, OFF, 10, 10]],
  [{ '@web': OFF, '@web:app.db': 10 }, [OFF, OFF, 10, 0, 0]],
])('the levels %j', (levels, expected) => expect(thresholds(levels)).toEqual(expected));

test.each([
  ['@web', [true, true, true, false, false]],
  ['@web:app.db', [false, false, true, false, false]],
  ['app', [false, true, true, true, true]],
])('the subtree %s', (top, expected) => {
  expect(thresholds({}, [top]).map((level) => level === 0)).toEqual(expected);
  expect(KEYS.map((key) => covers(top, key))).toEqual(expected);
});

test('a logger that a log calls @web still takes its level', () => {
  const loggers = new LoggerTable();
  const id = loggers.intern('@web');
  expect(new LevelGate(loggers, new Map([['@web', 40]]), []).thresholds()[id]).toBe(40);
});

test('sources keep their colours, and share none while there are enough', () => {
  const { source } = createTheme('dark', 2);
  const names = Array.from({ length: 16 }, (_, index) => `web.${index}`);
  const colors = names.map(source);
  expect([new Set(colors).size, names.map(source)]).toEqual([16, colors]);
});
