import { type Batch, CONTINUES, CUT, HAS_LEVEL, rawBytesOf, sourceOf } from '../record/batch.ts';
import { MAX_RECORD_BYTES } from '../record/limits.ts';
import type { FieldValue, Micros } from '../record/log-record.ts';
import { emptyRecord, type LogRecord } from '../record/log-record.ts';
import { type LoggerTable, ROOT } from '../record/logger-table.ts';
import type { Source } from '../record/source.ts';
import { textOf } from '../record/text-of.ts';
import { CR, LF } from './ascii.ts';
import type { Dissection } from './dialect.ts';
import { keyedTime } from './keyed/keyed-time.ts';
import { addOuterField } from './layers/record-layers.ts';
import { hasEscapedTrace, type RecordLines, recordLines } from './record-lines.ts';
import type { Grammar } from './scan/head-finder.ts';
import { CRASH, LATE_TRACE, type ShapeEntry } from './shape-table.ts';
import { assumeZone } from './time/resolve-time.ts';
import type { TimeZone } from './time/time-zone.ts';
import { timeOfRepeatedHeader, withoutRepeatedHeader } from './traces/repeated-header.ts';
import { errorLineOf, splitTrace } from './traces/split-trace.ts';

const CUT_MARK = ` … [cut at ${MAX_RECORD_BYTES / 1024 / 1024} MiB]`;

function isOneCleanLine(text: string): boolean {
  const first = text.charCodeAt(0);
  return (
    first !== 0xfeff &&
    first !== 0 &&
    !text.includes('\n') &&
    !text.includes('\x1b') &&
    !text.includes('\r') &&
    !hasEscapedTrace(text)
  );
}

/** The innermost carrier's time and logger stand in for those that the record lacks. */
function addEnvelopes(
  record: LogRecord,
  { layers }: ShapeEntry,
  envelopes: RecordLines['envelopes'],
  now: number,
): void {
  for (const envelope of envelopes)
    for (const [key, value] of envelope?.fields() ?? []) addOuterField(record, key, value);
  for (let at = envelopes.length - 1; at >= 0; at--) {
    const { time, logger } = envelopes[at] ?? {};
    const { timeField, loggerField } = layers!.carriers[at]!;
    if (time !== undefined && record.time === null) record.time = keyedTime(time, now, []);
    else if (time !== undefined && timeField) addOuterField(record, timeField, time);
    if (logger !== undefined && record.logger === null) record.logger = logger;
    else if (logger !== undefined && loggerField) addOuterField(record, loggerField, logger);
  }
}

/** An exception that the first line states, and the trace below it, which may begin with the same words. */
function joinExceptions(stated: string | null, trace: string): string {
  return stated === null || trace.startsWith(stated.replace(/^"/, '')) ? trace : `${stated}\n${trace}`;
}

/** Builds whole records from what a scanner found. */
export class RecordDecoder {
  constructor(
    private readonly grammar: Grammar,
    private readonly loggers: LoggerTable,
    private readonly zoneOf: (source: Source) => TimeZone,
  ) {}

  decode(batch: Batch, index: number): LogRecord {
    if (batch.decoded) return batch.decoded[index]!;
    const source = sourceOf(batch, index);
    const record = emptyRecord(source.name, batch.lines[index]!);
    const entry = this.grammar.shapes.entry(batch.shapes[index]!);
    const flags = batch.flags[index]!;
    assumeZone(this.zoneOf(source));
    const now = source.modifiedAt ?? Date.now();
    const { bytes } = batch;
    const start = batch.starts[index]!;
    let end = batch.starts[index + 1]!;
    if (end > start && bytes[end - 1] === LF) end--;
    if (end > start && bytes[end - 1] === CR) end--;
    const isBare = entry.layers === null && entry.file === null && entry.bareId !== CRASH && !(flags & CONTINUES);
    const text = isBare ? textOf(bytes, start, end, source.encoding) : null;
    if (text !== null && isOneCleanLine(text)) entry.shape.decode(text, record, now);
    else {
      const { lines, envelopes } = recordLines(rawBytesOf(batch, index), entry, source.encoding);
      if (flags & CONTINUES) this.inheritLogger(batch, index, record);
      this.decodeLines(lines, entry, (flags & CONTINUES) !== 0, record, now);
      addEnvelopes(record, entry, envelopes, now);
      if (entry.file !== null) addOuterField(record, 'file', entry.file);
    }
    // The level of a carrier, of the record that late lines belong to, or of a stack trace.
    if (flags & HAS_LEVEL && record.levelno === null) {
      record.levelno = batch.levels[index]!;
      record.level ??= this.grammar.context.options.levelNames.nameOf(record.levelno);
    }
    if (flags & CUT) record.message += CUT_MARK;
    // The table's copy of the name has its hash already, which each later look-up by name would have to work out.
    const known = this.loggers.nameOf(batch.loggers[index]!);
    if (known === record.logger) record.logger = known;
    return record;
  }

  describe(batch: Batch, index: number): string[] {
    const entry = this.grammar.shapes.entry(batch.shapes[index]!);
    if (batch.decoded || batch.flags[index]! & CONTINUES) return [];
    const { lines } = recordLines(rawBytesOf(batch, index), entry, sourceOf(batch, index).encoding);
    const names = entry.layers?.carriers.map(({ name }) => name) ?? [];
    const layers = names.length === 0 ? [] : [`Taken off first, from the outside in: ${names.join('; ')}.`];
    return [...layers, ...entry.shape.describe(lines[0] ?? '')];
  }

  dissect(batch: Batch, index: number, record: LogRecord): Dissection | null {
    const { shape, layers, file } = this.grammar.shapes.entry(batch.shapes[index]!);
    const raw = rawBytesOf(batch, index);
    const line = raw.subarray(0, raw.at(-2) === CR ? -2 : -1);
    const isBare = layers === null && file === null && !batch.decoded && sourceOf(batch, index).encoding === undefined;
    const isClean = raw.at(-1) === LF && isOneCleanLine(textOf(line, 0, line.length));
    return isBare && isClean ? (shape.dissect?.(line, record) ?? null) : null;
  }

  timeOf(batch: Batch, index: number, value: FieldValue): Micros | null {
    const source = sourceOf(batch, index);
    assumeZone(this.zoneOf(source));
    return (
      this.grammar.shapes.entry(batch.shapes[index]!).shape.timeOf?.(value, source.modifiedAt ?? Date.now()) ?? null
    );
  }

  private decodeLines(written: string[], entry: ShapeEntry, isLate: boolean, record: LogRecord, now: number): void {
    if (written.length === 0) return;
    const lines = entry.shape.isWhole
      ? written
      : withoutRepeatedHeader(written, isLate || entry.bareId === CRASH ? 0 : 1);
    if (entry.bareId === CRASH) {
      entry.shape.decode(errorLineOf(lines), record, now);
      record.exception = lines.join('\n');
      if (lines !== written) record.time = keyedTime(timeOfRepeatedHeader(written[0]!), now, []);
    } else if (entry.bareId === LATE_TRACE) record.exception = lines.join('\n');
    else if (entry.shape.isWhole) entry.shape.decode(lines.join('\n'), record, now);
    else {
      const { message, exception } = splitTrace(lines, isLate ? 0 : 1);
      entry.shape.decode(message, record, now);
      if (exception !== null) record.exception = joinExceptions(record.exception, exception);
    }
  }

  private inheritLogger(batch: Batch, index: number, record: LogRecord): void {
    const logger = batch.loggers[index]!;
    record.logger = logger === ROOT ? null : this.loggers.nameOf(logger);
  }
}
