import { isTime, type Sketch } from './sketch.ts';
import { isValue, type Token } from './token.ts';
import {
  isIndentExplained,
  knownLevelPlaces,
  type LevelPlace,
  unknownLevelPlaces,
  weighLevel,
  weighTime,
} from './weigh-anchor.ts';
import { weighParts } from './weigh-parts.ts';
import { weigh } from './weights.ts';
import { soundsLikeException } from './word-kinds.ts';

/** One way to read the start of a line. */
export interface Header {
  /** Its last part; -1 when the message comes first. */
  readonly at: number;
  readonly level: Token | null;
  readonly score: number;
}

/** How much a sure name or time after a doubtful level may speak for it. */
const MOST_FROM_LATER_PARTS = 3;
const LINES_TO_TRUST_FILES = 4;
/** `ls -l` has columns, a time and a `root`, and is no log. */
const FILE_LISTING = /^[-dlbcps](?:[-r][-w][-xsStT]){3}[ .+@]/;

const isTelling = ({ kind, text }: Token): boolean =>
  (kind === 'logger' && !soundsLikeException(text)) ||
  kind === 'thread' ||
  kind === 'process' ||
  (kind === 'file' && text.endsWith('.py'));

function peersOf(sketch: Sketch, at: number, others: readonly Sketch[]): Sketch[] {
  return others.filter((other) => sketch.agreesWith(other, at));
}

/** Whether the writer's records have a time, or another kind of header, that this line lacks. */
function lacksUsualHeader(sketch: Sketch, at: number, others: readonly Sketch[]): boolean {
  return others.some((other) => {
    const { timeAt, levelAt, parts } = other;
    if (timeAt === 0 || (timeAt !== -1 && levelAt !== -1)) return true;
    return (
      levelAt === 0 &&
      parts[1]?.type === 'separator' &&
      !sketch.agreesWith(other, Math.min(at + 1, sketch.parts.length - 1))
    );
  });
}

function byLevel(sketch: Sketch, place: LevelPlace, others: readonly Sketch[]): Header | null {
  const { token, at } = place;
  const peers = peersOf(sketch, at, others).filter(({ parts }) => parts[at]!.levels.length > 0);
  const end = weighParts(sketch, at, at, peers);
  if (end === null) return null;
  const tokens = sketch.tokensBefore(end.at + 1);
  const hasTime = tokens.some(isTime);
  const hasName = tokens.some((each) => each !== token && isTelling(each));
  const isKnown = sketch.parts[at]!.levels.includes(token);
  const addsValue = isKnown && sketch.parts.slice(at + 1, end.at + 1).some(({ type }) => type !== 'separator');
  const isEmpty = sketch.parts[end.at]!.endsLine;
  const isAlone = tokens.filter(isValue).length === 1;
  const score =
    weighLevel(sketch, place, others) +
    (addsValue ? Math.min(Math.max(end.score, 0), MOST_FROM_LATER_PARTS) : 0) +
    weigh({
      withTime: hasTime || hasName,
      withoutTime: !hasTime && !hasName && lacksUsualHeader(sketch, at, others),
      bareLetter: token.text.length === 1 && token.depth === 0 && !hasTime && !hasName,
      noMessage: isEmpty,
      levelAlone: isAlone && (isEmpty || !isKnown),
      indented: !isIndentExplained(sketch, at, hasName || hasTime, others),
    });
  return { at: end.at, level: token, score };
}

export function byTime(sketch: Sketch, others: readonly Sketch[]): Header | null {
  const { timeAt } = sketch;
  const end = timeAt === -1 ? null : weighParts(sketch, timeAt, -1, peersOf(sketch, timeAt, others));
  if (end === null) return null;
  const indented = !isIndentExplained(sketch, timeAt, false, others);
  return { at: end.at, level: null, score: weighTime(sketch, others) + weigh({ indented }) };
}

/** With neither a level nor a time, only a logger, a file or a thread in most of the writer's lines makes a header. */
function byNames(sketch: Sketch, others: readonly Sketch[]): Header | null {
  const end = weighParts(sketch, -1, -1, others);
  if (end === null || !isIndentExplained(sketch, end.at, false, others)) return null;
  // Where the other lines go on with a level, the names alone are not their header.
  const statesLevel = ({ parts, levelAt }: Sketch): boolean => /^[A-Z]{2}/.test(parts[levelAt]?.levels[0]?.text ?? '');
  const peers = [sketch, ...peersOf(sketch, end.at, others).filter((other) => !statesLevel(other))];
  // Test reports and linters open a line with a file too.
  const isName = (token: Token): boolean =>
    isTelling(token) && (token.kind !== 'file' || peers.length >= LINES_TO_TRUST_FILES);
  const isNamed = peers.filter((line) => line.tokensBefore(end.at + 1).some(isName)).length * 2 >= peers.length;
  return isNamed && peers.length * 2 > others.length
    ? { at: end.at, level: null, score: end.score + weigh({ namesAlone: true }) }
    : null;
}

function bestOf(headers: ReadonlyArray<Header | null>): Header | null {
  return headers.reduce((best, header) => (header !== null && header.score > (best?.score ?? 0) ? header : best), null);
}

/** The likeliest header of a line, or null if it starts no record. A level comes first: missing one costs most. */
export function chooseHeader(sketch: Sketch, others: readonly Sketch[]): Header | null {
  if (sketch.parts.length === 0 || FILE_LISTING.test(sketch.bytes.toString('latin1', 0, 12))) return null;
  const withLevel = (place: LevelPlace): Header | null => byLevel(sketch, place, others);
  return (
    bestOf(knownLevelPlaces(sketch).map(withLevel)) ??
    bestOf(unknownLevelPlaces(sketch).map(withLevel)) ??
    bestOf([byTime(sketch, others)]) ??
    bestOf([byNames(sketch, others)])
  );
}
