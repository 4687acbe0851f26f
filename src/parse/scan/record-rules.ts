import { ERROR } from '../../record/levels.ts';
import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import { byteClass, COLON, isDigit, OPEN_BRACE, OPEN_BRACKET, SPACE } from '../ascii.ts';
import { type Head, NO_LEVEL } from '../dialect.ts';
import { startsWithKey } from '../keyed/logfmt-dialect.ts';
import type { Line } from '../line.ts';
import { BARE_LINE_PATTERNS } from '../traces/bare-lines.ts';
import { headerOfBoth, prefixOfTraceback, type RepeatedHeader } from '../traces/repeated-header.ts';
import { TRACE_ENTRY_LINES, TraceFollower } from '../traces/trace-follower.ts';
import {
  anyOf,
  CRASH_LINE,
  PYTHON_HEADER,
  PYTHON_HEADER_TEXT,
  PYTHON_NOTICE,
  PYTHON_REMOTE_HEADER,
} from '../traces/trace-lines.ts';
import { CRASH_HEAD, type Grammar, type HeadFinder, MESSAGE_HEAD, PLAIN_HEAD } from './head-finder.ts';
import type { LatestRecord } from './latest-record.ts';
import {
  jsonOpeningAt,
  type Opening,
  perlOpeningAt,
  repeatedHeaderOpening,
  rowOpeningAt,
  TRACE_OPENING_LINES,
  traceOpeningAt,
} from './openings.ts';

const MAX_WAITING_LINES = 100_000;
// How many lines of an error's own text may stand between one traceback of a chain and the next.
const MAX_CHAIN_GAP = 30;
const HEAD_START_BYTES = byteClass(/[A-Z\d]/);
const NEWLINE = Buffer.from('\n');
/** Lines whose wording outranks any layout that they may also fit. */
const TELLTALE_LINE = anyOf([CRASH_LINE, ...BARE_LINE_PATTERNS, ...TRACE_OPENING_LINES, ...TRACE_ENTRY_LINES]);
/** PostgreSQL writes each further part of a message with a header of its own. */
const POSTGRES_SEQUEL = /(?:^|[ :\]])(?:DETAIL|HINT|STATEMENT|CONTEXT|QUERY|LOCATION): {2}/;

/** Spares most first lines the patterns: they start with a time, a brace, a key or a level in capitals, as no trace does. */
function startsLikeHead({ bytes, start, end }: Line): boolean {
  const first = bytes[start]!;
  if (end - start < 5) return false;
  if (isDigit(first) || first === OPEN_BRACE || startsWithKey(bytes, start, end)) return true;
  for (let at = first === OPEN_BRACKET ? start + 1 : start; at < start + 4; at++) {
    if (!HEAD_START_BYTES[bytes[at]!]) return false;
  }
  return true;
}

function joinedText(lines: readonly Line[]): Buffer {
  return Buffer.concat(lines.flatMap((line) => [NEWLINE, line.text()]).slice(1));
}

/** Decides, for each line of one writer, whether it starts a record or continues one. */
export class RecordRules {
  private readonly trace = new TraceFollower();
  /** Lines that are not placed yet: those of `opening`, or else of a traceback that may prove to be a crash. */
  private waiting: Line[] = [];
  private waitingBytes = 0;
  private opening: Opening | null = null;
  /** The header that each line of the present traceback has. */
  private repeatedHeader: RepeatedHeader | null = null;
  /** A traceback below a record that is no error is being followed. */
  private mayBeCrash = false;
  private chainGap = 0;

  constructor(
    private readonly grammar: Grammar,
    private readonly finder: HeadFinder,
    private readonly latest: LatestRecord,
  ) {}

  get firstWaiting(): Line | undefined {
    return this.latest.firstHeld ?? this.waiting[0];
  }

  get isInsideTrace(): boolean {
    return this.trace.isInside;
  }

  get isBelowRepeatedHeader(): boolean {
    return this.repeatedHeader !== null || this.opening?.kind === 'repeated header';
  }

  /** Whether nothing is in doubt, so that the next head would simply start a record. */
  get isCalm(): boolean {
    return this.waiting.length === 0 && !this.trace.isInside && !this.isBelowRepeatedHeader && !this.finder.table;
  }

