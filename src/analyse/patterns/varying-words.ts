import { JOINT, VALUE } from '../../filter/pattern/message-shape.ts';
import {
  announcesName,
  announcesVerb,
  hasLetter,
  isConstantName,
  isPreposition,
  isUnit,
  isWording,
  looksLikeVerb,
} from '../../filter/pattern/wording.ts';

/** A shape, or several that have been made one. */
export interface Draft {
  readonly shape: string;
  readonly tokens: readonly string[];
  readonly count: number;
  /** Each pair of level and logger that it came with. */
  readonly callers: ReadonlySet<number>;
}

/** How many different words in one place make it a value's, by what else speaks for that. */
const WORDS_NEEDED = { expected: 2, usual: 3, opening: 4, bare: 5, doubtful: 10 };

const FUNCTION_NAME = /^[a-z]+[A-Z]/;
const HOST_OR_FILE = /[a-z]{2}[./-][a-z]{2}/i;
const QUALIFIED_NAME = /[a-z][./][a-z]/i;
const IDENTIFIER = /[a-z][._/-][a-z]|[a-z][A-Z]/;

function areFormsOfOneUnit(words: readonly string[]): boolean {
  return words.every(isUnit) || new Set(words.map((word) => word.replace(/(?:ies|y|e?s|e)$/, ''))).size === 1;
}

function wordsNeeded(tokens: readonly string[], place: number, words: readonly string[], context: number): number {
  const before = tokens[place - 1] ?? '';
  if (before === VALUE && areFormsOfOneUnit(words)) return WORDS_NEEDED.expected;
  // The word that opens a message, or labels what follows, is mostly the programmer's.
  const isLabel =
    tokens[place + 1] === '=' || tokens[place + 1] === JOINT || (tokens[place + 1] === ':' && place === 0);
  if (isLabel) return context < 3 ? Number.POSITIVE_INFINITY : WORDS_NEEDED.bare;
  if (announcesName(before)) return context < 2 ? WORDS_NEEDED.bare : WORDS_NEEDED.expected;
  if (announcesVerb(tokens, place)) return WORDS_NEEDED.doubtful;
  const areAll = (form: RegExp): boolean => words.every((word) => form.test(word));
  if (place === 0) {
    if (context >= 2 && areAll(QUALIFIED_NAME)) return WORDS_NEEDED.expected;
    return context < 2 || words.some((word) => FUNCTION_NAME.test(word)) ? WORDS_NEEDED.doubtful : WORDS_NEEDED.opening;
  }
  if (context < 2) return areAll(IDENTIFIER) || words.every(isConstantName) ? WORDS_NEEDED.usual : WORDS_NEEDED.bare;
  // A word before a value mostly says what that value is.
  if (tokens[place + 1] === VALUE && !isPreposition(before)) return WORDS_NEEDED.bare;
  return areAll(HOST_OR_FILE) ? WORDS_NEEDED.expected : WORDS_NEEDED.usual;
}

/** The most words that one call could have written: a call has one level and one logger. */
function mostOfOneCaller(drafts: readonly Draft[], place: number, words: ReadonlySet<string>): number {
  const byCaller = new Map<number, Set<string>>();
  let most = 0;
  for (const { tokens, callers } of drafts) {
    if (!words.has(tokens[place]!)) continue;
    for (const caller of callers) {
      const seen = byCaller.get(caller) ?? new Set();
      byCaller.set(caller, seen.add(tokens[place]!));
      most = Math.max(most, seen.size);
    }
  }
  return most;
}

/**
 * Whether the words that drafts have in one place are values. `context` counts the words that they all share, and
 * `known` holds words that have turned out to be values elsewhere in the log.
 */
export function holdsValues(
  drafts: readonly Draft[],
  place: number,
  context: number,
  known: ReadonlySet<string>,
): boolean {
  if (context === 0) return false;
  const all = new Set(drafts.map(({ tokens }) => tokens[place]!));
  const hasValue = all.delete(VALUE);
  const takesConstants = place > 0 && context >= 2;
  const words = [...all].filter(
    (word) => (takesConstants && isConstantName(word)) || !(isWording(word) || looksLikeVerb(word)),
  );
  if (words.length === 0 || words.length * 2 < all.size) return false;
  if (hasValue) return true;
  let needed = wordsNeeded(drafts[0]!.tokens, place, words, context);
  const isKnown = (word: string): boolean => known.has(word) || !hasLetter(word);
  if (Number.isFinite(needed) && words.filter(isKnown).length >= 2) needed = WORDS_NEEDED.expected;
  if (words.length < needed) return false;
  return words.length > needed || mostOfOneCaller(drafts, place, new Set(words)) >= needed;
}
