import { expect, test } from 'vitest';
import { lines, recordsOf } from '../scanning.ts';

test.each([
  'INFO:     127.0.0.1:5000 - "GET /a?b=1 HTTP/1.1" 500 Internal Server Error',
  'INFO:werkzeug:127.0.0.1 - - [01/Mar/2026 12:00:00] "GET /a?b=1 HTTP/1.1" 500 -',
  '::1 - - [01/Mar/2026:12:00:00 +0000] "GET /a?b=1 HTTP/1.1" 500 12',
  'INFO:httpx:HTTP Request: GET /a?b=1 "HTTP/1.1 500 Internal Server Error"',
  'HTTP GET /a?b=1 500 [0.01, ::1:80]',
  'GET /a?b=1 500 1.234 ms - 12',
  'ERROR:tornado.access:500 GET /a?b=1 (::1) 0.52ms',
  '[GIN] 2026/03/01 - 12:00:00 | 500 |     1.2ms |       ::1 | GET      "/a?b=1"',
])('%s has method, path and status', (line) => {
  expect(recordsOf(lines(line))).toMatchObject([{ fields: { method: 'GET', path: '/a?b=1', status: 500 } }]);
});

test('a sentence about a request has none', () => {
  expect(recordsOf(lines('INFO:shop:GET /a took 500 ms'))[0].fields).toEqual({});
});
