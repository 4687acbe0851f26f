import { expect, test } from 'vitest';
import { UsageError } from '../../src/record/problems.ts';
import { resolveEncoding } from '../../src/sources/encoding.ts';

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

test.each(['', 'klingon', '__proto__', 'replacement'])('"%s" is refused', (name) => {
  expect(() => resolveEncoding(name)).toThrow(UsageError);
});
