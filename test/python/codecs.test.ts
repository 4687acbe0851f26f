import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { resolveEncoding, textEncodingFor } from '../../src/python/codecs.ts';
import { UsageError } from '../../src/record/problems.ts';
import { textOf } from '../../src/record/text-of.ts';
import { PYTHON } from '../support/run.ts';

test.each([
  ['UTF-8', 'utf-8'],
  ['utf_8', 'utf-8'],
  ['utf-8-sig', 'utf-8'],
  ['utf-16', 'utf-16le'],
  ['utf_16_be', 'utf-16be'],
  ['utf_32_le', 'utf-32le'],
  ['cp1252', 'windows-1252'],
  ['latin-1', 'windows-1252'],
  ['latin_1', 'windows-1252'],
  ['iso8859_15', 'iso-8859-15'],
  ['cp1251', 'windows-1251'],
  ['koi8_r', 'koi8-r'],
  ['cp932', 'shift_jis'],
  ['shift-jis', 'shift_jis'],
  ['euc_kr', 'euc-kr'],
  ['mac_roman', 'macintosh'],
])('%s is %s', (given, canonical) => expect(resolveEncoding(given)).toBe(canonical));

test.each(['', 'klingon', '__proto__', 'replacement', 'base64', 'hex', 'utf7', 'constructor'])(
  '"%s" is refused',
  (name) => {
    expect(() => resolveEncoding(name)).toThrow(UsageError);
  },
);

const inPython = (text: string, name: string) =>
  execFileSync(PYTHON, [
    '-c',
    'import sys; sys.stdout.buffer.write(sys.argv[1].encode(sys.argv[2], "backslashreplace"))',
    text,
    name,
  ]);

test.each([
  ['cp949', '똠방각하 한글'],
  ['cp437', '╔═╗ café'],
  ['cp850', 'Ørsted'],
  ['cp1251', 'привет'],
  ['mac_cyrillic', 'привет'],
  ['shift_jis', '日本語'],
  ['euc_jp', '日本語'],
  ['gbk', '日志'],
  ['big5', '日誌'],
  ['latin_1', 'café'],
  ['iso8859_15', '5 €'],
])('%s is read and written as CPython does', (name, text) => {
  const bytes = inPython(text, name);
  expect(textOf(bytes, 0, bytes.length, resolveEncoding(name))).toBe(text);
  expect(textEncodingFor(name, 'strict')!.encode!(`${text} 😀\ufffd`)).toEqual(inPython(`${text} 😀\ufffd`, name));
});

test.each(['utf-16', 'utf_16_be', 'utf-32', 'utf-32-be'])('%s is written as CPython does', (name) => {
  const { mark = Buffer.of(), encode } = textEncodingFor(name, 'strict')!;
  expect(Buffer.concat([mark, encode!('é😀')])).toEqual(inPython('é😀', name));
});
