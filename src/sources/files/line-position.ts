import type { DiskFile } from './disk-file.ts';

const NEWLINE = 0x0a;
const SEARCH_BYTES = 64 * 1024;

/** The start of the first line at or after `position`, or null when none starts before `end`. */
export async function nextLineStart(file: DiskFile, position: number, end: number): Promise<number | null> {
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
