import { type FormatPart, formatStyleOf, type Placeholder, splitFormat } from '../../python/format-string.ts';
import { UsageError } from '../../record/problems.ts';
import { asBytes } from '../time/byte-runs.ts';
import {
  createLayout,
  FILE_AND_FUNCTION,
  type Layout,
  LOGGER,
  LOGGER_AND_FUNCTION,
  Op,
  type Step,
  step,
} from './layout.ts';
import { MAX_STEPS } from './layout-matcher.ts';
import { ANY_SPELLING, CAPITALS, EVEN_UNKNOWN, ONE_LETTER } from './level-words.ts';
import { JOIN_DASH } from './words.ts';

const NUMBERS = new Set(['lineno', 'process', 'thread', 'relativeCreated', 'msecs']);
const ANCHORS = new Set(['asctime', 'created', 'levelname', 'levelno']);

function isNamed(part: FormatPart | undefined, ...names: string[]): boolean {
  return typeof part === 'object' && names.includes(part.name);
}

/** The steps for literal text. Spaces stretch, since padding beside them cannot be told from them. */
export function literalSteps(text: string): Step[] {
  return [...text.matchAll(/( +)|([^\0-\x7f]+)|(\w+)|./gs)].map(([piece, spaces, symbol, word]) => {
    if (spaces) return step(Op.Space);
    if (symbol) return step(Op.Symbol);
    return word ? step(Op.Literal, { text: word }) : step(Op.Mark, { arg: piece.charCodeAt(0) });
  });
}

function valueStep(
  { name, conversion }: Placeholder,
  next: FormatPart | undefined,
  parts: readonly FormatPart[],
): Step {
  if (name === 'asctime' || name === 'created') return step(Op.Time);
  if (name === 'levelno') return step(Op.LevelNumber);
  if (name === 'levelname') return step(Op.Level, { arg: ANY_SPELLING | EVEN_UNKNOWN });
  if (NUMBERS.has(name) && !/[xX]/.test(conversion)) return step(Op.Number, { role: name });
  const endsAtSpace = typeof next === 'object' || /^ +$/.test(next ?? '');
  if (name === 'threadName' && endsAtSpace) return step(Op.Word, { arg: JOIN_DASH, role: name });
  // Without a time or a level, only the look of its values keeps a format from matching prose.
  const isOneWord = endsAtSpace || !parts.some((part) => isNamed(part, ...ANCHORS));
  const stop = typeof next === 'object' ? ' ' : (next ?? '').replace(/(?<=\S) +$/, '');
  return step(Op.Until, { arg: Number(isOneWord), text: asBytes(stop.replace(/ +/g, ' ')), role: name });
}

/** A value's own dots would end it too soon in `%(name)s.%(funcName)s`, so the two are read as one. */
function joinDottedPairs(parts: readonly FormatPart[]): FormatPart[] {
  const at = parts.findIndex(
    (part, index) =>
      isNamed(part, LOGGER, 'filename') && parts[index + 1] === '.' && isNamed(parts[index + 2], 'funcName'),
  );
  if (at === -1) return [...parts];
  const name = isNamed(parts[at], LOGGER) ? LOGGER_AND_FUNCTION : FILE_AND_FUNCTION;
  return parts.toSpliced(at, 3, { ...(parts[at + 2] as Placeholder), name });
}

function stepsOf(parts: readonly FormatPart[], whole: readonly FormatPart[]): Step[] {
  return parts.flatMap((part, index) => {
    const followsTime = (at: number): boolean =>
      isNamed(parts[at - 1], 'asctime') && /^[.,:]$/.test(String(parts[at])) && isNamed(parts[at + 1], 'msecs');
    if (followsTime(index)) return [step(Op.Millis, { text: part as string, role: 'msecs' })];
    if (followsTime(index - 1)) return [];
    if (typeof part === 'string') return literalSteps(part);
    const value = valueStep(part, parts[index + 1], whole);
    if (!/[1-9]/.test(part.spec.split('.')[0]!)) return [value];
    const next = parts[index + 1];
    const isSpaced = typeof next === 'string' && !/^\w/.test(next);
    return isSpaced ? [step(Op.Padding), value] : [step(Op.Padding), value, step(Op.Padding)];
  });
}

/** Only a record's first line is matched; what a format puts on later lines stays in the message. */
function firstLineOf(parts: readonly FormatPart[]): FormatPart[] {
  const at = parts.findIndex((part) => typeof part === 'string' && part.includes('\n'));
  if (at === -1) return [...parts];
  const rest = (parts[at] as string).split('\n')[0]!;
  return rest === '' ? parts.slice(0, at) : [...parts.slice(0, at), rest];
}

/** With nothing but a word and a space before the message, any line would match: the word must be a known level. */
function guardBareLevel(steps: readonly Step[]): Step[] {
  const isBare = steps.every(({ op }) => op !== Op.Time && op !== Op.Number);
  const hasMarks = steps.some(({ op }) => op === Op.Mark || op === Op.Symbol);
  if (!isBare) return [...steps];
  const arg = CAPITALS | ONE_LETTER | (hasMarks ? EVEN_UNKNOWN : 0);
  return steps.map((each) => (each.op === Op.Level ? { ...each, arg } : each));
}

/** Compiles a Python format string, in any of the three styles, into the layout of what it writes. */
export function layoutOfFormat(format: string): Layout {
  const style = formatStyleOf(format);
  if (style === null) {
    throw new UsageError(
      `--format "${format}" has no placeholder: give a Python format such as "%(levelname)s %(message)s"`,
    );
  }
  // A shell passes `\t` and `\n` on as two characters, as they were copied from Python source.
  const unescaped = format.replaceAll('\\t', '\t').replaceAll('\\n', '\n').replace(/^\n+/, '');
  const parts = joinDottedPairs(firstLineOf(splitFormat(unescaped, style)));
  const messageAt = parts.findIndex((part) => isNamed(part, 'message', 'msg'));
  const header = stepsOf(messageAt === -1 ? parts : parts.slice(0, messageAt), parts);
  const after = messageAt === -1 ? [] : stepsOf(parts.slice(messageAt + 1), parts);
  const gap = /\S( +)$/.exec(String(parts[messageAt - 1]))?.[1];
  if (gap !== undefined && typeof parts[messageAt - 1] === 'string')
    header[header.length - 1] = step(Op.Space, { arg: gap.length });
  if (header.length + after.length >= MAX_STEPS) throw new UsageError(`--format "${format}" is too long: shorten it`);
  return createLayout(guardBareLevel(header), {
    trailer: after.length > 0 ? [...after, step(Op.End)] : [],
    needsTrailer: !header.some(({ op }) => op === Op.Time || op === Op.Level || op === Op.LevelNumber),
  });
}
