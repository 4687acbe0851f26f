import { CLOSE_BRACE, COLON, DOT, OPEN_BRACE, SPACE, startsWith } from '../ascii.ts';
import { byteAt, isLetter, spacesEnd, TAB } from '../time/byte-runs.ts';
import { Op, type Step } from './layout.ts';
import { nonAsciiEnd, numberEnd, startsWord } from './words.ts';

/** In place of a step's end: it does not match. */
export const FAILED = -1;

export function unlessEmpty(start: number, end: number): number {
  return end > start ? end : FAILED;
}

/** The steps that say nothing about the record but where their text ends. */
export function endOfText({ op, arg, text }: Step, bytes: Buffer, start: number, end: number): number {
  if (op === Op.Literal) return startsWith(bytes, start, end, text) ? start + text.length : FAILED;
  if (op === Op.Spans) return spansEnd(bytes, start, end);
  if (op === Op.After) return bytes[start - 1] === arg ? start : FAILED;
  if (op === Op.OneOf) return unlessEmpty(start, endOfOneOf(text, arg, bytes, start, end));
  if (op === Op.Until) return endOfUntil(text, arg === 1, bytes, start, end);
  if (op === Op.Millis) return startsWith(bytes, start, end, text) ? millisEnd(bytes, start, end) : start;
  const first = spacesEnd(bytes, start, end);
  if (op === Op.Padding) return first;
  if (op === Op.End) return first === end ? end : FAILED;
  if (op === Op.Symbol) return unlessEmpty(first, nonAsciiEnd(bytes, first, end));
  if (op === Op.Pairs) return first === end || (first > start && startsPair(bytes, first, end)) ? end : FAILED;
  let position = first;
  while (position < end && bytes[position] === TAB) position++;
  return unlessEmpty(first, position);
}

function endOfOneOf(characters: string, joiner: number, bytes: Buffer, start: number, end: number): number {
  let position = start;
  while (position < end && characters.includes(String.fromCharCode(bytes[position]!))) position++;
  if (joiner === 0) return position;
  while (position > start && bytes[position - 1] === joiner) position--;
  return bytes.subarray(start, position).includes(joiner) ? position : start;
}

function millisEnd(bytes: Buffer, start: number, end: number): number {
  const last = numberEnd(bytes, start + 1, end);
  return last > start + 1 ? last : start;
}

function startsPair(bytes: Buffer, start: number, end: number): boolean {
  let position = start;
  while (startsWord(bytes, position, end) || byteAt(bytes, position, end) === DOT) position++;
  return position > start && byteAt(bytes, position, end) === 0x3d;
}

/** The value leaves out the padding before `stop`. */
function endOfUntil(stop: string, isOneWord: boolean, bytes: Buffer, start: number, end: number): number {
  const first = stop === '' ? FAILED : stop.charCodeAt(0);
  let valueEnd = start;
  for (let position = start; position < end; position++) {
    const byte = bytes[position]!;
    if (byte === first && startsWith(bytes, position, end, stop))
      return isOneWord ? unlessEmpty(start, valueEnd) : valueEnd;
    if (byte === SPACE) continue;
    if (isOneWord && valueEnd < position) return FAILED;
    valueEnd = position + 1;
  }
  return stop === '' || stop === ' ' ? valueEnd : FAILED;
}

/** One name alone, or names joined by `::`, would be the logger's. */
function spansEnd(bytes: Buffer, start: number, end: number): number {
  if (!isLetter(byteAt(bytes, start, end))) return FAILED;
  let [depth, isMoreThanName] = [0, false];
  for (let position = start; position < end; position++) {
    const byte = bytes[position]!;
    if (byte === OPEN_BRACE) depth++;
    else if (byte === CLOSE_BRACE) depth--;
    else if (depth > 0 || startsWord(bytes, position, end)) continue;
    else if (startsWith(bytes, position, end, ': ')) return isMoreThanName ? position : FAILED;
    else if (byte !== COLON || !startsWord(bytes, position + 1, end)) return FAILED;
    isMoreThanName = true;
  }
  return FAILED;
}
