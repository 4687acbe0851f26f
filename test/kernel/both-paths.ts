import assert from 'node:assert/strict';
import { sharedKernel } from '../../src/kernel/kernel.ts';
import { gather } from '../../src/output/kernel-gather.ts';
import { createOutputForm } from '../../src/output/output-form.ts';
import { type ScanOptions, scanAll } from '../parse/scanning.ts';

const PRETTY = { output: 'pretty', theme: null, fields: [], hideFields: [], highlight: [], query: [], utc: true };

async function readAndPaint(input: Buffer, chunkSizes: number[], options: ScanOptions, color: 'always' | 'never') {
  const { rows, batches, parser } = scanAll(input, options, chunkSizes);
  const form = await createOutputForm({ ...PRETTY, color }, 'stdout', parser);
  const painted: Buffer[] = [];
  for (const batch of batches) form({ batch, from: 0, to: batch.count }, (lines) => painted.push(Buffer.from(lines)));
  const shapes = batches.flatMap(({ shapes, count }) => [...shapes.subarray(0, count)]);
  const warnings = batches.map((batch) => {
    const shown = Uint8Array.from(batch.lines, (line) => Number(line % 3 > 0));
    const kernel = parser.kernel();
    const gathered = kernel && gather(kernel, batch, shown, { least: 30, above: 50 });
    if (gathered) return gathered.toString('latin1');
    const isChosen = (index: number) => shown[index] && batch.levels[index] >= 30 && batch.levels[index] < 50;
    const textOf = (index: number) => batch.bytes.toString('latin1', batch.starts[index], batch.starts[index + 1]);
    return [...shown.keys()].filter(isChosen).map(textOf).join('');
  });
  return {
    columns: rows.map(({ raw, counted, loggerId, flags, record }, index) =>
      [record.line, counted, parser.loggers.nameOf(loggerId), flags, shapes[index], raw.toString('latin1')].join(' '),
    ),
    gathered: warnings.join('').split('\n'),
    painted: Buffer.concat(painted).toString('latin1').split('\n'),
  };
}

function assertSameLines(actual: string[], expected: string[]) {
  const at = expected.findIndex((line, index) => line !== actual[index]);
  assert.deepEqual([actual[at], actual.length], [expected[at], expected.length]);
}

/** Checks that the kernel changes no column, and no painted or gathered byte. Gives the shares of the records that it took. */
export async function checkBothPaths(
  input: Buffer,
  chunkSizes: number[] = [],
  options: ScanOptions = {},
  color = 'always',
) {
  const { counts } = sharedKernel();
  const before = { ...counts };
  const fast = await readAndPaint(input, chunkSizes, options, color);
  const general = await readAndPaint(input, [], { ...options, kernel: () => null }, color);
  assertSameLines(fast.columns, general.columns);
  assertSameLines(fast.painted, general.painted);
  assertSameLines(fast.gathered, general.gathered);
  const records = general.columns.length;
  const shareOf = (work: keyof typeof counts) => (counts[work] - before[work]) / records;
  return { scanned: shareOf('scanned'), painted: shareOf('painted'), gathered: shareOf('gathered') };
}
