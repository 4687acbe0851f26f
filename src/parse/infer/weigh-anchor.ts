// A record is known by its level or its time: its anchor. All that stands before the anchor is header.
import { isTime, type Sketch, USUAL_LEVEL } from './sketch.ts';
import { isValue, type Token } from './token.ts';
import { WEIGHTS, weigh } from './weights.ts';
import { isCapitalised, isCommand, isStopWord, soundsLikeProse } from './word-kinds.ts';

/** A word that may be the line's level, and the part that it is in. */
export interface LevelPlace {
  readonly token: Token;
  readonly at: number;
}

const MAX_PLACES = 3;
const USUAL_LEVEL_WIDTHS = [5, 8];

const isCapitals = (text: string): boolean => /^[A-Z][A-Z\d_]+$|^Level \d/.test(text);

export function knownLevelPlaces({ parts }: Sketch): LevelPlace[] {
  return parts.flatMap(({ levels }, at) => levels.map((token) => ({ token, at }))).slice(0, MAX_PLACES);
}

/** Words that could be a level that nobody has defined. */
export function unknownLevelPlaces({ parts }: Sketch): LevelPlace[] {
  const mayBeLevel = ({ type, text, depth }: Token): boolean =>
    type === 'word' &&
    (/^[A-Z][A-Z\d_]{2,23}$/.test(text) ? !isCommand(text) : depth > 0 && /^[A-Za-z][a-z]{2,11}$/.test(text));
  return parts
    .flatMap((part, at) =>
      part.tokens
        .slice(Number(part.type === 'labelled'))
        .filter(mayBeLevel)
        .map((token) => ({ token, at })),
    )
    .slice(0, MAX_PLACES);
}

