import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { widthOf } from '../../src/render/text-width.ts';

test('the short cut for narrow characters agrees with the library', () => {
  const characters = Array.from({ length: 0x3100 }, (_, code) => `a${String.fromCharCode(code)}`);
  expect(characters.filter((text) => widthOf(text) !== stringWidth(text))).toEqual([]);
});
