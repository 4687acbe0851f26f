import { CONTINUES, CUT, HAS_LEVEL, MID_LINE, OVERFLOW } from '../../record/batch.ts';
import { INFO } from '../../record/levels.ts';
import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import type { Source } from '../../record/source.ts';
import { LF } from '../ascii.ts';
import { type DialectContext, type Head, NO_LEVEL } from '../dialect.ts';
import type { Line } from '../line.ts';
import { LATE_TEXT, LATE_TRACE, type ShapeTable } from '../shape-table.ts';
import type { Piece } from './batch-builder.ts';

const NONE: Buffer[] = [];

/** Where one writer's records come from and go to. */
export interface Outlet {
  readonly source: Source;
  /** The file that `tail` named. */
  readonly file: string | null;
  readonly wholeRecords: boolean;
  /** The piece is used again afterwards, all but its `earlier`. */
  readonly release: (piece: Piece) => void;
}

/** The latest record of one writer: the bytes that are still held, and what lines that come late inherit. */
export class OpenRecord implements Piece {
  earlier = NONE;
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  size = 0;
  position = 0;
  isUnbroken = true;
  level = INFO;
  logger = 0;
  shape = 0;
  flags = 0;
  line = 0;
  readonly source: Source;
  private lateShape = LATE_TEXT;
  private isLate = false;
  private endsLine = true;
  /** Bytes left before the size limit; negative past it. */
  private room = MAX_RECORD_BYTES;

  constructor(
    private readonly outlet: Outlet,
    private readonly grammar: { readonly shapes: ShapeTable; readonly context: DialectContext },
  ) {
    this.source = outlet.source;
  }

  /** Releases the record before, and starts one at this line. */
  begin(line: Line, head: Head): void {
    this.release();
    const isBare = line.layers === null;
    const levelno = head.levelno !== NO_LEVEL || isBare ? head.levelno : line.outerLevel;
    const outerLogger = head.isNamed || isBare ? undefined : line.outerLogger;
    this.level = levelno === NO_LEVEL ? INFO : levelno;
    this.flags = (levelno === NO_LEVEL ? 0 : HAS_LEVEL) | (line.startsMidLine ? MID_LINE : 0);
    this.logger = outerLogger === undefined ? head.logger : this.grammar.context.loggerIdOf(outerLogger);
    this.shape = this.grammar.shapes.wrapped(head.shape, line.layers, this.outlet.file);
    this.line = line.number;
    this.isLate = false;
    this.room = MAX_RECORD_BYTES;
    this.extend(line);
  }

  /** `isTrace` says how the line is decoded, should it be the first to come late. */
  extend(line: Line, isTrace = false): void {
    this.lateShape = isTrace ? LATE_TRACE : LATE_TEXT;
    if (line.above) for (const above of line.above) this.extend(above, isTrace);
    const { rawStart, rawEnd } = line;
    if (this.room < 0 || rawEnd - rawStart <= this.room) {
      this.hold(line, rawStart, rawEnd);
      return;
    }
    const limit = rawStart + this.room;
    if (limit > rawStart) this.hold(line, rawStart, limit);
    this.flags |= CUT;
    this.release();
    this.room = -1;
    this.hold(line, limit, rawEnd);
  }

  /** Passes on what is held, unless the consumer wants the record whole and it may yet be. */
  releaseEarly(): void {
    if (!this.outlet.wholeRecords || this.room < 0) this.release();
  }

  /** The writer has paused. What comes after a whole line is a piece of its own, with a size limit of its own. */
  pause(): void {
    this.release();
    if (this.endsLine) this.room = MAX_RECORD_BYTES;
  }

  release(): void {
    if (this.size === 0) return;
    this.outlet.release(this);
    this.endsLine = this.bytes[this.end - 1] === LF;
    this.earlier = NONE;
    this.size = 0;
    this.isLate = true;
  }

  private hold(line: Line, start: number, end: number): void {
    const position = line.position + start - line.rawStart;
    if (this.size > 0 && position !== this.position + this.size) {
      if (this.outlet.wholeRecords) this.isUnbroken = false;
      else this.release();
    }
    if (this.size === 0) {
      if (this.isLate) this.markLate(line);
      this.position = position;
      this.isUnbroken = true;
      this.bytes = line.raw;
      this.start = start;
    } else if (line.raw !== this.bytes || start !== this.end) {
      if (this.earlier === NONE) this.earlier = [];
      this.earlier.push(this.bytes.subarray(this.start, this.end));
      this.bytes = line.raw;
      this.start = start;
    }
    this.end = end;
    this.size += end - start;
    if (this.room >= 0) this.room -= end - start;
  }

  private markLate(line: Line): void {
    this.flags = (this.flags & HAS_LEVEL) | CONTINUES | (this.endsLine ? 0 : MID_LINE) | (this.room < 0 ? OVERFLOW : 0);
    this.shape = this.grammar.shapes.wrapped(this.lateShape, line.layers, this.outlet.file);
    this.line = line.number;
  }
}
