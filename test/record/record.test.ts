import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatStyleOf, splitFormat } from '../../src/python/format-string.ts';
import { joinSlices } from '../../src/record/join-slices.ts';
import { LevelNames } from '../../src/record/levels.ts';
import { MAX_LOGGERS } from '../../src/record/limits.ts';
import { emptyRecord, exactNumber } from '../../src/record/log-record.ts';
import { covers, LoggerTable, ROOT } from '../../src/record/logger-table.ts';
import { recordToJson, valueToJson } from '../../src/record/record-json.ts';
import { scanText } from '../support/scan-text.ts';

test("aliases map onto Python's scale", () => {
  const wanted = {
    silly: 5,
    FINE: 10,
    log: 20,
    Success: 25,
    warn: 30,
    SEVERE: 40,
    panic: 50,
    E: 40,
    'Level 35': 35,
    AUDIT: null,
  };
  for (const [name, levelno] of Object.entries(wanted))
    expect([name, new LevelNames().numberOf(name)]).toEqual([name, levelno]);
});

describe('loggers', () => {
  test('split at dots and double colons, and root has no name', () => {
    const table = new LoggerTable();
    const id = table.intern('a::b.c');
    expect([table.intern('a.b.c'), table.intern('root'), table.intern(null)]).toEqual([id, ROOT, ROOT]);
    expect(table.nameOf(table.parentOf(id))).toBe('a::b');
    expect([covers('app', 'app.db'), covers('app', 'apple'), covers('root', 'apple')]).toEqual([true, false, true]);
  });

  test('past the limit count under their nearest known ancestor', () => {
    const table = new LoggerTable();
    for (let count = 2; count < MAX_LOGGERS; count++) table.intern(`app.${count}`);
    expect(table.nameOf(table.intern('app.last'))).toBe('app.last');
    expect(table.nameOf(table.intern('app.one.more'))).toBe('app');
    expect(table.nameOf(table.declare('app.chosen'))).toBe('app.chosen');
  });
});

describe('the JSON record', () => {
  test('is written as users have stored it', () => {
    const fields = new Map([
      ['id', exactNumber('12345678901234567890')],
      ['__proto__', exactNumber('1.0')],
    ]);
    const record = {
      ...emptyRecord('app.log', 12),
      time: 1772366400123456,
      level: 'ERROR',
      levelno: 40,
      message: 'x\x9b',
      fields,
    };
    expect(recordToJson(record)).toBe(
      '{"time":"2026-03-01T12:00:00.123456Z","level":"ERROR","levelno":40,"logger":null,"message":"x\\u009b","exception":null,' +
        '"fields":{"id":12345678901234567890,"__proto__":1.0},"source":"app.log","line":12}',
    );
  });

  test('keeps any string', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), (text) => JSON.parse(valueToJson(text)) === text),
      { seed: 1 },
    );
  });
});

test.each([
  ['100%% %(name)-8s', ['100% ', { name: 'name', spec: '-8', conversion: 's' }]],
  ['{{{name!r:>8}}}', ['{', { name: 'name', spec: '>8', conversion: 'r' }, '}']],
  [
    '$$${name}$message',
    ['$', { name: 'name', spec: '', conversion: '' }, { name: 'message', spec: '', conversion: '' }],
  ],
])('the format %s', (format, parts) => expect(splitFormat(format, formatStyleOf(format)!)).toEqual(parts));

test('joined slices keep their place in the source only when nothing is left out', () => {
  const { batch } = scanText('INFO:a:1\nERROR:b:2\nINFO:c:3\n');
  const slice = (from: number, to: number) => ({ batch, from, to });
  expect(joinSlices([slice(1, 2), slice(2, 3)])).toMatchObject({ offset: 9, count: 2, lines: Float64Array.of(2, 3) });
  const gapped = joinSlices([slice(0, 1), slice(2, 3)]);
  expect([gapped.offset, gapped.bytes.toString()]).toEqual([null, 'INFO:a:1\nINFO:c:3\n']);
});
