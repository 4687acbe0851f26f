import { LF } from '../ascii.ts';
import { fileOfHeader, type Peeler } from '../layers/peeler.ts';
import type { LevelWords } from '../layout/level-words.ts';
import { mayBeHead } from '../layout/line-hints.ts';
import type { Line } from '../line.ts';
import type { DateOrders } from '../time/date-orders.ts';
import type { HeadFinders } from './head-finder.ts';

/** All that learns from a source's first lines. */
interface Students {
  readonly peeler: Peeler;
  readonly dates: DateOrders;
  readonly finders: HeadFinders;
  readonly levels: LevelWords;
  /** The file that `tail` last named. */
  readonly file: string | null;
}

const MAX_LINES_OF_ONE = 200;

/** The lines without their layers. Each prefix that is learnt on the way starts the work afresh. */
function peelAll(lines: readonly Line[], students: Students): Line[] {
  const { peeler, levels } = students;
  const peeled: Line[] = [];
  let isBelowRecord = false;
  for (const [index, original] of lines.entries()) {
    const line = original.copy();
    peeler.peel(line, isBelowRecord);
    isBelowRecord ||= line.layers === null && mayBeHead(levels, line.bytes, line.start, line.end);
    const learnt = peeler.observe(line, index);
    if (learnt !== null && peeler.adopt(learnt)) return peelAll(lines, students);
    peeled.push(line);
  }
  return peeled;
}

/** Learns the prefixes, the order of dates, and each writer's layouts and keys from lines that have not had their turn. */
export function studyLines(lines: readonly Line[], students: Students): void {
  const { finders, dates } = students;
  let { file } = students;
  const previews: string[] = [];
  for (const line of peelAll(lines, students)) {
    file = fileOfHeader(line) ?? file;
    const finder = finders.of(line.writer ?? file ?? '');
    line.settleReturns();
    const text = line.text();
    for (let start = 0, count = 0; start < text.length && count < MAX_LINES_OF_ONE; count++) {
      const end = text.indexOf(LF, start) + 1 || text.length;
      line.setText(text, start, end);
      previews.push(text.toString('latin1', start, Math.min(line.end, start + 250)));
      if (!line.isBlank()) finder.study(line);
      start = end;
    }
  }
  dates.study(previews.join('\n'));
  finders.endStudy();
}
