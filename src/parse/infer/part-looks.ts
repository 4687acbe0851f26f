// How much one part of one line looks like more of the header, rather than the start of the message.
import { isMessageLabel, labelAt } from './labels.ts';
import { isTime, type Part, type Sketch } from './sketch.ts';
import { isValue, type Token } from './token.ts';
import { WEIGHTS, weigh } from './weights.ts';
import {
  isCapitalised,
  isGerund,
  isPredicate,
  isStopWord,
  soundsLikeException,
  soundsLikeFunction,
  soundsLikeIdentifier,
  soundsLikeProse,
} from './word-kinds.ts';

export const USUAL_SEPARATOR = /^(-{1,3}|:{1,3}|\|{1,2}|[-=]{0,2}>{1,3}|[;\]]|:-|\t+|[—–│┃»›→·•：]|\ufffd)$/;
const NO_BREAK_SPACE = '\u00a0';
const UNIT = /^([a-z]+s|of|[kKMG]i?B|OK|new|more)$/;

/** A part, and what the header holds before it. */
interface Place {
  readonly part: Part;
  readonly before: Token | undefined;
  readonly after: Token | undefined;
  readonly header: readonly Part[];
  readonly hasTime: boolean;
  /** The word before it that is likeliest to be the logger. */
  readonly name: Token | undefined;
  /** It is followed by `()` and no separator, as a sentence names a function. */
  readonly isBareCall: boolean;
  /** The part after it ends the line. */
  readonly isNextLast: boolean;
  /** Only a file and its line follow, which may be set against the right margin. */
  readonly isBeforeLocation: boolean;
  /** The separator that follows the level. */
  readonly levelMark: string | undefined;
}

const isOrigin = ({ kind }: Token): boolean => kind === 'thread' || kind === 'process' || kind === 'function';
const isFile = (token: Token | undefined): boolean => token?.kind === 'file' || token?.kind === 'file.function';
const isTight = (token: Token | undefined): boolean => token?.type === 'mark' && token.spacesAfter === 0;
const spelt = ({ text, spacesAfter }: Token): string => (spacesAfter > 0 && text !== '|' ? `${text} ` : text);

export function nameBefore({ parts }: Sketch, at: number, levelAt: number): Token | undefined {
  const names = parts.slice(0, at).flatMap(({ tokens, levels, type }, index) => {
    const { text } = tokens[0]!;
    const isCalled =
      parts[index + 1]?.tokens[1]?.text === '' || (soundsLikeFunction(text) && soundsLikeIdentifier(text));
    const isName = (token: Token, place: number): boolean =>
      token.kind === 'plain'
        ? !isCalled && !/^main$|-\d+$/.test(token.text) && !isStopWord(token.text) && labelAt(tokens, place) === null
        : token.kind === 'logger' || token.kind === 'resource';
    return tokens.filter(isName).filter((token) => index !== levelAt || (type !== 'value' && !levels.includes(token)));
  });
  return names.find(({ kind }) => kind === 'logger') ?? names.find(({ depth }) => depth === 0) ?? names[0];
}

