import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readPickle } from '../../../src/python/pickle/read-pickle.ts';
import { PickleError } from '../../../src/python/pickle/values.ts';
import { valueToJson } from '../../../src/record/record-json.ts';
import { bytes, pickleOf } from '../../support/pickles.ts';
import { jsonLines, PYTHON, runProcess, scratch } from '../../support/run.ts';

const jsonOf = (pickle: Buffer) => valueToJson(readPickle(pickle));
const read = (pickle: Buffer) => JSON.parse(jsonOf(pickle));
const asAscii = (json: string) =>
  json.replace(/[^\x00-\x7e]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

test('reads what pickle.dumps writes, in every protocol', async () => {
  const { stdout, stderr } = await runProcess(PYTHON, [join(import.meta.dirname, 'random_values.py'), '1', '400']);
  const cases = jsonLines(stdout);
  expect([stderr, cases.length]).toEqual(['', 400]);
  for (const [expected, ...pickles] of cases) {
    for (const [protocol, hex] of pickles.entries()) {
      expect(asAscii(jsonOf(Buffer.from(hex, 'hex'))), `protocol ${protocol}`).toBe(expected);
    }
  }
});

describe('objects', () => {
  test.each([1, 5])('show as their class and state in protocol %i', async (protocol) => {
    const code = `
import collections, enum, fractions
Point = collections.namedtuple('Point', 'x y')
class Tagged(list): pass
tagged = Tagged([1]); tagged.tag = 't'
value = [ValueError('bad', 2), int, len, collections.Counter('aab'), tagged, Point(1, 2)]`;
    const [error, type, builtin, counter, tagged, point] = read(await pickleOf(code, protocol));
    expect(error).toEqual({ __class__: 'ValueError', args: ['bad', 2] });
    expect([type, builtin, counter]).toEqual(['int', 'len', { a: 2, b: 1 }]);
    expect(tagged).toEqual({ __class__: '__main__.Tagged', items: [1], tag: 't' });
    expect(point).toEqual({ __class__: '__main__.Point', args: [1, 2] });
  });

  test('are never made: a call is only described', () => {
    const marker = join(scratch(), 'ran');
    expect(read(bytes(`cos\nsystem\n(Vtouch ${marker}\ntR.`))).toEqual({
      __class__: 'os.system',
      args: [`touch ${marker}`],
    });
    expect(existsSync(marker)).toBe(false);
  });

  test("of Python 2's, whose str is text and whose memo counts from 1", () => {
    const pickle = "(lp1\nS'Z\\xc3\\xbcrich'\np2\nag2\naU\x03caf\x61cdatetime\ndate\n(U\x04\x07\xea\x03\x01tRa.";
    expect(read(bytes(pickle))).toEqual(['Zürich', 'Zürich', 'caf', '2026-03-01']);
  });

  test('keep keys that are not text, even when their text is the same', async () => {
    const pickle = await pickleOf("value = {1: 'a', '1': 'b', (2, None): 'c', '__proto__': 'd'}");
    expect(jsonOf(pickle)).toBe('{"1":"a","1 (2)":"b","[2,null]":"c","__proto__":"d"}');
  });
});

describe('bounds', () => {
  test.each([0, 4])('a cycle is marked in protocol %i', async (protocol) => {
    const pickle = await pickleOf("inner = []; value = (inner, 1); inner.append({'up': value})", protocol);
    expect(read(pickle)).toEqual([[{ up: '<cycle>' }], 1]);
  });

  test.each([
    ['lists', "bomb = ['ha']\nfor _ in range(100): bomb = [bomb] * 9"],
    ['empty lists', 'bomb = []\nfor _ in range(100): bomb = [bomb] * 9'],
    ['a long string', "bomb = ['x' * 100_000] * 50_000"],
    ['long bytes', "bomb = [b'x' * 100_000] * 50_000"],
    [
      'keys in keys',
      "class Key: pass\nbomb = {'\"': 1}\nfor _ in range(60): key = Key(); key.a = bomb; bomb = {key: 1}",
    ],
  ])('shared references to %s do not explode, and what follows them is whole', async (_, code) => {
    const json = jsonOf(await pickleOf(`${code}\nvalue = {'bomb': bomb, 'after': ['y' * 1000]}`));
    expect(json.length).toBeLessThan(5_000_000);
    expect(JSON.parse(json).after).toEqual(['y'.repeat(1000)]);
  });

  test('ordinary sharing is shown in full', async () => {
    const rows = read(await pickleOf("value = [{'text': 'x' * 100}] * 1000"));
    expect(rows).toEqual(Array(1000).fill({ text: 'x'.repeat(100) }));
  });

  test('nesting of 200 is read, and 201 refused', () => {
    const nested = (depth: number) => bytes(`${']'.repeat(depth)}${'a'.repeat(depth - 1)}.`);
    expect(jsonOf(nested(200))).toBe(`${'['.repeat(199)}"[]"${']'.repeat(199)}`);
    expect(() => readPickle(nested(201))).toThrow('nested more than 200 deep');
    expect(() => readPickle(nested(100_000))).toThrow('nested more than 200 deep');
  });

  test('a memo index of four billion costs nothing', () => {
    expect(read(bytes('(K\x07r\xff\xff\xff\xffj\xff\xff\xff\xffl.'))).toEqual([7, 7]);
  });

  test('an integer of a megabyte is shown in hexadecimal', async () => {
    expect(read(await pickleOf('value = -(1 << 8_000_000)', 2))).toBe(`-0x1${'0'.repeat(2_000_000)}`);
  });

  test.each([
    ['nothing', ''],
    ['no value', '.'],
    ['a length past the end', 'X\xff\xff\xff\xffab.'],
    ['a 64-bit length', '\x8e\xff\xff\xff\xff\xff\xff\xff\xff.'],
    ['an unknown memo entry', 'h\x05.'],
    ['no mark', ']e.'],
    ['a key without a value', '}(Nu.'],
    ['a malformed number', 'I12x\n.'],
    ['a call of a number', 'K\x01)R.'],
    ['a later protocol', '\x80\x06N.'],
    ['a million lists', `${']'.repeat(1_000_000)}.`],
  ])('refuses %s', (_, pickle) => {
    expect(() => readPickle(bytes(pickle))).toThrow(PickleError);
  });
});
