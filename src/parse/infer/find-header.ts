import { type Judgement, judgePart, Look, NO_BREAK_SPACE } from './judge-part.ts';
import { labelAt } from './labels.ts';
import { Beginning, type SourceMemory } from './source-memory.ts';
import { canCutAfter, isValue, keyOf, type Token } from './tokens.ts';
import { isCapitalised, soundsLikeProse } from './word-kinds.ts';

/** A place where the message could start. */
interface Cut {
  readonly key: string;
  readonly judgement: Judgement;
  readonly text: string;
  readonly follower: string;
}

export interface Header {
  readonly tokens: readonly Token[];
  readonly key: string;
  /** Every place that was considered, for `rememberCuts`. */
  readonly cuts: readonly Cut[];
}

const NEVER_SEEN = new Beginning();
const MAX_FOLLOWERS = 8;

/**
 * Weighs a part's looks against the source's record. Of the `rivals` earlier heads that came as far as the part,
 * `earlier.seen` went on like it: a part of the header is in all of them, and the start of a message only in some.
 */
function isHeaderPart(
  { look, isWordy }: Judgement,
  earlier: Beginning,
  rivals: number,
  isKnownLogger: boolean,
): boolean {
  if (look === Look.Certain || look === Look.Never) return look === Look.Certain;
  const misses = rivals - earlier.seen;
  const isSteady = misses * 8 <= earlier.seen;
  // In a stream that mixes layouts, the part is in only some lines, but plainly so in many of those.
  const isOwnLayout =
    (earlier.strong >= 2 && earlier.strong * 3 >= earlier.seen) || (earlier.telling >= 4 && misses <= earlier.seen);
  if (look === Look.Likely)
    return (
      isSteady ||
      (isKnownLogger && (!isWordy || earlier.telling > 0)) ||
      (isOwnLayout && (!isWordy || misses <= earlier.seen * 4))
    );
  if (isKnownLogger && earlier.telling > 0) return true;
  if (!isSteady) return false;
  const hasSupport = earlier.telling > 0 && earlier.telling * 8 >= earlier.seen;
  return hasSupport || earlier.constant >= (isWordy ? 3 : 1);
}

/** `Scheduler` would open a sentence, but not where the source's lines have often had a dotted name. */
function inLightOf(earlier: Beginning, judgement: Judgement, [first, ...rest]: readonly Token[]): Judgement {
  const mayBeName = isCapitalised(first!.text) && !soundsLikeProse(first!.text) && !rest.some(isLooseWord);
  const isPlaceOfNames = earlier.strong > 0 && earlier.strong * 3 >= earlier.seen;
  return judgement.look === Look.Never && mayBeName && isPlaceOfNames
    ? { ...judgement, look: Look.Doubtful }
    : judgement;
}

function isLooseWord({ type, depth }: Token): boolean {
  return type === 'word' && depth === 0;
}

/** Whether the token is the sign in `logger=shop`. Before the level, a cut there is only a step on the way. */
function isInsideLabelled(tokens: readonly Token[], index: number): boolean {
  const isSign = index > 0 && tokens[index]!.text === '=' && labelAt(tokens, index - 1)?.isAttribute === true;
  return isSign && tokens.findLastIndex(({ type }) => type === 'level') < index;
}

/** No-break spaces part a header's fields only where they start doing so by its level. Later ones are in the message. */
function withoutUnbrokenMessage(tokens: readonly Token[]): readonly Token[] {
  const first = tokens.findIndex(({ text }) => text === NO_BREAK_SPACE);
  const level = tokens.findIndex(({ type }) => type === 'level');
  return level !== -1 && first > level + 2 ? tokens.slice(0, first) : tokens;
}

/** The tokens of a line that are its header: as many parts as look like one, given the source's earlier lines. */
export function findHeader(tokens: readonly Token[], lineEnd: number, memory: SourceMemory): Header {
  const cuts: Cut[] = [];
  let [length, headerKey, rivals, prefix] = [0, '', memory.heads, ''];
  for (const [index, token] of withoutUnbrokenMessage(tokens).entries()) {
    prefix += keyOf(token);
    const next = tokens[index + 1];
    if (!canCutAfter(token, next) || isInsideLabelled(tokens, index)) continue;
    const isLineEnd = token.end + token.spacesAfter >= lineEnd;
    if (isValue(token) && token.spacesAfter === 0 && !isLineEnd) continue;
    const own = tokens.slice(length, index + 1);
    const key = token.spacesAfter > 0 || isLineEnd ? `${prefix} ` : prefix;
    const earlier = memory.beginnings.get(key) ?? NEVER_SEEN;
    const judgement = inLightOf(earlier, judgePart({ tokens, from: length, to: index + 1 }), own);
    if (judgement.look === Look.Never) continue;
    // A message is seldom empty, so what fills the rest of the line is taken for one.
    const isNewEnding = isValue(token) || (length > 0 && own.some(isValue) && !memory.headers.has(key));
    if (isLineEnd && isNewEnding && judgement.look !== Look.Certain) continue;
    const word = own.find(({ type }) => type === 'word');
    const text = own
      .map((each) => (isValue(each) && each.depth === 0 ? each.text.slice(0, 40) : keyOf(each)))
      .join(' ');
    cuts.push({ key, judgement, text, follower: next?.type === 'word' ? next.text.slice(0, 40) : '' });
    const isKnownLogger = word !== undefined && memory.knowsLogger(/^[^.:]*/.exec(word.text)![0]);
    if (isHeaderPart(judgement, earlier, rivals, isKnownLogger))
      [length, headerKey, rivals] = [index + 1, key, earlier.seen];
  }
  return { tokens: tokens.slice(0, length), key: headerKey, cuts };
}

export function rememberCuts({ cuts }: Header, memory: SourceMemory): void {
  for (const { key, judgement, text, follower } of cuts) {
    const beginning = memory.beginnings.obtain(key, () => new Beginning());
    if (beginning.seen === 0) beginning.text = text;
    beginning.seen++;
    if (judgement.isTelling) beginning.telling++;
    if (judgement.isStrong) beginning.strong++;
    const { followers } = beginning;
    if (text !== beginning.text) beginning.constant = Number.NEGATIVE_INFINITY;
    else if (
      follower !== '' &&
      !soundsLikeProse(follower) &&
      !followers.has(follower) &&
      followers.size < MAX_FOLLOWERS
    ) {
      if (followers.size > 0) beginning.constant++;
      followers.add(follower);
    }
  }
}
