import { SPACE } from '../ascii.ts';
import { createLayout, type Layout, Op, type Step, step } from '../layout/layout.ts';
import type { LayoutMatcher } from '../layout/layout-matcher.ts';
import { CAPITALS, EVEN_UNKNOWN, spellingOf } from '../layout/level-words.ts';
import { assignRoles, type Column } from './assign-roles.ts';
import { byTime, chooseHeader, type Header } from './choose-header.ts';
import { compileTokens } from './compile-tokens.ts';
import { asLevel, commonTrailer, type Trailer } from './find-trailer.ts';
import type { Sketch } from './sketch.ts';
import { isValue, type Token } from './token.ts';

const NO_HEADER: Header = { at: -1, level: null, score: 0 };

/** The header's tokens, each with what the other lines have in its place. */
function headerColumns(lines: readonly Sketch[], { at, level }: Header): Column[] {
  return lines[0]!.parts.slice(0, at + 1).flatMap(({ tokens }, index) => {
    const alike = lines.map(({ parts }) => parts[index]!.tokens).filter(({ length }) => length === tokens.length);
    return tokens.map((token, place) => ({
      ...(token === level ? asLevel(token) : token),
      values: alike.map((each) => each[place]!),
    }));
  });
}

function trailerColumns(trailers: readonly Trailer[]): Column[] {
  return (trailers[0]?.tokens ?? []).map((token, place) => ({
    ...token,
    values: trailers.map(({ tokens }) => tokens[place]!),
  }));
}

/** The spaces after a last separator are no field's padding, unless it clings to a level, as in `INFO:     ready`. */
function withFixedGap(steps: readonly Step[], columns: readonly Column[]): readonly Step[] {
  const [before, last] = [columns.at(-2), columns.at(-1)];
  if (last?.type !== 'mark' || last.spacesAfter === 0 || (before?.type === 'level' && before.spacesAfter === 0))
    return steps;
  const gap = Math.min(...last.values.map(({ spacesAfter }) => spacesAfter || last.spacesAfter));
  return steps.with(-1, step(Op.Space, { arg: gap }));
}

/** Padding before the first value is allowed only as far as it keeps that value in its column. */
function indented(steps: readonly Step[], first: Token | undefined): readonly Step[] {
  if (first === undefined) return steps;
  if (steps[0]!.op === Op.Mark) return steps.toSpliced(1, 0, step(Op.Column, { arg: first.start + 1 }));
  if (first.start === 0 || !isValue(first)) return steps;
  return [step(Op.Padding), steps[0]!, step(Op.Column, { arg: first.end }), ...steps.slice(1)];
}

function trailerSteps(tokens: readonly Token[], roles: readonly string[]): Step[] {
  if (tokens.length === 0) return [];
  const steps = compileTokens(tokens, roles, CAPITALS);
  if (steps.at(-1)!.op === Op.Space) steps.pop();
  return [...(isValue(tokens[0]) ? [step(Op.Space)] : []), ...steps, step(Op.End)];
}

/** A format may put the level after the message. Then most lines end in a level, and no header leaves a message in all of them. */
function isLevelLast(
  matcher: LayoutMatcher,
  sketch: Sketch,
  header: Header | null,
  others: readonly Sketch[],
): boolean {
  const endsInLevel = (line: Sketch): boolean => {
    if (line.timeAt === 0 && !/[A-Z]\W*$/.test(line.bytes.toString('latin1', Math.max(0, line.bytes.length - 24))))
      return false;
    const tokens = commonTrailer(matcher, [line], -1, [])[0]?.tokens.filter(({ type }) => type !== 'close') ?? [];
    // After a time, a level with anything behind it may as well end a header, before a short or empty message.
    return tokens.slice(line.timeAt === 0 ? -1 : 0).some(({ type }) => type === 'level');
  };
  if (sketch.levelAt === 0 || !endsInLevel(sketch)) return false;
  // The lines of a traceback have no say, and among lines with a time, one without is the end of a long message.
  const peers = others.filter(({ timeAt, levelAt }) => timeAt === 0 || (sketch.timeAt !== 0 && levelAt !== -1));
  const alike = peers.filter((peer) => (peer.timeAt === 0) === (sketch.timeAt === 0) && endsInLevel(peer));
  const isHeaderLevel = sketch.levelAt === 1 && alike.filter(({ levelAt }) => levelAt > 1).length < 2;
  if (sketch.timeAt === 0 && (isHeaderLevel || sketch.bytes.at(-1) === SPACE)) return false;
  const levelMoves = alike.some(({ levelAt }) => levelAt !== sketch.levelAt);
  return alike.length * 3 >= peers.length * 2 && (header === null || levelMoves || sketch.parts[header.at]!.endsLine);
}

/** The layout of a line, given other lines of its writer. Null if it starts no record. */
export function inferLayout(matcher: LayoutMatcher, sketch: Sketch, others: readonly Sketch[]): Layout | null {
  const chosen = chooseHeader(sketch, others);
  const header = !isLevelLast(matcher, sketch, chosen, others)
    ? chosen
    : sketch.timeAt === 0
      ? byTime(sketch, others)
      : NO_HEADER;
  if (header === null) return null;
  const { at, level } = header;
  const lines = [sketch, ...others.filter((other) => sketch.agreesWith(other, at))];
  const before = headerColumns(lines, header);
  const after = trailerColumns(commonTrailer(matcher, lines, at, before));
  const roles = assignRoles([...before, ...after]);
  const isUnknown = level !== null && matcher.levelNames.numberOf(level.text) === null;
  const spelling =
    level === null ? 0 : spellingOf(sketch.bytes, level.start, level.end) | (isUnknown ? EVEN_UNKNOWN : 0);
  return createLayout(indented(withFixedGap(compileTokens(before, roles, spelling), before), before[0]), {
    trailer: trailerSteps(after, roles.slice(before.length)),
    needsTrailer: header === NO_HEADER,
  });
}
