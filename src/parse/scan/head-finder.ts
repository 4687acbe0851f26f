import { ERROR } from '../../record/levels.ts';
import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import { ROOT } from '../../record/logger-table.ts';
import { textOf } from '../../record/text-of.ts';
import { APOSTROPHE, byteClass, LF, OPEN_BRACE, QUOTE } from '../ascii.ts';
import type { HeadTeacher } from '../dialect.ts';
import { type DialectContext, type Head, NO_LEVEL } from '../dialect.ts';
import { rowOf } from '../keyed/csv-table.ts';
import type { JsonDialect } from '../keyed/json-dialect.ts';
import type { FoundTable, KeyedFormats } from '../keyed/keyed-formats.ts';
import { judgeByDecoding } from '../keyed/verdicts.ts';
import type { OtlpExports } from '../layers/otlp-export.ts';
import type { KnownCarriers } from '../layers/peeler.ts';
import type { LayoutCatalog } from '../layout/layout-catalog.ts';
import { levelOfSecondLine } from '../layout/level-below.ts';
import { TextReader } from '../layout/text-reader.ts';
import type { Line } from '../line.ts';
import { CRASH, MESSAGE, PLAIN, type ShapeTable } from '../shape-table.ts';
import type { DateOrders } from '../time/date-orders.ts';
import type { BareLineReader } from '../traces/bare-lines.ts';
import { CRASH_LINE, PYTHON_HEADER, PYTHON_HEADER_TEXT } from '../traces/trace-lines.ts';

/** What all the scanners of one run share. */
export interface Grammar {
  readonly context: DialectContext;
  readonly shapes: ShapeTable;
  readonly keyed: KeyedFormats;
  readonly layouts: LayoutCatalog;
  readonly carriers: KnownCarriers;
  readonly otlp: OtlpExports;
  readonly readBareLine: BareLineReader;
}

export const PLAIN_HEAD: Head = { shape: PLAIN, levelno: NO_LEVEL, logger: ROOT, isNamed: false };
export const MESSAGE_HEAD: Head = { ...PLAIN_HEAD, shape: MESSAGE };
export const CRASH_HEAD: Head = { ...PLAIN_HEAD, shape: CRASH, levelno: ERROR };

