import { ERROR, WARNING } from '../../record/levels.ts';
import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import { ROOT } from '../../record/logger-table.ts';
import { isDigit, isLowerCase, OPEN_BRACE, OPEN_BRACKET, SPACE } from '../ascii.ts';
import { type Head, NO_LEVEL } from '../dialect.ts';
import type { Line } from '../line.ts';
import { CRASH, LATE_TEXT, LATE_TRACE, PLAIN } from '../shape-table.ts';
import { TraceFollower } from '../traces/trace-follower.ts';
import { CRASH_LINE, PYTHON_HEADER } from '../traces/trace-lines.ts';
import { type Grammar, HeadFinder } from './head-finder.ts';
import type { OpenRecord } from './open-record.ts';
import { jsonOpeningAt, type Opening, traceOpeningAt } from './openings.ts';

export const PLAIN_HEAD: Head = { shape: PLAIN, levelno: NO_LEVEL, logger: ROOT };
export const CRASH_HEAD: Head = { shape: CRASH, levelno: ERROR, logger: ROOT };

const MAX_WAITING_LINES = 100_000;
const NEWLINE = Buffer.from('\n');

/** Most first lines start with a time, a bracket or a level in capitals, and no line of a stack trace does. */
function startsLikeHead({ bytes, start, end }: Line): boolean {
  if (end - start < 4) return false;
  const first = bytes[start]!;
  if (isDigit(first) || first === OPEN_BRACE) return true;
  if (first === OPEN_BRACKET) return !isLowerCase(bytes[start + 1]!) && !isLowerCase(bytes[start + 2]!);
  if (first <= SPACE || first >= 0x5b || first === 0x2f || bytes[start + 2] === 0x5c || first === 0x50) return false;
  return !isLowerCase(bytes[start + 1]!) && !isLowerCase(bytes[start + 2]!) && !isLowerCase(bytes[start + 3]!);
}

/** Decides, for each line of one writer, whether it starts a record or continues one. */
export class RecordRules {
  private readonly finder: HeadFinder;
  private readonly trace = new TraceFollower();
  /** The kind of the latest record. Only text records and crashes take further lines of any kind. */
  private latest: 'text' | 'crash' | 'json' | 'closed' = 'closed';
  /** Lines that are not placed yet: those of `opening`, or else of a traceback that may prove to be a crash. */
  private waiting: Line[] = [];
  private waitingBytes = 0;
  private opening: Opening | null = null;
  /** The waiting line starts this record, whose level may stand on the next line. */
  private unlevelled: Head | null = null;
  /** A traceback below a quiet record is being followed. */
  private mayBeCrash = false;

  constructor(
    private readonly grammar: Grammar,
    private readonly record: OpenRecord,
  ) {
    this.finder = new HeadFinder(grammar);
  }

  get isBelowText(): boolean {
    return this.latest === 'text';
  }

  get firstWaiting(): Line | undefined {
    return this.waiting[0];
  }

  push(line: Line): void {
    if (line.isRedrawn) this.finder.settleRedrawn(line);
    if (this.unlevelled && this.takeSecondLine(this.unlevelled, line)) return;
    if (this.opening) this.pushBelowOpening(this.opening, line);
    else if (this.trace.isInside || !startsLikeHead(line)) this.place(line, true);
    else if (this.finder.find(line, this.latest === 'text')) this.beginFound(line);
    else this.place(line, true);
  }

  /** Places the waiting lines by what is known so far. */
  settle(): void {
    while (this.opening) this.rejectOpening();
    if (this.unlevelled) this.beginUnlevelled(this.unlevelled);
    for (const line of this.takeWaiting()) this.record.extend(line);
  }

  private place(line: Line, mayOpen: boolean): void {
    const text = line.preview();
    const { finder, trace } = this;
    if (line.isBlank() || (this.latest === 'json' && text.trim() === ']')) this.extend(line);
    else if (trace.follows(text)) this.extendTrace(line);
    else if (CRASH_LINE.test(text)) {
      this.beginTrace([line], 'crash');
      trace.announce();
    } else if (this.grammar.readBareLine(text, finder.head)) this.begin(line, finder.head);
    else if (mayOpen && this.open(line, traceOpeningAt(text))) return;
    else if (PYTHON_HEADER.test(text)) this.beginTraceback(line, text);
    else if (trace.enters(text)) this.enterTraceMidway(line);
    else if (finder.find(line, this.latest === 'text')) this.beginFound(line);
    else this.placeOther(line, text, mayOpen);
  }

