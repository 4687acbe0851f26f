import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KeyDecoder } from '../../../src/viewer/terminal/key-decoder.ts';

function decode(...chunks: Array<string | Buffer>) {
  const decoder = new KeyDecoder();
  return [...chunks.flatMap((chunk) => decoder.write(chunk)), ...decoder.flush()];
}

test.each([
  ['j😀 \r\t\x7f\x10', 'j 😀 space enter tab backspace ctrl-p'],
  ['\x1b[A\x1bOB\x1b[1;5D\x1b[1;2C', 'up down ctrl-left right'],
  ['\x1b[H\x1b[4~\x1b[5~\x1b[3~\x1b[Z', 'home end page-up delete shift-tab'],
  ['\x1b', 'escape'],
  ['\x1b]x', 'escape ] x'],
  ['\x1bq\x1b\x1b[A\x1bb', 'escape q escape up alt-b'],
  ['\x1b[15~\x1bOP\x1b[[A\x1b[?1;2c\x1b[Ix', 'x'],
])('%j is %s', (text, keys) => {
  expect(decode(text)).toEqual(keys.split(' ').map((key) => ({ kind: 'key', key })));
});

test('a press of the left button and the wheel are events, and a release is none', () => {
  expect(decode('\x1b[<0;10;3M\x1b[<0;10;3m\x1b[<2;1;1M\x1b[<65;300;1M')).toEqual([
    { kind: 'click', column: 9, row: 2 },
    { kind: 'wheel', column: 299, row: 0, direction: 1 },
  ]);
});

test('pasted text is one event, whatever it holds, even when its end never comes', () => {
  expect(decode('\x1b[200~q\x03\x1b[A\x1b[201~')).toEqual([{ kind: 'paste', text: 'q\x03\x1b[A' }]);
  expect(decode('\x1b[200~cut')).toEqual([{ kind: 'paste', text: 'cut' }]);
});

test.each([
  ['rgb:ffff/ffff/ffff\x07', true],
  ['rgb:FD/F6/E3\x1b\\', true],
  ['rgba:0000/2b2b/3636/ffff\x1b\\', false],
  ['rgb:0/0/f\x07', false],
])('the answer %j about the background is no keys', (answer, isLight) => {
  expect(decode(`\x1b]11;${answer}`)).toEqual([{ kind: 'background', isLight }]);
});

test('an answer that names no colour is dropped', () => {
  expect(decode('\x1b]11;?\x07')).toEqual([]);
});

test('how the text is cut into chunks makes no difference', () => {
  const piece = fc.constantFrom(
    ...'\x1b[O<;0125~AMmbq\r',
    '\x1b[200~',
    '\x1b[201~',
    '\x1b[<64;1;1M',
    ...']\x07\\',
    '\x1b]11;rgb:f/f/f',
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 25 }), (pieces) => {
      expect(decode(...pieces.join(''))).toEqual(decode(pieces.join('')));
    }),
    { seed: 4, numRuns: 1000 },
  );
});

test('a mouse report in an older encoding is never keys, wherever it points and however it is cut', () => {
  for (let x = 1; x <= 223; x++) {
    const press = [0x1b, 0x5b, 0x4d, 32, 32 + x, 32 + 129];
    const bytes = Buffer.from([...press, ...press.with(3, 35), ...Buffer.from('\x1b[32;81;3Mé')]);
    const events = [
      { kind: 'click', column: x - 1, row: 128 },
      { kind: 'key', key: 'é' },
    ];
    expect(decode(bytes)).toEqual(events);
    expect(decode(...[...bytes].map((byte) => Buffer.of(byte)))).toEqual(events);
  }
});
