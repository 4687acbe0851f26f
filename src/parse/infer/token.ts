import type { WordKind } from './word-kinds.ts';

/** `text` is whatever a pair of brackets holds when that is not made of parts. A word becomes a `level` later. */
export type TokenType = 'time' | 'level' | 'number' | 'word' | 'text' | 'open' | 'close' | 'mark';

export interface Token {
  readonly type: TokenType;
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly spacesAfter: number;
  /** How many brackets are open after it. */
  readonly depth: number;
  /** For a word. */
  readonly kind?: WordKind;
  readonly joiners?: number;
  /** For a time: whether it has a date and a time of day, only one that could open a sentence, or is a number. */
  readonly form?: 'full' | 'clock' | 'partial' | 'epoch';
}

export function isValue(token: Token | undefined): boolean {
  return token !== undefined && token.type !== 'open' && token.type !== 'close' && token.type !== 'mark';
}

/** A token's part in the key of a header. Headers with one key differ only in their values and padding. */
export function keyOf({ type, text, form }: Token): string {
  if (type === 'word' || type === 'text') return 'W';
  if (type === 'time') return `(${form})`;
  if (type === 'level' || type === 'number') return type === 'level' ? 'V' : 'N';
  return text[0] === '\t' ? '\t' : text;
}
