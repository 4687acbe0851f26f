import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StreamContext } from '../../src/filter/stream-context.ts';
import { joinSlices } from '../../src/record/join-slices.ts';
import { scanText } from '../support/scan-text.ts';

const COUNT = 40;
const { batch: whole } = scanText('INFO:app:tick\n'.repeat(COUNT));

test('context is what grep gives, however the records are cut into batches', () => {
  const places = fc.uniqueArray(fc.nat(COUNT - 1), { maxLength: 12 });
  fc.assert(
    fc.property(places, places, fc.nat(6), fc.nat(6), (matches, cuts, before, after) => {
      const context = new StreamContext({ before, after });
      const edges = [...new Set([0, ...cuts, COUNT])].sort((left, right) => left - right);
      const written = edges.slice(1).flatMap((to, piece) => {
        const from = edges[piece]!;
        const mask = Uint8Array.from({ length: to - from }, (_, index) => Number(matches.includes(from + index)));
        return context
          .runsOf(joinSlices([{ batch: whole, from, to }]), mask)
          .flatMap((run) => [...(run.followsGap ? ['--'] : []), ...run.batch.lines.subarray(run.from, run.to)]);
      });
      const near = [...Array(COUNT).keys()].filter((at) =>
        matches.some((match) => at >= match - before && at <= match + after),
      );
      expect(written).toEqual(
        near.flatMap((at, index) => (index > 0 && near[index - 1] !== at - 1 ? ['--', at + 1] : [at + 1])),
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});
