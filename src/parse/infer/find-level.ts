import type { LevelNames } from '../../record/levels.ts';
import { isValue, type Token } from './tokens.ts';
import { isCommand } from './word-kinds.ts';

/** Names that are seldom anything but a level, even in lower case. */
const USUAL_LEVEL =
  /^(trace|debug|info(rmation)?|notice|success|warn(ing)?|err(or)?|crit(ical)?|fatal|panic|verbose|silly|severe|emerg(ency)?|dbug|trce|dbg|inf|wrn|debu|erro)$/i;
const AFTER_PRONOUN = /^(am|have|had|was|will|can|cannot|could|think|do|did|don|just|need|got|see|found|'|\/)$/;

function isCapitals(text: string): boolean {
  return /^[A-Z][A-Z\d_]+$|^Level \d+$/.test(text);
}

function isSetApart(tokens: readonly Token[], index: number): boolean {
  return !isValue(tokens[index + 1]) || tokens[index]!.spacesAfter > 1;
}

/** Quotes mark data in a message, unless the line quotes all its parts. */
function isQuoted(tokens: readonly Token[], index: number): boolean {
  const before = tokens[index - 1]?.text;
  return (before === '"' || before === "'") && before !== tokens[0]!.text;
}

/** A single letter is a level only beside a time or a name, and not as the `I` of a sentence. */
function isLevelLetter(tokens: readonly Token[], index: number): boolean {
  const { text, depth } = tokens[index]!;
  if (!/^[DIWECFVT]$/.test(text) || (text === 'I' && AFTER_PRONOUN.test(tokens[index + 1]?.text ?? ''))) return false;
  const isBracketed = depth > 0 && tokens[index + 1]?.type === 'close';
  const hasCompany = tokens.some((token) => token.type === 'time' || token.kind === 'logger' || token.kind === 'file');
  return isBracketed || hasCompany || (index === 0 && /^[:|]/.test(tokens[1]?.text ?? ''));
}

/** The indexes of the words that may be the line's level, the likeliest first. */
export function levelCandidates(tokens: readonly Token[], names: LevelNames): number[] {
  const known = tokens.flatMap(({ type, text }, index) => {
    if (type !== 'word' || text.length > 24 || names.numberOf(text) === null) return [];
    if (isQuoted(tokens, index)) return [];
    const isCustom = names.nameOf(names.numberOf(text)!) === text.toUpperCase();
    return (text.length === 1 ? isLevelLetter(tokens, index) : isCapitals(text) || USUAL_LEVEL.test(text) || isCustom)
      ? [index]
      : [];
  });
  // A logger may be called `error` or `CONFIG`; then the real level stands apart further on.
  const surest = known.find((index) => isCapitals(tokens[index]!.text) && USUAL_LEVEL.test(tokens[index]!.text));
  const first = known[0];
  if (first === undefined) return [];
  if (surest === undefined || surest === first) return known.slice(0, 2);
  const isFirstSure =
    tokens[first]!.depth > 0 ||
    tokens[first]!.text.length === 1 ||
    (isCapitals(tokens[first]!.text) && !/^(CONFIG|LOG|ALERT)$/.test(tokens[first]!.text));
  return !isFirstSure && isSetApart(tokens, surest) ? [surest, first] : [first, surest];
}

/** The indexes of the words that could be a level that nobody has defined. */
export function unknownLevelCandidates(tokens: readonly Token[]): number[] {
  return tokens
    .flatMap(({ type, text }, index) =>
      type === 'word' &&
      /^([A-Z][A-Z\d_]{2,23}|[a-z]{3,12})$/.test(text) &&
      !isCommand(text) &&
      !isQuoted(tokens, index)
        ? [index]
        : [],
    )
    .slice(0, 4);
}

/** Whether a word stands between separators or brackets as a level would, in a line that names no known one. */
export function looksLikeUnknownLevel(tokens: readonly Token[], index: number): boolean {
  return /^[A-Z]{4,}\d?$/.test(tokens[index]!.text) && isSetApart(tokens, index) && tokens[index + 1] !== undefined;
}

export function withLevelAt(tokens: readonly Token[], index: number): Token[] {
  return tokens.with(index, { ...tokens[index]!, type: 'level', kind: undefined });
}