  push(line: Line): void {
    const { finder, latest } = this;
    line.settleReturns();
    if (line.hasBreaks) this.pushMessage(line);
    else if (latest.awaitsLevel && latest.takeLevel(finder.levelOfSecondLine(line))) latest.extend(line);
    else if (this.opening) this.pushBelowOpening(this.opening, line);
    else if (this.repeatedHeader && this.pushBelowHeader(this.repeatedHeader, line)) return;
    else if (finder.table && this.pushRow(line)) return;
    else if (line.bytes[line.end - 1] === COLON && this.open(line, repeatedHeaderOpening(line.preview()))) return;
    else if (this.trace.isInside || !startsLikeHead(line)) this.place(line, true, true);
    else if (finder.find(line, latest.kind === 'text')) this.beginFound(line);
    else this.place(line, true, false);
  }

  /** Places all lines by what is known so far. */
  settle(): void {
    this.placeWaiting();
    this.latest.settle();
  }

  private placeWaiting(): void {
    while (this.opening) this.rejectOpening();
    if (this.waiting.length > 0) for (const line of this.takeWaiting()) this.latest.extendTrace(line);
  }

  /** A carrier has kept several lines together, as the one message that they were. */
  private pushMessage(line: Line): void {
    this.leaveTrace();
    this.begin(line, this.finder.headOfMessage(line));
  }

  private pushRow(line: Line): boolean {
    if (this.open(line, rowOpeningAt(line))) return true;
    const isRow = this.finder.findRow(line.text());
    if (isRow) this.begin(line, this.finder.head);
    return isRow;
  }

  private place(line: Line, mayOpen: boolean, mayBeHead: boolean): void {
    const text = line.preview();
    const { kind } = this.latest;
    if (line.isBlank() || (kind === 'json' && text.trim() === ']')) this.extend(line);
    else if (this.trace.follows(text)) this.extendTrace(line);
    else if (TELLTALE_LINE.test(text) && this.placeTelltale(line, text, mayOpen)) return;
    else if (mayBeHead && this.finder.find(line, kind === 'text')) this.beginFound(line);
    else this.placeOther(line, text, mayOpen);
  }

  private placeTelltale(line: Line, text: string, mayOpen: boolean): boolean {
    if (CRASH_LINE.test(text)) {
      this.beginTrace([line], PYTHON_NOTICE.test(text) ? 'notice' : 'crash');
      this.trace.startAt(text);
    } else if (this.grammar.readBareLine(text, this.finder.head)) this.begin(line, this.finder.head);
    else if (mayOpen && this.open(line, traceOpeningAt(text))) return true;
    else if (PYTHON_HEADER.test(text) || PYTHON_REMOTE_HEADER.test(text)) this.beginTraceback(line, text);
    else if (!this.trace.enters(text)) return false;
    else if (this.latest.kind === 'crash' || this.latest.takesTrace) this.extendTrace(line);
    else this.placeTrace([line], false);
    return true;
  }

