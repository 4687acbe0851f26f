import type { ContextRun } from '../filter/stream-context.ts';
import type { Console, ConsoleStream } from '../output/console.ts';
import { gather, type LevelRange } from '../output/kernel-gather.ts';
import type { Parser } from '../parse/parser.ts';
import type { Batch } from '../record/batch.ts';
import { OFF } from '../record/levels.ts';

/** A short log never loads the kernel. */
const WORTH_GATHERING = 200;

/** Where the shown records go: below `threshold` to `below`, the rest to `above`. Null leaves them out. */
export interface Split {
  readonly threshold: number;
  readonly below: ConsoleStream | null;
  readonly above: ConsoleStream | null;
}

/** Writes neighbours that go the same way as one run. */
function writeSplit(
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

/** As `writeSplit` for a whole batch. Where it may, the kernel joins each stream's records, which spares a copy for each run. */
export function writeBatch(
  console: Console,
  split: Split,
  batch: Batch,
  shown: Uint8Array | null,
  parser: Parser,
): void {
  const { threshold, below, above } = split;
  const streams = [below, above].filter((stream) => stream !== null);
  const isOneRun = shown === null && threshold === OFF;
  const kernel = !isOneRun && batch.count >= WORTH_GATHERING && console.takesRawLines(streams) && parser.kernel();
  const isWritten = (stream: ConsoleStream | null, range: LevelRange): boolean => {
    const bytes = kernel && stream && gather(kernel, batch, shown, range);
    if (bytes) console.writeOwnText(stream, bytes);
    return Boolean(bytes);
  };
  const left = {
    threshold,
    below: isWritten(below, { least: 0, above: threshold }) ? null : below,
    above: isWritten(above, { least: threshold, above: OFF + 1 }) ? null : above,
  };
  if (left.below || left.above) writeSplit(console, left, batch, shown);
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
