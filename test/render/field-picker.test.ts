import { expect, test } from 'vitest';
import { emptyRecord } from '../../src/record/log-record.ts';
import { type FieldChoice, FieldPicker, USUAL_FIELDS, withField } from '../../src/render/field-picker.ts';
import { PrettyStream } from '../../src/render/pretty-stream.ts';
import { createTheme } from '../../src/render/theme.ts';

const toFields = (fields: object): Map<string, unknown> =>
  new Map(Object.entries(fields).map(([key, value]) => [key, value?.constructor === Object ? toFields(value) : value]));

function shown(message: string, fields: object, choice: Partial<FieldChoice> = {}, pinned: string[] = []) {
  const picker = new FieldPicker({ ...USUAL_FIELDS, ...choice }, pinned, true);
  const record = { ...emptyRecord('test', 1), message, fields: toFields(fields) };
  return new PrettyStream(createTheme('dark', 0), true, picker).format(record, {}).slice(message.length + 1);
}

test.each([
  ['"GET / HTTP/1.1" 200 2', { method: 'GET', path: '/', protocol: 'HTTP/1.1', status: 200, ms: 2 }, 'ms=2'],
  ['order A-1001 shipped', { order: 'A-1001', cart: null }, ''],
  ['retry 7 for user 8', { user: 8, shard: 7 }, 'shard=7'],
  ['GET /orders/123456', { path: '/orders', id: 12345 }, 'path=/orders id=12345'],
  ['GET /a took 500 ms', { method: 'GET', path: '/a', status: 500, bytes: 500 }, 'status=500 bytes=500'],
  ['uploaded 200 files to /a', { path: '/a', status: 200 }, 'status=200'],
  ['200 GET /a (::1) 1ms', { status: 200 }, ''],
  [
    'x',
    { a: '<socket.socket fd=4>', b: '<Cart object at 0x7f3a>', c: '<function pay at 0x7f>' },
    'c="<function pay at 0x7f>"',
  ],
  ['Not Found: /pay', { request: "<WSGIRequest: GET '/pay?id=7'>" }, ''],
  ['failed', { request: "<WSGIRequest: GET '/pay'>" }, `request="<WSGIRequest: GET '/pay'>"`],
  ['x', { a: '<User: ann>', b: '<Color.RED: 1>', c: '<nil>' }, 'a="<User: ann>" b="<Color.RED: 1>" c=<nil>'],
  ['it is false', { ok: false, note: '', tags: [] }, 'ok=false note="" tags=[]'],
])('beside %j, a row keeps only what says something', (message, fields, expected) => {
  expect(shown(message, fields)).toBe(expected);
});

test("only Django's server_time is a second copy of the time", () => {
  const picker = new FieldPicker(USUAL_FIELDS, [], true);
  const record = { ...emptyRecord('test', 1), time: 1 };
  const values = ['01/Mar/2026 12:00:00', '5ms', '2020-01-01T00:00:00Z'];
  expect(values.map((value) => picker.shows('server_time', value, false, record))).toEqual([false, true, true]);
});

const FIELDS = { a: 1, none: null, req: { id: 2, ip: 3 } };

test.each([
  [{ fields: ['req.id', 'none'] }, [], 'none=null req.id=2'],
  [{ fields: ['req'], hideFields: ['req.ip'] }, [], 'req.id=2'],
  [{ fields: ['+none'] }, [], 'a=1 none=null req.id=2 req.ip=3'],
  [{ fields: ['*'], hideFields: ['req'] }, [], 'a=1 none=null'],
  [{ hideFields: ['*'] }, ['req.ip', 'none'], 'none=null req.ip=3'],
])('%j with a filter on %j', (choice, pinned, expected) => {
  expect(shown('x', FIELDS, choice, pinned)).toBe(expected);
});

test('showing or hiding one field leaves the others as they were', () => {
  const hidden = withField({ fields: ['a'], hideFields: [] }, 'a', false);
  expect(shown('x', FIELDS, hidden)).toBe('');
  expect(shown('x', FIELDS, withField(withField(hidden, 'none', true), 'a', true))).toBe('a=1 none=null');
});
