import { stripVTControlCharacters } from 'node:util';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { traceRoles } from '../../src/record/trace-roles.ts';
import { line } from '../store/feeding.ts';
import { KEYS, simulate } from './simulate.ts';

const json = (record: object) => `${JSON.stringify({ level: 'info', name: 'app', msg: 'odd', ...record })}\n`;
const EVIL = '\x1b]0;title\x07\x1b[2J\x9b31m\r\x08\u202e';

test.each([
  ['a line of 20 MB', () => line('INFO', 'app', 'x'.repeat(20_000_000))],
  ['200,000 lines in one record', () => line('INFO', 'app', `many${'\n  more'.repeat(200_000)}`)],
  ['a logger 50,000 parts deep', () => json({ name: 'a.'.repeat(50_000) })],
  ['50,000 fields', () => json(Object.fromEntries(Array.from({ length: 50_000 }, (_, n) => [`k${n}`, [n]])))],
  ['a million combining marks', () => json({ msg: `e${'\u0301'.repeat(1_000_000)}` })],
  ['a time out of range', () => json({ time: 1e300 })],
  ['__proto__', () => '{"level":"info","name":"__proto__.constructor","msg":"x","__proto__":{"a":1}}\n'],
  [
    'controls everywhere',
    () => json({ name: EVIL, level: EVIL, msg: EVIL, [EVIL]: { [EVIL]: EVIL }, exc_info: `${EVIL}\n${EVIL}` }),
  ],
])('%s is drawn within the screen, harmless, and its neighbours survive', (_, bad) => {
  const viewer = simulate([json({ msg: 'event 0;' }), bad(), json({ msg: 'event 1;' })], { columns: 110, rows: 20 });
  viewer.feederOf({ name: EVIL, label: EVIL })(json({ msg: 'event 2;' }));
  expect(viewer.events().slice(-2)).toEqual([1, 2]);
  for (const keys of ['\r', KEYS.escape, 'kkw', 'z', '\r', 'G', KEYS.escape, '\tG3', '\r', '\r0\tg']) {
    viewer.press(keys);
    for (const { column, text } of viewer.frame().flat()) {
      expect(text.replace(/\x1b\[[\d;]*m/g, '')).not.toMatch(/[\x00-\x1f\x7f-\x9f\u202e]/);
      expect(column + stringWidth(stripVTControlCharacters(text))).toBeLessThanOrEqual(110);
    }
  }
  expect(viewer.events()[0]).toBe(0);
});

test('200,000 distinct loggers leave the tree and Ctrl-P usable', () => {
  const viewer = simulate(
    Array.from({ length: 200_000 }, (_, n) => `{"level":30,"name":"job.n${n}","msg":"x"}\n`),
    { columns: 120 },
  );
  viewer.press(KEYS.ctrlP, 'n54321\r\r');
  expect([viewer.selectedLogger(), viewer.status().split(' ')[1]]).toEqual(['job.n54321', '1/200,000']);
});

test('highlighting gives up on a pattern that would never end', () => {
  const viewer = simulate(line('INFO', 'app', `event 0; ${'a'.repeat(60)}!`).repeat(10));
  // The text settles the search, so only the highlighter runs the pattern.
  viewer.press(KEYS.paste('event or /(a+)+b/'), '\r');
  expect(viewer.events()).toHaveLength(10);
});

test("the program's own frames are told from those of libraries", () => {
  const trace = [
    ['remark', 'Traceback (most recent call last):'],
    ['library', '  File "/usr/lib/python3.11/threading.py", line 9, in run'],
    ['own-frame', '  File "/srv/shop/lib/db.py", line 3, in query'],
    ['own-code', '    cursor.execute(sql)'],
    ['library', '  File "/srv/.venv/lib/python3.12/site-packages/psycopg/cursor.py", line 7, in execute'],
    ['library', '    raise error'],
    ['error', 'psycopg.OperationalError: gone'],
    ['own-frame', '    at handle (/srv/web/server.js:4:2)'],
    ['library', '    at Array.map (<anonymous>)'],
    ['library', '    at next (/srv/web/node_modules/express/route.js:1:1)'],
    ['library', '\tat java.base/java.lang.Thread.run(Thread.java:833)'],
  ];
  expect(traceRoles(trace.map(([, text]) => text))).toEqual(trace.map(([role]) => role));
});
