import assert from 'node:assert/strict';
import { sharedKernel } from '../../src/kernel/kernel.ts';
import { createOutputForm } from '../../src/output/output-form.ts';
import { type ScanOptions, scanAll } from '../parse/scanning.ts';

const PRETTY = { output: 'pretty', theme: null, fields: [], hideFields: [], highlight: [], query: [], utc: true };

async function readAndPaint(input: Buffer, chunkSizes: number[], options: ScanOptions, color: 'always' | 'never') {
  const { rows, batches, parser } = scanAll(input, options, chunkSizes);
  const form = await createOutputForm({ ...PRETTY, color }, 'stdout', parser);
  const painted: Buffer[] = [];
  for (const batch of batches) form({ batch, from: 0, to: batch.count }, (lines) => painted.push(Buffer.from(lines)));
  const shapes = batches.flatMap(({ shapes, count }) => [...shapes.subarray(0, count)]);
  return {
    columns: rows.map(({ raw, counted, loggerId, flags, record }, index) =>
      [record.line, counted, parser.loggers.nameOf(loggerId), flags, shapes[index], raw.toString('latin1')].join(' '),
    ),
    painted: Buffer.concat(painted).toString('latin1').split('\n'),
  };
}

function assertSameLines(actual: string[], expected: string[]) {
  const at = expected.findIndex((line, index) => line !== actual[index]);
  assert.deepEqual([actual[at], actual.length], [expected[at], expected.length]);
}

/** Checks that the kernel changes no column and no painted byte. Gives the shares of the records that it took. */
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
  const records = general.columns.length;
  return { scanned: (counts.scanned - before.scanned) / records, painted: (counts.painted - before.painted) / records };
}
