import { NO_LEVEL } from '../dialect.ts';
import { createLayout, type Layout, Op, type Step, step } from '../layout/layout.ts';
import type { LayoutMatcher } from '../layout/layout-matcher.ts';
import { CAPITALS, EVEN_UNKNOWN, spellingOf } from '../layout/level-words.ts';
import { assignRoles } from './assign-roles.ts';
import { compileTokens } from './compile-tokens.ts';
import { findHeader, type Header, rememberCuts } from './find-header.ts';
import { levelCandidates, looksLikeUnknownLevel, unknownLevelCandidates, withLevelAt } from './find-level.ts';
import { chooseTrailer, type Trailer, trailersOf } from './find-trailer.ts';
import { KnownHeader, type SourceMemory } from './source-memory.ts';
import { startsRecord } from './starts-record.ts';
import { isValue, joinPhraseBefore, type Token, tokenize } from './tokens.ts';

const NO_HEADER: Header = { tokens: [], key: '', cuts: [] };

function hasToken({ tokens }: Header | Trailer, wanted: Token['type']): boolean {
  return tokens.some(({ type }) => type === wanted);
}

/** Works out the layout of one line from its parts, and learns from each head that it finds. */
export class LayoutInference {
  constructor(
    private readonly matcher: LayoutMatcher,
    private readonly memory: SourceMemory,
  ) {}

  /** Null if the line starts no record. */
  infer(bytes: Buffer, start: number, end: number): Layout | null {
    const { matcher, memory } = this;
    const trailersOnly = memory.headers.get(NO_HEADER.key)?.seen ?? 0;
    const isMessageFirst = trailersOnly > 1 && trailersOnly * 2 > memory.heads;
    const found = isMessageFirst ? null : this.headerBeforeMessage(bytes, start, end);
    const header = found ?? NO_HEADER;
    const messageStart = header.tokens.at(-1)?.end ?? start;
    const mayBeAllTrailer = memory.heads === 0 || trailersOnly > 0;
    if (found === null && !mayBeAllTrailer) return null;
    const trailers = trailersOf(matcher, bytes, messageStart, end, header.tokens, memory.headers.get(header.key));
    if (found === null && !trailers.some((trailer) => hasToken(trailer, 'level'))) return null;
    const known = memory.headers.obtain(header.key, () => new KnownHeader());
    this.remember(header, known, bytes, start);
    return this.compile(header, chooseTrailer(trailers, known), known, bytes, start);
  }

  /** In `INFO Done. (main.py:8)` the brackets follow a short message, and do not end a header that leaves none. */
  private headerBeforeMessage(bytes: Buffer, start: number, end: number): Header | null {
    const tokens = tokenize(this.matcher, bytes, start, end);
    const header = this.headerOf(tokens, bytes, start, end);
    const last = header?.tokens.at(-1);
    if (last?.type !== 'close' || last.end + last.spacesAfter < end || this.memory.headers.has(header!.key))
      return header;
    const opener = header!.tokens.findLastIndex(({ type, depth }) => type === 'open' && depth === 1);
    const before = tokens[opener - 1];
    if (!before?.spacesAfter) return header;
    const shorter = this.headerOf(tokens.slice(0, opener), bytes, start, before.end);
    return shorter && shorter.tokens.length < opener ? shorter : header;
  }

  private headerOf(tokens: readonly Token[], bytes: Buffer, start: number, end: number): Header | null {
    const { matcher, memory } = this;
    const withLevel = (index: number): Header | null => {
      const header = findHeader(joinPhraseBefore(withLevelAt(tokens, index), index), end, memory);
      return hasToken(header, 'level') && startsRecord(header, start, end, memory) ? header : null;
    };
    for (const index of levelCandidates(tokens, matcher.levelNames)) {
      const header = withLevel(index);
      if (header !== null) return header;
    }
    const plain = findHeader(tokens, end, memory);
    const isHead = startsRecord(plain, start, end, memory);
    for (const index of unknownLevelCandidates(tokens)) {
      const spelling = spellingOf(bytes, tokens[index]!.start, tokens[index]!.end);
      const header = spelling === CAPITALS || tokens[index]!.depth > 0 ? withLevel(index) : null;
      if (header === null || header.tokens.filter(isValue).length < 2) continue;
      const known = memory.headers.get(header.key);
      if (known !== undefined && known.levelSpelling === spelling) return header;
      const isNew = !memory.headers.has(plain.key) && hasToken(header, 'time');
      if (isNew && looksLikeUnknownLevel(tokens, index)) return header;
    }
    return isHead ? plain : null;
  }

