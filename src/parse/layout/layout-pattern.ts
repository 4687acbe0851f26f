// Which other lines a layout would read just as it has read this one. The kernel is taught that.
import { ANY_TEXT, ByteSet, LinePattern } from '../../kernel/line-pattern.ts';
import { LAST_PIECE } from '../../kernel/memory-map.ts';
import type { Dissection, LineValue } from '../dialect.ts';
import { escapeRegExp } from '../traces/repeated-header.ts';
import { PYTHON_HEADER_TEXT } from '../traces/trace-lines.ts';
import { FILE_AND_FUNCTION, isLoggerRole, type Layout, Op, type Step } from './layout.ts';
import type { LayoutMatcher } from './layout-matcher.ts';
import { MAX_OUTLINE_PIECES } from './line-hints.ts';

const NAME = new ByteSet(/[\w.$\x80-\xff-]/);
const WORD = new ByteSet(/\w/);
/** In `a-INFO`, the capitals are no piece of the word. */
const LATER_PIECE = new ByteSet(/[a-z\d_]/);
const DIGITS = new ByteSet(/\d/);
const LETTERS = new ByteSet(/[A-Za-z]/);
const LETTERS_AND_DIGITS = new ByteSet(/[A-Za-z\d]/);
const MESSAGE_WORD = new ByteSet(/[\w\x80-\xff]/);
const VALUE_OPS = [Op.Word, Op.Number, Op.Until, Op.OneOf, Op.Level, Op.LevelNumber, Op.Status];
/** Steps whose end depends on more than their own bytes and the next. */
const FAR_SIGHTED_OPS = [Op.NoLevel, Op.Spans, Op.Pairs];
/** The time of day in a time, or the last digits of a count since 1970. */
const CLOCK = /(?<!\d)\d\d:\d\d:\d\d(?:[.,]\d+)?(?![.,:]?\d)|(?<=^\d{5})\d{5,8}(?:\.\d+)?$/;
const setsOfSteps = new WeakMap<Step, ByteSet>();

/** Any time of the same day, or of the same part of it where the hour's digits depend on each other. */
function addTime(pattern: LinePattern, start: number, end: number): void {
  const time = pattern.example.slice(start, end);
  const highest = (clock: string): string =>
    clock[2] === ':'
      ? (clock < '20' ? '19:59:59' : '23:59:59') + clock.slice(8).replace(/\d/g, '9')
      : clock.replace(/\d/g, '9');
  const lowest = (clock: string): string => clock.replace(/\d/g, '0').replace(/^00:/, clock < '20' ? '00:' : '20:');
  const isUsual = !/24:\d\d:|:6\d/.test(time);
  const [lows, highs] = isUsual ? [time.replace(CLOCK, lowest), time.replace(CLOCK, highest)] : [time, time];
  pattern.ranges(start, lows, highs, time.replace(/\d/g, '0').replace(/[A-Za-z]/g, 'a'));
}

function addRuns(pattern: LinePattern, start: number, end: number, piece: RegExp, first: ByteSet, later = first): void {
  for (const { index, 0: text } of pattern.example.slice(start, end).matchAll(piece))
    pattern.run(start + index, start + index + text.length, index === 0 ? first : later);
}

function setOf(step: Step): ByteSet {
  const listed = (characters: string): string => escapeRegExp(characters).replaceAll('-', '\\-');
  const source = step.op === Op.OneOf ? `[${listed(step.text)}]` : `[^ ${listed(step.text.slice(0, 1))}]`;
  if (!setsOfSteps.has(step)) setsOfSteps.set(step, new ByteSet(new RegExp(source)));
  return setsOfSteps.get(step)!;
}

/** Lets a value be any other that ends the step in the same place. False if that cannot be said of this one. */
function addFreeValue(pattern: LinePattern, step: Step, start: number, end: number): boolean {
  const { op, arg, text } = step;
  if (op === Op.Number) addRuns(pattern, start, end, /\d+/g, DIGITS);
  else if (op === Op.Word && !pattern.example.slice(start, end).includes(' '))
    addRuns(pattern, start, end, /\w+/g, WORD, LATER_PIECE);
  else if (op === Op.Until && !/^(?: .|[^\0-\x7f])/s.test(text)) addRuns(pattern, start, end, /[^ ]+/g, setOf(step));
  else return op === Op.OneOf && arg === 0 && pattern.run(start, end, setOf(step));
  return true;
}

