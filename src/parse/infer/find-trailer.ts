import { SPACE } from '../ascii.ts';
import type { LayoutMatcher } from '../layout/layout-matcher.ts';
import { TAB } from '../time/byte-runs.ts';
import { labelAt } from './labels.ts';
import { USUAL_SEPARATOR } from './part-looks.ts';
import type { Sketch } from './sketch.ts';
import { isValue, keyOf, type Token } from './token.ts';
import { tokenize } from './tokenize.ts';
import { soundsLikeProse } from './word-kinds.ts';

/** The parts that a format puts after the message, as in `%(message)s (%(filename)s:%(lineno)d)`. */
export interface Trailer {
  readonly key: string;
  readonly tokens: readonly Token[];
  /** Whether it holds something that the header lacks, and that a message would hardly end in. */
  readonly isTelling: boolean;
}

const MAX_BYTES = 200;
const MAX_STARTS = 8;
const OPENERS = new Set(Buffer.from('[({<'));
const SEPARATORS = new Set(Buffer.from('-|:;,@#'));
const found = new WeakMap<Sketch, Map<number, Trailer[]>>();

/** Where a trailer could start, from the end of the line backwards. */
function possibleStarts(header: readonly Token[], bytes: Buffer): number[] {
  const starts: number[] = [];
  const tight = new Set(header.filter((token) => token.type === 'mark').map((token) => bytes[token.start]!));
  const first = Math.max(header.at(-1)?.end ?? 0, bytes.length - MAX_BYTES);
  for (let at = bytes.length - 1; at > first + 1 && starts.length < MAX_STARTS; at--) {
    const [previous, byte] = [bytes[at - 1]!, bytes[at]!];
    if (byte === SPACE || byte === previous) continue;
    const followsSpace = previous === SPACE;
    const isSeparator = byte === TAB || tight.has(byte) || (followsSpace && SEPARATORS.has(byte));
    if (isSeparator || (followsSpace && (OPENERS.has(byte) || bytes[at - 2] === SPACE))) starts.push(at);
  }
  return starts;
}

function isMadeOfParts(tokens: readonly Token[]): boolean {
  return tokens.every((token, index) => {
    if (token.type === 'text' || token.kind === 'code') return false;
    if (token.type === 'mark') return USUAL_SEPARATOR.test(token.text) || /^[=@#L/,]$/.test(token.text);
    if (token.kind !== 'plain' || labelAt(tokens, index)?.isAttribute) return true;
    if (/^(in|at)$/.test(token.text)) return tokens.some(({ kind }) => kind === 'file');
    return token.depth > 0 ? !soundsLikeProse(token.text) || tokens.length === 3 : !isValue(tokens[index + 1]);
  });
}

function isTelling(tokens: readonly Token[], header: readonly Token[]): boolean {
  const first = tokens[0]!;
  const lacks = (test: (token: Token) => boolean): boolean => tokens.some(test) && !header.some(test);
  const hasLocation = lacks(({ kind }) => kind === 'file') && tokens.some(({ type }) => type === 'number');
  if (isValue(first)) return hasLocation && first.kind === 'file';
  if (hasLocation || lacks(({ kind }) => kind === 'thread' || kind === 'process')) return true;
  const isFenced = first.type === 'open' || header.length === 0 || header.some(({ text }) => text === first.text);
  const hasName = tokens.some(({ kind }) => kind === 'logger') && !header.some(({ type }) => type === 'word');
  return isFenced && (hasName || lacks(({ type }) => type === 'level') || lacks(({ form }) => form === 'full'));
}

/** The ways in which a line could end in a trailer, below a header that ends with its part `at`. */
function trailersOf(matcher: LayoutMatcher, sketch: Sketch, at: number, own: readonly Token[]): Trailer[] {
  const { bytes } = sketch;
  const known = found.get(sketch) ?? new Map<number, Trailer[]>();
  if (known.has(at)) return known.get(at)!;
  const needsLevel = !own.some(({ type }) => type === 'level');
  const trailers = possibleStarts(sketch.tokensBefore(at + 1), bytes).flatMap((start) => {
    const plain = tokenize(matcher, bytes, start, bytes.length);
    const last = plain.at(-1);
    if (last === undefined || last.end + last.spacesAfter < bytes.length) return [];
    const level = plain.find((token) => needsLevel && matcher.levels.isCapitalLevelAt(bytes, token.start, token.end));
    const tokens = plain.map((token) => (token === level ? asLevel(token) : token));
    return isMadeOfParts(tokens)
      ? [{ key: tokens.map(keyOf).join(''), tokens, isTelling: isTelling(tokens, own) }]
      : [];
  });
  found.set(sketch, known.set(at, trailers));
  return trailers;
}

export function asLevel(token: Token): Token {
  return { ...token, type: 'level', kind: undefined };
}

/**
 * The longest trailer that most of these lines end in, as it stands in each of them; none if there is no such.
 * A message of several lines pushes the trailer down, so some lines may lack it.
 */
export function commonTrailer(
  matcher: LayoutMatcher,
  lines: readonly Sketch[],
  at: number,
  header: readonly Token[],
): Trailer[] {
  const byKey = new Map<string, Trailer[]>();
  for (const trailer of lines.flatMap((line) => trailersOf(matcher, line, at, header)))
    byKey.set(trailer.key, [...(byKey.get(trailer.key) ?? []), trailer]);
  const common = [...byKey.values()].filter(
    (alike) => alike.length * 2 >= lines.length && alike.filter((each) => each.isTelling).length * 2 >= alike.length,
  );
  const most = Math.max(...common.map((alike) => alike.length));
  return common
    .filter((alike) => alike.length * 4 >= most * 3)
    .reduce((longest, alike) => (alike[0]!.tokens.length > (longest[0]?.tokens.length ?? 0) ? alike : longest), []);
}
