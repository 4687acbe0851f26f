import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import type { Source } from '../../record/source.ts';
import { OPEN_BRACE, OPEN_BRACKET } from '../ascii.ts';
import type { Carrier } from '../layers/carrier.ts';
import { cutArray, cutAtReturns, type LinePiece } from '../layers/line-pieces.ts';
import { fileOfHeader, Peeler } from '../layers/peeler.ts';
import { mayBeHead } from '../layout/line-hints.ts';
import { Line } from '../line.ts';
import { DateOrders } from '../time/date-orders.ts';
import type { BatchBuilder } from './batch-builder.ts';
import { type Grammar, HeadFinders } from './head-finder.ts';
import { type KernelRun, KernelScan } from './kernel-scan.ts';
import { Lane } from './lane.ts';
import { STUDIED_LINES } from './look-ahead.ts';
import { PieceQueue } from './piece-queue.ts';
import { studyLines } from './study-lines.ts';

const MAX_LANES = 1000;
// While other writers keep a source busy, one that has been silent for this long counts as idle.
const IDLE_LINES = 1000;
const IDLE_MS = 40;
// A reader that has fallen behind gets full chunks, and then the clock says nothing about the writers.
const LIVE_CHUNK_BYTES = 4096;
const NO_PIECES: readonly LinePiece[] = [];

/** Inherited, not copied: a followed file's `modifiedAt` moves on. */
function labelled(source: Source, label = source.label): Source {
  return Object.create(source, { label: { value: label, enumerable: true } });
}

/** Peels one source's lines and sorts them by writer, and puts their records back in the order in which they started. */
export class Lanes {
  private readonly first: Lane;
  private readonly lanes = new Map<string, Lane>();
  private readonly peeler: Peeler;
  private readonly dates: DateOrders;
  private readonly finders: HeadFinders;
  private readonly queue = new PieceQueue();
  /** The lane of lines without a layer, and the file that `tail` last named. */
  private bare: Lane;
  private file: string | null = null;
  private latest: Lane;
  /** Whether the latest writer's next line may come without its prefix. */
  private maySpill = false;
  /** A prefix that has been learnt, and waits for the traceback that showed it to end. */
  private learnt: Carrier | null = null;
  private kernel: KernelScan | null | undefined;

  constructor(
    private readonly grammar: Grammar,
    private readonly source: Source,
    private readonly wholeRecords: boolean,
    private readonly builder: BatchBuilder,
  ) {
    this.peeler = new Peeler(grammar.carriers, grammar.layouts, (source.firstLine ?? 1) + STUDIED_LINES);
    this.dates = new DateOrders(source.reread);
    this.finders = new HeadFinders(grammar, this.dates);
    this.first = this.createLane('', undefined);
    this.bare = this.first;
    this.latest = this.first;
  }

  study(lines: readonly Line[]): void {
    const { peeler, dates, finders, file } = this;
    studyLines(lines, { peeler, dates, finders, file, levels: this.grammar.layouts.matcher.levels });
  }

  push(line: Line): void {
    const file = fileOfHeader(line);
    if (file !== null) {
      this.pushFileHeader(line, file);
      return;
    }
    if (this.learnt !== null && !this.latest.isBelowRepeatedHeader) {
      this.peeler.adopt(this.learnt);
      this.learnt = null;
    }
    this.peeler.peel(line, this.bare.isBelowText);
    const lane = this.laneFor(line);
    const pieces = this.piecesOf(line, lane);
    this.latest = lane;
    lane.lastLine = line.number;
    if (pieces.length > 0) this.pushPieces(line, pieces, lane);
    else if (line.isPartial) lane.pushPart(line);
    else {
      this.learnt ??= this.peeler.observe(line, line.number - (this.source.firstLine ?? 1));
      lane.push(line);
    }
    if (this.lanes.size > 1) this.limitWaiting(line.number);
  }

  /** Has the kernel take the records below the line that has just been pushed. It takes only those of a lone writer. */
  handOver(line: Line): KernelRun | null {
    const isBare = line.bytes === line.raw && line.start === line.rawStart && line.rawEnd - line.end <= 2;
    if (!isBare || this.lanes.size > 1 || this.peeler.hasLearnt || this.learnt !== null || line.layers !== null)
      return null;
    if (this.kernel === undefined) {
      const kernel = this.grammar.context.options.kernel();
      this.kernel = kernel && new KernelScan(kernel, this.builder);
    }
    return this.kernel && this.first.handOver(line, this.kernel);
  }

  pushRest(line: Line): void {
    this.latest.pushRest(line);
  }

