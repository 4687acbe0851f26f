import { CONTINUES } from '../../record/batch.ts';
import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import type { Line } from '../line.ts';
import { type Grammar, type HeadFinder, PLAIN_HEAD } from './head-finder.ts';
import type { KernelRun, KernelScan } from './kernel-scan.ts';
import { LatestRecord } from './latest-record.ts';
import { OpenRecord, type Outlet } from './open-record.ts';
import { RecordRules } from './record-rules.ts';

const MAX_LINES_ABOVE = 2000;

/** The lines of one writer. A source has one lane, or one for each writer that its layers name. */
export class Lane {
  /** The number of its latest line, and when that came, for telling that the writer has gone quiet. */
  lastLine = 0;
  lastSeenAt = 0;
  private readonly record: OpenRecord;
  private readonly latest: LatestRecord;
  private readonly rules: RecordRules;
  private hasRecord = false;
  private isPaused = false;
  /** Lines that belong with the next: blank lines before any record, a file's header, the first parts of a line. */
  private above: Line[] = [];
  private parts: Line[] = [];
  private partBytes = 0;
  /** Parts of this line have been passed on already. */
  private isInsideLine = false;

  constructor(
    grammar: Grammar,
    private readonly finder: HeadFinder,
    outlet: Outlet,
  ) {
    this.record = new OpenRecord(outlet, grammar);
    this.latest = new LatestRecord(grammar.shapes, this.record);
    this.rules = new RecordRules(grammar, finder, this.latest);
  }

  get isBelowText(): boolean {
    return this.latest.kind === 'text';
  }

  get isInsideTrace(): boolean {
    return this.rules.isInsideTrace;
  }

  get isBelowRepeatedHeader(): boolean {
    return this.rules.isBelowRepeatedHeader;
  }

  /** Where the first byte that it still holds stands in the input. */
  get heldFrom(): number {
    if (this.record.size > 0) return this.record.position;
    const line = this.rules.firstWaiting ?? this.above[0];
    return (line?.above?.[0] ?? line)?.position ?? Number.POSITIVE_INFINITY;
  }

  push(line: Line): void {
    if (this.isInsideLine) {
      this.isInsideLine = false;
      this.pushRest(line);
    } else if (this.record.size === 0 && this.isBetweenRecords() && line.isBlank()) this.pushAbove(line);
    else {
      if (this.above.length > 0) this.joinAbove(line);
      this.hasRecord = true;
      this.isPaused = false;
      this.rules.push(line);
    }
  }

  /** Has the kernel go on from a line that has just begun a record, where nothing else is in doubt. */
  handOver(line: Line, kernel: KernelScan): KernelRun | null {
    const { record } = this;
    const isWholeRecord = record.position === line.position && record.size === line.rawEnd - line.rawStart;
    const teacher =
      isWholeRecord && !(record.flags & CONTINUES) && this.rules.isCalm && this.finder.teacherOf(record.shape);
    if (!teacher || !kernel.knowsNextHead(line, record, teacher)) return null;
    record.release();
    return kernel.takeRun(line, teacher);
  }

  pushAbove(line: Line): void {
    if (this.above.push(line.copy()) >= MAX_LINES_ABOVE) this.placeAbove();
  }

  /** A line whose carrier says that its text goes on in the next. */
  pushPart(line: Line): void {
    if (this.isInsideLine) {
      this.pushRest(line);
      return;
    }
    this.parts.push(line.copy());
    this.partBytes += line.rawEnd - line.rawStart;
    this.pushAbove(line);
    if (this.partBytes >= MAX_RECORD_BYTES) this.placeAbove();
  }

  /** More of a line whose start has been pushed. */
  pushRest(line: Line): void {
    this.settle();
    this.record.extend(line);
  }

  releaseEarly(): void {
    this.record.releaseEarly();
  }

  flush(): void {
    this.settle();
    this.record.pause();
    this.isPaused = true;
  }

  /** A blank line goes with the record above; if that has gone already, or there is none, with the one below. */
  private isBetweenRecords(): boolean {
    return this.parts.length === 0 && (!this.hasRecord || this.isPaused);
  }

  private settle(): void {
    if (this.above.length > 0) this.placeAbove();
    this.rules.settle();
  }

  private joinAbove(line: Line): void {
    if (this.parts.length > 0) {
      const text = Buffer.concat([...this.parts, line].map((part) => part.text()));
      line.setText(text, 0, text.length);
      line.dropColours();
      line.number = this.parts[0]!.number;
      line.layers = this.parts[0]!.layers;
      line.envelopes = this.parts[0]!.envelopes;
    }
    line.above = this.above;
    this.above = [];
    this.parts = [];
    this.partBytes = 0;
  }

  /** No line has come for them to go with. */
  private placeAbove(): void {
    const last = this.above.pop()!;
    const isPart = this.parts.pop() !== undefined;
    this.joinAbove(last);
    if (this.hasRecord || !last.isBlank()) this.rules.push(last);
    else this.record.begin(last, PLAIN_HEAD);
    this.hasRecord = true;
    this.isInsideLine = isPart;
  }
}
