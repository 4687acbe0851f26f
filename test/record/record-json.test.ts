import { expect, test } from 'vitest';
import { valueToJson } from '../../src/record/record-json.ts';
import { harmless } from '../../src/render/harmless.ts';

test('JSON escapes every character that a terminal would obey, in keys and values, and loses none', () => {
  const text = String.fromCharCode(...Array.from({ length: 0x3000 }, (_, code) => code));
  for (const part of [text, '\u202e', 'a\u2066b']) {
    const json = valueToJson(new Map([[part, part]]));
    expect(harmless(json)).toBe(json);
    expect(JSON.parse(json)).toEqual({ [part]: part });
  }
});
