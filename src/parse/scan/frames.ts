import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import type { LogRecord } from '../../record/log-record.ts';
import type { Source } from '../../record/source.ts';
import { CR, ESC, LF } from '../ascii.ts';
import type { Head } from '../dialect.ts';
import { statedLevel } from '../keyed/own-json.ts';
import { Peeler } from '../layers/peeler.ts';
import { Line } from '../line.ts';
import { DateOrders } from '../time/date-orders.ts';
import type { BatchBuilder } from './batch-builder.ts';
import { type Grammar, HeadFinders } from './head-finder.ts';
import { OpenRecord } from './open-record.ts';

/** Makes one record of each message whose end is known. */
export class Frames {
  private readonly peeler: Peeler;
  private readonly finders: HeadFinders;
  private readonly record: OpenRecord;
  private readonly line = new Line();

  constructor(
    private readonly grammar: Grammar,
    source: Source,
    builder: BatchBuilder,
  ) {
    this.peeler = new Peeler(grammar.carriers, grammar.layouts, 0);
    this.finders = new HeadFinders(grammar, new DateOrders(undefined));
    this.record = new OpenRecord(
      { source, file: null, wholeRecords: true, release: (piece) => builder.add(piece) },
      grammar,
    );
  }

  push(frame: Buffer, number: number): void {
    const { line } = this;
    line.reset(frame, 0, frame.length);
    line.setText(frame, 0, Math.min(frame.length, MAX_RECORD_BYTES));
    if (frame.includes(ESC) || frame.includes(CR)) line.dropColours();
    this.peeler.peel(line, false);
    line.settleReturns();
    this.add(number, this.finders.of(line.writer ?? '').headOfMessage(line));
  }

  /** Takes records with their JSON lines, which need no scan. Gives them as `decode` would read those lines. */
  pushDecoded(records: readonly LogRecord[], bytes: Buffer, firstNumber: number): LogRecord[] {
    const { keyed, context } = this.grammar;
    let start = 0;
    return records.map((arrived, index) => {
      const levelno = statedLevel(arrived.levelno, arrived.level, context.options.levelNames);
      const record = { ...arrived, levelno, source: this.record.source.name, line: firstNumber + index };
      this.line.reset(bytes, start, bytes.indexOf(LF, start) + 1);
      this.add(record.line, keyed.json.headOf(record));
      start = this.line.rawEnd;
      return record;
    });
  }

  private add(number: number, head: Head): void {
    const { line } = this;
    line.number = number;
    // Frames are no piece of a byte stream that could be read again, so their batches get no offset.
    line.position = Number.NaN;
    this.record.begin(line, head);
    this.record.release();
  }
}
