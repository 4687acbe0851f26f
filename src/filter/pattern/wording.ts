// What English tells of whether a word is the programmer's or a value that was filled in.
import { JOINT } from './message-shape.ts';

const setOf = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

/** Grammar, and the outcomes that tell one event from its opposite. */
const WORDING = setOf(`
  an the and or but not no nor if is are was were be been has have had will would can cannot could couldn't can't don't
  doesn't didn't isn't won't should must may do does did to from for of on off in out at by with without into onto over
  up down as than then when while before after already still again now too all any some this that it its
  started stopped opened closed added removed created deleted updated sent received loaded saved enabled disabled
  connected disconnected accepted rejected allowed denied refused found lost got done ok failed fail fails failure
  success successful succeeded complete completed finished aborted killed died hit miss missing valid invalid
  starting stopping running waiting pending closing opening connecting retrying exiting error warning timeout ready
  unable`);

/** These tell events apart too, but a user or a package may be called so. */
const ACTIONS = setOf(`
  start stop begin end open close enter exit leave add remove create delete destroy update insert get put post patch head
  set unset read write send receive load unload save enable disable connect disconnect accept reject allow deny lock
  unlock acquire release mount unmount pause resume suspend register unregister attach detach push pop commit rollback`);

/** Nouns after which a program prints a name. */
const NAMING = setOf(`
  user username account login name named called host hostname queue table topic channel bucket tenant customer
  database key group role region`);

const PREPOSITIONS = setOf('for from to by of on in at as with into via');
const TROUBLE =
  /^(?:fail|unable|cannot|can't|could|invalid|problem|refus|reject|abort|lost|reason|error)|(?:error|exception)$/i;
const UNIT = /^(?:[kmgtp]i?b|b|bytes?|[nuµm]?s|secs?|seconds?|mins?|minutes?|h|hours?|days?|[ap]m)(?:\/s)?$/i;

export function hasLetter(token: string): boolean {
  return /\p{L}/u.test(token);
}

/** A word that is never taken for a value. */
export function isWording(word: string): boolean {
  return WORDING.has(word.toLowerCase());
}

export function isAction(word: string): boolean {
  return ACTIONS.has(word.toLowerCase());
}

/** As the members of an enumeration are written: `RUNNING`, `TIMED_OUT`. */
export function isConstantName(word: string): boolean {
  return /^[A-Z][A-Z_]+[A-Z]$/.test(word);
}

export function tellsOfTrouble(word: string): boolean {
  return TROUBLE.test(word);
}

/** Whether a verb is to be expected in this place, as after `could not` and `failed to`. */
export function announcesVerb(tokens: readonly string[], place: number): boolean {
  const before = `${tokens[place - 2] ?? ''} ${tokens[place - 1] ?? ''}`;
  return /(?:^(?:failed|unable|trying|about) to|^(?:could|can|does|did) not| cannot|n't)$/i.test(before);
}

/** Probably a verb or an adverb, though it could be `billing` or `mohamed`. */
export function looksLikeVerb(word: string): boolean {
  return isAction(word) || /^[A-Za-z][a-z-]{2,}(?:ed|ing|ly)$/.test(word);
}

/** Whether a name is to be expected after this token. */
export function announcesName(token: string): boolean {
  return token === ':' || token === JOINT || token === '[' || token === '(' || NAMING.has(token.toLowerCase());
}

export function isPreposition(token: string): boolean {
  return PREPOSITIONS.has(token);
}

export function isUnit(word: string): boolean {
  return UNIT.test(word);
}