function weighSeparator({ part, before, after, header, name }: Place): number {
  const mark = part.first;
  if (before === undefined) return WEIGHTS.oddSeparator;
  const isSame = (each: Part): boolean =>
    each.first.text === mark.text && (part.endsLine || spelt(each.first) === spelt(mark));
  const isRepeated = header.some(isSame);
  if (before.type === 'mark') {
    const isKnownPair = header.some((each, at) => isSame(each) && header[at - 1]?.last.text === before.text);
    const belongs = isKnownPair || mark.text[0] === '\t' || (isRepeated && /^["']$/.test(mark.text));
    return weigh({ separator: belongs, oddSeparator: !belongs });
  }
  if (mark.text === NO_BREAK_SPACE) return weigh({ separator: after?.type === 'mark' });
  // A colon and a space are at home in any sentence, so their return proves nothing.
  if (isRepeated && spelt(mark) !== ': ') return WEIGHTS.repeatedSeparator;
  if (isMessageLabel(before) && /^[=:]$/.test(mark.text)) return WEIGHTS.label;
  // A first semicolon this late ends a clause or a statement.
  const endsClause = mark.text === ';' && header.at(-1)!.levels.length === 0 && !isTime(before);
  if (endsClause || !USUAL_SEPARATOR.test(mark.text)) return WEIGHTS.oddSeparator;
  const isSpaced = mark.spacesAfter > 0 || part.endsLine || /^[|\t]/.test(mark.text);
  const endsSecondName = name !== undefined && name !== before && before.type === 'word' && !isFile(before);
  return weigh({
    separator: isSpaced,
    tightSeparator: !isSpaced && before.spacesAfter === 0,
    oddSeparator: !isSpaced && before.spacesAfter > 0,
    changedSeparator: endsSecondName && header.some(({ type }) => type === 'separator'),
  });
}

function weighGroup({ part, before, after, header, hasTime, name }: Place): number {
  const inside = part.tokens.slice(1, -1);
  const text = inside.map(spelt).join('').trim();
  const isAttached = before?.type === 'word' && before.spacesAfter === 0 && /^\d*$/.test(text);
  const isCall = isAttached && text === '' && after?.type !== 'mark';
  const hasOrigin =
    /thread/i.test(text) ||
    inside.some(
      (token, at) => isOrigin(token) || isFile(token) || token.kind === 'logger' || labelAt(inside, at)?.isAttribute,
    );
  const followsFile = !isValue(before) && header.some(({ tokens }) => tokens.some(isFile));
  const isPhrase = !hasOrigin && text.includes(' ');
  return weigh({
    attached: isAttached && !isCall,
    call: isCall,
    brackets: !isAttached,
    otherBrackets: !isAttached && part.first.text !== '[',
    originInside: hasOrigin,
    time: inside.some(isTime) && !hasTime,
    secondTime: inside.some(isTime) && hasTime,
    phraseInside: isPhrase,
    proseInside: isPhrase && (soundsLikeProse(text.split(' ')[0]!) || /^[a-z]+ \d+$/.test(text)),
    measureInside: /^\d{1,4} ?[/%.]|^['"]|['"]:/.test(text),
    bracketsAfterWholeHeader: name !== undefined && before?.type === 'mark',
    tagAfterOrigin: /^(?!main$)[a-z][a-z\d ]*[a-z]$/.test(text) && !hasOrigin && (name !== undefined || followsFile),
  });
}

function weighWord({ before, after, header, name, isBareCall, isNextLast }: Place, word: Token): number {
  const { kind, text } = word;
  const isPlain = kind === 'plain';
  const following = word.spacesAfter === 1 && after?.type === 'word' ? after.text : '';
  const isFirmName = name !== undefined && (name.kind === 'logger' || name.depth === 0);
  const leadsToName = /^(in|at|from)$/.test(text) && following !== '' && after!.kind !== 'plain';
  const isAddress = kind === 'resource' && /^\d/.test(text);
  return weigh({
    dottedName: kind === 'logger' && !soundsLikeException(text) && !isBareCall,
    resource: kind === 'resource' && !isAddress,
    file: isFile(word),
    origin: isOrigin(word),
    code: kind === 'code' || isAddress || soundsLikeException(text),
    plainWord: isPlain,
    identifier: isPlain && soundsLikeIdentifier(text),
    capitalisedWord: isPlain && isCapitalised(text),
    proseWord: isPlain && soundsLikeProse(text),
    stopWord: isPlain && isStopWord(text) && !leadsToName && !(word.spacesAfter === 0 && isTight(after)),
    beforeSentence: !/^\p{Lu}/u.test(text) && /^\p{Lu}/u.test(following),
    beforeGerund: isPlain && isGerund(following) && !isNextLast && !soundsLikeFunction(text),
    beforeVerb: isPredicate(following) && kind !== 'logger' && !isOrigin(word),
    secondName: isFirmName && !isBareCall && (isPlain || kind === 'logger' || kind === 'resource'),
    afterBracketedName:
      isPlain &&
      !isFirmName &&
      (name !== undefined || (before?.type === 'close' && header.at(-1)!.tokens.some(isFile))),
    // Compilers and daemons write `error: what: why`.
    afterBareLevel:
      isPlain && header.length === 2 && /^[a-z]/.test(header[0]!.levels[0]?.text ?? '') && spelt(before!) === ': ',
    afterOrigin:
      isPlain && (isFile(before) || (isTight(before) && isTight(after) && before!.text === ':' && after!.text === ':')),
  });
}

function weighNumber({ before, after, header, levelMark }: Place, { text, spacesAfter }: Token): number {
  const owner = header.at(-2)?.last;
  const isAttached = isTight(before) && owner?.spacesAfter === 0;
  const following = spacesAfter === 1 && after?.type === 'word' ? after.text : '';
  return weigh({
    number: true,
    longNumber: /^\d{4}/.test(text),
    threadNumber: /^\d{9}/.test(text),
    // Where colons part everything, as in `INFO:root:200 OK`, one would end a line number too.
    lineNumber:
      before?.text === 'L' ||
      (isAttached &&
        owner!.type === 'word' &&
        !/^\d/.test(owner!.text) &&
        (isFile(owner) || levelMark !== before!.text)),
    counts: text.length < 9 && !isAttached && UNIT.test(following),
    beforeVerb: text.length < 9 && !isAttached && isPredicate(following),
    smallFraction: /^\d{1,3}\./.test(text),
  });
}

function weighValue(place: Place): number {
  const { part, before, after, hasTime, name } = place;
  const value = part.tokens.findLast(isValue)!;
  const label = labelAt(part.tokens, 0);
  const isFenced = (after !== undefined && !isValue(after)) || value.spacesAfter > 1;
  const followsFence = before?.type === 'mark' && !(value.type === 'number' && before.spacesAfter === 0);
  const surroundings = weigh({
    padded: value.spacesAfter > 1 && after?.type !== 'mark' && !part.endsLine && !place.isBeforeLocation,
    unfenced: followsFence && !isFenced,
    afterWholeHeader: followsFence && name !== undefined && (!isFenced || spelt(before) === ': '),
  });
  if (value.type === 'time')
    return (
      surroundings +
      weigh({
        secondTime: hasTime,
        timeOpensMessage: followsFence && !isFenced && name !== undefined,
        timeBeforeVerb: value.spacesAfter === 1 && isPredicate(after?.text ?? ''),
        time: !hasTime && value.form !== 'partial',
        partialTime: !hasTime && value.form === 'partial',
      })
    );
  if (label !== null) return surroundings + weigh({ label: label.isAttribute, ownLabel: !label.isAttribute });
  return surroundings + (value.type === 'number' ? weighNumber(place, value) : weighWord(place, value));
}

/** `levelAt` is the part with the level, or -1. */
export function looksOf(sketch: Sketch, at: number, levelAt: number): number {
  const { parts } = sketch;
  const header = parts.slice(0, at);
  const place: Place = {
    part: parts[at]!,
    before: parts[at - 1]?.last,
    after: parts[at + 1]?.first,
    header,
    hasTime: sketch.timeAt !== -1 && sketch.timeAt < at,
    name: nameBefore(sketch, at, levelAt),
    isBareCall: parts[at + 1]?.tokens[1]?.text === '' && parts[at + 2]?.type !== 'separator',
    isNextLast: parts[at + 1]?.endsLine ?? true,
    isBeforeLocation: isFile(parts[at + 1]?.first) && parts[at + 3]?.endsLine === true,
    levelMark: levelAt === -1 ? undefined : parts[levelAt + 1]?.first.text,
  };
  const { type } = place.part;
  return type === 'separator' ? weighSeparator(place) : type === 'group' ? weighGroup(place) : weighValue(place);
}
