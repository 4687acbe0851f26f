import { type Batch, CONTINUES, CUT, HAS_LEVEL, rawBytesOf, sourceOf } from '../record/batch.ts';
import { MAX_RECORD_BYTES } from '../record/limits.ts';
import { emptyRecord, type FieldValue, type LogRecord } from '../record/log-record.ts';
import { type LoggerTable, ROOT } from '../record/logger-table.ts';
import type { Source } from '../record/source.ts';
import { textOf } from '../record/text-of.ts';
import { CR, LF } from './ascii.ts';
import type { Envelope } from './layers/wrapper.ts';
import { recordLines } from './record-lines.ts';
import type { Grammar } from './scan/head-finder.ts';
import { CRASH, LATE_TRACE, type ShapeEntry } from './shape-table.ts';
import { parseTime } from './time/parse-time.ts';
import { assumeZone } from './time/resolve-time.ts';
import type { TimeZone } from './time/time-zone.ts';
import { errorLineOf, splitTrace } from './traces/split-trace.ts';

const CUT_MARK = ` … [cut at ${MAX_RECORD_BYTES / 1024 / 1024} MiB]`;

function isOneCleanLine(text: string): boolean {
  const first = text.charCodeAt(0);
  return first !== 0xfeff && first !== 0 && !text.includes('\n') && !text.includes('\x1b') && !text.includes('\r');
}

/** A wrapper's field never replaces one of the record's own. */
function addField(record: LogRecord, key: string, value: FieldValue): void {
  let freeKey = key;
  while (record.fields.has(freeKey)) freeKey = `_${freeKey}`;
  record.fields.set(freeKey, value);
}

function addEnvelopes(record: LogRecord, envelopes: readonly Envelope[], now: number): void {
  for (const { fields, time } of envelopes) {
    for (const [key, value] of fields) addField(record, key, value);
    if (time === undefined) continue;
    if (record.time === null) record.time = parseTime(time, now);
    else addField(record, 'container_time', time);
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
    const isBare = entry.wrappers === 0 && entry.file === null && entry.bareId !== CRASH && !(flags & CONTINUES);
    const text = isBare ? textOf(bytes, start, end, source.encoding) : null;
    if (text !== null && isOneCleanLine(text)) entry.shape.decode(text, record, now);
    else {
      const { lines, envelopes } = recordLines(rawBytesOf(batch, index), entry, !(flags & CONTINUES), source.encoding);
      if (flags & CONTINUES) this.inherit(batch, index, record);
      this.decodeLines(lines, entry, (flags & CONTINUES) !== 0, record, now);
      addEnvelopes(record, envelopes, now);
      if (entry.file !== null) addField(record, 'file', entry.file);
    }
    if (flags & CUT) record.message += CUT_MARK;
    // The table's copy of the name has its hash already, which each later look-up by name would have to work out.
    const known = this.loggers.nameOf(batch.loggers[index]!);
    if (known === record.logger) record.logger = known;
    return record;
  }

  private decodeLines(lines: string[], entry: ShapeEntry, isLate: boolean, record: LogRecord, now: number): void {
    if (lines.length === 0) return;
    if (entry.bareId === CRASH) {
      entry.shape.decode(errorLineOf(lines), record, now);
      record.exception = lines.join('\n');
    } else if (entry.bareId === LATE_TRACE) record.exception = lines.join('\n');
    else if (entry.bareId === this.grammar.json.shapeId) entry.shape.decode(lines.join('\n'), record, now);
    else {
      const { message, exception } = splitTrace(lines, isLate ? 0 : 1);
      entry.shape.decode(message, record, now);
      if (exception !== null) record.exception = joinExceptions(record.exception, exception);
    }
  }

  private inherit(batch: Batch, index: number, record: LogRecord): void {
    if (batch.flags[index]! & HAS_LEVEL) {
      record.levelno = batch.levels[index]!;
      record.level = this.grammar.options.levelNames.nameOf(record.levelno);
    }
    const logger = batch.loggers[index]!;
    record.logger = logger === ROOT ? null : this.loggers.nameOf(logger);
  }
}
