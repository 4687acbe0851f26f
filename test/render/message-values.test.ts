import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptyRecord } from '../../src/record/log-record.ts';
import { findValues } from '../../src/render/message-values.ts';
import { PrettyStream } from '../../src/render/pretty-stream.ts';
import { createTheme } from '../../src/render/theme.ts';

function valuesIn(text: string) {
  const found: string[] = [];
  findValues(text, (kind, start, end) => found.push(`${kind}:${text.slice(start, end)}`));
  return found.join(' ');
}

test.each([
  ['"GET /a/1?b=2 HTTP/1.1" 404 207', 'method:GET place:/a/1?b=2 status:404 number:207'],
  ['127.0.0.1:5000 - "GET / HTTP/1.1" 200 OK', 'place:127.0.0.1:5000 method:GET place:/ status:200'],
  ['POST /pay -> 502 in 1.5s', 'method:POST place:/pay status:502 number:1.5s'],
  ['GET / 200', 'method:GET place:/ status:200'],
  ['sent 500 mails, status=500', 'number:500 status:500'],
  ['took 12 ms, 80% of 3.5MiB, -4 left.', 'number:12 ms number:80% number:3.5MiB number:-4'],
  ['see https://example.com/a?b=1, or (/etc/app.conf).', 'place:https://example.com/a?b=1 place:/etc/app.conf'],
  ['id 0b3f7a52-1c2d-4e5f-8a9b-0c1d2e3f4a5b at 9fceb02', 'id:0b3f7a52-1c2d-4e5f-8a9b-0c1d2e3f4a5b id:9fceb02'],
  ['charge ch_3Nk9Lx2eZvKYlo2C', 'id:ch_3Nk9Lx2eZvKYlo2C'],
  [`user 'Ann O'Neil' said "no 7"`, `quoted:'Ann O'Neil' quoted:"no 7"`],
  ['{"id": 7, "sku": "a"}', 'number:7 quoted:"a"'],
  ["it's the users' utf-8 and/or sha256 v1.2 </b> in urllib3, GET ready", ''],
  ['GET https://x.example/a "HTTP/1.1 404 Not Found"', 'method:GET place:https://x.example/a status:404'],
  ['304 GET /a (::1) 1.2ms', 'status:304 method:GET place:/a place:::1 number:1.2ms'],
  ['fe80::1 [::1]:8000 localhost:8000 Bad::Add db::add', 'place:fe80::1 place:[::1]:8000 place:localhost:8000'],
  ['in app/views.py:12 ms=3, 7 ms=4', 'place:app/views.py:12 number:3 number:7 number:4'],
  ['1h2m3s, 1.2e-05s, 3 days, 24/7', 'number:1h2m3s number:1.2e-05s number:3 days number:24/7'],
  ['{"2": 3}', 'number:3'],
  ['{"a": "b", "c": "d"}', 'quoted:"b" quoted:"d"'],
])('%s', (text, expected) => {
  expect(valuesIn(text)).toBe(expected);
});

test('colour changes no text, at any level', () => {
  const piece = fc.constantFrom(...`"'/\\ .-:\n`, 'GET', '200', 'ms', 'HTTP/1.1', 'abc1234', 'http://', '抹', '\u0301');
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30 }), fc.constantFrom(20, 40), (pieces, levelno) => {
      const record = { ...emptyRecord('test', 1), levelno, message: pieces.join('') };
      const [plain, coloured] = ([0, 2] as const).map((colors) =>
        new PrettyStream(createTheme('dark', colors), true).format(record, {}),
      );
      expect(coloured.replace(/\x1b\[[\d;]*m/g, '')).toBe(stripVTControlCharacters(plain));
    }),
    { seed: 1, numRuns: 1000 },
  );
});
