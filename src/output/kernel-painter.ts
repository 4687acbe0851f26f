import type { RenderValue } from '../kernel/kernel.ts';
import { type Kernel, LessonBudget } from '../kernel/kernel.ts';
import { ByteSet } from '../kernel/line-pattern.ts';
import * as MAP from '../kernel/memory-map.ts';
import { newFamily } from '../kernel/pattern-trie.ts';
import type { LineValue } from '../parse/dialect.ts';
import { readLineValue } from '../parse/line-values.ts';
import type { Parser } from '../parse/parser.ts';
import { type Batch, HAS_LEVEL, sourceOf } from '../record/batch.ts';
import { countedLevel } from '../record/levels.ts';
import type { LogRecord } from '../record/log-record.ts';
import type { Source } from '../record/source.ts';
import { textOf } from '../record/text-of.ts';
import { fieldText } from '../render/pretty.ts';
import type { PrettyStream } from '../render/pretty-stream.ts';
import { rowAround } from './row-around.ts';

/** About as much as gives one call's output. */
const RECORDS_A_PAINTING = 512;
const FORMS: ReadonlyArray<LineValue['form']> = ['text', 'escaped', 'bare', 'json'];
const NOTHING = new ByteSet(/(?!)/);
/** What stands in a row just as it does in the log. A lone dash in a header is no field, so text has none. */
const PLAIN_FIELDS = {
  text: new ByteSet(/(?![="-])[!-~]/),
  escaped: new ByteSet(/(?![="\\])[!-~]/),
  bare: new ByteSet(/[!-~]/),
  json: NOTHING,
};
const PLAIN_MESSAGE = new ByteSet(/(?![\\#])[ -~]/);
/** Where the fraction starts in a time of day, or in a count since 1970. */
const BEFORE_FRACTION = /^\d{10}(?:\.|(?=\d{3}))|^.*\d\d:\d\d:\d\d[.,](?=\d)/;

function fractionAt(time: string): number {
  return BEFORE_FRACTION.exec(time)?.[0].length ?? time.length;
}

/** One number for how a value is written and what it is: a field, or the message of a record at this level. */
function rendererOf(form: LineValue['form'], messageLevel: number | null): number {
  return FORMS.indexOf(form) + FORMS.length * (messageLevel === null ? 0 : messageLevel + 1);
}

function stroke(op: number, arg: number, data: Uint8Array, { from, to } = { from: 0, to: 0 }): Buffer {
  const bytes = Buffer.alloc(MAP.STROKE_DATA + data.length);
  bytes.writeInt32LE(op, MAP.STROKE_OP);
  bytes.writeInt32LE(from, MAP.STROKE_FROM);
  bytes.writeInt32LE(to, MAP.STROKE_TO);
  bytes.writeInt32LE(arg, MAP.STROKE_ARG);
  bytes.set(data, MAP.STROKE_DATA);
  return bytes;
}

/** The end of the whole records of one shape and source that start here, as far as the kernel has room for them. */
function endOfAlike({ count, starts, shapes, flags, sourceIndexes }: Batch, from: number): number {
  const [shape, source, limit] = [shapes[from], sourceIndexes[from], starts[from]! + MAP.INPUT_BYTES];
  let end = from;
  for (; end < count && starts[end + 1]! <= limit; end++)
    if (shapes[end] !== shape || sourceIndexes[end] !== source || flags[end]! & ~HAS_LEVEL) break;
  return end;
}

/** The patterns of one source's records of one shape. */
interface Sheet {
  /** A time with no date is read by the clock, so its renderings last only this second. */
  second: number;
  timeFamily: number;
}

/** Has the kernel paint records as `pretty` has painted others like them. */
export class KernelPainter {
  private readonly budget = new LessonBudget();
  private readonly valueFamily = newFamily();
  private readonly starts: Uint32Array;
  private sheets = new WeakMap<Source, Map<number, Sheet>>();
  private columnsVersion = 0;
  /** What is being painted. */
  private batch: Batch | null = null;
  private index = 0;
  private alikeEnd = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly parser: Parser,
    private readonly pretty: PrettyStream,
  ) {
    this.starts = new Uint32Array(kernel.memory.buffer, MAP.STARTS, MAP.MOST_RECORDS_A_CALL + 1);
  }

  /** Paints records from `from` on, and returns the first that it has left. The bytes are good only during `write`. */
  paint(batch: Batch, from: number, to: number, write: (bytes: Buffer) => void): number {
    const { kernel } = this;
    const { starts } = batch;
    if (batch !== this.batch || from < this.index || from >= this.alikeEnd) this.alikeEnd = endOfAlike(batch, from);
    this.batch = batch;
    this.index = from;
    if (this.alikeEnd === from || !this.knows(batch, from)) return from;
    const end = Math.min(to, this.alikeEnd, from + RECORDS_A_PAINTING);
    const base = kernel.load(batch.bytes, starts[from]!, starts[end]!);
    const sheet = this.sheetOf(batch, from);
    this.starts.set(starts.subarray(from, end + 1));
    kernel.render = this.render;
    const count = kernel.calls.paintRecords(
      kernel.trie.rootOf(sheet).address,
      base,
      end - from,
      this.valueFamily,
      sheet.timeFamily,
    );
    if (count > 0) write(kernel.memory.subarray(MAP.OUTPUT, kernel.calls.outputEnd()));
    this.budget.earn(count);
    kernel.counts.painted += count;
    return from + count;
  }

  /** Teaches the kernel a record that it has left, and `pretty` has just formatted. */
  teach(batch: Batch, index: number, record: LogRecord): void {
    const { kernel, parser, pretty } = this;
    const [start, end] = [batch.starts[index]!, batch.starts[index + 1]!];
    const isOneRow = record.exception === null && !record.message.includes('\n') && !(batch.flags[index]! & ~HAS_LEVEL);
    if (!isOneRow || end - start > MAP.MOST_PAINTED_BYTES || this.knows(batch, index) || !this.budget.affordsLesson())
      return;
    const dissection = parser.dissect(batch, index, record);
    const row = dissection && rowAround(pretty, record, sourceOf(batch, index), dissection.values);
    if (!row) {
      this.budget.noteWasted();
      return;
    }
    const { pieces, example } = dissection.pattern;
    const strokes = row.map((part) => {
      if (typeof part === 'string') return stroke(MAP.STROKE_TEXT, Buffer.byteLength(part), Buffer.from(part));
      if (part.part === 'field')
        return stroke(MAP.STROKE_VALUE, rendererOf(part.form, null), PLAIN_FIELDS[part.form].data, part);
      if (part.part === 'message') {
        const plain = pretty.stamps.theme.colorLevel > 0 ? NOTHING : PLAIN_MESSAGE;
        return stroke(MAP.STROKE_VALUE, rendererOf(part.form, countedLevel(record.levelno)), plain.data, part);
      }
      return stroke(
        MAP.STROKE_TIME,
        rendererOf(part.form, null),
        Uint8Array.of(fractionAt(example.slice(pieces[part.from]!.start, pieces[part.to]!.start))),
        part,
      );
    });
    const address = kernel.load(batch.bytes, start, end) + start;
    kernel.teach(
      this.sheetOf(batch, index),
      dissection.pattern,
      address,
      Buffer.concat([...strokes, stroke(MAP.STROKE_STOP, 0, Buffer.alloc(0))]),
    );
  }

  /** Whether the record's first line has a pattern. */
  private knows(batch: Batch, index: number): boolean {
    const { kernel } = this;
    const start = batch.starts[index]!;
    const root = kernel.trie.rootOf(this.sheetOf(batch, index)).address;
    return kernel.calls.matchLine(root, kernel.load(batch.bytes, start, batch.starts[index + 1]!) + start) !== 0;
  }

  private sheetOf(batch: Batch, index: number): Sheet {
    this.kernel.trie.makeRoom();
    if (this.columnsVersion !== this.pretty.columnsVersion) this.sheets = new WeakMap();
    this.columnsVersion = this.pretty.columnsVersion;
    const [source, shape] = [sourceOf(batch, index), batch.shapes[index]!];
    const byShape = this.sheets.get(source) ?? new Map<number, Sheet>();
    const sheet = byShape.get(shape) ?? { second: 0, timeFamily: 0 };
    if (!byShape.has(shape)) this.sheets.set(source, byShape.set(shape, sheet));
    const second = Math.floor((source.modifiedAt ?? Date.now()) / 1000);
    if (sheet.second !== second) [sheet.second, sheet.timeFamily] = [second, newFamily()];
    return sheet;
  }

  private readonly render: RenderValue = (renderer, start, end, fraction) => {
    const { memory } = this.kernel;
    const written = textOf(memory, start, end);
    const text = fraction >= 0 ? this.timeText(written, renderer, fraction) : this.valueText(written, renderer);
    const room = MAP.MOST_GROWTH * (end - start) + 64;
    const length = text === null ? room : memory.write(text, MAP.HANDED_OVER, room + 4);
    return length < room ? length : -1;
  };

  private valueText(written: string, renderer: number): string | null {
    const value = readLineValue(FORMS[renderer % FORMS.length]!, written);
    const messageLevel = Math.floor(renderer / FORMS.length) - 1;
    if (value === undefined) return null;
    return messageLevel < 0 ? fieldText(value) : this.pretty.formatMessage(String(value), messageLevel);
  }

  /** Null unless the other times of this second differ from it only in the fraction that the kernel fills in. */
  private timeText(written: string, renderer: number, fraction: number): string | null {
    const value = readLineValue(FORMS[renderer]!, written);
    const time = value === undefined ? null : this.parser.timeOf(this.batch!, this.index, value);
    const text = time === null ? null : this.pretty.formatTime(time);
    const digits = /^\d{0,3}/.exec(written.slice(fraction))![0];
    return fraction === fractionAt(written) && (digits === '' || text?.endsWith(digits.padEnd(3, '0'))) ? text : null;
  }
}
