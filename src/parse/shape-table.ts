import { ERROR, levelName } from '../record/levels.ts';
import type { Shape } from './dialect.ts';
import type { Layers } from './layers/carrier.ts';

const MAX_SHAPES = 65_000;

/** A line that is no known kind of record. */
export const PLAIN = 0;
/** A stack trace that is a record of its own. */
export const CRASH = 1;
/** Late lines of a record's message, and late lines from the middle of its stack trace. */
export const LATE_TEXT = 2;
export const LATE_TRACE = 3;
/** A message with no header but its carrier's. */
export const MESSAGE = 4;

/** How to decode a record: its shape, and what to take off its lines first. */
export interface ShapeEntry {
  readonly shape: Shape;
  /** What was around the first line. */
  readonly layers: Layers | null;
  /** The file that `tail` said these lines are from. */
  readonly file: string | null;
  /** The id of the same shape with nothing around it. */
  readonly bareId: number;
}

const PLAIN_SHAPE: Shape = {
  continuable: false,
  describe: () => ['It has no header of its own, so all of it is the message.'],
  decode(text, record) {
    record.message = text;
  },
};

const CRASH_SHAPE: Shape = {
  continuable: true,
  hasOwnHeader: true,
  describe: () => ['It is a stack trace or a crash report with no header, and so an ERROR.'],
  decode(text, record) {
    record.level = levelName(ERROR);
    record.levelno = ERROR;
    record.message = text;
  },
};

/** Numbers the ways in which records are written, so that a column of small ids says how to decode each. */
export class ShapeTable {
  private readonly entries: ShapeEntry[] = [
    PLAIN_SHAPE,
    CRASH_SHAPE,
    PLAIN_SHAPE,
    PLAIN_SHAPE,
    { ...PLAIN_SHAPE, continuable: true },
  ].map((shape, bareId) => ({ shape, layers: null, file: null, bareId }));
  private readonly ids = new Map<string, number>();
  private readonly wrappedIds = new Map<Layers | null, Map<number | string, number>>();

  entry(id: number): ShapeEntry {
    return this.entries[id]!;
  }

  idOf(key: string, create: () => Shape): number | null {
    const known = this.ids.get(key);
    if (known !== undefined || this.entries.length >= MAX_SHAPES) return known ?? null;
    const shape = create();
    const bareId = this.entries.length;
    this.entries.push({ shape, layers: null, file: null, bareId });
    this.ids.set(key, bareId);
    return bareId;
  }

  /** The id of a shape inside layers. The ids past the limit are kept for these. */
  wrapped(bareId: number, layers: Layers | null, file: string | null): number {
    if (layers === null && file === null) return bareId;
    const key = file === null ? bareId : `${bareId} ${file}`;
    let id = this.wrappedIds.get(layers)?.get(key);
    if (id === undefined) {
      if (this.entries.length > 0xffff) return bareId;
      id = this.entries.push({ shape: this.entry(bareId).shape, layers, file, bareId }) - 1;
      this.wrappedIds.set(layers, (this.wrappedIds.get(layers) ?? new Map()).set(key, id));
    }
    return id;
  }
}
