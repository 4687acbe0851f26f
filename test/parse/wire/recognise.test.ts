import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { WireError } from '../../../src/parse/wire/framer.ts';
import { AnyFramer, frameDatagram } from '../../../src/parse/wire/recognise.ts';
import { MAX_FRAME_BYTES } from '../../../src/record/limits.ts';
import { bytes, framed } from '../../support/pickles.ts';

/** What came of a connection or a datagram. Lines are joined, since they may be cut anywhere. */
function observe(use: (sink) => void) {
  const seen = { messages: [] as string[], statuses: [] as number[], error: '' };
  try {
    use({
      message(kind, message) {
        if (kind === 'lines' && seen.messages.at(-1)?.startsWith('lines ')) {
          seen.messages[seen.messages.length - 1] += message.toString('latin1');
        } else seen.messages.push(`${kind} ${message.toString('latin1')}`);
      },
      reply: (text) => seen.statuses.push(Number(text.split(' ')[1])),
    });
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    seen.error = error.message;
  }
  return seen;
}

const connection = (...chunks: string[]) =>
  observe((sink) => {
    const framer = new AnyFramer(sink);
    for (const chunk of chunks) framer.write(bytes(chunk));
    framer.end();
  });
const datagram = (text: string) => observe((sink) => frameDatagram(bytes(text), sink));
const frame = (pickle: string) => framed(bytes(pickle)).toString('latin1');
const post = (body: string, headers = '') =>
  `POST / HTTP/1.1\r\n${headers}Content-Length: ${body.length}\r\n\r\n${body}`;
const FORM = 'Content-Type: application/x-www-form-urlencoded\r\n';

const STREAMS: [string, string, string[]][] = [
  ['pickles', frame('}.') + frame('N.'), ['pickle }.', 'pickle N.']],
  ["SysLogHandler's", '<11>one\ntwo\0<14>three\n<3>four\0', ['syslog <11>one\ntwo', 'syslog <14>three\n<3>four']],
  ['syslog in lines', '<11>one\n<14>two\n<14>last', ['syslog <11>one\n', 'syslog <14>two\n', 'syslog <14>last']],
  ['counted syslog', '7 <11>a\nb5 <14>c\n', ['syslog <11>a\nb', 'syslog <14>c']],
  ['text', 'hello\nworld', ['lines hello\nworld']],
  ['text that starts like a request', 'GET /health 200 3 ms\n', ['lines GET /health 200 3 ms\n']],
  ['text that starts like a count', '12 apples\n', ['lines 12 apples\n']],
  ['text that starts like a priority', '<html>\n', ['lines <html>\n']],
  ['coloured Latin-1', '\x1b[31mcaf\xe9\n', ['lines \x1b[31mcaf\xe9\n']],
  ['a GET', `GET /log?msg=${'x'.repeat(400)} HTTP/1.1\r\nHost: a\r\n\r\n`, [`form msg=${'x'.repeat(400)}`]],
  ['two POSTs', post('msg=a', FORM) + post('{"a":1}'), ['form msg=a', 'lines {"a":1}\n']],
  ['JSON that curl calls a form', post('{"a":"b=c"}', FORM), ['lines {"a":"b=c"}\n']],
  ['logfmt that curl calls a form', post('level=warn msg=hi', FORM), ['lines level=warn msg=hi\n']],
  ['an array', post('[{"a": [1.0, 2]},\n {"b": "x, \\" ]"}]'), ['lines {"a":[1.0,2]}\n{"b":"x, \\" ]"}\n']],
  ['an indented object', post('{\n  "a": 1,\n  "b": 2\n}\n'), ['lines {"a":1,"b":2}\n']],
  [
    'a chunked POST',
    'POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nab\r\n3;x=y\r\nc\nd\r\n0\r\nA: b\r\n\r\n',
    ['lines abc\nd\n'],
  ],
];

