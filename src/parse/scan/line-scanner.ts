import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import type { LogRecord } from '../../record/log-record.ts';
import { recordToJson } from '../../record/record-json.ts';
import type { Source } from '../../record/source.ts';
import { CR, ESC, LF } from '../ascii.ts';
import { Line } from '../line.ts';
import type { Scanner, ScannerOptions } from '../parser.ts';
import { BatchBuilder } from './batch-builder.ts';
import { Frames } from './frames.ts';
import type { Grammar } from './head-finder.ts';
import { Lanes } from './lanes.ts';
import { LookAhead, STUDIED_LINES } from './look-ahead.ts';

function indexOrEnd(bytes: Buffer, byte: number, from: number): number {
  const index = bytes.indexOf(byte, from);
  return index < 0 ? bytes.length : index;
}

/** Cuts chunks into lines and hands them to the lanes. Only a line that spans chunks is copied. */
export class LineScanner implements Scanner {
  private readonly builder: BatchBuilder;
  private readonly lanes: Lanes;
  private readonly lookAhead: LookAhead;
  private frames: Frames | null = null;
  private readonly line = new Line();
  private lineNumber: number;
  /** A short log never loads the kernel, and the first lines of any are all shown to what learns from them. */
  private readonly firstKernelLine: number;
  private position = 0;
  private unfinished: Buffer[] = [];
  private unfinishedBytes = 0;
  /** The start of the current line has been handed on: it was a prompt, or too long to keep. */
  private handedOn: 'nothing' | 'prompt' | 'too long' = 'nothing';

  constructor(
    private readonly grammar: Grammar,
    private readonly source: Source,
    options: ScannerOptions,
  ) {
    this.builder = new BatchBuilder(source, options.emit);
    this.lanes = new Lanes(grammar, source, options.wholeRecords, this.builder);
    this.lookAhead = new LookAhead(source);
    this.lineNumber = source.firstLine ?? 1;
    this.firstKernelLine = this.lineNumber + STUDIED_LINES;
  }

  write(chunk: Buffer): void {
    if (this.lookAhead.isOver) this.scan(chunk);
    else if (this.lookAhead.hold(chunk)) this.scanHeld(false);
  }

  writeFramed(frames: readonly Buffer[]): void {
    const framed = this.startFrames();
    for (const frame of frames) framed.push(frame, this.lineNumber++);
    this.builder.finish();
  }

  writeRecords(records: readonly LogRecord[]): void {
    const lines = records.map((record) => `${recordToJson(record)}\n`);
    const bytes = Buffer.from(lines.join(''));
    // One of them may be past the size limit, and then it is no longer what its bytes say.
    if (bytes.length > MAX_RECORD_BYTES) {
      this.writeFramed(lines.map((line) => Buffer.from(line)));
      return;
    }
    this.builder.finish(this.startFrames().pushDecoded(records, bytes, this.lineNumber));
    this.lineNumber += records.length;
  }

  flush(): void {
    this.scanHeld(false);
    this.lanes.flush();
  }

  flushUnfinishedLine(): void {
    this.scanHeld(true);
    if (this.unfinishedBytes > 0) this.pushUnfinished('prompt');
    this.lanes.flush();
  }

  end(): void {
    this.flushUnfinishedLine();
  }

  /** Lines that are still held go out first. */
  private startFrames(): Frames {
    this.flush();
    this.frames ??= new Frames(this.grammar, this.source, this.builder);
    return this.frames;
  }

  private scanHeld(isLastLineWhole: boolean): void {
    if (this.lookAhead.isOver) return;
    const { chunks, lines } = this.lookAhead.release(isLastLineWhole);
    if (lines.length > 0) this.lanes.study(lines);
    for (const chunk of chunks) this.scan(chunk);
  }

  private scan(chunk: Buffer): void {
    const firstLine = this.lineNumber;
    let start = 0;
    if (this.unfinishedBytes > 0 || this.handedOn !== 'nothing') {
      start = chunk.indexOf(LF) + 1 || chunk.length;
      this.addToUnfinished(chunk.subarray(0, start));
    }
    start = this.pushWholeLines(chunk, start);
    this.addToUnfinished(chunk.subarray(start));
    this.lanes.endChunk(chunk.length, firstLine);
  }

  /** The hot loop. Returns where the unfinished line starts. */
  private pushWholeLines(chunk: Buffer, from: number): number {
    const { line, lanes } = this;
    let nextEscape = -1;
    let nextReturn = -1;
    for (let start = from; ; ) {
      let end = chunk.indexOf(LF, start) + 1;
      if (end === 0) return start;
      if (end - start > MAX_RECORD_BYTES) this.addToUnfinished(chunk.subarray(start, end));
      else {
        if (nextEscape < start) nextEscape = indexOrEnd(chunk, ESC, start);
        if (nextReturn < start) nextReturn = indexOrEnd(chunk, CR, start);
        this.load(chunk, start, end);
        if (nextEscape < line.end || nextReturn < line.end) line.dropColours();
        lanes.push(line);
        const run = this.lineNumber++ >= this.firstKernelLine ? lanes.handOver(line) : null;
        if (run !== null) {
          end += run.bytes;
          this.position += run.bytes;
          this.lineNumber += run.lines;
        }
      }
      start = end;
    }
  }

  private addToUnfinished(bytes: Buffer): void {
    if (bytes.length === 0) return;
    this.unfinished.push(bytes);
    this.unfinishedBytes += bytes.length;
    if (bytes[bytes.length - 1] === LF) {
      this.pushUnfinished('nothing');
      this.lineNumber++;
    } else if (this.handedOn === 'too long' || this.unfinishedBytes > MAX_RECORD_BYTES) this.pushUnfinished('too long');
  }

  private pushUnfinished(handedOn: LineScanner['handedOn']): void {
    const bytes = this.unfinished.length === 1 ? this.unfinished[0]! : Buffer.concat(this.unfinished);
    this.unfinished = [];
    this.unfinishedBytes = 0;
    const headEnd = this.handedOn === 'nothing' ? Math.min(bytes.length, MAX_RECORD_BYTES) : 0;
    if (headEnd > 0) {
      this.load(bytes, 0, headEnd);
      const text = this.line.text();
      if (text.includes(ESC) || text.includes(CR)) this.line.dropColours();
      this.lanes.push(this.line);
    }
    if (headEnd < bytes.length) {
      this.load(bytes, headEnd, bytes.length);
      this.lanes.pushRest(this.line);
    }
    this.handedOn = handedOn;
  }

  private load(bytes: Buffer, start: number, end: number): void {
    const { line } = this;
    line.reset(bytes, start, end);
    line.position = this.position;
    line.number = this.lineNumber;
    this.position += end - start;
  }
}
