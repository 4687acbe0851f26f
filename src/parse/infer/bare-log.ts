// Some logs have no headers. A line in them that names a level has that level, but is no head for the lines below.
import { createLayout, type Layout, Op, step } from '../layout/layout.ts';
import { CAPITALS, ONE_LETTER } from '../layout/level-words.ts';
import { chooseHeader } from './choose-header.ts';
import type { Sketch } from './sketch.ts';

const COUNTED_LINES = 24;
/** Below a first line that has a header, fewer bare lines than this are its message. */
const LONGEST_MESSAGE = 20;

/** Tells from a writer's first lines whether most of its lines are bare. */
export class BareLog {
  private readonly lines: Sketch[] = [];
  private isBare: boolean | undefined;

  study(sketch: Sketch): void {
    if (this.lines.length < COUNTED_LINES && this.lines.push(sketch)) this.isBare = undefined;
  }

  /** The layout by which a line stands alone; null if it is a head like any other, as a logging library's is. */
  loneLayout(layout: Layout, { parts, levelAt }: Sketch): Layout | null {
    const spelling = layout.steps.find(({ op }) => op === Op.Level)?.arg ?? CAPITALS;
    const isSentence =
      !(spelling & (CAPITALS | ONE_LETTER)) && [0, levelAt - 1].some((at) => parts[at]?.first.kind === 'plain');
    if (layout.timeStep !== -1 || (layout.loggerStep !== -1 && !isSentence)) return null;
    this.isBare ??= this.hasMostlyBareLines();
    if (!this.isBare || !isSentence) return this.isBare ? layout : null;
    // `Error loading x` keeps all its words.
    const header = layout.steps.slice(0, layout.headerLength).map((each) => ({ ...each, role: '' }));
    return createLayout([step(Op.Message), ...header]);
  }

  /** Indented lines and those next to them may be a stack trace, and do not count. */
  private hasMostlyBareLines(): boolean {
    const signs = this.lines
      .map((line) =>
        line.bytes[0]! <= 0x20
          ? ' '
          : chooseHeader(
                line,
                this.lines.filter(({ wording }) => wording !== line.wording),
              )
            ? 'h'
            : 'b',
      )
      .join('');
    const count = (sign: RegExp): number => signs.match(sign)?.length ?? 0;
    const bare = count(/(?<! )b(?! )/g);
    return bare >= 2 * count(/h/g) && (signs[0] === 'b' || bare >= LONGEST_MESSAGE);
  }
}