/** A message's first word, as far as `outlineOf` and `mayHoldRecord` tell one from another. */
function addFirstWord(pattern: LinePattern, start: number, word: string): void {
  const end = start + word.length;
  if (/^[A-Z](?![a-z])/.test(word)) {
    pattern.cutAt(end);
    return;
  }
  if (/^[A-Z]/.test(word)) pattern.ranges(start, 'Aa', 'Zz');
  else if (/^[a-z]/.test(word)) pattern.ranges(start, 'a', 'z');
  else if (/^\d/.test(word)) pattern.ranges(start, '0', '9');
  pattern.run(start + (/^[A-Z]/.test(word) ? 2 : 1), end, /^[A-Za-z]+$/.test(word) ? LETTERS : MESSAGE_WORD, 0);
}

/** Any message with the same outline. `keysFirstWord` is for one that could pass for the zone of the time before it. */
function addMessage(pattern: LinePattern, start: number, keysFirstWord: boolean): boolean {
  const { example } = pattern;
  if (!keysFirstWord) pattern.lookUp();
  let [at, pieces] = [start, 0];
  for (const { 0: text } of example.slice(start).matchAll(/[\w\x80-\xff]+|(.)\1*/gs)) {
    const end = at + text.length;
    if (!MESSAGE_WORD.has(text.charCodeAt(0))) pattern.cutAt(end);
    else if (at > start && example[at - 1] === ' ') break;
    else if (at === start && keysFirstWord) {
      pattern.run(at, end, MESSAGE_WORD);
      pattern.keyLast();
      pattern.lookUp();
    } else if (at === start || (at === start + 1 && example[start] === '[')) addFirstWord(pattern, at, text);
    else pattern.run(at, end, MESSAGE_WORD);
    at = end;
    if (++pieces === MAX_OUTLINE_PIECES) return pattern.run(at, example.length, ANY_TEXT, 0);
  }
  if (at === example.length) return true;
  const wordEnd = at + (/^[A-Za-z\d]*/.exec(example.slice(at))![0].length || 1);
  pattern.run(at, wordEnd, LETTERS_AND_DIGITS);
  return pattern.run(wordEnd, example.length, ANY_TEXT, 0);
}

/** Null where no pattern can stand for the line, as when its layout has parts after the message. */
export function dissectMatch(layout: Layout, matcher: LayoutMatcher, line: Buffer): Dissection | null {
  const { steps } = layout;
  if (layout.headerLength < steps.length || !matcher.match(layout, line, 0, line.length)) return null;
  const pattern = new LinePattern(line.toString('latin1'));
  const { example } = pattern;
  const values: LineValue[] = [];
  let [timeEnd, messageFrom] = [Number.NaN, -1];
  const followsTime = (start: number): boolean =>
    start === timeEnd || (start === timeEnd + 1 && example[timeEnd] === ' ');

  for (const [index, step] of steps.entries()) {
    const { op, role } = step;
    const [start, end] = [matcher.starts[index]!, matcher.ends[index]!];
    if (FAR_SIGHTED_OPS.includes(op) || (op === Op.Millis && end > start)) return null;
    if (op === Op.Message) messageFrom = pattern.cutAt(start);
    if (op !== Op.Time && !VALUE_OPS.includes(op)) continue;
    // It is no field, unlike any other value there.
    if (example.slice(start, end) === '-') continue;
    const from = pattern.cutAt(start);
    const decides =
      isLoggerRole(role) || role === FILE_AND_FUNCTION || followsTime(start) || steps[index + 1]?.op === Op.Column;
    if (op === Op.Time) {
      addTime(pattern, start, end);
      timeEnd = end;
    } else if (decides || !addFreeValue(pattern, step, start, end)) {
      if (pattern.run(start, end, NAME)) pattern.keyLast();
      continue;
    }
    const isShadowed = steps.findLastIndex((other) => other.role === role) !== index;
    const part = role === '' ? 'time' : 'field';
    if (role === '' ? op === Op.Time : !isShadowed)
      values.push({ part, path: [role], from, to: pattern.cutAt(end), form: 'text' });
  }

  const { headerEnd } = matcher;
  const message = example.slice(headerEnd);
  const mayBeRecord = messageFrom === -1 && /^(?:[\s{]|\[?\d[\w\x80-\xff]*[-:/.])/.test(message);
  if (mayBeRecord || (followsTime(headerEnd) && !MESSAGE_WORD.has(message.charCodeAt(0) || 0))) return null;
  const from = pattern.cutAt(headerEnd);
  if (!addMessage(pattern, headerEnd, followsTime(headerEnd))) return null;
  values.push({
    part: 'message',
    path: [],
    from: messageFrom === -1 ? from : messageFrom,
    to: LAST_PIECE,
    form: 'text',
  });
  return { pattern: pattern.end(PYTHON_HEADER_TEXT), values };
}
