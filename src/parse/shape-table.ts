import { ERROR, levelName } from '../record/levels.ts';
import type { Shape } from './dialect.ts';

const MAX_SHAPES = 65_000;

/** A line that is no known kind of record. */
export const PLAIN = 0;
/** A stack trace that is a record of its own. */
export const CRASH = 1;
/** Late lines of a record's message, and late lines from the middle of its stack trace. */
export const LATE_TEXT = 2;
export const LATE_TRACE = 3;

/** How to decode a record: its shape, and what to take off its lines first. */
export interface ShapeEntry {
  readonly shape: Shape;
  /** One bit for each wrapper around the first line. */
  readonly wrappers: number;
  /** The file that `tail` said these lines are from. */
  readonly file: string | null;
  /** The id of the same shape with nothing around it. */
  readonly bareId: number;
}

const PLAIN_SHAPE: Shape = {
  continuable: false,
  decode(text, record) {
    record.message = text;
  },
};

const CRASH_SHAPE: Shape = {
  continuable: true,
  decode(text, record) {
    record.level = levelName(ERROR);
    record.levelno = ERROR;
    record.message = text;
  },
};

/** Numbers the ways in which records are written, so that a column of small ids says how to decode each. */
export class ShapeTable {
  private readonly entries: ShapeEntry[] = [PLAIN_SHAPE, CRASH_SHAPE, PLAIN_SHAPE, PLAIN_SHAPE].map(
    (shape, bareId) => ({ shape, wrappers: 0, file: null, bareId }),
  );
  private readonly ids = new Map<string, number>();
  private readonly wrappedIds = new Map<string, number>();

  entry(id: number): ShapeEntry {
    return this.entries[id]!;
  }

  idOf(key: string, create: () => Shape): number | null {
    const known = this.ids.get(key);
    if (known !== undefined || this.entries.length >= MAX_SHAPES) return known ?? null;
    const shape = create();
    const bareId = this.entries.length;
    this.entries.push({ shape, wrappers: 0, file: null, bareId });
    this.ids.set(key, bareId);
    return bareId;
  }

  /** The id of a shape inside wrappers. The ids past the limit are kept for these. */
  wrapped(bareId: number, wrappers: number, file: string | null): number {
    if (wrappers === 0 && file === null) return bareId;
    const key = `${bareId} ${wrappers} ${file ?? ''}`;
    let id = this.wrappedIds.get(key);
    if (id === undefined) {
      if (this.entries.length > 0xffff) return bareId;
      id = this.entries.push({ shape: this.entry(bareId).shape, wrappers, file, bareId }) - 1;
      this.wrappedIds.set(key, id);
    }
    return id;
  }
}