  /** Emits all that need not wait for the next chunk. */
  endChunk(chunkBytes: number, firstLine: number): void {
    const isLive = this.lanes.size > 1 && this.source.modifiedAt === undefined;
    const now = isLive ? performance.now() : 0;
    for (const lane of this.lanes.values()) {
      if (lane.lastLine >= firstLine) lane.lastSeenAt = now;
      if (isLive && chunkBytes < LIVE_CHUNK_BYTES && now - lane.lastSeenAt > IDLE_MS) lane.flush();
      else lane.releaseEarly();
    }
    this.drain();
    this.builder.finish();
  }

  flush(): void {
    for (const lane of this.lanes.values()) lane.flush();
    this.drain();
    this.builder.finish();
  }

  private pushFileHeader(line: Line, file: string): void {
    this.file = file;
    this.maySpill = false;
    this.latest = this.bare = this.lanes.get(file) ?? this.createLane(file, undefined);
    this.bare.lastLine = line.number;
    line.end = line.start;
    this.bare.pushAbove(line);
  }

  private laneFor(line: Line): Lane {
    if (line.layers === null) {
      const { bytes, start, end } = line;
      this.maySpill &&=
        this.latest.isInsideTrace ||
        (bytes[start] !== OPEN_BRACE && !mayBeHead(this.grammar.layouts.matcher.levels, bytes, start, end));
      return this.maySpill ? this.latest : this.bare;
    }
    this.maySpill = line.layers.carriers[0]!.spills === true;
    let key = this.file ?? '';
    for (const { origin } of line.envelopes) if (origin !== undefined) key += `\n${origin}`;
    return this.lanes.get(key) ?? this.createLane(key, line.writer);
  }

  private piecesOf(line: Line, lane: Lane): readonly LinePiece[] {
    if (line.hasBreaks) return line.isRedrawn() ? NO_PIECES : cutAtReturns(line);
    if (line.bytes !== line.raw || line.layers !== null) return NO_PIECES;
    const first = line.bytes[line.start];
    if (first === OPEN_BRACE) return this.grammar.otlp.cut(line);
    // Below a text record, an array is data that the record prints.
    return first === OPEN_BRACKET && !lane.isBelowText ? cutArray(line) : NO_PIECES;
  }

  private pushPieces(whole: Line, pieces: readonly LinePiece[], lane: Lane): void {
    const line = new Line();
    // A file with only carriage returns for line ends has its lines counted by them.
    const isOnlyLine = whole.hasBreaks && whole.position === 0 && whole.raw[whole.rawEnd - 1] !== 0x0a;
    for (const [index, { end, carrier }] of pieces.entries()) {
      line.reset(whole.raw, index === 0 ? whole.rawStart : line.rawEnd, end);
      line.position = whole.position + line.rawStart - whole.rawStart;
      line.number = whole.number + (isOnlyLine ? index : 0);
      line.startsMidLine = index > 0;
      if (whole.hasBreaks) line.dropColours();
      if (carrier) this.peeler.take(carrier, line);
      else if (index === 0) this.peeler.peel(line, lane.isBelowText);
      lane.push(line);
    }
  }

  private limitWaiting(lineNumber: number): void {
    if (lineNumber % IDLE_LINES !== 0 && this.queue.bytes < 2 * MAX_RECORD_BYTES) return;
    for (const lane of this.lanes.values()) if (lineNumber - lane.lastLine >= IDLE_LINES) lane.flush();
    this.drain();
    if (this.queue.isFull) this.flush();
  }

  /** A syslog has a new writer for each process, so the quieter half makes room. */
  private closeQuietLanes(): void {
    const byLastLine = [...this.lanes].sort(([, a], [, b]) => a.lastLine - b.lastLine);
    for (const [key, lane] of byLastLine.slice(0, MAX_LANES / 2)) {
      if (lane === this.first || lane === this.bare) continue;
      lane.flush();
      this.lanes.delete(key);
    }
  }

  private createLane(key: string, writer: string | undefined): Lane {
    if (this.lanes.size >= MAX_LANES) this.closeQuietLanes();
    const { file, wholeRecords, builder, queue, lanes } = this;
    const name = writer ?? file ?? undefined;
    const lane = new Lane(this.grammar, this.finders.of(name ?? ''), {
      source: key === '' ? this.source : labelled(this.source, name),
      file,
      wholeRecords,
      release: (piece) => (lanes.size === 1 ? builder.add(piece) : queue.add(piece)),
    });
    lanes.set(key, lane);
    return lane;
  }

  private drain(): void {
    if (this.queue.bytes === 0) return;
    let heldFrom = Number.POSITIVE_INFINITY;
    for (const lane of this.lanes.values()) heldFrom = Math.min(heldFrom, lane.heldFrom);
    for (const piece of this.queue.takeBefore(heldFrom)) this.builder.add(piece);
  }
}