  private placeOther(line: Line, text: string, mayOpen: boolean): void {
    const isIndented = line.bytes[line.start]! <= SPACE;
    const isContinuable = this.latest === 'text' || this.latest === 'crash';
    if (isContinuable && isIndented) this.extend(line);
    else if (!isContinuable && /^\s*[[{]/.test(text) && this.finder.findJson(line.text())) {
      this.begin(line, this.finder.head);
    } else if (mayOpen && this.open(line, jsonOpeningAt(line, text))) return;
    else if (isContinuable && this.grammar.options.multiline === 'auto') this.extend(line);
    else this.begin(line, PLAIN_HEAD);
  }

  private beginFound(line: Line): void {
    if (this.finder.awaitsSecondLine) {
      this.leaveTrace();
      this.unlevelled = { ...this.finder.head };
      this.wait(line);
    } else this.begin(line, this.finder.head);
  }

  private takeSecondLine(head: Head, line: Line): boolean {
    head.levelno = this.finder.levelOfSecondLine(line);
    this.beginUnlevelled(head);
    if (head.levelno !== NO_LEVEL) this.record.extend(line);
    return head.levelno !== NO_LEVEL;
  }

  private beginUnlevelled(head: Head): void {
    this.unlevelled = null;
    this.begin(this.takeWaiting()[0]!, head);
  }

  private begin(line: Line, head: Head): void {
    if (this.trace.isInside) this.leaveTrace();
    this.record.begin(line, head);
    if (head.shape === this.grammar.json.shapeId) this.latest = 'json';
    else this.latest = this.grammar.shapes.entry(head.shape).shape.continuable ? 'text' : 'closed';
  }

  private extend(line: Line): void {
    if (this.mayBeCrash) this.wait(line);
    else this.record.extend(line);
  }

  private leaveTrace(): void {
    this.settle();
    this.mayBeCrash = false;
    this.trace.leave();
    this.record.lateShape = LATE_TEXT;
  }

  /** A crash needs a record of its own unless a warning or an error stands above it; a trace, unless any text does. */
  private beginTrace(lines: readonly Line[], kind: 'crash' | 'trace'): void {
    this.leaveTrace();
    this.placeTrace(lines, this.latest === 'text' && (kind === 'trace' || this.record.level >= WARNING));
  }

  private placeTrace(lines: readonly Line[], continues: boolean): void {
    this.record.lateShape = LATE_TRACE;
    if (continues) this.record.extend(lines[0]!);
    else {
      this.record.begin(lines[0]!, CRASH_HEAD);
      this.record.lateShape = LATE_TRACE;
      this.latest = 'crash';
    }
    for (let index = 1; index < lines.length; index++) this.record.extend(lines[index]!);
  }

  private beginTraceback(line: Line, text: string): void {
    if (this.latest === 'text' && this.record.level < WARNING) {
      this.leaveTrace();
      this.record.lateShape = LATE_TRACE;
      this.mayBeCrash = true;
      this.wait(line);
    } else this.beginTrace([line], 'trace');
    this.trace.enters(text);
  }

  private enterTraceMidway(line: Line): void {
    if (this.mayBeCrash) this.wait(line);
    else this.placeTrace([line], this.latest === 'text' || this.latest === 'crash');
  }

  private extendTrace(line: Line): void {
    if (!this.mayBeCrash || !this.trace.reachedTopLevel) this.extend(line);
    else {
      this.mayBeCrash = false;
      this.placeTrace([...this.takeWaiting(), line], false);
    }
  }

  private open(line: Line, opening: Opening | null): boolean {
    if (!opening) return false;
    this.settle();
    this.opening = opening;
    this.wait(line);
    return true;
  }

  private pushBelowOpening(opening: Opening, line: Line): void {
    const verdict = opening.next(line, () => this.finder.find(line, true));
    if (verdict === 'wait') {
      this.wait(line);
      return;
    }
    this.waiting.push(line.copy());
    if (verdict === 'no' || (opening.kind === 'json' && !this.isWaitingJsonRecord())) {
      this.rejectOpening();
      return;
    }
    this.opening = null;
    const lines = this.takeWaiting();
    if (opening.kind === 'json') {
      this.begin(lines[0]!, this.finder.head);
      for (const further of lines.slice(1)) this.record.extend(further);
    } else {
      this.beginTrace(lines, opening.kind);
      if (!this.trace.enters(line.preview())) this.trace.announce();
    }
  }

  /** Below a text record, an object on several lines is part of the message unless it states a level. */
  private isWaitingJsonRecord(): boolean {
    const isJson = this.finder.findJson(Buffer.concat(this.waiting.flatMap((line) => [line.text(), NEWLINE])));
    return isJson && (this.latest !== 'text' || this.finder.head.levelno !== NO_LEVEL);
  }

  /** The lines of a failed object open nothing again, or nested braces would take quadratic time. */
  private rejectOpening(): void {
    const isLong = this.opening!.kind === 'json';
    this.opening = null;
    const lines = this.takeWaiting();
    lines.forEach((line, index) => {
      if (index === 0 || (isLong && index < lines.length - 1)) this.place(line, false);
      else this.push(line);
    });
  }

  private wait(line: Line): void {
    this.waiting.push(line.copy());
    this.waitingBytes += line.rawEnd - line.rawStart;
    if (this.waitingBytes >= MAX_RECORD_BYTES || this.waiting.length >= MAX_WAITING_LINES) this.settle();
  }

  private takeWaiting(): Line[] {
    const lines = this.waiting;
    this.waiting = [];
    this.waitingBytes = 0;
    return lines;
  }
}
