import { expect, test } from 'vitest';
import { UsageError } from '../../../src/record/problems.ts';
import { parseAddresses, urlOf } from '../../../src/sources/listen/listen-address.ts';

test.each([
  [[], 'tcp://127.0.0.1:9020 udp://127.0.0.1:9021'],
  [['514'], 'tcp://127.0.0.1:514 udp://127.0.0.1:514'],
  [[':514', 'udp://514'], 'tcp://127.0.0.1:514 udp://127.0.0.1:514'],
  [['0.0.0.0:1'], 'tcp://0.0.0.0:1 udp://0.0.0.0:1'],
  [['tcp://[::1]:1', 'UDP://localhost:2/'], 'tcp://[::1]:1 udp://localhost:2'],
  [['tcp://:0', 'tcp://:0'], 'tcp://127.0.0.1:0 tcp://127.0.0.1:0'],
  [['unix:///run/a.sock', ''], 'unix:///run/a.sock tcp://127.0.0.1:9020 udp://127.0.0.1:9021'],
])('%j means %s', (texts, urls) => {
  expect(parseAddresses(texts).flat().map(urlOf).join(' ')).toBe(urls);
});

test.each([
  ['app.log', 'put it before --listen'],
  ['app.sock', 'unix://app.sock'],
  ['localhost', 'localhost:9020'],
  ['http://localhost:80', 'takes every protocol'],
  ['65536', 'from 0 to 65535'],
  ['unix://', 'unix://PATH'],
  [`unix:///${'x'.repeat(200)}`, 'too long'],
])('%s is refused with a hint', (text, hint) => {
  expect(() => parseAddresses([text])).toThrow(UsageError);
  expect(() => parseAddresses([text])).toThrow(hint);
});
