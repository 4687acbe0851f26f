import { SPACE } from '../ascii.ts';
import type { LayoutMatcher } from '../layout/layout-matcher.ts';
import { TAB } from '../time/byte-runs.ts';
import { levelCandidates, withLevelAt } from './find-level.ts';
import { labelAt } from './labels.ts';
import { USUAL_SEPARATOR } from './part-facts.ts';
import type { KnownHeader } from './source-memory.ts';
import { isValue, keyOf, type Token, tokenize } from './tokens.ts';
import { soundsLikeFunction, soundsLikeModule, soundsLikeProse } from './word-kinds.ts';

/** The parts that a format puts after the message, as in `%(message)s (%(filename)s:%(lineno)d)`. */
export interface Trailer {
  readonly key: string;
  readonly tokens: readonly Token[];
}

const MAX_BYTES = 200;
const MAX_STARTS = 8;
const MAX_KNOWN = 16;
const OPENERS = new Set(Buffer.from('[({<'));
const SEPARATORS = new Set(Buffer.from('-|:;,@#'));

/** Where a trailer could start, from the end of the line backwards. */
function possibleStarts(header: readonly Token[], bytes: Buffer, start: number, end: number): number[] {
  const starts: number[] = [];
  const tight = new Set(header.filter((token) => token.type === 'mark').map((token) => bytes[token.start]!));

  for (let at = end - 1; at > Math.max(start, end - MAX_BYTES) && starts.length < MAX_STARTS; at--) {
    const [previous, byte] = [bytes[at - 1]!, bytes[at]!];
    if (byte === SPACE || byte === previous) continue;
    const followsSpace = previous === SPACE;
    const isSeparator = byte === TAB || tight.has(byte) || (followsSpace && SEPARATORS.has(byte));
    const isLastWord = followsSpace && (bytes[at - 2] === SPACE || starts.length === 0);
    if (isSeparator || (followsSpace && OPENERS.has(byte)) || isLastWord) starts.push(at);
  }
  return starts;
}

function isMadeOfParts(tokens: readonly Token[]): boolean {
  return tokens.every((token, index) => {
    if ((token.type === 'text' && token.text !== '') || token.kind === 'resource' || token.kind === 'code')
      return false;
    if (token.type === 'mark') return USUAL_SEPARATOR.test(token.text) || /^[=@#L/]$/.test(token.text);
    if (token.kind !== 'plain' || labelAt(tokens, index)?.isAttribute) return true;
    if (/^(in|at)$/.test(token.text))
      return tokens[index + 1]?.kind === 'file' || tokens.some(({ kind }, at) => at < index && kind === 'file');
    return !soundsLikeProse(token.text) && (token.depth > 0 || !isValue(tokens[index + 1]));
  });
}

/** Whether the tokens hold something that a header lacks and that a message would hardly end in. */
function isTelling(tokens: readonly Token[], header: readonly Token[], spacesBefore: number): boolean {
  const first = tokens[0]!;
  const lacks = (test: (token: Token) => boolean): boolean => tokens.some(test) && !header.some(test);
  const hasLocation =
    lacks(({ kind, text }) => kind === 'file' || soundsLikeModule(text)) &&
    tokens.some(({ type }) => type === 'number');
  if (isValue(first)) return hasLocation && first.kind === 'file' && spacesBefore > 1;
  const isFenced = first.type === 'open' || header.length === 0 || header.some(({ text }) => text === first.text);
  const hasLooseWord = tokens.some(
    ({ kind, depth, text }) => kind === 'plain' && depth === 0 && !soundsLikeFunction(text),
  );
  if (!hasLooseWord && (hasLocation || lacks(({ kind }) => kind === 'thread' || kind === 'process'))) return true;
  const hasName = tokens.some(({ kind }) => kind === 'logger') && !header.some(({ type }) => type === 'word');
  return isFenced && (hasName || lacks(({ type }) => type === 'level') || lacks(({ form }) => form === 'full'));
}

/** The ways in which this line could end in a trailer, the longest first. */
export function trailersOf(
  matcher: LayoutMatcher,
  bytes: Buffer,
  start: number,
  end: number,
  header: readonly Token[],
  known: KnownHeader | undefined,
): Trailer[] {
  const needsLevel = !header.some(({ type }) => type === 'level');
  const trailers = possibleStarts(header, bytes, start, end).flatMap((at) => {
    const plain = tokenize(matcher, bytes, at, end);
    const last = plain.at(-1);
    if (last === undefined || last.end + last.spacesAfter < end) return [];
    const level = needsLevel
      ? levelCandidates(plain, matcher.levelNames).find((index) => /^[A-Z]{3}/.test(plain[index]!.text))
      : undefined;
    const tokens = level === undefined ? plain : withLevelAt(plain, level);
    const key = tokens.map(keyOf).join('');
    const spacesBefore = bytes[at - 2] === SPACE ? 2 : 1;
    return isMadeOfParts(tokens) && (known?.trailers.has(key) || isTelling(tokens, header, spacesBefore))
      ? [{ key, tokens }]
      : [];
  });
  return trailers.reverse();
}

/** Counts this line's trailers, and gives the one that enough of the header's lines have had, if any. */
export function chooseTrailer(found: readonly Trailer[], known: KnownHeader): Trailer | null {
  for (const { key, tokens } of found) {
    const count = (known.trailers.get(key)?.count ?? 0) + 1;
    if (count > 1 || known.trailers.size < MAX_KNOWN) known.trailers.set(key, { count, tokens });
  }
  let best: Trailer | null = null;
  let bestCount = 0;
  for (const [key, { count, tokens }] of known.trailers) {
    // A longer trailer was first noticed on some line, while its end may have been counted from the start.
    const wins =
      best === null ||
      (key.endsWith(best.key)
        ? count * 4 >= bestCount * 3
        : count > bestCount && !(best.key.endsWith(key) && bestCount * 4 >= count * 3));
    const isCommon =
      count * 3 > known.seen ||
      (count * 4 > known.seen && tokens.some(({ type, kind }) => type === 'level' || kind === 'logger'));
    if (wins && isCommon) [best, bestCount] = [{ key, tokens }, count];
  }
  return best;
}
