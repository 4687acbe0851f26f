import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import type { LogRecord } from '../../record/log-record.ts';
import type { Source } from '../../record/source.ts';
import { ESC, LF, OPEN_BRACE } from '../ascii.ts';
import type { Head } from '../dialect.ts';
import { statedLevel } from '../keyed/own-json.ts';
import { Line } from '../line.ts';
import { CRASH_LINE, PYTHON_HEADER } from '../traces/trace-lines.ts';
import type { BatchBuilder } from './batch-builder.ts';
import { type Grammar, HeadFinder } from './head-finder.ts';
import { OpenRecord } from './open-record.ts';
import { CRASH_HEAD, PLAIN_HEAD } from './record-rules.ts';

/** Makes one record of each message whose end is known. */
export class Frames {
  private readonly finder: HeadFinder;
  private readonly record: OpenRecord;
  private readonly line = new Line();

  constructor(
    private readonly grammar: Grammar,
    source: Source,
    builder: BatchBuilder,
  ) {
    this.finder = new HeadFinder(grammar);
    this.record = new OpenRecord(
      { source, file: null, wholeRecords: true, release: (piece) => builder.add(piece) },
      grammar.shapes,
    );
  }

  push(frame: Buffer, number: number): void {
    this.add(frame, 0, frame.length, number, this.headOf(frame));
  }

  /** Takes records with their JSON lines, which need no scan. Gives them as `decode` would read those lines. */
  pushDecoded(records: readonly LogRecord[], bytes: Buffer, firstNumber: number): LogRecord[] {
    const { json, options } = this.grammar;
    let start = 0;
    return records.map((arrived, index) => {
      const levelno = statedLevel(arrived.levelno, arrived.level, options.levelNames);
      const record = { ...arrived, levelno, source: this.record.source.name, line: firstNumber + index };
      const end = bytes.indexOf(LF, start) + 1;
      this.add(bytes, start, end, record.line, json.headOf(record));
      start = end;
      return record;
    });
  }

  private add(bytes: Buffer, start: number, end: number, number: number, head: Head): void {
    const { line } = this;
    line.reset(bytes, start, end);
    line.number = number;
    // Frames are no piece of a byte stream that could be read again, so their batches get no offset.
    line.position = Number.NaN;
    this.record.begin(line, head);
    this.record.release();
  }

  private headOf(frame: Buffer): Head {
    const { line, finder } = this;
    let start = 0;
    do {
      const end = frame.indexOf(LF, start) + 1 || frame.length;
      line.reset(frame, start, Math.min(end, start + MAX_RECORD_BYTES));
      start = end;
      if (line.text().includes(ESC)) line.dropColours();
    } while (start < frame.length && line.isBlank());
    if (line.isBlank()) return PLAIN_HEAD;
    if (line.bytes[line.start] === OPEN_BRACE && start < frame.length) {
      return finder.findJson(frame) ? finder.head : PLAIN_HEAD;
    }
    if (line.bytes[line.start] !== OPEN_BRACE) {
      const text = line.preview();
      if (PYTHON_HEADER.test(text) || CRASH_LINE.test(text)) return CRASH_HEAD;
      if (this.grammar.readBareLine(text, finder.head)) return finder.head;
    }
    return finder.find(line, false) ? finder.head : PLAIN_HEAD;
  }
}
