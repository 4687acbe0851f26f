import { countedLevel, type LevelNames } from '../../record/levels.ts';
import { DOT, isDigit, SPACE } from '../ascii.ts';
import { NO_LEVEL } from '../dialect.ts';
import { levelOfStatus } from '../formats/access-line.ts';
import { byteAt, digitsEnd, integerOf, isUpperCase, spacesEnd } from '../time/byte-runs.ts';
import type { TimeReader } from '../time/date-format.ts';
import { readTime } from '../time/read-time.ts';
import { MISSING, TimeParts } from '../time/time-parts.ts';
import { type Layout, LOGGER, LOGGER_AND_FUNCTION, Op, type Step } from './layout.ts';
import { EVEN_UNKNOWN, LevelWords, spellingOf } from './level-words.ts';
import { endOfText, FAILED, unlessEmpty } from './text-steps.ts';
import { numberEnd, wordEnd } from './words.ts';

export const MAX_STEPS = 256;
/** How far from the end of a line the parts after the message may start. */
const MAX_TRAILER_BYTES = 400;

/** Runs layouts over lines. What a match found stays in its fields until the next match. */
export class LayoutMatcher {
  readonly levels: LevelWords;
  /** The bounds of each step's value. */
  readonly starts = new Int32Array(MAX_STEPS);
  readonly ends = new Int32Array(MAX_STEPS);
  readonly time = new TimeParts();
  levelno = NO_LEVEL;
  headerEnd = 0;
  messageStart = 0;
  messageEnd = 0;
  /** How many steps matched: the header's, or the trailer's too. */
  matchedSteps = 0;
  private lineStart = 0;

  constructor(
    readonly levelNames: LevelNames,
    private readonly dateFormats: readonly TimeReader[],
  ) {
    this.levels = new LevelWords(levelNames);
  }

  match(layout: Layout, bytes: Buffer, start: number, end: number): boolean {
    this.levelno = NO_LEVEL;
    this.lineStart = start;
    this.messageStart = FAILED;
    const headerEnd = this.run(layout.steps, 0, layout.headerLength, bytes, start, end);
    if (headerEnd === FAILED) return false;
    if (this.messageStart === FAILED) this.messageStart = headerEnd;
    this.headerEnd = headerEnd;
    this.messageEnd = end;
    this.matchedSteps = layout.headerLength;
    if (layout.headerLength === layout.steps.length) return true;
    return this.matchTrailer(layout, bytes, headerEnd, end) || !layout.needsTrailer;
  }

  /** Finds the steps after the message as late in the range as they fit. */
  matchTrailer({ steps, headerLength }: Layout, bytes: Buffer, start: number, end: number): boolean {
    const { levelno } = this;
    const first = steps[headerLength]!;
    const opener = first.op === Op.Mark ? first.arg : first.op === Op.Space ? SPACE : FAILED;
    for (let position = end - 1; position >= Math.max(start, end - MAX_TRAILER_BYTES); position--) {
      if (opener !== FAILED && bytes[position] !== opener) continue;
      if (this.run(steps, headerLength, steps.length, bytes, position, end) === FAILED) continue;
      while (position > start && bytes[position - 1] === SPACE) position--;
      this.messageEnd = position;
      this.matchedSteps = steps.length;
      return true;
    }
    this.levelno = levelno;
    return false;
  }

  /** Where the logger's name ends, after a match that reached its step. */
  loggerEnd({ steps, loggerStep }: Layout, bytes: Buffer): number {
    const end = this.ends[loggerStep]!;
    if (steps[loggerStep]!.role !== LOGGER_AND_FUNCTION) return end;
    for (let position = end - 1; position > this.starts[loggerStep]!; position--) {
      if (bytes[position] === DOT) return position;
    }
    return end;
  }

  /** Reads a time in one of the user's date formats or any usual one. Returns its end, or MISSING. */
  readTime(bytes: Buffer, start: number, end: number): number {
    for (let index = 0; index < this.dateFormats.length; index++) {
      const timeEnd = this.dateFormats[index]!(bytes, start, end, this.time);
      if (timeEnd !== MISSING) return timeEnd;
    }
    return readTime(bytes, start, end, this.time);
  }

  private run(steps: readonly Step[], from: number, to: number, bytes: Buffer, start: number, end: number): number {
    let position = start;
    for (let index = from; index < to; index++) {
      const step = steps[index]!;
      if (step.op === Op.Space) {
        if (position < end && bytes[position] !== SPACE) return FAILED;
        position = spacesEnd(bytes, position, step.arg === 0 ? end : Math.min(end, position + step.arg));
      } else if (step.op === Op.Mark) {
        position = spacesEnd(bytes, position, end);
        if (position === end || bytes[position++] !== step.arg) return FAILED;
      } else {
        this.starts[index] = position;
        position = this.endOfStep(step, bytes, position, end);
        if (position === FAILED) return FAILED;
        this.ends[index] = position;
      }
    }
    return position;
  }

  private endOfStep(step: Step, bytes: Buffer, start: number, end: number): number {
    switch (step.op) {
      case Op.Time:
        return this.readTime(bytes, start, end);
      case Op.Word:
        if (step.role === LOGGER && isDigit(byteAt(bytes, start, end))) return FAILED;
        return unlessEmpty(start, wordEnd(bytes, start, end, step.arg, this.levels));
      case Op.Level:
        return this.readLevel(step.arg, bytes, start, end);
      case Op.Number:
        return unlessEmpty(start, numberEnd(bytes, start, end));
      case Op.LevelNumber:
        return this.readLevelNumber(step.arg === 1, bytes, start, end);
      case Op.Status:
        return this.readStatus(bytes, start, end);
      case Op.NoLevel:
        return isUpperCase(byteAt(bytes, start, end)) && this.levels.isCapitalLevelAt(bytes, start, end)
          ? FAILED
          : start;
      case Op.FixedLevel:
        this.levelno = step.arg;
        return start;
      case Op.Column:
        return start - this.lineStart === step.arg ? start : FAILED;
      case Op.Message:
        this.messageStart = start;
        return start;
      default:
        return endOfText(step, bytes, start, end);
    }
  }

  private readLevel(spelling: number, bytes: Buffer, start: number, end: number): number {
    const nameEnd = this.levels.endOf(bytes, start, end);
    if (nameEnd === start || (spellingOf(bytes, start, nameEnd) & spelling) === 0) return FAILED;
    const levelno = this.levels.levelOf(bytes, start, nameEnd);
    if (levelno === NO_LEVEL) return spelling & EVEN_UNKNOWN ? nameEnd : FAILED;
    this.levelno = levelno;
    return nameEnd;
  }

  private readLevelNumber(mustBeRound: boolean, bytes: Buffer, start: number, end: number): number {
    const last = digitsEnd(bytes, start, Math.min(end, start + 9));
    const levelno = integerOf(bytes, start, last);
    if (last === start || (mustBeRound && (levelno % 5 !== 0 || levelno > 50))) return FAILED;
    if (this.levelno === NO_LEVEL) this.levelno = countedLevel(levelno);
    return last;
  }

  private readStatus(bytes: Buffer, start: number, end: number): number {
    if (digitsEnd(bytes, start, end) !== start + 3) return FAILED;
    const status = integerOf(bytes, start, start + 3);
    if (this.levelno === NO_LEVEL) this.levelno = levelOfStatus(status);
    return start + 3;
  }
}
