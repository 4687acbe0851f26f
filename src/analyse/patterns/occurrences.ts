import { detached } from '../../record/detached.ts';
import type { LogRecord, Micros } from '../../record/log-record.ts';
import { ROOT, ROOT_NAME } from '../../record/logger-table.ts';
import { Spread } from '../spread.ts';

const MAX_CALLERS = 64;
const MAX_EXAMPLE_LENGTH = 300;
const LEVELS = 0x10000;

export interface Sighting {
  time: Micros | null;
  source: string;
  line: number;
  /** Its number among the records counted. */
  order: number;
}

function isBefore(time: Micros | null, order: number, otherTime: Micros | null, otherOrder: number): boolean {
  return time === null || otherTime === null || time === otherTime ? order < otherOrder : time < otherTime;
}

/** What is known of the records of one shape or pattern. */
export class Occurrences {
  count = 0;
  /** The highest level among them, as the record stated it and as it counts. */
  level: string | null = null;
  levelno: number | null = null;
  countedLevel = -1;
  /** `root` if a record said so, rather than naming no logger. */
  rootName: string | null = null;
  /** The first record's message. */
  example = '';
  first: Sighting = { time: null, source: '', line: 0, order: Number.POSITIVE_INFINITY };
  last: Sighting = { time: null, source: '', line: 0, order: Number.NEGATIVE_INFINITY };
  /** A record without a time goes with the one before it. */
  readonly overTime = new Spread();
  /** For records before any has stated a time. */
  readonly overOrder = new Spread();
  /** How many came from each pair of logger and level. */
  readonly callers = new Map<number, number>();

  add(record: LogRecord, loggerId: number, countedLevel: number, order: number, time: Micros | null): void {
    const { first, last } = this;
    if (isBefore(record.time, order, first.time, first.order)) {
      this.first = { time: record.time, source: record.source, line: record.line, order };
      this.example = detached(record.message.slice(0, MAX_EXAMPLE_LENGTH));
    }
    // Nearly every record is the last so far, so this one is changed in place.
    if (isBefore(last.time, last.order, record.time, order)) {
      last.time = record.time;
      last.source = record.source;
      last.line = record.line;
      last.order = order;
    }
    if (countedLevel > this.countedLevel)
      this.setLevel(record.level && detached(record.level), record.levelno, countedLevel);
    if (loggerId === ROOT && record.logger === ROOT_NAME) this.rootName = ROOT_NAME;
    if (time === null) this.overOrder.add(order);
    else this.overTime.add(time);
    this.addCaller(loggerId * LEVELS + countedLevel, 1);
    this.count++;
  }

  merge(other: Occurrences): void {
    const { first, last } = other;
    if (isBefore(first.time, first.order, this.first.time, this.first.order))
      [this.first, this.example] = [first, other.example];
    if (isBefore(this.last.time, this.last.order, last.time, last.order)) this.last = { ...last };
    if (other.countedLevel > this.countedLevel) this.setLevel(other.level, other.levelno, other.countedLevel);
    this.rootName ??= other.rootName;
    this.overTime.merge(other.overTime);
    this.overOrder.merge(other.overOrder);
    for (const [caller, count] of other.callers) this.addCaller(caller, count);
    this.count += other.count;
  }

  /** The ids of their loggers, the most frequent first. */
  loggers(): number[] {
    const counts = new Map<number, number>();
    for (const [caller, count] of this.callers) {
      const id = Math.floor(caller / LEVELS);
      counts.set(id, (counts.get(id) ?? 0) + count);
    }
    return [...counts].sort((left, right) => right[1] - left[1]).map(([id]) => id);
  }

  private setLevel(level: string | null, levelno: number | null, countedLevel: number): void {
    [this.level, this.levelno, this.countedLevel] = [level, levelno, countedLevel];
  }

  private addCaller(caller: number, count: number): void {
    const known = this.callers.get(caller);
    if (known !== undefined || this.callers.size < MAX_CALLERS) this.callers.set(caller, (known ?? 0) + count);
  }
}
