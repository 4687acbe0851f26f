import type { Parser } from '../../parse/parser.ts';
import { type Batch, HAS_LEVEL } from '../../record/batch.ts';
import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import type { Source } from '../../record/source.ts';
import type { DiskFile } from './disk-file.ts';
import { countRecords } from './tail.ts';
import type { Activity, Stop } from './waiting.ts';

const FIRST_WINDOW_BYTES = 256 * 1024;
const SCAN_BYTES = 256 * 1024;
const COUNT_BYTES = 1024 * 1024;

/** Where to start reading for a file's last records, and how many of the records read from there come before them. */
export interface TailStart {
  readonly position: number;
  readonly surplus: number;
}

interface Search {
  readonly file: DiskFile;
  readonly source: Source;
  readonly parser: Parser;
  readonly stop: Stop;
}

/** Scans ever larger pieces from the end of a plain file, until one is sure to hold the last `wanted` records. */
export async function findTail(wanted: number, search: Search): Promise<TailStart> {
  const { size } = search.file.stats;
  for (let window = FIRST_WINDOW_BYTES; ; window *= 4) {
    const position = await nextLineStart(search.file, size - window, size);
    if (position === null) continue;
    const { all, trusted } = await countFrom(position, size, search);
    const isEnough = position === 0 || trusted > wanted || search.stop.requested;
    if (isEnough) return { position, surplus: Math.max(0, all - wanted) };
  }
}

/**
 * A piece may start inside a record, whose remaining lines then look like records. Those are trusted that come after
 * one with a level, or further in than any record is long.
 */
async function countFrom(start: number, end: number, search: Search): Promise<{ all: number; trusted: number }> {
  const counts = { all: 0, trusted: 0 };
  let scannedBytes = 0;
  let isInStep = false;
  const emit = (batch: Batch): void => {
    const lastDoubtful = isInStep
      ? -1
      : batch.flags.subarray(0, batch.count).findIndex((flags) => (flags & HAS_LEVEL) > 0);
    isInStep ||= lastDoubtful >= 0 || scannedBytes > MAX_RECORD_BYTES;
    counts.all += countRecords(batch);
    if (isInStep) counts.trusted += countRecords(batch, lastDoubtful + 1);
    scannedBytes += batch.starts[batch.count]! - batch.starts[0]!;
  };
  const scanner = search.parser.createScanner(search.source, { wholeRecords: true, emit });
  for await (const chunk of search.file.range(start, end, SCAN_BYTES)) {
    if (search.stop.requested) break;
    scanner.write(chunk);
  }
  scanner.end();
  return counts;
}

/** The number of the line that starts at `position`. */
export async function lineNumberAt(position: number, { file, stop }: Search, activity: Activity): Promise<number> {
  let line = 1;
  for await (const chunk of file.range(0, position, COUNT_BYTES)) {
    if (stop.requested) break;
    line += countLineEnds(chunk);
    activity.received(chunk.length);
  }
  return line;
}

const NEWLINE = 0x0a;
const SEARCH_BYTES = 64 * 1024;

/** The start of the first line at or after `position`, or null when none starts before `end`. */
async function nextLineStart(file: DiskFile, position: number, end: number): Promise<number | null> {
  if (position <= 0) return 0;
  let offset = position - 1;
  for await (const chunk of file.range(offset, end - 1, SEARCH_BYTES)) {
    const index = chunk.indexOf(NEWLINE);
    if (index >= 0) return offset + index + 1;
    offset += chunk.length;
  }
  return null;
}

/** Each chunk must start at a multiple of four in its memory. */
export function countLineEnds(chunk: Buffer): number {
  const words = new Int32Array(chunk.buffer, chunk.byteOffset, chunk.length >> 2);
  let count = 0;
  for (let index = 0; index < words.length; index++) {
    // Four bytes at a time: a byte's top bit ends up set exactly when the byte was a line feed.
    const word = words[index]! ^ 0x0a0a0a0a;
    const marks = ~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word | 0x7f7f7f7f);
    count += Math.imul(marks >>> 7, 0x01010101) >>> 24;
  }
  for (let index = words.length * 4; index < chunk.length; index++) if (chunk[index] === NEWLINE) count++;
  return count;
}