/** Whether the words before an anchor read as names, or as a sentence that merely mentions a level or a time. */
function weighWordsBefore(sketch: Sketch, at: number, anchor: Token): number {
  const own = sketch.parts[at]!;
  const inOwnPart = own.type === 'group' ? own.tokens.slice(0, own.tokens.indexOf(anchor)) : [];
  const bare = sketch.parts.slice(0, at).flatMap((part) => (part.type === 'value' ? part.tokens : []));
  const all = [...sketch.tokensBefore(at), ...own.tokens];
  const words = [...bare, ...inOwnPart].filter(({ kind }) => kind === 'plain');
  const isLoose = (word: Token): boolean => word.spacesAfter === 1 && all[all.indexOf(word) + 1]?.type !== 'mark';
  const loose = words.filter((word) => /^\p{L}\p{Ll}*$/u.test(word.text) && isLoose(word));
  const isCalledWith = own.first.text === '(' && sketch.parts[at - 1]?.last.spacesAfter === 0 && own.type === 'group';
  const isCode = isCalledWith || sketch.tokensBefore(at).some(({ text }) => /^(_+|=+|>+|[*#$!?])$/.test(text));
  return weigh({
    nameBefore: Math.min(words.length - loose.length, 2),
    looseWordBefore: loose.length,
    proseBefore: loose.filter(({ text }) => isCapitalised(text) || soundsLikeProse(text)).length,
    stopWordBefore: loose.filter(({ text }) => isStopWord(text)).length,
    codeBefore: isCode && !all.some(isTime),
  });
}

function weighLevelLooks(sketch: Sketch, { token, at }: LevelPlace): number {
  const { parts } = sketch;
  const { text } = token;
  const own = parts[at]!;
  const [before, after] = [parts[at - 1]?.last, parts[at + 1]?.first];
  const isFenced =
    after?.type === 'mark' &&
    after.text !== '=' &&
    (token.spacesAfter !== 1 || after.spacesAfter > 0 || after.text === before?.text);
  const earlier = knownLevelPlaces(sketch).find((place) => place.token.start < token.start)?.token;
  const isEarlierFirm =
    earlier !== undefined && (earlier.depth > 0 || isCapitals(earlier.text)) && USUAL_LEVEL.test(earlier.text);
  const neighbours = [...sketch.tokensBefore(at), ...own.tokens].filter(isValue);
  const previous = neighbours[neighbours.indexOf(token) - 1];
  const isKnown = own.levels.includes(token);
  return (
    weighWordsBefore(sketch, at, token) +
    weigh({
      capitals: isCapitals(text),
      lowerCase: /^[a-z]/.test(text),
      titleCase: isCapitalised(text),
      letter: text.length === 1,
      rareName: isKnown && text.length > 1 && !USUAL_LEVEL.test(text),
      unknownName: !isKnown,
      bracketed: own.type === 'group' && isKnown,
      fenced: own.type === 'labelled' || (own.type === 'group' ? !isKnown : isFenced || token.spacesAfter > 1),
      fencedAlike: isFenced && after?.text === before?.text,
      besideFullTime: previous?.form === 'full' && isCapitals(text) && sketch.timeAt > 0,
      // Go's `log` writes no level, and `slog` writes through it.
      afterGoTime: at === 1 && isCapitals(text) && /^\d{4}\/\d\d\/\d\d [\d:]{8}$/.test(parts[0]!.first.text),
      quoted: /^["']$/.test(before?.text ?? '') && before!.text !== parts[0]!.first.text,
      afterLevel: isEarlierFirm && earlier !== previous,
      afterLevelAtOnce: isEarlierFirm && earlier === previous,
    })
  );
}

/** How many runs of spaces stand before a token. */
function fieldOf({ bytes }: Sketch, { start }: Token): number {
  return bytes.toString('latin1', 0, start).split(/ +/).length;
}

/** The level that another line has in the same place: after the same shapes, or after a time and as many fields. */
function levelInPlace(sketch: Sketch, { token, at }: LevelPlace, other: Sketch): Token | undefined {
  if (sketch.agreesWith(other, at)) return other.parts[at]!.levels[0];
  const level = other.parts[other.levelAt]?.levels[0];
  const isComparable = level !== undefined && at === sketch.levelAt && sketch.opening !== '' && other.opening !== '';
  return isComparable && fieldOf(other, level) === fieldOf(sketch, token) ? level : undefined;
}

/** How sure it is that a word is the line's level: by its looks, and by what other lines have in its place. */
export function weighLevel(sketch: Sketch, place: LevelPlace, others: readonly Sketch[]): number {
  const { token, at } = place;
  const spellingOf = ({ text }: Token): number => (text.length === 1 ? 0 : isCapitals(text) ? 1 : 2);
  const alike = others
    .flatMap((other) => levelInPlace(sketch, place, other) ?? [])
    .filter((level) => spellingOf(level) === spellingOf(token));
  const peers = others.filter(({ opening }) => opening === sketch.opening);
  const looks = weighLevelLooks(sketch, place);
  if (!sketch.parts[at]!.levels.includes(token))
    return looks + weigh({ knownLevelThere: Math.min(1, (alike.length * 2) / (peers.length || 1)) });
  const levelVaries = alike.some(({ text }) => text !== token.text);
  // Without a time to tell heads from other lines, only agreement counts.
  if (sketch.opening === '' || sketch.timeAt > at)
    return looks + weigh({ levelVaries, sameOpening: Math.min(alike.length, WEIGHTS.mostLevelWitnesses) });
  const say = Math.min(1, WEIGHTS.mostLevelWitnesses / peers.length);
  const unlevelled = peers.filter(({ levelAt }) => levelAt === -1);
  const agreeing = Math.min(alike.length, peers.length - unlevelled.length);
  const hasNumber = ({ parts }: Sketch): boolean =>
    /^[1-5]0$/.test(parts.find(({ first }) => first.type === 'number')?.first.text ?? '');
  const levelIsNumber = hasNumber(sketch) && peers.every(hasNumber) && unlevelled.length / (peers.length || 1);
  return (
    looks + weigh({ levelVaries, levelIsNumber, sameLevelPlace: agreeing * say, noLevel: unlevelled.length * say })
  );
}

/** How sure it is that the line's first time is the time of a record. */
export function weighTime(sketch: Sketch, others: readonly Sketch[]): number {
  const { timeAt, parts } = sketch;
  const time = parts[timeAt]!.tokens.find(isTime)!;
  const isFraction = time.form === 'epoch' && time.text.includes('.');
  const before = parts[timeAt - 1];
  return (
    weighWordsBefore(sketch, timeAt, time) +
    weigh({
      fullTime: time.form === 'full',
      clock: time.form === 'clock' || isFraction,
      doubtfulTime: time.form === 'partial' || (time.form === 'epoch' && !isFraction),
      fenced: time.depth > 0 && timeAt === 0,
      timeAfterWord:
        before?.first.kind === 'plain' ||
        (before?.type === 'separator' && timeAt > 1 && /^[:=,]$/.test(before.first.text)),
      timeEndsLine: parts[timeAt]!.endsLine && (timeAt > 0 || parts[0]!.type === 'labelled'),
      timeInEveryLine: others.filter((other) => sketch.agreesWith(other, timeAt)).length / Math.max(others.length, 3),
    })
  );
}

/** A header may be indented only by the padding of its first field, which then ends where it does in other lines. */
export function isIndentExplained(sketch: Sketch, at: number, hasName: boolean, others: readonly Sketch[]): boolean {
  const firstOf = ({ parts }: Sketch): Token => parts[0]!.first;
  const first = firstOf(sketch);
  if (first.start === 0) return true;
  const heads = others.filter(({ levelAt, timeAt }) => levelAt !== -1 || timeAt !== -1);
  const alike = heads.filter((other) => other.levelAt === sketch.levelAt && sketch.agreesWith(other, at));
  if (alike.some((other) => firstOf(other).end === first.end && firstOf(other).start !== first.start)) return true;
  if (sketch.levelAt === 0 && hasName && USUAL_LEVEL_WIDTHS.includes(first.end)) return true;
  const isNarrowerElsewhere = alike.some((other) => firstOf(other).end < first.end);
  return first.type !== 'time' && !isNarrowerElsewhere && alike.length * 2 >= heads.length;
}
