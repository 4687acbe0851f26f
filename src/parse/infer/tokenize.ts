import { isDigit, startsWith } from '../ascii.ts';
import type { LayoutMatcher } from '../layout/layout-matcher.ts';
import { isSymbolAt, JOIN_COLONS, JOIN_DASH, JOIN_SLASH, nonAsciiEnd, numberEnd, wordEnd } from '../layout/words.ts';
import { byteAt, digitsEnd, isUpperCase, spacesEnd, TAB } from '../time/byte-runs.ts';
import { MISSING } from '../time/time-parts.ts';
import { labelAt } from './labels.ts';
import type { Token, TokenType } from './token.ts';
import { isCapitalised, type WordKind, wordKindOf } from './word-kinds.ts';

const MAX_TOKENS = 64;
const MAX_GROUP_BYTES = 300;
/** So many words in a row are a sentence, and the header is over. */
const MAX_WORDS_IN_A_ROW = 9;
/** The `L` of `L120`. */
const LINE_SIGN = 0x4c;
const CLOSERS: Readonly<Record<string, string>> = { '[': ']', '(': ')', '{': '}', '<': '>' };
const MARK = /^(?:[-=~]{0,3}>{1,4}|<-+|:-(?= )|([!-/:-@[-`{-~])\1{0,11})/;

class Tokenizer {
  readonly tokens: Token[] = [];
  private depth = 0;

  constructor(
    private readonly matcher: LayoutMatcher,
    private readonly bytes: Buffer,
    private readonly lineEnd: number,
    private readonly joiners: number,
  ) {}

  /** Returns whether it got to `end`. */
  readAll(start: number, end: number): boolean {
    let position = spacesEnd(this.bytes, start, end);
    let wordsInARow = 0;
    while (position < end) {
      if (this.tokens.length >= MAX_TOKENS || wordsInARow >= MAX_WORDS_IN_A_ROW) return false;
      if (!this.readValue(position, end) && !this.readGroup(position, end) && !this.readMark(position, end))
        return false;
      const last = this.tokens.at(-1)!;
      wordsInARow = last.kind === 'plain' ? wordsInARow + 1 : 0;
      position = last.end + last.spacesAfter;
    }
    return true;
  }

  private add(type: TokenType, start: number, end: number, more?: Partial<Token>): true {
    const text = this.bytes.toString('utf8', start, end);
    const spacesAfter = spacesEnd(this.bytes, end, this.lineEnd) - end;
    const kind = type === 'word' ? wordKindOf(text) : undefined;
    this.tokens.push({ type, text, start, end, spacesAfter, depth: this.depth, kind, ...more });
    return true;
  }

  private readValue(start: number, end: number): boolean {
    const { bytes } = this;
    if (this.readTime(start, end)) return true;
    const levelEnd = this.matcher.levels.endOf(bytes, start, end);
    const isLetterBeforeTime = levelEnd === start + 1 && this.matcher.readTime(bytes, levelEnd, end) !== MISSING;
    const isNumbered = startsWith(bytes, start, levelEnd, 'Level ');
    if (
      isNumbered ||
      isLetterBeforeTime ||
      (isUpperCase(bytes[start]!) && this.matcher.levels.isCapitalLevelAt(bytes, start, end))
    ) {
      return this.add('word', start, levelEnd, { joiners: 0 });
    }
    const lineEnd = bytes[start] === LINE_SIGN ? digitsEnd(bytes, start + 1, end) : start;
    if (lineEnd > start + 2 && lineEnd === this.wordEnd(start, end, 0)) return this.add('mark', start, start + 1);
    if (isDigit(bytes[start]!)) {
      const last = numberEnd(bytes, start, end);
      const startsUuid = digitsEnd(bytes, start, end) === start + 8 && byteAt(bytes, last, end) === 0x2d;
      if (!startsUuid && this.wordEnd(start, end, 0) <= last) return this.add('number', start, last);
    }
    return this.readWord(start, end);
  }

  private readTime(start: number, end: number): boolean {
    const timeEnd = this.matcher.readTime(this.bytes, start, end);
    if (timeEnd === MISSING) return false;
    const { time } = this.matcher;
    const hasBoth = time.hour !== MISSING && time.day !== MISSING;
    const form = time.epoch !== MISSING ? 'epoch' : hasBoth ? 'full' : time.second !== MISSING ? 'clock' : 'partial';
    // After the time or a file, such digits are a thread's id or a line and a column.
    const [file, colon] = [this.tokens.at(-2), this.tokens.at(-1)];
    if (form === 'partial' && file?.kind?.startsWith('file') && colon?.text === ':' && colon.end === start)
      return false;
    const followsTime = this.tokens.some((token) => token.form === 'full' || token.form === 'clock');
    if (followsTime && (form === 'epoch' || form === 'partial')) return false;
    return this.add('time', start, timeEnd, { form });
  }

  private wordEnd(start: number, end: number, joiners: number): number {
    return wordEnd(this.bytes, start, end, joiners, this.matcher.levels);
  }

  private readWord(start: number, end: number): boolean {
    const { bytes } = this;
    const pathJoiners = JOIN_SLASH | JOIN_DASH;
    const pathEnd = this.wordEnd(start, end, pathJoiners);
    const bareEnd = this.wordEnd(start, end, 0);
    if (pathEnd === start) return false;
    const bare = bytes.toString('utf8', start, bareEnd);
    const bareKind = wordKindOf(bare);
    const follows = this.tokens.at(-1);
    const isSeparatorSlash =
      bareEnd === start && follows?.end === start && follows.type !== 'open' && follows.type !== 'mark';
    if (pathEnd > bareEnd && !isSeparatorSlash && !bare.includes('.')) {
      const path = bytes.toString('utf8', start, pathEnd);
      if (/[/\\]/.test(path) && wordKindOf(path).startsWith('file'))
        return this.add('word', start, pathEnd, { joiners: pathJoiners });
    }
    if (bareEnd === start || startsWith(bytes, bareEnd, end, '://')) return false;
    const joiners = this.joinersAfter(bare, bareKind, isDigit(byteAt(bytes, bareEnd + 1, end)));
    return this.add('word', start, this.wordEnd(start, end, joiners), { joiners });
  }

  /** A word that is whole already is not continued by `-` or `::`. */
  private joinersAfter(bare: string, kind: WordKind, digitFollows: boolean): number {
    if (digitFollows && /^(Thread|Dummy|\w*Process|\w*Worker|ThreadPoolExecutor)$/.test(bare)) return JOIN_DASH;
    if (kind === 'file' || /^(root|__main__|MainThread|MainProcess)$/.test(bare)) return 0;
    if (!bare.includes('.')) return this.joiners;
    return digitFollows ? 0 : this.joiners & JOIN_DASH;
  }

  private readGroup(start: number, end: number): boolean {
    const opener = String.fromCharCode(this.bytes[start]!);
    const closeAt = opener in CLOSERS ? this.closerOf(opener, start, end) : MISSING;
    const wrapsLine =
      this.tokens.length === 0 && opener === '[' && (closeAt === MISSING || closeAt === this.lineEnd - 1);
    // Some formats put the whole record, message and all, in one pair of brackets.
    const timeEnd = wrapsLine ? this.matcher.readTime(this.bytes, start + 1, end) : MISSING;
    if (timeEnd !== MISSING && timeEnd !== closeAt) return this.add('mark', start, start + 1);
    if (closeAt === MISSING) return false;
    this.depth++;
    this.add('open', start, start + 1);
    const first = this.tokens.length;
    const isWhole = this.readAll(start + 1, closeAt);
    if (!isWhole || !this.isMadeOfParts(this.tokens.slice(first))) {
      this.tokens.length = first;
      const innerClose = this.bytes.indexOf(CLOSERS[opener]!, start);
      if (innerClose < closeAt) {
        this.tokens.pop();
        this.depth--;
        return false;
      }
      this.add('text', start + 1, closeAt);
    }
    this.depth--;
    return this.add('close', closeAt, closeAt + 1);
  }

  private closerOf(opener: string, start: number, end: number): number {
    const [open, close] = [opener.charCodeAt(0), CLOSERS[opener]!.charCodeAt(0)];
    let depth = 0;
    for (let position = start; position < Math.min(end, start + MAX_GROUP_BYTES); position++) {
      if (this.bytes[position] === open) depth++;
      else if (this.bytes[position] === close && --depth === 0) return position;
    }
    return MISSING;
  }

  private isMadeOfParts(inside: readonly Token[]): boolean {
    const isTelling = (token: Token): boolean =>
      token.type === 'time' ||
      token.type === 'open' ||
      (token.type === 'word' && token.kind !== 'plain' && token.kind !== 'code' && token.kind !== 'resource') ||
      this.matcher.levels.levelOf(this.bytes, token.start, token.end) >= 0;
    if (inside.some(isTelling)) return true;
    const hasPhrase = inside.some(
      (token, index) =>
        token.type === 'word' &&
        (inside[index + 1]?.type === 'word'
          ? labelAt(inside, index + 1) === null
          : isCapitalised(token.text) && inside[index + 1]?.type === 'number' && labelAt(inside, index) === null),
    );
    return inside.length > 0 && inside.length <= 8 && !hasPhrase;
  }

  private readMark(start: number, end: number): boolean {
    const { bytes } = this;
    if (isSymbolAt(bytes, start, end)) return this.add('mark', start, nonAsciiEnd(bytes, start, end));
    let tabsEnd = start;
    while (byteAt(bytes, tabsEnd, end) === TAB) tabsEnd++;
    const length =
      tabsEnd - start || (MARK.exec(bytes.toString('latin1', start, Math.min(end, start + 13)))?.[0].length ?? 0);
    const isUnclosed = '[({'.includes(String.fromCharCode(bytes[start]!));
    return length > 0 && !isUnclosed && this.add('mark', start, start + length);
  }
}

/** The joiners that a line uses as separators, as `INFO-shop-ready` and `INFO::shop::ready` show. */
function separatingJoiners(tokens: readonly Token[], matcher: LayoutMatcher, bytes: Buffer): number {
  const isAnchor = (token: Token | undefined): boolean =>
    token !== undefined &&
    (token.form === 'full' ||
      token.form === 'clock' ||
      (token.joiners === 0 &&
        (token.kind !== 'plain' || matcher.levels.isCapitalLevelAt(bytes, token.start, token.end))));
  let separating = 0;
  tokens.forEach((token, index) => {
    const joiner = token.text === '-' ? JOIN_DASH : token.text === '::' ? JOIN_COLONS : 0;
    const isTight = token.spacesAfter === 0 && tokens[index - 1]?.spacesAfter === 0;
    if (isTight && (isAnchor(tokens[index - 1]) || isAnchor(tokens[index + 1]))) separating |= joiner;
  });
  return separating;
}

/** Cuts the start of a range into the pieces that headers are made of. It stops where none can go on. */
export function tokenize(matcher: LayoutMatcher, bytes: Buffer, start: number, end: number): Token[] {
  const read = (joiners: number): Token[] => {
    const tokenizer = new Tokenizer(matcher, bytes, end, joiners);
    tokenizer.readAll(start, end);
    return tokenizer.tokens;
  };
  const tokens = read(JOIN_DASH | JOIN_COLONS);
  const separating = separatingJoiners(tokens, matcher, bytes);
  return separating === 0 ? tokens : read((JOIN_DASH | JOIN_COLONS) & ~separating);
}
