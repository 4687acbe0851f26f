import { countedLevel } from '../record/levels.ts';
import type { FieldValue, LogRecord } from '../record/log-record.ts';
import { valueToJson } from '../record/record-json.ts';
import { formatTime, TIME_WIDTHS, type TimeForm } from './clock.ts';
import { attributesAmong, type FieldPicker } from './field-picker.ts';
import { harmless, harmlessLine } from './harmless.ts';
import { writeMessageLine } from './message-values.ts';
import type { Stamp, Stamps } from './stamps.ts';
import { PLAIN, type Style } from './theme.ts';

/** The columns before the message. A null time or a width of 0 leaves that column out. */
export interface Columns {
  readonly time: TimeForm | null;
  readonly utc: boolean;
  readonly levelWidth: number;
  readonly loggerWidth: number;
  /** Whether a logger's name that is too long is shortened, or pushes the message aside. */
  readonly shortensLoggers: boolean;
}

/** Takes the pieces of a record in order. The text is harmless; a line break is a piece of its own, `\n`. */
export interface Pen {
  readonly stamps: Stamps;
  readonly picker: FieldPicker;
  write(text: string, style: Style): void;
  stamp(stamp: Stamp): void;
}

const INDENT = '    ';
const BARE_VALUE = /^[^\s"=\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]+$/;
const NAMES_AN_ERROR = /^(?:Caused by: )?[\w.$]*(?:Error|Exception|Interrupt|Exit|Warning|panic)\b/;

/** One record as a row, with the further lines of its message and its stack trace indented below. */
export function layOutRecord(record: LogRecord, columns: Columns, pen: Pen): void {
  layOutColumns(record, columns, pen);
  const message = harmless(record.message);
  const lineEnd = message.indexOf('\n');
  const style = pen.stamps.theme.message(countedLevel(record.levelno));
  writeMessageLine(lineEnd < 0 ? message : message.slice(0, lineEnd), style, pen.stamps.theme, pen);
  layOutFields(record, pen);
  if (lineEnd >= 0) layOutMessageBelow(message.slice(lineEnd + 1), style, pen);
  if (record.exception) layOutTrace(record.exception, pen);
  const stack = record.fields.get('stack_info');
  if (typeof stack === 'string') layOutTrace(stack, pen);
}

/** Lines that arrived after their record was shown. Each starts with a line break, as it would have in the record. */
export function layOutContinuation(record: LogRecord, pen: Pen): void {
  const style = pen.stamps.theme.message(countedLevel(record.levelno));
  if (record.message) layOutMessageBelow(harmless(record.message), style, pen);
  if (record.exception) layOutTrace(record.exception, pen);
}

function layOutColumns({ time, level, levelno, logger }: LogRecord, columns: Columns, pen: Pen): void {
  if (columns.time) {
    if (time === null) pen.write(' '.repeat(TIME_WIDTHS[columns.time] + 1), PLAIN);
    else pen.write(`${formatTime(time, columns.time, columns.utc)} `, pen.stamps.theme.faint);
  }
  const { levelWidth, loggerWidth, shortensLoggers } = columns;
  if (levelWidth > 0) pen.stamp(pen.stamps.level(level ?? '', countedLevel(levelno), levelWidth));
  if (loggerWidth > 0) pen.stamp(pen.stamps.logger(logger ?? '', loggerWidth, shortensLoggers));
}

function layOutFields(record: LogRecord, pen: Pen): void {
  const attributes = attributesAmong(record.fields);
  let place = 0;
  for (const [key, value] of record.fields) {
    if (key !== 'stack_info' || typeof value !== 'string')
      layOutField(
        key,
        value,
        place++,
        attributes.has(key) || (record.quotedFields?.includes(key) ?? false),
        record,
        pen,
      );
  }
}

function layOutField(
  path: string,
  value: FieldValue,
  place: number,
  isAttribute: boolean,
  record: LogRecord,
  pen: Pen,
): void {
  if (typeof value === 'object' && value instanceof Map && value.size > 0) {
    for (const [key, member] of value) layOutField(`${path}.${key}`, member, place, isAttribute, record, pen);
    return;
  }
  if (!pen.picker.shows(path, value, isAttribute, record)) return;
  pen.stamp(pen.stamps.key(path, place));
  pen.write(fieldText(value), PLAIN);
}

export function fieldText(value: FieldValue): string {
  if (typeof value === 'number') return String(value);
  return typeof value === 'string' && BARE_VALUE.test(value) ? value : harmlessLine(valueToJson(value));
}

function layOutTrace(trace: string, pen: Pen): void {
  const { failure, faint } = pen.stamps.theme;
  layOutBelow(harmless(trace), pen, (line) =>
    pen.write(INDENT + line, NAMES_AN_ERROR.test(line.slice(0, 200)) ? failure : faint),
  );
}

function layOutMessageBelow(text: string, style: Style, pen: Pen): void {
  layOutBelow(text, pen, (line) => writeMessageLine(INDENT + line, style, pen.stamps.theme, pen));
}

function layOutBelow(text: string, pen: Pen, writeLine: (line: string) => void): void {
  if (text.trim() === '') return;
  for (const line of text.trimEnd().split('\n')) {
    pen.write('\n', PLAIN);
    if (line) writeLine(line);
  }
}
