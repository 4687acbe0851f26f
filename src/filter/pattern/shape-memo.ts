import { shapeOfLine } from './message-shape.ts';

const MAX_LENGTH = 2000;
const MAX_REMEMBERED = 20_000;
const LF = 10;
const ZERO = 48;
/** Letters and digits that are only digits, or have two or more. Such a run is a value, whatever stands around it. */
const NUMBER_OR_ID = /(?<![A-Za-z\d])(?:\d|(?:[A-Za-z]*\d){2}[A-Za-z\d]*)(?![A-Za-z\d])/g;

const remembered = new Map<number, { readonly check: number; readonly shape: string }>();

/**
 * The shape of a message's first line. Most messages differ from an earlier one only in their numbers and ids, so
 * shapes are remembered by a 62-bit hash of the line with `0` for each of those, which takes no string to work out.
 */
export function shapeOfMessage(message: string): string {
  const text = message.charCodeAt(0) > 32 ? message : message.trimStart();
  const limit = Math.min(text.length, MAX_LENGTH);
  let key = 0x811c9dc5 | 0;
  let check = 0x1b873593;
  let keyAtRun = key;
  let checkAtRun = check;
  let runStart = 0;
  let digits = 0;
  let end = 0;
  for (; ; end++) {
    const code = end < limit ? text.charCodeAt(end) : LF;
    const isDigit = code >= ZERO && code <= ZERO + 9;
    const endsRun = !isDigit && ((code | 32) < 97 || (code | 32) > 122);
    if (isDigit) digits++;
    else if (endsRun && digits > 0 && (digits > 1 || end - runStart === 1)) {
      key = mixKey(keyAtRun, ZERO);
      check = mixCheck(checkAtRun, ZERO);
    }
    if (code === LF) break;
    key = mixKey(key, code);
    check = mixCheck(check, code);
    if (!endsRun) continue;
    keyAtRun = key;
    checkAtRun = check;
    runStart = end + 1;
    digits = 0;
  }
  const known = remembered.get(key >> 2);
  if (known?.check === check) return known.shape;
  const shape = shapeOfLine(text.slice(0, end).replace(NUMBER_OR_ID, '0'));
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  remembered.set(key >> 2, { check, shape });
  return shape;
}

function mixKey(key: number, code: number): number {
  return Math.imul(key ^ code, 0x01000193);
}

function mixCheck(check: number, code: number): number {
  const mixed = Math.imul(check + code, 0x5bd1e995);
  return mixed ^ (mixed >>> 15);
}
