// The host renders a value once. Later ones that differ only in their digits are painted from what it wrote.
import { DIGITS, HANDED_OVER, KEY, RENDERINGS } from '../memory-map';
import { copy, digitsEnd, isDigit, ZERO } from './bytes';
import { render } from './host';
import { closeKey, recall, remember, valueBytesAt } from './memo';

export const DECLINED: i32 = 0;
const ESC: i32 = 0x1b;
const ENDS_COLOUR: i32 = 0x6d;
/** Stands for a digit in a rendering, which has no control characters but its colour codes. */
const HOLE: u8 = 0;
const NINES: i32 = 0x393939;

let digitCount: i32 = 0;

function digitsAmong(bytes: v128): v128 {
  return i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(<i8>ZERO)), i8x16.splat(10));
}

/** Whether a digit opens a number that could be more than a number: `0x1f`, `007`, or a status. */
function isTelling(at: i32, end: i32): bool {
  return load<u8>(at) === ZERO || digitsEnd(at, min(at + 4, end)) === at + 3;
}

/** Writes the value into the key with a 1 for each digit that is not telling, and its digits at DIGITS. */
function writeOutline(key: i32, start: i32, end: i32): i32 {
  let count: i32 = 0;
  let wasDigit = 0;
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const isDigitAt = digitsAmong(bytes);
    v128.store(key + at - start, v128.bitselect(i8x16.splat(0x31), bytes, isDigitAt));
    const digits = i8x16.bitmask(isDigitAt) & ((1 << min(end - at, 16)) - 1);
    for (let rest = digits; rest !== 0; rest &= rest - 1) store<u8>(DIGITS + count++, load<u8>(at + ctz(rest)));
    for (let firsts = digits & ~((digits << 1) | wasDigit); firsts !== 0; firsts &= firsts - 1) {
      const first = at + ctz(firsts);
      if (isTelling(first, end)) store<u8>(key + first - start, load<u8>(first));
    }
    wasDigit = digits >> 15;
  }
  digitCount = count;
  return key + end - start;
}

/** Puts holes in place of a rendering's digits. False unless they are exactly the value's own. */
function punchHoles(length: i32): bool {
  let count: i32 = 0;
  let isInCode = false;
  for (let at: i32 = HANDED_OVER; at < HANDED_OVER + length; at++) {
    const byte = load<u8>(at);
    isInCode = isInCode ? byte !== ENDS_COLOUR : byte === ESC;
    if (isInCode || !isDigit(byte)) continue;
    if (count === digitCount || byte !== load<u8>(DIGITS + count++)) return false;
    store<u8>(at, HOLE);
  }
  return count === digitCount;
}

function fillHoles(out: i32, rendering: i32, length: i32): i32 {
  let digit: i32 = DIGITS;
  for (let done: i32 = 0; done < length; done += 16) {
    const bytes = v128.load(rendering + done);
    v128.store(out + done, bytes);
    const inside = (1 << min(length - done, 16)) - 1;
    for (let holes = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(HOLE))) & inside; holes !== 0; holes &= holes - 1)
      store<u8>(out + done + ctz(holes), load<u8>(digit++));
  }
  return out + length;
}

/** Returns the end of what it wrote at `out`, or DECLINED. */
export function paintValue(out: i32, family: i32, renderer: i32, start: i32, end: i32): i32 {
  store<i32>(KEY, family);
  store<i32>(KEY + 4, renderer);
  const keyBytes = closeKey(writeOutline(KEY + 8, start, end));
  const known = recall(RENDERINGS, keyBytes);
  if (known !== 0) return fillHoles(out, known, valueBytesAt(known, keyBytes));
  const length = render(renderer, start, end, -1);
  if (length < 0) return DECLINED;
  copy(out, HANDED_OVER, length);
  if (punchHoles(length)) remember(RENDERINGS, keyBytes, HANDED_OVER, length);
  return out + length;
}

/** The host renders each second once, and its last three digits are then the start of the time's own fraction. */
export function paintTime(out: i32, family: i32, renderer: i32, fractionAt: i32, start: i32, end: i32): i32 {
  const fraction = min(start + fractionAt, end);
  const rest = digitsEnd(fraction, end);
  // Rounding to microseconds could carry into the milliseconds.
  if (rest - fraction > 6 && (load<i32>(fraction + 3) & 0xffffff) === NINES) return DECLINED;
  store<i32>(KEY, family);
  store<u8>(KEY + 4, renderer);
  store<u8>(KEY + 5, fraction - start);
  store<u16>(KEY + 6, rest - fraction);
  const keyBytes = closeKey(copy(copy(KEY + 8, start, fraction - start), rest, end - rest));
  let known = recall(RENDERINGS, keyBytes);
  if (known === 0) {
    const length = render(renderer, start, end, fraction - start);
    if (length < 0) return DECLINED;
    known = remember(RENDERINGS, keyBytes, HANDED_OVER, length);
  }
  const last = copy(out, known, valueBytesAt(known, keyBytes));
  for (let at = fraction; at < min(rest, fraction + 3); at++) store<u8>(last - 3 + at - fraction, load<u8>(at));
  return last;
}
