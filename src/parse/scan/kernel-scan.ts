import { type Kernel, LessonBudget } from '../../kernel/kernel.ts';
import { ANY_TEXT, ByteSet, LinePattern } from '../../kernel/line-pattern.ts';
import * as MAP from '../../kernel/memory-map.ts';
import { ERROR } from '../../record/levels.ts';
import type { HeadTeacher } from '../dialect.ts';
import type { Line } from '../line.ts';
import { PYTHON_HEADER_TEXT } from '../traces/trace-lines.ts';
import type { BatchBuilder, BatchColumns, Piece } from './batch-builder.ts';

/** A longer line is not taught, and the kernel's input is renewed when less than this is left of it. */
const LONGEST_LINE = 16 * 1024;

const FIRST_SOURCE = new Uint16Array(MAP.MOST_RECORDS_A_CALL);

// Owners of the patterns of a plain Python traceback, which always belongs to the error above it.
const BELOW_ERROR = {};
const IN_TRACEBACK = {};

/** How much of the input the kernel has taken. */
export interface KernelRun {
  readonly bytes: number;
  readonly lines: number;
}

function answerOf(
  { logger, level, shape, flags }: Pick<Piece, 'logger' | 'level' | 'shape' | 'flags'>,
  below: number,
  mayEnd: boolean,
): Buffer {
  const answer = Buffer.alloc(MAP.HEAD_BYTES);
  answer.writeUInt32LE(logger, MAP.HEAD_LOGGER);
  answer.writeUInt32LE(below, MAP.HEAD_BELOW);
  answer.writeUInt16LE(level, MAP.HEAD_LEVEL);
  answer.writeUInt16LE(shape, MAP.HEAD_SHAPE);
  answer[MAP.HEAD_FLAGS] = flags;
  answer[MAP.HEAD_MAY_END] = Number(mayEnd);
  return answer;
}

/** The root of the patterns below an error: the traceback's header, its indented lines, and the line that ends it. */
function tracebackRoot(kernel: Kernel): number {
  const { trie } = kernel;
  if (trie.has(BELOW_ERROR)) return trie.rootOf(BELOW_ERROR).address;
  const inside = trie.rootOf(IN_TRACEBACK).address;
  const teach = (owner: object, example: string, below: number, vary: (pattern: LinePattern) => void): void => {
    const pattern = new LinePattern(example);
    vary(pattern);
    pattern.lookUp();
    const answer = answerOf({ logger: 0, level: 0, shape: 0, flags: 0 }, below, below === 0);
    kernel.teach(owner, pattern.end(owner === IN_TRACEBACK ? PYTHON_HEADER_TEXT : ''), 0, answer);
  };
  teach(BELOW_ERROR, PYTHON_HEADER_TEXT, inside, () => {});
  teach(IN_TRACEBACK, ' x', inside, (pattern) => pattern.run(1, 2, ANY_TEXT));
  for (const example of ['Ab: x', 'Ab']) {
    teach(IN_TRACEBACK, example, 0, (pattern) => {
      pattern.run(0, 1, new ByteSet(/[A-Z_]/), 0);
      pattern.ranges(1, 'a', 'z');
      pattern.run(2, 2, new ByteSet(/[\w.]/), 0);
      pattern.run(4, 5, ANY_TEXT);
    });
  }
  return trie.rootOf(BELOW_ERROR).address;
}

/** One source's use of the kernel: it teaches the heads that the general parser finds, and has the kernel go on from them. */
export class KernelScan {
  private readonly budget = new LessonBudget();
  private belowError = 0;
  private readonly columns: BatchColumns;

  constructor(
    private readonly kernel: Kernel,
    private readonly builder: BatchBuilder,
  ) {
    const { buffer } = kernel.memory;
    const rows = MAP.MOST_RECORDS_A_CALL;
    this.columns = {
      lines: new Float64Array(buffer, MAP.LINES, rows),
      starts: new Uint32Array(buffer, MAP.STARTS, rows),
      loggers: new Uint32Array(buffer, MAP.LOGGERS, rows),
      levels: new Uint16Array(buffer, MAP.LEVELS, rows),
      shapes: new Uint16Array(buffer, MAP.SHAPES, rows),
      flags: new Uint8Array(buffer, MAP.FLAGS, rows),
      sourceIndexes: FIRST_SOURCE,
    };
  }

  /** Teaches the line that has just begun `record`, if that is new. Answers whether the next line ends the record. */
  knowsNextHead(line: Line, record: Piece, teacher: HeadTeacher): boolean {
    const { kernel } = this;
    if (line.rawEnd - line.rawStart > LONGEST_LINE || line.rawEnd === line.raw.length || !this.budget.affordsTry())
      return false;
    const base = this.load(line);
    const root = kernel.trie.rootOf(teacher).address;
    const miss = kernel.calls.missOf(root, base + line.rawStart);
    if (miss !== 0 && this.budget.affordsLesson()) this.teach(line, record, teacher, base + line.rawStart, miss);
    const nextEnd = kernel.calls.matchLine(root, base + line.rawEnd);
    return nextEnd !== 0 && nextEnd <= base + line.raw.length;
  }

  /** Adds the records below `line` to the batch, which ends with it, up to the last that the kernel knows. */
  takeRun(line: Line, teacher: HeadTeacher): KernelRun | null {
    const { kernel, builder, columns } = this;
    const base = this.load(line);
    const { size } = builder;
    const root = kernel.trie.rootOf(teacher).address;
    const count = kernel.calls.scanRecords(root, base + line.rawEnd, base + line.raw.length, size, line.number + 1);
    if (count === 0) return null;
    builder.addRun(columns, count);
    this.budget.earn(count);
    kernel.counts.scanned += count;
    return { bytes: builder.size - size, lines: columns.lines[count]! - line.number - 1 };
  }

  private teach(line: Line, record: Piece, teacher: HeadTeacher, address: number, miss: number): void {
    const { kernel } = this;
    const answer = answerOf(record, teacher.takesTraces && record.level >= ERROR ? this.belowError : 0, true);
    if (miss > 0 && teacher.looksUpAt(line.text(), miss - address)) {
      kernel.memory.set(answer, MAP.HANDED_OVER);
      kernel.calls.learnMissed(answer.length);
      return;
    }
    const pattern = teacher.patternOf(line.text());
    if (pattern) kernel.teach(teacher, pattern, address, answer);
    else this.budget.noteWasted();
  }

  private load({ raw, rawStart, rawEnd }: Line): number {
    this.kernel.trie.makeRoom();
    this.belowError = tracebackRoot(this.kernel);
    return this.kernel.load(raw, rawStart, Math.min(raw.length, rawEnd + LONGEST_LINE));
  }
}
