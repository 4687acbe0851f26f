import { ANY_WORDS, spliceShape, VALUE } from '../../filter/pattern/message-shape.ts';
import { hasLetter, tellsOfTrouble } from '../../filter/pattern/wording.ts';
import type { Draft } from './varying-words.ts';

const FEWEST_FREE_TEXTS = 10;
const FEWEST_PHRASES = 3;
const MAX_FRAMES_A_DRAFT = 4;
const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
]);

interface Filling {
  readonly draft: Draft;
  readonly tokens: readonly string[];
}

/** What some drafts have in common around one text: all before a colon, or all outside a pair of brackets. */
interface Frame {
  readonly before: readonly string[];
  readonly after: readonly string[];
  readonly fillings: Filling[];
}

function spansOf(tokens: readonly string[]): Array<[start: number, end: number]> {
  const spans: Array<[number, number]> = [];
  for (const [place, token] of tokens.entries()) {
    const closer = CLOSERS.get(token);
    const end = token === ':' ? tokens.length : closer ? tokens.indexOf(closer, place) : -1;
    if (end > place + 1 && spans.push([place + 1, end]) === MAX_FRAMES_A_DRAFT) break;
  }
  return spans;
}

function framesOf(drafts: readonly Draft[]): Frame[] {
  const frames = new Map<string, Frame>();
  for (const draft of drafts) {
    for (const [start, end] of spansOf(draft.tokens)) {
      const [before, after] = [draft.tokens.slice(0, start), draft.tokens.slice(end)];
      const key = `${before.join(' ')}\n${after.join(' ')}`;
      if (!frames.has(key)) frames.set(key, { before, after, fillings: [] });
      frames.get(key)!.fillings.push({ draft, tokens: draft.tokens.slice(start, end) });
    }
  }
  return [...frames.values()].filter((frame) => contextOf(frame) >= 2);
}

function contextOf({ before, after }: Frame): number {
  return before.filter(hasLetter).length + after.filter(hasLetter).length;
}

function isHardlyRepeated({ fillings }: Frame): boolean {
  const records = fillings.reduce((sum, { draft }) => sum + draft.count, 0);
  return fillings.length >= FEWEST_FREE_TEXTS && records < 2 * fillings.length;
}

/** A text with values among its words was written by the programmer. */
function isPhrase({ tokens }: Filling): boolean {
  return !tokens.includes(VALUE, 1);
}

function haveOneCaller(fillings: readonly Filling[]): boolean {
  return [...fillings[0]!.draft.callers].some((caller) => fillings.every(({ draft }) => draft.callers.has(caller)));
}

function holdsPhrases({ before, after, fillings }: Frame, isUsedElsewhere: (filling: Filling) => boolean): boolean {
  if (!fillings.every((filling) => isPhrase(filling) || isUsedElsewhere(filling)) || !haveOneCaller(fillings))
    return false;
  const borrowed = fillings.filter(isUsedElsewhere).length;
  const expectsPhrase = after.length > 0 || before.slice(before.lastIndexOf(':', -2) + 1).some(tellsOfTrouble);
  return expectsPhrase ? fillings.length >= FEWEST_PHRASES || borrowed > 0 : borrowed === fillings.length;
}

/**
 * Shapes with `<**>` after a colon or in brackets. A text there is filled in when it is hardly ever the same twice, when
 * it is one of several phrases, such as the reasons for a failure, or when other messages have the same words there.
 */
export function freeTexts(drafts: readonly Draft[]): string[] {
  const frames = framesOf(drafts);
  const uses = new Map<string, number>();
  const textOf = ({ tokens }: Filling): string => tokens.join(' ');
  for (const filling of frames.flatMap(({ fillings }) => fillings))
    if (filling.tokens.some(hasLetter)) uses.set(textOf(filling), (uses.get(textOf(filling)) ?? 0) + 1);
  const isUsedElsewhere = (filling: Filling): boolean => (uses.get(textOf(filling)) ?? 0) > 1;
  return frames
    .filter((frame) => frame.fillings.length > 1 && (isHardlyRepeated(frame) || holdsPhrases(frame, isUsedElsewhere)))
    .map(({ before, fillings: [first] }) =>
      spliceShape(first!.draft.shape, before.length, first!.tokens.length, ANY_WORDS),
    );
}
