// Runs of bytes, 16 at a time.

export const LF: i32 = 0x0a;
export const CR: i32 = 0x0d;
export const ZERO: i32 = 0x30;

export function isDigit(byte: i32): bool {
  return u32(byte - ZERO) < 10;
}

export function digitsEnd(start: i32, end: i32): i32 {
  let at = start;
  while (at < end && isDigit(load<u8>(at))) at++;
  return at;
}

/** Copies whole vectors, and so up to 15 bytes too many. Returns the end of the copy. */
export function copy(to: i32, from: i32, length: i32): i32 {
  v128.store(to, v128.load(from));
  for (let done: i32 = 16; done < length; done += 16) v128.store(to + done, v128.load(from + done));
  return to + length;
}

/** As `copy`, and then zeros, at least one, to the end of a vector. No smaller store follows, which would stall a load. */
export function copyPadded(to: i32, from: i32, length: i32): i32 {
  const whole = length & ~15;
  for (let done: i32 = 0; done < whole; done += 16) v128.store(to + done, v128.load(from + done));
  const places = v128(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  v128.store(to + whole, v128.and(v128.load(from + whole), i8x16.lt_s(places, i8x16.splat(<i8>(length & 15)))));
  return to + whole + 16;
}

/** One bit for each of the 16 bytes that is not in the set. */
function outsiders(bytes: v128, set: i32): i32 {
  const highHalves = i8x16.swizzle(v128(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0), i8x16.shr_u(bytes, 4));
  const inAscii = v128.and(i8x16.swizzle(v128.load(set), v128.and(bytes, i8x16.splat(15))), highHalves);
  const beyondAscii = v128.and(bytes, v128.load(set, 16));
  return i8x16.bitmask(v128.andnot(i8x16.eq(inAscii, i8x16.splat(0)), beyondAscii));
}

/** The first byte that is not in the set. No set has a line end or the NUL that ends the input. */
export function runEnd(start: i32, set: i32): i32 {
  let at = start;
  let found = inline.always(outsiders(v128.load(at), set));
  while (found === 0) {
    at += 16;
    found = inline.always(outsiders(v128.load(at), set));
  }
  return at + ctz(found);
}
