import { byteClass, COLON, isDigit, OPEN_BRACE, OPEN_BRACKET, SPACE } from '../ascii.ts';
import { NO_LEVEL } from '../dialect.ts';
import { digitsEnd, isLetter, isLowerCase, isUpperCase, lettersEnd, spacesEnd, TAB, ZERO } from '../time/byte-runs.ts';
import { type LevelWords, spellingOf } from './level-words.ts';

/** How far into a line its time or its level may start. */
const MAX_HEADER_BYTES = 240;
export const MAX_OUTLINE_PIECES = 6;
const MAX_SKELETON_PIECES = 40;
const PARTS_DATE = byteClass(/[-:/.]/);
export const PLAIN_OUTLINE = 0;

/** Whether a level in capitals stands early in the range. */
export function hasCapitalLevel(levels: LevelWords, bytes: Buffer, start: number, end: number): boolean {
  const limit = Math.min(end, start + MAX_HEADER_BYTES);
  for (let position = start; position < limit; position++) {
    if (!isUpperCase(bytes[position]!)) continue;
    if (levels.isCapitalLevelAt(bytes, position, end)) return true;
    position = lettersEnd(bytes, position, limit);
  }
  return false;
}

/** A cheap test that rules out most lines that are no heads: a head has a level or a time of day early on. */
export function mayBeHead(levels: LevelWords, bytes: Buffer, start: number, end: number): boolean {
  if (start === end || bytes[start] === TAB) return false;
  const first = spacesEnd(bytes, start, end);
  if (first > start) return isDigit(bytes[first]!) || hasCapitalLevel(levels, bytes, first, end);
  if (isDigit(bytes[start]!) || (!isLetter(bytes[start]!) && start + 1 < end && isDigit(bytes[start + 1]!)))
    return true;
  const limit = Math.min(end, start + MAX_HEADER_BYTES);
  let wordsInARow = 0;
  for (let position = start; position < limit && wordsInARow < 6; position++) {
    const byte = bytes[position]!;
    if (byte === COLON && isDigit(bytes[position - 1]!) && isDigit(bytes[position + 1]!)) return true;
    if (!isLetter(byte)) {
      if (byte !== SPACE) wordsInARow = 0;
      continue;
    }
    const wordEnd = levels.endOf(bytes, position, limit);
    if (levels.levelOf(bytes, position, wordEnd) !== NO_LEVEL && (wordEnd > position + 1 || isUpperCase(byte)))
      return true;
    // A word in capitals before a separator may be a level that nobody has defined.
    if (wordEnd > position + 2 && isUpperCase(bytes[position + 1]!) && isUpperCase(bytes[wordEnd - 1]!)) return true;
    position = wordEnd - 1;
    wordsInARow++;
  }
  return false;
}

/** A cheap test that rules out most messages that are no record: one opens with a brace, a time or a level. */
export function mayHoldRecord(levels: LevelWords, bytes: Buffer, messageStart: number, end: number): boolean {
  const first = bytes[messageStart]!;
  if (isLowerCase(first) || messageStart + 8 > end) return false;
  const start = first === OPEN_BRACKET ? messageStart + 1 : messageStart;
  if (!isDigit(bytes[start]!)) return first === OPEN_BRACE || levels.isCapitalLevelAt(bytes, start, end);
  const digits = digitsEnd(bytes, start, end) - start;
  return (digits === 2 || digits === 4) && PARTS_DATE[bytes[start + digits]!] === 1;
}

/**
 * A number for the punctuation of a message's first word and what follows it, or PLAIN_OUTLINE for an ordinary word.
 * A message with another outline may really be a further part of a richer layout's header.
 */
export function outlineOf(bytes: Buffer, start: number, end: number): number {
  let position = lettersEnd(bytes, start, end);
  if (position >= end - 1) return PLAIN_OUTLINE;
  const isOneWord = bytes[position] === SPACE && (isLetter(bytes[position + 1]!) || isDigit(bytes[position + 1]!));
  if (isOneWord) return PLAIN_OUTLINE;
  let outline = isUpperCase(bytes[start]!) ? 2 : 1;
  let previous = 0;
  let pieces = 0;
  for (position = start; position < end; position++) {
    const byte = bytes[position]!;
    const sort = isLetter(byte) || isDigit(byte) || byte > 0x7f || byte === 0x5f ? 1 : byte;
    if (sort === previous) continue;
    if ((sort === 1 && previous === SPACE) || pieces++ === MAX_OUTLINE_PIECES) break;
    outline = (outline * 31 + sort) & 0x3fffffff;
    previous = sort;
  }
  return outline || 1;
}

/** A number for the start of a line with its words and numbers blanked out. Levels and capitals still show. */
export function skeletonOf(levels: LevelWords, bytes: Buffer, start: number, end: number): number {
  const limit = Math.min(end, start + MAX_HEADER_BYTES);
  let skeleton = 0;
  let wordsInARow = 0;
  for (
    let position = start, pieces = 0;
    position < limit && pieces < MAX_SKELETON_PIECES && wordsInARow < 5;
    pieces++
  ) {
    const byte = bytes[position]!;
    let piece = byte;
    let next = position + 1;
    if (isLetter(byte)) {
      next = lettersEnd(bytes, position, limit);
      piece = 0x100 + spellingOf(bytes, position, next) + 16 * (levels.levelOf(bytes, position, next) + 1);
      wordsInARow++;
    } else if (isDigit(byte)) {
      next = digitsEnd(bytes, position, limit);
      piece = ZERO + Math.min(next - position, 5);
    }
    if (byte !== SPACE && !isLetter(byte)) wordsInARow = 0;
    skeleton = (Math.imul(skeleton, 31) + piece) & 0x3fffffff;
    position = byte === SPACE ? spacesEnd(bytes, position, limit) : next;
  }
  return skeleton;
}
