import { distance } from 'fastest-levenshtein';
import type { Sought } from '../filter/describe-query.ts';
import { measuredAgainst, type Quantities } from '../filter/quantities.ts';
import type { FieldTerm } from '../filter/query.ts';
import { RECORD_PART_NAMES } from '../filter/record-fields.ts';
import { searchBlockOf } from '../filter/search-block.ts';
import type { TimeSpan } from '../filter/typed-time.ts';
import type { Parser } from '../parse/parser.ts';
import type { Batch } from '../record/batch.ts';
import { detached } from '../record/detached.ts';
import type { Micros } from '../record/log-record.ts';
import type { Fold } from './fold.ts';

const MAX_NAMES = 1000;
const NAMES_OFFERED = 3;

/** Finds out why nothing was found: no record has the field, or none is from that time. Give it every record. */
export class Misses implements Fold {
  private span: TimeSpan | null = null;
  private records = 0;
  private isRangeEmpty: boolean;
  private comparesTimes: boolean;
  private readonly absent: Set<string>;
  /** Terms with a unit, for as long as no value of their field can be measured in it. */
  private readonly unmeasured = new Map<FieldTerm, Quantities>();
  private readonly names = new Set<string>();

  constructor(
    private readonly parser: Parser,
    private readonly sought: Sought,
  ) {
    this.comparesTimes = sought.comparesTimes;
    for (const term of sought.orderings) {
      const measure = measuredAgainst(term.path, term.value);
      if (measure) this.unmeasured.set(term, measure.quantities);
    }
    this.absent = new Set(sought.fields);
    this.isRangeEmpty = sought.since !== null || sought.until !== null;
  }

  /** Whether more records could change nothing. */
  get isSettled(): boolean {
    return this.absent.size + this.unmeasured.size === 0 && !this.isRangeEmpty && !this.comparesTimes;
  }

  /** Something was found, so only these fields are still in question. */
  seekOnly(fields: readonly string[]): void {
    for (const path of this.absent) if (!fields.includes(path)) this.absent.delete(path);
    this.unmeasured.clear();
    this.isRangeEmpty = false;
    this.comparesTimes = false;
  }

  add(batch: Batch): void {
    const block = searchBlockOf(batch, this.parser);
    for (let index = 0; index < batch.count && !this.isSettled; index++) {
      const fields = block.fields(index);
      this.records++;
      if (fields.record.time !== null) this.addTime(fields.record.time);
      for (const path of this.absent) if (fields.readings(path).length > 0) this.absent.delete(path);
      for (const [term, quantities] of this.unmeasured)
        if (fields.readings(term.path).some((text) => quantities.read(text))) this.unmeasured.delete(term);
      if (this.absent.size === 0 || this.names.size >= MAX_NAMES) continue;
      for (const name of fields.names()) if (!this.names.has(name)) this.names.add(detached(name));
    }
  }

  messages(formatTime: (time: Micros) => string): string[] {
    if (this.records === 0) return [];
    const messages = [...this.absent].map((path) => `no record has the field "${path}": ${this.advice(path)}`);
    for (const { path, value } of this.unmeasured.keys()) {
      if (!this.absent.has(path))
        messages.push(`no value of "${path}" has a unit to compare with ${value}: write the number as the log does`);
    }
    const { span, sought } = this;
    const covered = span && `the log covers ${formatTime(span.start)} to ${formatTime(span.end)}`;
    if (this.isRangeEmpty && covered) {
      const since = sought.since === null ? [] : [`from ${formatTime(sought.since)}`];
      const until = sought.until === null ? [] : [`up to ${formatTime(sought.until)}`];
      const flags = [...since.map(() => '--since'), ...until.map(() => '--until')];
      const verb = flags.length > 1 ? 'exclude' : 'excludes';
      messages.push(`${flags.join(' and ')} ${verb} every record (${[...since, ...until].join(' ')}): ${covered}`);
    } else if (this.comparesTimes && sought.crossesMidnight) {
      messages.push("a clock time is on each record's own day: across midnight, join the two with or, or give dates");
    } else if (this.comparesTimes) messages.push(`no record matches: ${covered ?? 'none states a time'}`);
    return messages;
  }

  private addTime(time: Micros): void {
    const { span, sought } = this;
    if (!span || time < span.start || time > span.end)
      this.span = { start: Math.min(span?.start ?? time, time), end: Math.max(span?.end ?? time, time) };
    if (time >= (sought.since ?? time) && time <= (sought.until ?? time)) this.isRangeEmpty = false;
  }

  private advice(path: string): string {
    const wanted = path.toLowerCase();
    const remoteness = (name: string): number => {
      const lower = name.toLowerCase();
      const edits = distance(wanted, lower) / Math.max(wanted.length, lower.length);
      return lower.includes(wanted) || wanted.includes(lower) ? edits / 2 : edits;
    };
    const nearParts = RECORD_PART_NAMES.filter((name) => name !== path && name !== 'msg' && remoteness(name) < 0.5);
    const nearest = [...new Set([...this.names, ...nearParts])]
      .sort((left, right) => remoteness(left) - remoteness(right))
      .slice(0, NAMES_OFFERED);
    if (nearest.length === 0) return 'these records have no fields but level, logger, message and source';
    return `the nearest ${nearest.length > 1 ? 'are' : 'is'} ${nearest.join(', ')}`;
  }
}
