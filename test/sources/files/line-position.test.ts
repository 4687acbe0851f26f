import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countLineEnds } from '../../../src/sources/files/find-tail.ts';

test('counts line feeds and nothing like them', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(0x0a, 0x0b, 0x09, 0x8a, 0x00, 0xff, 0x41), { maxLength: 70 }), (bytes) => {
      expect(countLineEnds(Buffer.from(Uint8Array.from(bytes).buffer))).toBe(
        bytes.filter((byte) => byte === 10).length,
      );
    }),
    { seed: 3 },
  );
});