  private placeOther(line: Line, text: string, mayOpen: boolean): void {
    const { finder, latest } = this;
    const isContinuable = latest.isContinuedBy(line) || (latest.kind === 'text' && POSTGRES_SEQUEL.test(text));
    if (text.endsWith(PYTHON_HEADER_TEXT) && text.trim() !== PYTHON_HEADER_TEXT)
      this.beginTraceback(line, PYTHON_HEADER_TEXT);
    else if (isContinuable && line.bytes[line.start]! <= SPACE) this.extend(line);
    else if (!isContinuable && /^\s*[[{,]/.test(text) && finder.findJson(line.text())) this.begin(line, finder.head);
    else if (mayOpen && this.open(line, jsonOpeningAt(line, text) ?? perlOpeningAt(text))) return;
    else if (isContinuable && this.grammar.context.options.multiline === 'auto') this.extend(line);
    else this.begin(line, line.isMessage ? MESSAGE_HEAD : PLAIN_HEAD);
  }

  private beginFound(line: Line): void {
    const { head } = this.finder;
    const isSequel =
      head.levelno === NO_LEVEL &&
      this.latest.hasOwnLevel &&
      line.bytes[line.start] !== OPEN_BRACE &&
      POSTGRES_SEQUEL.test(line.preview());
    if (isSequel && this.latest.kind === 'text') this.extend(line);
    else this.begin(line, head);
  }

  private begin(line: Line, head: Head): void {
    if (this.trace.isInside) this.leaveTrace();
    this.latest.begin(line, head);
  }

  private extend(line: Line): void {
    if (this.waiting.length > 0 && this.chainGap++ < MAX_CHAIN_GAP) this.wait(line);
    else {
      this.placeWaiting();
      this.latest.extend(line);
    }
  }

  private leaveTrace(): void {
    this.placeWaiting();
    this.mayBeCrash = false;
    this.trace.leave();
  }

  /** A trace goes with the text above it, and a crash only with an error. Python's own notices go with nothing. */
  private beginTrace(lines: readonly Line[], kind: 'trace' | 'crash' | 'notice'): void {
    this.leaveTrace();
    const { takesTrace, isError } = this.latest;
    this.placeTrace(lines, takesTrace && (kind === 'trace' || (kind === 'crash' && isError)));
  }

  private placeTrace(lines: readonly Line[], continues: boolean): void {
    if (!continues) this.latest.begin(lines[0]!, CRASH_HEAD);
    for (const line of continues ? lines : lines.slice(1)) this.latest.extendTrace(line);
  }

  private beginTraceback(line: Line, text: string): void {
    if (this.latest.takesTrace && !this.latest.isError) {
      this.leaveTrace();
      this.mayBeCrash = true;
      this.wait(line);
    } else this.beginTrace([line], 'trace');
    this.trace.enters(text);
  }

  private extendTrace(line: Line): void {
    this.chainGap = 0;
    if (!this.mayBeCrash) this.latest.extendTrace(line);
    else if (!this.trace.reachedTopLevel) this.wait(line);
    else {
      this.mayBeCrash = false;
      this.placeTrace([...this.takeWaiting(), line], false);
    }
  }

  /** Such a traceback goes with the record whose header it repeats. Else it is redirected stderr, and an error. */
  private beginBelowHeader(first: Line, frame: Line): void {
    const text = first.preview();
    const prefix = prefixOfTraceback(text)!;
    const header = headerOfBoth(text, frame.preview())!;
    const inside = text.slice(prefix.length);
    if (this.trace.follows(inside)) this.extendTrace(first);
    else if (header.strip(text) === inside && header.opens(this.latest.firstLine())) this.beginTraceback(first, inside);
    else {
      if (this.finder.find(first, true) && this.finder.head.levelno >= ERROR) this.begin(first, this.finder.head);
      else this.beginTrace([first], 'notice');
      this.trace.enters(inside);
    }
    this.repeatedHeader = header;
    this.push(frame);
  }

  private pushBelowHeader(header: RepeatedHeader, line: Line): boolean {
    // One write may hold a frame and its source, and then the source has no header.
    const text = line.preview();
    const inside = header.strip(text) ?? (text.startsWith('    ') ? text : null);
    if (inside?.trim() === '') this.extend(line);
    else if (inside !== null && this.trace.follows(inside)) this.extendTrace(line);
    else this.repeatedHeader = null;
    return this.repeatedHeader !== null;
  }

  private open(line: Line, opening: Opening | null): boolean {
    if (!opening) return false;
    this.placeWaiting();
    this.opening = opening;
    this.wait(line);
    return true;
  }

  private pushBelowOpening(opening: Opening, line: Line): void {
    const { kind } = opening;
    const verdict = opening.next(line, () => this.finder.find(line, true));
    if (verdict === 'wait') {
      this.wait(line);
      return;
    }
    this.waiting.push(line.copy());
    const isKeyed = kind === 'json' || kind === 'row';
    if (verdict === 'no' || (isKeyed && !this.isWaitingRecord(kind))) {
      this.rejectOpening();
      return;
    }
    this.opening = null;
    const lines = this.takeWaiting();
    if (kind === 'repeated header') this.beginBelowHeader(lines[0]!, lines[1]!);
    else if (isKeyed) {
      // An array's bracket goes with its first object, but is not where that starts.
      if (lines[0]!.preview().trim() === '[') lines[0]!.number = lines[1]!.number;
      this.begin(lines[0]!, this.finder.head);
      for (const further of lines.slice(1)) this.latest.extend(further);
    } else {
      this.beginTrace(lines, verdict === 'crash' ? verdict : kind);
      this.trace.startAt(line.preview());
    }
  }

  /** Below a text record, an object on several lines is part of the message unless it states a level. */
  private isWaitingRecord(kind: 'json' | 'row'): boolean {
    const text = joinedText(this.waiting);
    if (kind === 'row') return this.finder.findRow(text);
    return this.finder.findJson(text) && (this.latest.kind !== 'text' || this.finder.head.levelno !== NO_LEVEL);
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
    if (this.waitingBytes >= MAX_RECORD_BYTES || this.waiting.length >= MAX_WAITING_LINES) this.placeWaiting();
  }

  private takeWaiting(): Line[] {
    const lines = this.waiting;
    this.waiting = [];
    this.waitingBytes = 0;
    return lines;
  }
}