  private remember(header: Header, known: KnownHeader, bytes: Buffer, start: number): void {
    const { memory } = this;
    const level = header.tokens.find(({ type }) => type === 'level');
    const time = header.tokens.find(({ type }) => type === 'time');
    rememberCuts(header, memory);
    known.seen++;
    known.firstTokenEnd = Math.min(known.firstTokenEnd, (header.tokens[0]?.end ?? start) - start);
    known.gap = Math.min(known.gap, header.tokens.at(-1)?.spacesAfter || known.gap);
    memory.heads++;
    if (level || time) memory.anchoredHeads++;
    if (level) known.levelSpelling = spellingOf(bytes, level.start, level.end);
    if (level && time) memory.levelColumn = level.start - start;
    if (time && time.dateOrder !== 'unknown') memory.dateOrder = time.dateOrder!;
  }

  private compile(header: Header, trailer: Trailer | null, known: KnownHeader, bytes: Buffer, start: number): Layout {
    const { matcher, memory } = this;
    const trailerKey = trailer?.key ?? '';
    if (!known.roles.has(trailerKey)) known.roles.set(trailerKey, []);
    const roles = assignRoles([...header.tokens, ...(trailer?.tokens ?? [])], known.roles.get(trailerKey)!, memory);
    const level = header.tokens.find(({ type }) => type === 'level');
    const isUnknown = level !== undefined && matcher.levels.levelOf(bytes, level.start, level.end) === NO_LEVEL;
    const steps = compileTokens(header.tokens, roles, known.levelSpelling | (isUnknown ? EVEN_UNKNOWN : 0));
    if (endsInFixedGap(header.tokens)) steps[steps.length - 1] = step(Op.Space, { arg: known.gap });
    return createLayout(indented(steps, header.tokens[0], start), {
      trailer: trailer === null ? [] : trailerSteps(trailer, roles.slice(header.tokens.length)),
      needsTrailer: header === NO_HEADER,
      dateOrder: memory.dateOrder,
    });
  }
}

/** The spaces after a last separator are no field's padding, unless it clings to a level, as in `INFO:     ready`. */
function endsInFixedGap(tokens: readonly Token[]): boolean {
  const [before, last] = [tokens.at(-2), tokens.at(-1)];
  if (last?.type !== 'mark' || last.spacesAfter === 0) return false;
  return before?.type !== 'level' || before.spacesAfter > 0;
}

/** Padding before the first value is allowed only as far as it keeps that value in its column. */
function indented(steps: readonly Step[], first: Token | undefined, lineStart: number): readonly Step[] {
  if (first === undefined) return steps;
  if (steps[0]!.op === Op.Mark) return steps.toSpliced(1, 0, step(Op.Column, { arg: first.start + 1 - lineStart }));
  if (first.start === lineStart || !isValue(first)) return steps;
  const isLeftAligned = first.type === 'level' && first.end - lineStart > 10;
  const column = step(Op.Column, { arg: (isLeftAligned ? first.start : first.end) - lineStart });
  return [step(Op.Padding), ...(isLeftAligned ? [column, steps[0]!] : [steps[0]!, column]), ...steps.slice(1)];
}

function trailerSteps({ tokens }: Trailer, roles: readonly string[]): Step[] {
  const steps = compileTokens(tokens, roles, CAPITALS).filter(
    (each, index, all) => each.op !== Op.Space || index < all.length - 1,
  );
  return [...(isValue(tokens[0]) ? [step(Op.Space)] : []), ...steps, step(Op.End)];
}