const MAX_STUDIED_OBJECTS = 20;
const MAX_STUDIED_ROWS = 40;
const MAX_STUDIED_BYTES = 16 * 1024;
const MAY_START_JSON = byteClass(/[ \t"{[,]/);
const PIECE_OF_JSON = /^\s*(?:[[,]?\s*\{\s*"|"[^"]*"\s*(?::|,?$))/;

/** A level word in a line of a pretty-printed or cut object does not make it a text layout. */
function isPieceOfJson(line: Line): boolean {
  let at = line.start;
  while (at < line.end && line.bytes[at] !== QUOTE && MAY_START_JSON[line.bytes[at]!]) at++;
  return line.bytes[at] === QUOTE && PIECE_OF_JSON.test(line.preview());
}

/** Asks each dialect in turn whether a line of one writer starts a record. It holds all that is known of the writer. */
export class HeadFinder {
  /** What the last successful search found. */
  readonly head: Head = { ...PLAIN_HEAD };
  table: FoundTable | null = null;
  private json: JsonDialect;
  private readonly text: TextReader;
  private readonly hasFormats: boolean;
  private readonly objects: string[] = [];
  private readonly firstLines: string[] = [];
  private hasNewKeys = false;
  private jsonTeacher: HeadTeacher | null = null;

  constructor(
    private readonly grammar: Grammar,
    private readonly dates: DateOrders,
  ) {
    this.json = grammar.keyed.json;
    this.hasFormats = grammar.context.options.formats.length > 0;
    this.text = new TextReader(grammar.layouts, dates, (bytes, start, end, head) => {
      const { json } = this;
      return json.scan(bytes, start, end, head) && json.hadMessage && head.levelno !== NO_LEVEL;
    });
  }

  /** Learns from a line ahead of its turn. */
  study({ bytes, start, end }: Line): void {
    const isObject = bytes[start] === OPEN_BRACE;
    if (!isObject) this.text.study(bytes, start, end);
    const [samples, most] = isObject ? [this.objects, MAX_STUDIED_OBJECTS] : [this.firstLines, MAX_STUDIED_ROWS];
    if (samples.length >= most || end - start > MAX_STUDIED_BYTES) return;
    samples.push(textOf(bytes, start, end));
    this.hasNewKeys = true;
  }

  endStudy(): void {
    if (!this.hasNewKeys) return;
    const { keyed } = this.grammar;
    this.hasNewKeys = false;
    if (this.objects.length > 0) this.json = keyed.jsonFor(this.objects, this.dates.order);
    if (!this.hasFormats) this.table = keyed.tableOf(this.firstLines, this.dates.order) ?? this.table;
  }

  /** Below a text record, a JSON object with neither level nor message is data that the record prints. */
  find(line: Line, isBelowText: boolean): boolean {
    const { bytes, start, end } = line;
    const { head, json } = this;
    const { logfmt } = this.grammar.keyed;
    if (bytes[start] === OPEN_BRACE) {
      if (json.scan(bytes, start, end, head)) return !isBelowText || json.hadMessage || json.hadLevel;
      if (bytes[start + 1] === QUOTE && line.rawEnd - line.rawStart >= MAX_RECORD_BYTES) {
        json.scanCut(bytes, start, end, head);
        return true;
      }
      const isPrintedDict = bytes[start + 1] === APOSTROPHE;
      if (isPrintedDict && isBelowText && !this.hasFormats) return false;
      if (!this.hasFormats && json.scanImitation(bytes, start, end, head)) return true;
    }
    if (this.hasFormats) return this.text.scan(bytes, start, end, head) || logfmt.scan(bytes, start, end, head);
    if (MAY_START_JSON[bytes[start]!] && isPieceOfJson(line)) return false;
    if (logfmt.scan(bytes, start, end, head)) return true;
    // Where a carrier has named the logger, a mere name opens the message, as in `systemd[1]: nginx.service: Failed`.
    return (
      this.text.scan(bytes, start, end, head) &&
      (line.layers === null || this.text.wasAnchored || line.outerLogger === undefined)
    );
  }

  /** Who can teach the kernel heads of this shape, if anyone. */
  teacherOf(shape: number): HeadTeacher | null {
    if (shape === this.json.shapeId && this.jsonTeacher?.shape !== shape) this.jsonTeacher = this.json.createTeacher();
    const teacher = shape === this.json.shapeId ? this.jsonTeacher : this.text.layouts.teacher;
    return teacher?.shape === shape ? teacher : null;
  }

  levelOfSecondLine({ bytes, start, end }: Line): number {
    return levelOfSecondLine(this.grammar.layouts.matcher.levels, bytes, start, end);
  }

  /** An object that is indented, in an array, or on several lines. */
  findJson(text: Buffer): boolean {
    return this.json.scan(text, 0, text.length, this.head);
  }

  /** A row of the writer's table, on one line or several. */
  findRow(bytes: Buffer): boolean {
    const { context } = this.grammar;
    const { table, shape } = this.table!;
    const text = textOf(bytes, 0, bytes.length);
    if (rowOf(text, table) === null) return false;
    judgeByDecoding(context, context.shapeOf(shape), text, this.head);
    this.head.shape = shape;
    return true;
  }

  /** The head of a message that came whole, whatever lines it holds. */
  headOfMessage(message: Line): Head {
    const text = message.text();
    const line = message.copy();
    for (let start = 0, isBlank = true; isBlank && start < text.length; isBlank = line.isBlank()) {
      const end = text.indexOf(LF, start) + 1 || text.length;
      line.setText(text, start, end);
      start = end;
    }
    if (line.isBlank()) return PLAIN_HEAD;
    if (line.bytes[line.start] === OPEN_BRACE && line.end < text.length)
      return this.findJson(text) ? this.head : PLAIN_HEAD;
    if (line.bytes[line.start] !== OPEN_BRACE) {
      const first = line.preview();
      if (PYTHON_HEADER.test(first) || CRASH_LINE.test(first)) return CRASH_HEAD;
      if (this.grammar.readBareLine(first, this.head)) return this.head;
    }
    const head = this.find(line, false) ? this.head : PLAIN_HEAD;
    const isFailure =
      head.levelno === NO_LEVEL && message.outerLevel === NO_LEVEL && text.includes(`\n${PYTHON_HEADER_TEXT}`);
    return isFailure ? { ...head, levelno: ERROR } : head;
  }
}

const MAX_WRITERS = 1000;

/** One finder for each writer of a source, by its name. Past the limit, new writers share the nameless one's. */
export class HeadFinders {
  private readonly finders = new Map<string, HeadFinder>();

  constructor(
    private readonly grammar: Grammar,
    private readonly dates: DateOrders,
  ) {}

  of(writer: string): HeadFinder {
    const name = this.finders.has(writer) || this.finders.size < MAX_WRITERS ? writer : '';
    if (!this.finders.has(name)) this.finders.set(name, new HeadFinder(this.grammar, this.dates));
    return this.finders.get(name)!;
  }

  endStudy(): void {
    for (const finder of this.finders.values()) finder.endStudy();
  }
}
