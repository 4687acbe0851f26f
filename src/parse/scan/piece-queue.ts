import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import type { Piece } from './batch-builder.ts';

const MAX_QUEUED_PIECES = 50_000;

/** Pieces that wait for a record of another writer, which started before them, to end. */
export class PieceQueue {
  bytes = 0;
  private readonly pieces: Piece[] = [];

  get isFull(): boolean {
    return this.pieces.length >= MAX_QUEUED_PIECES || this.bytes >= 2 * MAX_RECORD_BYTES;
  }

  /** Keeps a copy, since a lane uses its piece again. */
  add({ earlier, bytes, start, end, size, position, level, logger, shape, flags, line, source }: Piece): void {
    this.pieces.push({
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
    this.bytes += size;
  }

  /** Takes those that start before a position in the input, in the input's order. */
  takeBefore(position: number): Piece[] {
    const { pieces } = this;
    pieces.sort((a, b) => a.position - b.position);
    const blocked = pieces.findIndex((piece) => piece.position > position);
    const taken = pieces.splice(0, blocked < 0 ? pieces.length : blocked);
    for (const { size } of taken) this.bytes -= size;
    return taken;
  }
}
