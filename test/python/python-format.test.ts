import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { createFormatter } from '../../src/python/logging/python-format.ts';
import { strftime } from '../../src/python/logging/strftime.ts';
import { emptyRecord, exactNumber } from '../../src/record/log-record.ts';
import { UsageError } from '../../src/record/problems.ts';
import { runPython } from '../support/run.ts';

function format(text, fields = {}, more = {}) {
  const record = { ...emptyRecord('stdin', 1), message: 'hello', fields: new Map(Object.entries(fields)), ...more };
  return createFormatter(text, { utc: true })(record);
}

/** What Python makes of each case, or null where it raises. */
async function askPython(expression, cases, env = {}) {
  const code = `
import json, sys, time
def answer(a, b):
    try:
        return ${expression}
    except (TypeError, ValueError, OverflowError):
        return None
print(json.dumps([answer(*case) for case in json.load(sys.stdin)]))`;
  return JSON.parse((await runPython(code, { input: JSON.stringify(cases), env })).stdout);
}

afterEach(() => void vi.unstubAllEnvs());

describe('against CPython', () => {
  const oneOf = (...choices) => fc.constantFrom(...choices);
  const joined = (...parts) => fc.tuple(...parts).map((pieces) => pieces.join(''));
  const width = oneOf('', '', '1', '8', '15');
  const precision = oneOf('', '', '.0', '.1', '.3', '.17');
  const percent = joined(
    oneOf('%(v)'),
    oneOf('', '-', '0', '+', ' ', '#', '+0', '-0', '#0'),
    width,
    precision,
    oneOf(...'sradixXoeEfFgGc'),
  );
  const brace = joined(
    oneOf('{v:', '{v:', '{v:', '{v!r:', '{v!s:'),
    oneOf('', '', '<', '>', '^', '=', '*^', '0=', '🙂>'),
    oneOf('', '', '', '+', ' ', '#', '0', '+0'),
    width,
    oneOf('', '', '', ',', '_'),
    precision,
    oneOf('', '', '', ...'sdbxXoeEfFgGn%'),
    oneOf('}'),
  );
  const value = fc.oneof(
    fc.integer().map(String),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number.toExponential()),
    fc.integer({ min: -99_999, max: 99_999 }).map((number) => (number / 8).toFixed(3)),
    oneOf('0', '65', '0.0', '-0.0', '2.5', '1e16', '1e-5', '999.9999', '12345678901234567890123', 'true', 'null'),
    oneOf('', 'abc', "it's", '\'"', 'é抹🙂', '\n\x1b\x7f\xa0\u200b\\').map((text) => JSON.stringify(text)),
  );

  test('every specifier that Python accepts gives the same text, and no other throws', async () => {
    const cases = fc.sample(fc.tuple(fc.oneof(percent, brace), value), { seed: 6, numRuns: 20_000, unbiased: true });
    const expected = await askPython("a % {'v': json.loads(b)} if a[0] == '%' else a.format(v=json.loads(b))", cases);
    const differences = cases.flatMap(([spec, json], index) => {
      const got = format(spec, { v: /^[-\d]/.test(json) ? exactNumber(json) : JSON.parse(json) });
      return expected[index] === null || got === expected[index]
        ? []
        : [{ spec, json, got, expected: expected[index] }];
    });
    expect(differences.slice(0, 10)).toEqual([]);
    expect(expected.filter((text) => text !== null).length).toBeGreaterThan(8000);
  });

  test.runIf(process.platform === 'linux').each(['UTC', 'America/New_York', 'Europe/Berlin', 'Asia/Kolkata'])(
    'dates in %s',
    async (zone) => {
      vi.stubEnv('TZ', zone);
      const directives = `${[...'aAbBcCdDeFgGhHIjklmMpPrRsSTuUVwWxXyYzZ%'].map((letter) => `%${letter}`).join('|')}|%-d|%_m|%^b|%f`;
      const cases = fc
        .sample(fc.integer({ min: 1e9, max: 2e9 }), { seed: 6, numRuns: 300, unbiased: true })
        .map((seconds) => [directives, seconds]);
      const expected = await askPython('time.strftime(a, time.localtime(b))', cases, { TZ: zone });
      expect(cases.map(([text, seconds]) => strftime(text, seconds, false))).toEqual(expected);
    },
  );
});

test('the three styles are told apart', () => {
  const record = { level: 'ERROR', levelno: 40, logger: 'shop.db', time: Date.UTC(2026, 2, 1, 12) * 1000 + 7999 };
  for (const text of ['%(asctime)s %(name)s %(message)s', '{asctime} {name} {message}', '$asctime ${name} $message']) {
    expect(format(text, {}, record)).toBe('2026-03-01 12:00:00,007 shop.db hello');
  }
});

test('a missing attribute or a value of the wrong type never loses the record', () => {
  expect(format('%(user)-4s|%(lineno)4d|%(ms).2f|%(levelname)s %(name)s %(message)s', { ms: 'slow' })).toBe(
    '-   |   -|slow|INFO root hello',
  );
});

test('a number that a text log gave as text is still formatted as one', () => {
  expect(format('%(lineno)04d %(ms).1f %(id)s', { lineno: '88', ms: '2.54', id: '007' })).toBe('0088 2.5 007');
});

test('attributes that follow from others are worked out', () => {
  const fields = { pathname: '/srv/shop/db.py', pid: 7, req: new Map([['path', '/orders']]) };
  expect(format('{filename} {module} {process} {req.path} {req[path]}', fields)).toBe('db.py db 7 /orders /orders');
});

test('the exception and the stack follow the line', () => {
  expect(format('%(message)s', { stack_info: 'Stack' }, { exception: 'Traceback' })).toBe('hello\nTraceback\nStack');
});

test.each(['plain', '%(message)s 100%', '{message:zz}', '%(message)999999999s'])('%s is refused', (text) => {
  expect(() => format(text)).toThrow(UsageError);
});
