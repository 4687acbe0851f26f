import { looksOf, nameBefore } from './part-looks.ts';
import type { Sketch } from './sketch.ts';
import { WEIGHTS, weigh } from './weights.ts';
import { isPredicate, soundsLikeProse } from './word-kinds.ts';

const MAX_PARTS = 14;
/** With no other wording to compare, a number must come back this often to count as steady. */
const REPEATS_TO_BE_STEADY = 12;

export interface HeaderEnd {
  /** The header's last part. */
  readonly at: number;
  /** How sure the parts after the anchor are. */
  readonly score: number;
}

/** A witness is asked about the same part for line after line. */
const knownLooks = new WeakMap<Sketch, Map<number, number>>();

function rememberedLooks(sketch: Sketch, at: number, levelAt: number): number {
  const known = knownLooks.get(sketch) ?? new Map<number, number>();
  const key = at * 256 + levelAt;
  if (!known.has(key)) knownLooks.set(sketch, known.set(key, looksOf(sketch, at, levelAt)));
  return known.get(key)!;
}

function textAt({ parts }: Sketch, at: number): string {
  return parts[at]?.first.text ?? '';
}

function countValues(lines: readonly Sketch[], at: number): number {
  return new Set(lines.map((line) => textAt(line, at))).size;
}

function countWordings(lines: readonly Sketch[], from: number): number {
  return new Set(lines.map((line) => line.wordingFrom(from))).size;
}

/** A number of a process's size, with only spaces around it. */
function isOpenNumber({ parts }: Sketch, at: number): boolean {
  const { text, spacesAfter } = parts[at]!.first;
  return (
    /^\d{4,8}$/.test(text) &&
    spacesAfter === 1 &&
    parts[at + 1]?.type !== 'separator' &&
    parts[at - 1]?.last.spacesAfter !== 0
  );
}

/** What only a whole column shows: a logger stands before many different words, and a process keeps its number. */
function weighColumn(lines: readonly Sketch[], at: number): number {
  const { first } = lines[0]!.parts[at]!;
  const values = countValues(lines, at);
  const goesOnInWords = (line: Sketch): boolean =>
    /^[a-z]/.test(textAt(line, at)) && /^\p{L}/u.test(textAt(line, at + 1)) && !soundsLikeProse(textAt(line, at + 1));
  const pairs = new Set(lines.filter(goesOnInWords).map((line) => `${textAt(line, at)} ${textAt(line, at + 1)}`));
  return weigh({
    beforeManyWords: first.type === 'word' && pairs.size >= Math.max(4, 2.5 * values),
    steadyNumber:
      isOpenNumber(lines[0]!, at) &&
      values * 2 <= lines.length &&
      !lines.every((line) => isPredicate(textAt(line, at + 1))),
  });
}

/**
 * Where the header most likely ends. A part of a header is in all of the `peers`, the lines that are alike up to the
 * anchor, and looks like one in most; the start of a message is in only some.
 */
export function weighParts(
  sketch: Sketch,
  anchorAt: number,
  levelAt: number,
  peers: readonly Sketch[],
): HeaderEnd | null {
  const { parts } = sketch;
  // A mark that clings to the anchor is the header's in any case.
  const clings = parts[anchorAt]?.last.spacesAfter === 0 && parts[anchorAt + 1]?.type === 'separator';
  const sureAt = clings ? anchorAt + 1 : anchorAt;
  let best: HeaderEnd | null = parts[sureAt]?.canEnd ? { at: sureAt, score: 0 } : null;
  let alike = peers.filter((peer) => sketch.agreesWith(peer, sureAt));
  const all = alike.length;
  const sayOf = (witnesses: number): number => Math.min(witnesses, WEIGHTS.mostPartWitnesses) / (all || 1);
  let [score, supporters] = [0, all];
  for (let at = sureAt + 1; at < Math.min(parts.length, sureAt + MAX_PARTS); at++) {
    const { type, first, canEnd, endsLine } = parts[at]!;
    const isValue = type !== 'separator';
    const agreeing = alike.filter((peer) => sketch.agreesWith(peer, at) && !(isValue && peer.parts[at]!.endsLine));
    const lines = [sketch, ...agreeing];
    // Beside a logger, a word that never changes proves little: `query: ` may open every message.
    const isSecondName = first.kind === 'plain' && nameBefore(sketch, at, levelAt) !== undefined;
    // Nor does the same message under another level or logger.
    if (isValue) supporters = (isSecondName ? countValues(lines, at) : countWordings([sketch, ...alike], at)) - 1;
    const column = type === 'value' && !isSecondName ? weighColumn(lines, at) : 0;
    const support = agreeing.reduce((sum, peer) => sum + rememberedLooks(peer, at, levelAt) + column, 0);
    const lacking = (alike.length - agreeing.length) * sayOf(all);
    // One plain word before a colon in only some lines is how those messages open.
    const endsLoneWord =
      first.text === ':' &&
      at === sureAt + 2 &&
      parts[at - 1]!.first.kind === 'plain' &&
      countValues(lines, at - 1) === 1;
    score +=
      looksOf(sketch, at, levelAt) +
      support * sayOf(support > 0 ? supporters : all) +
      weigh({
        value: isValue,
        endsLine: endsLine && at > sureAt + Number(!isValue),
        lacksPart: lacking,
        steadyNumber:
          supporters === 0 &&
          isOpenNumber(sketch, at) &&
          sketch.repeats[at]! >= REPEATS_TO_BE_STEADY &&
          !isPredicate(textAt(sketch, at + 1)),
        lacksLoneWord: endsLoneWord && lacking,
      });
    alike = agreeing;
    if (canEnd && (best === null || score > best.score)) best = { at, score };
  }
  return best;
}
