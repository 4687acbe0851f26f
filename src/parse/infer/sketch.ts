import type { LevelNames } from '../../record/levels.ts';
import type { LayoutMatcher } from '../layout/layout-matcher.ts';
import { labelAt } from './labels.ts';
import { isValue, keyOf, type Token } from './token.ts';
import { tokenize } from './tokenize.ts';
import { isCapitalised } from './word-kinds.ts';

/** Names that are seldom anything but a level, even in lower case. */
export const USUAL_LEVEL =
  /^(trace|debug\d?|info(rmation)?|notice|success|warn(ing)?|err(or)?|crit(ical)?|fatal|panic|verbose|silly|severe|emerg(ency)?|dbug|trce|dbg|inf|wrn|debu|erro)$/i;
const MAX_KEPT_BYTES = 4096;

/** One column of a line: a value, a label with its value, a pair of brackets with all inside, or a separator. */
export interface Part {
  readonly type: 'value' | 'labelled' | 'group' | 'separator';
  readonly tokens: readonly Token[];
  readonly first: Token;
  readonly last: Token;
  /** The shape of the line up to here. Lines with one key differ only in their values and padding. */
  readonly key: string;
  /** Its words that are the name of a level. */
  readonly levels: readonly Token[];
  /** Whether a message could start after it. */
  readonly canEnd: boolean;
  readonly endsLine: boolean;
}

function isLevelName({ type, text }: Token, names: LevelNames): boolean {
  const levelno = type === 'word' && text.length <= 24 ? names.numberOf(text) : null;
  if (levelno === null) return false;
  if (text.length === 1) return /[DIWECFVT]/.test(text);
  return /^[A-Z]{2}|^Level /.test(text) || USUAL_LEVEL.test(text) || names.nameOf(levelno) === text.toUpperCase();
}

/** The index after the part that starts at `from`. */
function partEnd(tokens: readonly Token[], from: number): number {
  const last = tokens[from]!.type === 'open' ? from : (labelAt(tokens, from)?.value ?? from);
  return tokens.findIndex(({ depth }, index) => index >= last && depth === 0) + 1 || tokens.length;
}

/** Makes one value of a name with spaces in it, where like separators fence it in: any before a level, else `My App`. */
function joinPhrase(tokens: Token[], names: LevelNames): Token[] {
  const isWord = (token: Token | undefined): boolean => token?.kind === 'plain' && !isLevelName(token, names);
  const first = tokens.findIndex((token, index) => isWord(token) && isWord(tokens[index + 1]));
  const after = tokens.findIndex((token, index) => index > first && !isWord(token));
  const [words, fence] = [tokens.slice(first, after), tokens[after]];
  if (first === -1 || fence?.type !== 'mark' || fence.text === '=') return tokens;
  const level = tokens.findIndex((token) => isLevelName(token, names));
  const isTitle = words.every(({ text }) => isCapitalised(text));
  const isFenced = first === 0 ? isTitle && level === after + 1 : tokens[first - 1]!.text === fence.text;
  if (!isFenced || level === tokens.length - 1 || (level < after && !isTitle)) return tokens;
  const text = words.map((word) => word.text).join(' ');
  return tokens.toSpliced(first, words.length, { ...words.at(-1)!, type: 'text', text, start: words[0]!.start });
}

function partsOf(tokens: readonly Token[], lineEnd: number, names: LevelNames): Part[] {
  const parts: Part[] = [];
  for (let from = 0, key = ''; from < tokens.length; ) {
    const own = tokens.slice(from, partEnd(tokens, from));
    const [first, last] = [own[0]!, own.at(-1)!];
    const type = first.type === 'open' ? 'group' : own.length > 1 ? 'labelled' : isValue(first) ? 'value' : 'separator';
    const levels = own.slice(Number(type === 'labelled')).filter((token) => isLevelName(token, names));
    const endsLine = last.end + last.spacesAfter >= lineEnd;
    const isSpaced = last.spacesAfter > 0 || endsLine;
    // Brackets hold one column, however many words a thread's name has.
    const isOpaque = type === 'group' && !own.some(isTime) && (levels.length === 0 || own.length === 3);
    key += isOpaque ? `${first.text}*` : own.map(keyOf).join('');
    if (type === 'separator' && isSpaced && last.text !== '|') key += ' ';
    const partsFileAndLine = tokens[from - 1]?.kind === 'file' && tokens[from + 1]?.type === 'number';
    const canEnd = isSpaced || !(isValue(last) || partsFileAndLine);
    parts.push({ type, tokens: own, first, last, key, levels, canEnd, endsLine });
    from += own.length;
  }
  return parts;
}

function wordingOf(token: Token): string {
  return token.type === 'word' ? token.text.replace(/\d+/g, '') : keyOf(token);
}

export function isTime({ type }: Token): boolean {
  return type === 'time';
}

/** The start of one line, cut into parts, with nothing decided yet. */
export class Sketch {
  readonly parts: readonly Part[];
  /** The part with the first time, and the first with a level's name; -1 for none. */
  readonly timeAt: number;
  readonly levelAt: number;
  /** The key up to a time that comes before any level; else empty. */
  readonly opening: string;
  /** The same for lines that differ only in their numbers, and so prove no more than one of them does. */
  readonly wording: string;
  private readonly words: readonly string[];
  /** A copy of the line, or of both ends of a long one. Tokens count their positions in it. */
  readonly bytes: Buffer;

  /** For each part, how many lines of this wording in a row have had the same text there. */
  repeats: readonly number[] = [];

  constructor(matcher: LayoutMatcher, bytes: Buffer, start: number, end: number) {
    const middle = Math.min(end, start + MAX_KEPT_BYTES / 2);
    const tail = Math.max(middle, end - MAX_KEPT_BYTES / 2);
    this.bytes = Buffer.concat([bytes.subarray(start, middle), bytes.subarray(tail, end)]);
    // zap puts a record's fields after its message, and they are as good as the line's end.
    const fieldsAt = this.bytes.indexOf('\t{"');
    const lineEnd = fieldsAt === -1 ? end - start : fieldsAt;
    const tokens = tokenize(matcher, this.bytes, 0, Math.min(lineEnd, middle - start));
    this.parts = partsOf(joinPhrase(tokens, matcher.levelNames), lineEnd, matcher.levelNames);
    this.timeAt = this.parts.findIndex((part) => part.tokens.some(isTime));
    this.levelAt = this.parts.findIndex((part) => part.levels.length > 0);
    const opensWithTime = this.timeAt !== -1 && (this.levelAt === -1 || this.timeAt <= this.levelAt);
    this.opening = opensWithTime ? this.parts[this.timeAt]!.key : '';
    this.words = this.parts.map((part) => part.tokens.map(wordingOf).join());
    this.wording = this.wordingFrom(0);
  }

  /** Whether the other line has the same shape as this one up to that part. */
  agreesWith(other: Sketch, at: number): boolean {
    return at < 0 || this.parts[at]!.key === other.parts[at]?.key;
  }

  wordingFrom(at: number): string {
    return this.words.slice(at).join();
  }

  follow(twin: Sketch): void {
    this.repeats = this.parts.map(({ first }, at) =>
      first.text === twin.parts[at]?.first.text ? (twin.repeats[at] ?? 0) + 1 : 0,
    );
  }

  tokensBefore(at: number): Token[] {
    return this.parts.slice(0, at).flatMap((part) => part.tokens);
  }
}
