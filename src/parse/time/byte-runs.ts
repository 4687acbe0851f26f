import { isDigit, SPACE } from '../ascii.ts';

export const TAB = 0x09;
export const PLUS = 0x2b;
export const DASH = 0x2d;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const UNDERSCORE = 0x5f;

/** The byte at a position, or 0 past the end of the range. */
export function byteAt(bytes: Buffer, position: number, end: number): number {
  return position < end ? bytes[position]! : 0;
}

export function isUpperCase(byte: number): boolean {
  return byte >= 0x41 && byte <= 0x5a;
}

export function isLowerCase(byte: number): boolean {
  return byte >= 0x61 && byte <= 0x7a;
}

export function isLetter(byte: number): boolean {
  return isLowerCase(byte | 0x20);
}

export function digitsEnd(bytes: Buffer, start: number, end: number): number {
  let position = start;
  while (position < end && isDigit(bytes[position]!)) position++;
  return position;
}

export function lettersEnd(bytes: Buffer, start: number, end: number): number {
  let position = start;
  while (position < end && isLetter(bytes[position]!)) position++;
  return position;
}

export function spacesEnd(bytes: Buffer, start: number, end: number): number {
  let position = start;
  while (position < end && bytes[position] === SPACE) position++;
  return position;
}

export function integerOf(bytes: Buffer, start: number, end: number): number {
  let value = 0;
  for (let position = start; position < end; position++) value = value * 10 + bytes[position]! - ZERO;
  return value;
}

/** Text in the form that `startsWith` takes: its UTF-8 bytes, one to a character. */
export function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}
