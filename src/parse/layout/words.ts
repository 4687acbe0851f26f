import { COLON, DOT, isDigit, SPACE, startsWith } from '../ascii.ts';
import { byteAt, DASH, digitsEnd, isLetter, isLowerCase, isUpperCase, SLASH, UNDERSCORE } from '../time/byte-runs.ts';
import type { LevelWords } from './level-words.ts';

/** What may join the pieces of one word, besides a dot. In some layouts these separate its parts instead. */
export const JOIN_DASH = 1;
export const JOIN_COLONS = 2;
export const JOIN_SLASH = 4;

const BACKSLASH = 0x5c;
const LESS_THAN = 0x3c;
const ANGLED_NAMES = ['<module>', '<lambda>', '<stdin>', '<string>', '<listcomp>', '<genexpr>', '<init>', '<locals>'];
const PLAIN = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(isLetter(byte) || isDigit(byte) || byte === UNDERSCORE),
);

function isContinuation(byte: number): boolean {
  return byte >= 0x80 && byte < 0xc0;
}

/** Whether a character outside ASCII starts here that is no letter: a dash, an arrow, a box line or an emoji. */
export function isSymbolAt(bytes: Buffer, position: number, end: number): boolean {
  const byte = byteAt(bytes, position, end);
  if (byte < 0xc0) return byte >= 0x80;
  const next = byteAt(bytes, position + 1, end);
  return ((byte === 0xc2 || byte === 0xe2) && isContinuation(next)) || (byte === 0xf0 && next === 0x9f);
}

export function nonAsciiEnd(bytes: Buffer, start: number, end: number): number {
  let position = start;
  while (position < end && bytes[position]! > 0x7f) position++;
  return position;
}

/** The end of the letter outside ASCII, or the name such as `<module>`, that starts here; else `position`. */
function unusualPieceEnd(bytes: Buffer, position: number, end: number): number {
  const byte = byteAt(bytes, position, end);
  if (byte === LESS_THAN) {
    for (const name of ANGLED_NAMES) if (startsWith(bytes, position, end, name)) return position + name.length;
  }
  if (byte < 0xc0 || isSymbolAt(bytes, position, end)) return position;
  let next = position + 1;
  while (next < end && isContinuation(bytes[next]!)) next++;
  return next;
}

export function startsWord(bytes: Buffer, position: number, end: number): boolean {
  return PLAIN[byteAt(bytes, position, end)] === 1 || unusualPieceEnd(bytes, position, end) > position;
}

function joinerLength(bytes: Buffer, position: number, end: number, joiners: number): number {
  const byte = bytes[position]!;
  if (byte === DOT || byte === 0x24) return 1;
  if (byte === DASH) return joiners & JOIN_DASH ? 1 : 0;
  if (byte === COLON) return joiners & JOIN_COLONS && byteAt(bytes, position + 1, end) === COLON ? 2 : 0;
  return joiners & JOIN_SLASH && (byte === SLASH || byte === BACKSLASH) ? 1 : 0;
}

/** The end of what a path may begin with: `/`, `./`, `../` or `C:\`. */
function pathRootEnd(bytes: Buffer, start: number, end: number): number {
  if (byteAt(bytes, start + 1, end) === COLON && byteAt(bytes, start + 2, end) === BACKSLASH) return start + 3;
  let position = start;
  while (position < end && (bytes[position] === DOT || bytes[position] === SLASH)) position++;
  return position;
}

/** Python names a thread after its target: `Thread-1 (worker)`. */
function threadTargetEnd(bytes: Buffer, start: number, position: number, end: number, levels: LevelWords): number {
  if (!startsWith(bytes, start, end, 'Thread-') || !startsWith(bytes, position, end, ' (')) return position;
  if (!isLetter(byteAt(bytes, position + 2, end)) && byteAt(bytes, position + 2, end) < LESS_THAN) return position;
  const targetEnd = piecesEnd(bytes, position + 2, end, 0, levels);
  return byteAt(bytes, targetEnd, end) === 0x29 ? targetEnd + 1 : position;
}

function piecesEnd(bytes: Buffer, start: number, end: number, joiners: number, levels: LevelWords): number {
  let position = start;
  for (;;) {
    while (position < end && PLAIN[bytes[position]!] === 1) position++;
    if (position === end || bytes[position] === SPACE) return position;
    if (bytes[position] === DOT && position > start && isLowerCase(byteAt(bytes, position + 1, end))) {
      position += 2;
      continue;
    }
    let next = position + joinerLength(bytes, position, end, joiners);
    if (next === position) {
      next = unusualPieceEnd(bytes, position, end);
      if (next === position) return position;
    } else {
      if (position === start) return position;
      if (joiners & JOIN_SLASH && byteAt(bytes, next, end) === DOT) next++;
      if (!startsWord(bytes, next, end)) return position;
      // In `app.INFO` and `app-INFO` the level is not a piece of the name.
      if (isUpperCase(bytes[next]!) && levels.isCapitalLevelAt(bytes, next, end)) return position;
    }
    position = next;
  }
}

/** The end of the name, file or identifier that starts here; `start` if none does. */
export function wordEnd(bytes: Buffer, start: number, end: number, joiners: number, levels: LevelWords): number {
  const first = joiners & JOIN_SLASH ? pathRootEnd(bytes, start, end) : start;
  const last = piecesEnd(bytes, first, end, joiners, levels);
  if (last === first) return start;
  return isDigit(bytes[last - 1]!) ? threadTargetEnd(bytes, start, last, end, levels) : last;
}

/** The end of a whole or decimal number. */
export function numberEnd(bytes: Buffer, start: number, end: number): number {
  const wholeEnd = digitsEnd(bytes, start, end);
  const hasFraction =
    wholeEnd > start && byteAt(bytes, wholeEnd, end) === DOT && isDigit(byteAt(bytes, wholeEnd + 1, end));
  return hasFraction ? digitsEnd(bytes, wholeEnd + 1, end) : wholeEnd;
}
