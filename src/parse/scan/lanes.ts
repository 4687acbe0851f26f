import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import type { Source } from '../../record/source.ts';
import type { Chunk, Head, RunTaker } from '../dialect.ts';
import { createPrefixJudge } from '../layers/compose-prefix.ts';
import { ALL_WRAPPERS, fileOfHeader, unwrap } from '../layers/unwrap.ts';
import type { Envelope, PrefixJudge } from '../layers/wrapper.ts';
import type { Line } from '../line.ts';
import type { BatchBuilder, Piece } from './batch-builder.ts';
import type { Grammar } from './head-finder.ts';
import { Lane } from './lane.ts';

const MAX_LANES = 1000;
// While other writers keep a source busy, one that has been silent for this long counts as idle.
const IDLE_LINES = 1000;
const IDLE_MS = 40;
// A reader that has fallen behind gets full chunks, and then the clock says nothing about the writers.
const LIVE_CHUNK_BYTES = 4096;
const MAX_QUEUED_PIECES = 50_000;

/** Sorts one source's lines by writer, and puts their records back in the order in which they started. */
export class Lanes implements RunTaker {
  private readonly first: Lane;
  private readonly lanes = new Map<string, Lane>();
  private readonly isPrefix: PrefixJudge;
  /** The lane of lines without a wrapper, and the file that `tail` last named. */
  private bare: Lane;
  private file: string | null = null;
  private latest: Lane;
  private queue: Piece[] = [];
  private queuedBytes = 0;
  /** How many lines `takeRepeats` has taken. */
  repeats = 0;

  constructor(
    private readonly grammar: Grammar,
    private readonly source: Source,
    private readonly wholeRecords: boolean,
    private readonly builder: BatchBuilder,
  ) {
    this.first = this.createLane('', source);
    this.bare = this.first;
    this.latest = this.first;
    this.isPrefix = createPrefixJudge(grammar.options.levelNames, () => this.bare.isBelowText);
  }

  push(line: Line): void {
    const file = fileOfHeader(line);
    const envelopes = file === null ? unwrap(line, ALL_WRAPPERS, this.isPrefix) : null;
    if (file !== null) {
      this.file = file;
      this.bare = this.laneOf([]);
    }
    const lane = envelopes ? this.laneOf(envelopes) : this.bare;
    this.latest = lane;
    lane.lastLine = line.number;
    if (file !== null) {
      line.end = line.start;
      lane.pushAbove(line);
    } else if (envelopes?.some((envelope) => envelope.isPartial)) lane.pushPart(line);
    else lane.push(line);
    if (this.lanes.size > 1) this.limitWaiting(line.number);
  }

  /** See `HeadReader.takeRepeats`. `line` has just been pushed, and nothing up to `limit` is a control code. */
  takeRepeats(chunk: Chunk, line: Line, limit: number): number {
    const isBare = line.bytes === chunk.bytes && line.start === line.rawStart && line.end === line.rawEnd - 1;
    this.repeats = 0;
    return isBare && this.lanes.size === 1 ? this.first.takeRepeats(chunk, line, limit, this) : line.rawEnd;
  }

  addLine(head: Readonly<Head>, size: number): void {
    if (this.repeats++ === 0) this.first.release();
    this.builder.addLine(head, size);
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

  private limitWaiting(lineNumber: number): void {
    if (lineNumber % IDLE_LINES !== 0 && this.queuedBytes < 2 * MAX_RECORD_BYTES) return;
    for (const lane of this.lanes.values()) if (lineNumber - lane.lastLine >= IDLE_LINES) lane.flush();
    this.drain();
    if (this.queue.length >= MAX_QUEUED_PIECES || this.queuedBytes >= 2 * MAX_RECORD_BYTES) this.flush();
  }

  private laneOf(envelopes: readonly Envelope[]): Lane {
    let key = this.file ?? '';
    for (const { origin } of envelopes) if (origin !== undefined) key += `\n${origin}`;
    const known = this.lanes.get(key);
    if (known || this.lanes.size >= MAX_LANES) return known ?? this.first;
    const labels = [this.source.label, this.file, ...envelopes.map((envelope) => envelope.label)];
    const label = labels.findLast((candidate) => typeof candidate === 'string');
    // Inherited, not copied: a followed file's `modifiedAt` moves on.
    return this.createLane(key, Object.create(this.source, { label: { value: label, enumerable: true } }));
  }

  private createLane(key: string, source: Source): Lane {
    const { file, wholeRecords } = this;
    const lane = new Lane(this.grammar, { source, file, wholeRecords, release: (piece) => this.release(piece) });
    this.lanes.set(key, lane);
    return lane;
  }

  private release(piece: Piece): void {
    if (this.lanes.size === 1) {
      this.builder.add(piece);
      return;
    }
    const { earlier, bytes, start, end, size, position, level, logger, shape, flags, line, source } = piece;
    this.queue.push({
      earlier,
      bytes,
      start,
      end,
      size,
      position,
      isUnbroken: false,
      level,
      logger,
      shape,
      flags,
      line,
      source,
    });
    this.queuedBytes += size;
  }

  /** Passes on the queued pieces that start before anything that a lane still holds. */
  private drain(): void {
    if (this.queue.length === 0) return;
    let heldFrom = Number.POSITIVE_INFINITY;
    for (const lane of this.lanes.values()) heldFrom = Math.min(heldFrom, lane.heldFrom);
    this.queue.sort((a, b) => a.position - b.position);
    const blocked = this.queue.findIndex((piece) => piece.position > heldFrom);
    for (const piece of this.queue.splice(0, blocked < 0 ? this.queue.length : blocked)) {
      this.queuedBytes -= piece.size;
      this.builder.add(piece);
    }
  }
}
