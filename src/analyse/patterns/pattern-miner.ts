import { shapeText, tokensOfShape } from '../../filter/pattern/message-shape.ts';
import { settledPattern, shapeOfRecord } from '../../filter/pattern/record-shape.ts';
import type { Parser } from '../../parse/parser.ts';
import { type Batch, sourceOf } from '../../record/batch.ts';
import { detached } from '../../record/detached.ts';
import type { LogRecord, Micros } from '../../record/log-record.ts';
import { ROOT } from '../../record/logger-table.ts';
import { RecordFold } from '../fold.ts';
import { findTemplates } from './find-templates.ts';
import { Occurrences } from './occurrences.ts';
import type { TemplateIndex } from './template-index.ts';

const MAX_SHAPES = 20_000;

export interface Pattern {
  readonly text: string;
  readonly occurrences: Occurrences;
  /** The most frequent first. Null stands for records that name none. */
  readonly loggers: ReadonlyArray<string | null>;
}

function textOf(shape: string): string {
  return settledPattern(shape) ?? shapeText(shape);
}

/** Counts records by their shape, which is quick, and works out which shapes are one pattern only when asked. */
export class PatternMiner extends RecordFold {
  /** Records of rare patterns that were let go to keep memory bounded. With any, counts are lower bounds. */
  uncounted = 0;
  /** The times of the earliest and the latest record. */
  span: { start: Micros; end: Micros } | null = null;
  private shapes = new Map<string, Occurrences>();
  private lastTime: Micros | null = null;
  /** Null when a shape has come since they were found. */
  private templates: TemplateIndex | null = null;
  private readonly homes = new Map<string, string>();
  /** Those found when the shapes last outgrew their room. A new shape that fits one takes no more. */
  private established: TemplateIndex | null = null;

  constructor(
    parser: Parser,
    private readonly maxShapes = MAX_SHAPES,
  ) {
    super(parser);
  }

  /** The most frequent first. */
  patterns(): Pattern[] {
    return this.grouped().map(([shape, occurrences]) => ({
      text: textOf(shape),
      occurrences,
      loggers: occurrences.loggers().map((id) => (id === ROOT ? occurrences.rootName : this.parser.loggers.nameOf(id))),
    }));
  }

  /** How often a pattern occurred in each of so many equal parts of the log's time, or of its records if it has none. */
  chartOf({ occurrences: { overTime, overOrder } }: Pattern, columns: number): number[] {
    if (!this.span) return overOrder.columns(1, this.records, columns);
    const counts = overTime.columns(this.span.start, this.span.end, columns);
    counts[0]! += overOrder.total;
    return counts;
  }

  /** The pattern that a record has among those counted. */
  patternOf(batch: Batch, index: number): string {
    return textOf(this.homeOf(shapeOfRecord(this.parser.decode(batch, index), sourceOf(batch, index))));
  }

  protected take(record: LogRecord, batch: Batch, index: number): void {
    const { time } = record;
    if (time !== null) {
      this.lastTime = time;
      this.span ??= { start: time, end: time };
      if (time > this.span.end) this.span.end = time;
      else if (time < this.span.start) this.span.start = time;
    }
    const shape = shapeOfRecord(record, sourceOf(batch, index));
    const occurrences = this.shapes.get(shape) ?? this.admit(shape);
    occurrences.add(record, batch.loggers[index]!, batch.levels[index]!, this.records, this.lastTime);
  }

  private admit(shape: string): Occurrences {
    if (this.shapes.size >= this.maxShapes) this.makeRoom();
    const home = (this.established && homeIn(this.established, shape)) ?? shape;
    let occurrences = this.shapes.get(home);
    if (!occurrences) {
      occurrences = new Occurrences();
      this.shapes.set(detached(home), occurrences);
      this.templates = null;
    }
    return occurrences;
  }

  private makeRoom(): void {
    const grouped = this.grouped();
    for (const [, { count }] of grouped.splice(this.maxShapes / 2)) this.uncounted += count;
    this.shapes = new Map(grouped);
    this.established = this.templates;
    this.templates = null;
  }

  private homeOf(shape: string): string {
    if (!this.templates) {
      const mined = [...this.shapes].filter(([shape]) => settledPattern(shape) === null);
      this.templates = findTemplates(
        mined.map(([shape, { count, callers }]) => ({
          shape,
          tokens: tokensOfShape(shape),
          count,
          callers: new Set(callers.keys()),
        })),
      );
      this.homes.clear();
    }
    const home = this.homes.get(shape) ?? homeIn(this.templates, shape) ?? shape;
    this.homes.set(shape, home);
    return home;
  }

  private grouped(): Array<[shape: string, Occurrences]> {
    const groups = new Map<string, Occurrences[]>();
    for (const [shape, occurrences] of this.shapes) {
      const home = this.homeOf(shape);
      if (groups.has(home)) groups.get(home)!.push(occurrences);
      else groups.set(home, [occurrences]);
    }
    return [...groups]
      .map(([shape, members]): [string, Occurrences] => [shape, sumOf(members)])
      .sort(([, left], [, right]) => right.count - left.count || left.first.order - right.first.order);
  }
}

function homeIn(templates: TemplateIndex, shape: string): string | undefined {
  return settledPattern(shape) === null ? templates.find(tokensOfShape(shape))?.shape : undefined;
}

function sumOf(members: readonly Occurrences[]): Occurrences {
  if (members.length === 1) return members[0]!;
  const sum = new Occurrences();
  for (const member of members) sum.merge(member);
  return sum;
}

/** Whether none of a pattern's records came before a time. */
export function isNewSince({ occurrences: { overTime, overOrder } }: Pattern, time: Micros): boolean {
  return overOrder.total === 0 && overTime.min >= time;
}
