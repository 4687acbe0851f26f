import { MAX_NESTING } from '../../record/limits.ts';
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from '../ascii.ts';
import { DEAD, type KeyTrie, START } from './key-trie.ts';
import { BARE_VALUE_BYTES } from './parse-json.ts';
import type { Verdicts } from './verdicts.ts';

const INVALID = 0x3fffffff;

function skipSpace(bytes: Buffer, from: number, end: number): number {
  let at = from;
  while (at < end && bytes[at]! <= SPACE) at++;
  return at;
}

function skipString(bytes: Buffer, quote: number, end: number): number {
  for (let at = quote + 1; at < end; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) return at + 1;
    if (byte === BACKSLASH) at++;
  }
  return INVALID;
}

/** Where a string, a number or a constant ends; past `end` if none starts here. */
function scalarEnd(bytes: Buffer, start: number, end: number): number {
  if (bytes[start] === QUOTE) return skipString(bytes, start, end);
  let at = start;
  while (at < end && BARE_VALUE_BYTES[bytes[at]!]) at++;
  return at > start ? at : INVALID;
}

/** Checks a JSON object's syntax in its bytes, and notes its known keys. Each step returns where it ended, or INVALID. */
export class JsonScan {
  constructor(
    private readonly trie: KeyTrie,
    private readonly verdicts: Verdicts,
  ) {}

  /** Accepts what `parseJsonMembers` does. */
  accepts(bytes: Buffer, start: number, end: number): boolean {
    let at = skipSpace(bytes, start, end);
    if (at < end && (bytes[at] === OPEN_BRACKET || bytes[at] === COMMA)) at = skipSpace(bytes, at + 1, end);
    if (at >= end || bytes[at] !== OPEN_BRACE) return false;
    this.verdicts.begin();
    at = skipSpace(bytes, this.object(bytes, at, end, START, 1), end);
    if (at < end && (bytes[at] === COMMA || bytes[at] === CLOSE_BRACKET)) at = skipSpace(bytes, at + 1, end);
    return at === end;
  }

  private object(bytes: Buffer, brace: number, end: number, from: number, depth: number): number {
    if (depth > MAX_NESTING) return INVALID;
    const { next } = this.trie;
    let at = skipSpace(bytes, brace + 1, end);
    if (at < end && bytes[at] === CLOSE_BRACE) return at + 1;
    while (at < end && bytes[at] === QUOTE) {
      let state = from;
      for (at++; at < end; at++) {
        const byte = bytes[at]!;
        if (byte === QUOTE) break;
        if (byte === BACKSLASH) {
          if (state !== DEAD) this.verdicts.distrust();
          at++;
        }
        state = next[(state << 8) | byte]!;
      }
      at = skipSpace(bytes, at + 1, end);
      if (at >= end || bytes[at] !== COLON) break;
      const valueStart = skipSpace(bytes, at + 1, end);
      at = this.value(bytes, valueStart, end, state, depth);
      if (at >= end) break;
      if (state !== DEAD) this.verdicts.note(state, bytes, valueStart, at);
      at = skipSpace(bytes, at, end);
      if (at >= end) break;
      if (bytes[at] === CLOSE_BRACE) return at + 1;
      if (bytes[at] !== COMMA) break;
      at = skipSpace(bytes, at + 1, end);
    }
    return INVALID;
  }

  private array(bytes: Buffer, bracket: number, end: number, depth: number): number {
    if (depth > MAX_NESTING) return INVALID;
    let at = skipSpace(bytes, bracket + 1, end);
    if (at < end && bytes[at] === CLOSE_BRACKET) return at + 1;
    for (;;) {
      at = skipSpace(bytes, this.value(bytes, at, end, DEAD, depth), end);
      if (at >= end) return INVALID;
      if (bytes[at] !== COMMA) return bytes[at] === CLOSE_BRACKET ? at + 1 : INVALID;
      at = skipSpace(bytes, at + 1, end);
    }
  }

  private value(bytes: Buffer, start: number, end: number, state: number, depth: number): number {
    if (start >= end) return INVALID;
    const first = bytes[start];
    if (first === OPEN_BRACE) return this.object(bytes, start, end, this.trie.inside(state), depth + 1);
    if (first === OPEN_BRACKET) return this.array(bytes, start, end, depth + 1);
    return scalarEnd(bytes, start, end);
  }
}
