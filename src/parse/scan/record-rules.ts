import { ERROR, WARNING } from '../../record/levels.ts';
import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import { ROOT } from '../../record/logger-table.ts';
import { byteClass, isDigit, OPEN_BRACE, OPEN_BRACKET, SPACE } from '../ascii.ts';
import { type Chunk, type Head, NO_LEVEL, type RunTaker } from '../dialect.ts';
import type { Line } from '../line.ts';
import { CRASH, PLAIN } from '../shape-table.ts';
import { BARE_LINE_PATTERNS } from '../traces/bare-lines.ts';
import { TRACE_ENTRY_LINES, TraceFollower } from '../traces/trace-follower.ts';
import { anyOf, CRASH_LINE, PYTHON_HEADER, PYTHON_HEADER_TEXT } from '../traces/trace-lines.ts';
import { type Grammar, HeadFinder } from './head-finder.ts';
import type { OpenRecord } from './open-record.ts';
import { jsonOpeningAt, type Opening, TRACE_OPENING_LINES, traceOpeningAt } from './openings.ts';

export const PLAIN_HEAD: Head = { shape: PLAIN, levelno: NO_LEVEL, logger: ROOT };
export const CRASH_HEAD: Head = { shape: CRASH, levelno: ERROR, logger: ROOT };

const MAX_WAITING_LINES = 100_000;
// How many lines of an error's own text may stand between one traceback of a chain and the next.
const MAX_CHAIN_GAP = 30;
const HEAD_START_BYTES = byteClass(/[A-Z\d]/);
const NEWLINE = Buffer.from('\n');
/** Lines whose wording outranks any layout that they may also fit. */
const TELLTALE_LINE = anyOf([CRASH_LINE, ...BARE_LINE_PATTERNS, ...TRACE_OPENING_LINES, ...TRACE_ENTRY_LINES]);

/** Spares most first lines the patterns: they start with a time, a brace or a level in capitals, as no trace does. */
function startsLikeHead({ bytes, start, end }: Line): boolean {
  const first = bytes[start]!;
  if (end - start < 5) return false;
  if (isDigit(first) || first === OPEN_BRACE) return true;
  for (let at = first === OPEN_BRACKET ? start + 1 : start; at < start + 4; at++) {
    if (!HEAD_START_BYTES[bytes[at]!]) return false;
  }
  return true;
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
  private chainGap = 0;

  constructor(
    private readonly grammar: Grammar,
    private readonly record: OpenRecord,
  ) {
    this.finder = new HeadFinder(grammar);
  }

  get isBelowText(): boolean {
    return this.latest === 'text';
  }

  private get isContinuable(): boolean {
    return this.latest === 'text' || this.latest === 'crash';
  }

  get firstWaiting(): Line | undefined {
    return this.waiting[0];
  }

  push(line: Line): void {
    if (line.isRedrawn) this.finder.settleRedrawn(line);
    if (this.unlevelled && this.takeSecondLine(this.unlevelled, line)) return;
    if (this.opening) this.pushBelowOpening(this.opening, line);
    else if (this.trace.isInside || !startsLikeHead(line)) this.place(line, true, true);
    else if (this.finder.find(line, this.latest === 'text')) this.beginFound(line);
    else this.place(line, true, false);
  }

  /** See `HeadReader.takeRepeats`. `line` has just begun a record. */
  takeRepeats(chunk: Chunk, line: Line, limit: number, taker: RunTaker): number {
    const isCalm =
      (this.latest === 'text' || this.latest === 'json') && this.waiting.length === 0 && startsLikeHead(line);
    return isCalm ? this.finder.takeRepeats(chunk, line, limit, taker) : line.rawEnd;
  }

  /** Places the waiting lines by what is known so far. */
  settle(): void {
    while (this.opening) this.rejectOpening();
    if (this.unlevelled) this.beginUnlevelled(this.unlevelled);
    if (this.waiting.length > 0) for (const line of this.takeWaiting()) this.record.extend(line, true);
  }

  private place(line: Line, mayOpen: boolean, mayBeHead: boolean): void {
    const text = line.preview();
    if (line.isBlank() || (this.latest === 'json' && text.trim() === ']')) this.extend(line);
    else if (this.trace.follows(text)) this.extendTrace(line);
    else if (TELLTALE_LINE.test(text) && this.placeTelltale(line, text, mayOpen)) return;
    else if (mayBeHead && this.finder.find(line, this.latest === 'text')) this.beginFound(line);
    else this.placeOther(line, text, mayOpen);
  }

  private placeTelltale(line: Line, text: string, mayOpen: boolean): boolean {
    if (CRASH_LINE.test(text)) {
      this.beginTrace([line], 'crash');
      this.trace.startAt(text);
    } else if (this.grammar.readBareLine(text, this.finder.head)) this.begin(line, this.finder.head);
    else if (mayOpen && this.open(line, traceOpeningAt(text))) return true;
    else if (PYTHON_HEADER.test(text)) this.beginTraceback(line, text);
    else if (!this.trace.enters(text)) return false;
    else if (this.isContinuable) this.extendTrace(line);
    else this.placeTrace([line], false);
    return true;
  }

  private placeOther(line: Line, text: string, mayOpen: boolean): void {
    const { isContinuable, finder } = this;
    if (text.endsWith(PYTHON_HEADER_TEXT) && text.trim() !== PYTHON_HEADER_TEXT)
      this.beginTraceback(line, PYTHON_HEADER_TEXT);
    else if (isContinuable && line.bytes[line.start]! <= SPACE) this.extend(line);
    else if (!isContinuable && /^\s*[[{,]/.test(text) && finder.findJson(line.text())) this.begin(line, finder.head);
    else if (mayOpen && this.open(line, jsonOpeningAt(line, text))) return;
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
    if (this.waiting.length > 0 && this.chainGap++ < MAX_CHAIN_GAP) this.wait(line);
    else {
      this.settle();
      this.record.extend(line);
    }
  }

  private leaveTrace(): void {
    this.settle();
    this.mayBeCrash = false;
    this.trace.leave();
  }

  /** A crash needs a record of its own unless a warning or an error stands above it; a trace, unless any text does. */
  private beginTrace(lines: readonly Line[], kind: 'crash' | 'trace'): void {
    this.leaveTrace();
    this.placeTrace(lines, this.latest === 'text' && (kind === 'trace' || this.record.level >= WARNING));
  }

  private placeTrace(lines: readonly Line[], continues: boolean): void {
    if (!continues) {
      this.record.begin(lines[0]!, CRASH_HEAD);
      this.latest = 'crash';
    }
    for (const line of continues ? lines : lines.slice(1)) this.record.extend(line, true);
  }

  private beginTraceback(line: Line, text: string): void {
    if (this.latest === 'text' && this.record.level < WARNING) {
      this.leaveTrace();
      this.mayBeCrash = true;
      this.wait(line);
    } else this.beginTrace([line], 'trace');
    this.trace.enters(text);
  }

  private extendTrace(line: Line): void {
    this.chainGap = 0;
    if (!this.mayBeCrash) this.record.extend(line, true);
    else if (!this.trace.reachedTopLevel) this.wait(line);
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
      this.trace.startAt(line.preview());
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
      if (index === 0 || (isLong && index < lines.length - 1)) this.place(line, false, true);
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
