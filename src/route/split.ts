import type { ContextRun } from '../filter/stream-context.ts';
import type { Console, ConsoleStream } from '../output/console.ts';
import type { Batch } from '../record/batch.ts';

/** Where the shown records go: below `threshold` to `below`, the rest to `above`. Null leaves them out. */
export interface Split {
  readonly threshold: number;
  readonly below: ConsoleStream | null;
  readonly above: ConsoleStream | null;
}

/** Writes neighbours that go the same way as one run. */
export function writeSplit(
  console: Console,
  split: Split,
  batch: Batch,
  shown: Uint8Array | null,
  from = 0,
  to = batch.count,
): void {
  const { threshold, below, above } = split;
  let runStream: ConsoleStream | null = null;
  let runStart = 0;
  for (let index = from; index < to; index++) {
    const stream = shown !== null && shown[index] === 0 ? null : batch.levels[index]! < threshold ? below : above;
    if (stream === runStream) continue;
    if (runStream) console.writeRecords(runStream, batch, runStart, index);
    runStream = stream;
    runStart = index;
  }
  if (runStream) console.writeRecords(runStream, batch, runStart, to);
}

/** Gaps are marked only for the eye: in any other form, a line that is no record would be taken for part of one. */
export function writeWithContext(
  console: Console,
  split: Split,
  runs: readonly ContextRun[],
  marksGaps: boolean,
): void {
  for (const { batch, from, to, followsGap } of runs) {
    if (followsGap && marksGaps && split.below) console.writeOwnText(split.below, '--\n');
    writeSplit(console, split, batch, null, from, to);
  }
}
