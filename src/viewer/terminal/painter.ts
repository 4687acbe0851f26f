import ansiEscapes from 'ansi-escapes';

/** Styled text at a column. A later piece is drawn over an earlier one. */
export interface FramePiece {
  readonly column: number;
  readonly text: string;
}

/** The pieces of each row of the screen, from the top. */
export type Frame = ReadonlyArray<readonly FramePiece[]>;

const RESET = '\x1b[0m';

/** Turns frames into the codes that change only the rows that differ from the last one. */
export class Painter {
  private painted: readonly string[] = [];

  /** The screen may hold anything now, so the next frame is drawn in full. */
  forget(): void {
    this.painted = [];
  }

  /** Empty when nothing has changed. */
  paint(frame: Frame): string {
    const rows = frame.map(encodeRow);
    const changed = rows.filter((codes, row) => codes !== this.painted[row]).join('');
    this.painted = rows;
    return changed && ansiEscapes.beginSynchronizedOutput + RESET + changed + ansiEscapes.endSynchronizedOutput;
  }
}

// Each piece is placed anew, so a terminal that disagrees about one character's width shifts nothing else.
function encodeRow(pieces: readonly FramePiece[], row: number): string {
  const drawn = pieces.map(({ column, text }) => ansiEscapes.cursorTo(column, row) + text + RESET);
  return ansiEscapes.cursorTo(0, row) + ansiEscapes.eraseEndLine + drawn.join('');
}
