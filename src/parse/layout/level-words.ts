import { countedLevel, type LevelNames } from '../../record/levels.ts';
import { isDigit, startsWith } from '../ascii.ts';
import { NO_LEVEL } from '../dialect.ts';
import { byteAt, digitsEnd, isLetter, isUpperCase, UNDERSCORE } from '../time/byte-runs.ts';

/** How a layout spells its levels. A word spelt another way is not its level. */
export const CAPITALS = 1;
export const LOWER_CASE = 2;
const TITLE_CASE = 4;
export const ONE_LETTER = 8;
export const ANY_SPELLING = 15;
/** Added to a spelling: a name without a known number is a level too. */
export const EVEN_UNKNOWN = 16;

const MAX_NAME_LENGTH = 24;
const CACHE_SIZE = 1024;
const NUMBERED = 'Level ';

/** Level names in a line's bytes. Answers are cached, so that a name seen before costs no string. */
export class LevelWords {
  private readonly cachedNames = new Uint8Array(CACHE_SIZE * MAX_NAME_LENGTH);
  private readonly cachedLengths = new Uint8Array(CACHE_SIZE);
  private readonly cachedLevels = new Int32Array(CACHE_SIZE).fill(NO_LEVEL);

  constructor(private readonly names: LevelNames) {}

  /** The end of the word that may be a level: `INFO`, `DEBUG2`, `Level 35`, or the letter of glog's `I0301`. */
  endOf(bytes: Buffer, start: number, end: number): number {
    const limit = Math.min(end, start + MAX_NAME_LENGTH);
    let position = start;
    while (position < limit && isLetter(bytes[position]!)) position++;
    if (position - start < 2) return position;
    if (position - start === 5 && startsWith(bytes, start, end, NUMBERED) && isDigit(byteAt(bytes, start + 6, end))) {
      return digitsEnd(bytes, start + NUMBERED.length, limit);
    }
    for (; position < limit; position++) {
      const byte = bytes[position]!;
      if (!isLetter(byte) && !isDigit(byte) && byte !== UNDERSCORE) break;
    }
    return position;
  }

  /** The counted level of a word, or NO_LEVEL. */
  levelOf(bytes: Buffer, start: number, end: number): number {
    const length = end - start;
    if (length === 0 || length > MAX_NAME_LENGTH) return NO_LEVEL;
    const slot = (bytes[start]! * 31 + bytes[end - 1]! * 7 + length) & (CACHE_SIZE - 1);
    const { cachedNames } = this;
    const offset = slot * MAX_NAME_LENGTH - start;
    let position = start;
    while (position < end && cachedNames[offset + position] === bytes[position]) position++;
    if (position < end || this.cachedLengths[slot] !== length) this.lookUp(slot, bytes, start, end);
    return this.cachedLevels[slot]!;
  }

  private lookUp(slot: number, bytes: Buffer, start: number, end: number): void {
    const levelno = this.names.numberOf(bytes.toString('latin1', start, end));
    bytes.copy(this.cachedNames, slot * MAX_NAME_LENGTH, start, end);
    this.cachedLengths[slot] = end - start;
    this.cachedLevels[slot] = levelno === null ? NO_LEVEL : countedLevel(levelno);
  }

  /** Whether a known level of several capitals starts here. */
  isCapitalLevelAt(bytes: Buffer, start: number, end: number): boolean {
    if (!isUpperCase(byteAt(bytes, start + 1, end))) return false;
    return this.levelOf(bytes, start, this.endOf(bytes, start, end)) !== NO_LEVEL;
  }
}

/** `Level 35` is what Python writes among names in capitals, so it counts as one of them. */
export function spellingOf(bytes: Buffer, start: number, end: number): number {
  if (!isUpperCase(bytes[start]!)) return LOWER_CASE;
  if (end - start === 1) return ONE_LETTER;
  return isUpperCase(bytes[start + 1]!) || startsWith(bytes, start, end, NUMBERED) ? CAPITALS : TITLE_CASE;
}