test.each(STREAMS)('frames %s, however the bytes are cut', (_, stream, messages) => {
  expect(connection(...stream)).toMatchObject({ messages, error: '' });
  fc.assert(
    fc.property(fc.uniqueArray(fc.integer({ min: 1, max: stream.length - 1 }), { maxLength: 4 }), (cuts) => {
      const starts = [0, ...cuts.toSorted((a, b) => a - b)];
      const chunks = starts.map((start, index) => stream.slice(start, starts[index + 1]));
      expect(connection(...chunks)).toMatchObject({ messages, error: '' });
    }),
    { seed: 1 },
  );
});

test('a pause ends a syslog line, but not a message of a client that uses NULs', () => {
  const afterPause = (text: string) =>
    observe((sink) => {
      const framer = new AnyFramer(sink);
      framer.write(bytes(text));
      framer.idle();
    }).messages;
  expect(afterPause('<14>a\n')).toEqual(['syslog <14>a\n']);
  expect(afterPause('<14>a\0<14>b\n')).toEqual(['syslog <14>a']);
});

test.each([
  ['\x01\x00\x00\x01}q', 'a frame of more than 16 MiB'],
  ['\xff\xff\xff\xff', 'a frame of more than 16 MiB'],
  ['\x40\x00\x00\x00(d', 'a frame of more than 16 MiB'],
  ['16777217 <1>', 'a syslog message of more than 16 MiB'],
  ['POST / HTTP/1.1\r\nContent-Length: 16777217\r\n\r\n', 'a request of more than 16 MiB'],
  [`GET /${'x'.repeat(MAX_FRAME_BYTES + 70_000)}`, 'a request of more than 16 MiB'],
  [`<1>${'x'.repeat(MAX_FRAME_BYTES)}`, 'a syslog message of more than 16 MiB'],
  ['\0\0\0\x09}q', 'the middle of a frame'],
  ['9 <1>a', 'the middle of a syslog message'],
  [post('abc').slice(0, -1), 'the middle of a request'],
  ['\0\0\0\x02ab', 'no log record'],
  ['\0\0\0\0', 'no log record'],
  ['k\x9c\xe1Z\x8f\x03\xd2\n', 'no log record'],
  ['\x16\x03\x01\x02\x00', 'TLS'],
  ['POST / HTTP/1.1\r\nContent-Length: -1\r\n\r\n', 'malformed'],
])('refuses bad stream %#', (stream, error) => {
  expect(connection(stream)).toMatchObject({ messages: [], error: expect.stringContaining(error) });
});

test('takes a frame and a body of exactly 16 MiB', () => {
  const largest = '.'.repeat(MAX_FRAME_BYTES);
  for (const stream of [frame(largest), post(largest)]) {
    const { messages, error } = connection(stream);
    expect([messages.length, error]).toEqual([1, '']);
  }
});

describe('HTTP', () => {
  test.each([
    'Origin: null',
    'Referer: http://example.com/',
    'Sec-Fetch-Site: cross-site',
    'sec-fetch-mode: no-cors',
    'User-Agent: Mozilla/5.0 (X11; Linux x86_64)',
  ])('refuses a request with %s', (header) => {
    for (const request of [post('x\n', `${header}\r\n`), `GET /?msg=x HTTP/1.1\r\n${header}\r\n\r\n`]) {
      expect(connection(request)).toMatchObject({ messages: [], statuses: [403] });
    }
  });

  test.each([
    ['OPTIONS * HTTP/1.1\r\n\r\n', [405]],
    ['GET /favicon.ico HTTP/1.1\r\n\r\n', [400]],
    [post('x', 'Content-Encoding: gzip\r\n'), [415]],
    [post('x', 'Expect: 100-continue\r\n'), [100, 200]],
    [post(''), [200]],
  ])('answers %j with %j', (request, statuses) => {
    expect(connection(request).statuses).toEqual(statuses);
  });
});

test.each([
  [frame('}.'), ['pickle }.'], ''],
  [frame('}.').slice(0, -1), [], 'stopped in the middle of a frame'],
  ['<11>a\n<12>b\0', ['syslog <11>a\n<12>b'], ''],
  ['{"a":1}', ['lines {"a":1}\n'], ''],
  ['', [], ''],
])('the datagram %j stands alone', (text, messages, error) => {
  expect(datagram(text)).toMatchObject({ messages, error });
});
