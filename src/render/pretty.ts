import { countedLevel } from '../record/levels.ts';
import type { Fields, FieldValue, LogRecord } from '../record/log-record.ts';
import { valueToJson } from '../record/record-json.ts';
import { formatTime, TIME_WIDTHS, type TimeForm } from './clock.ts';
import { harmless, harmlessLine } from './harmless.ts';
import { shortName } from './short-name.ts';
import { paddingFor } from './text-width.ts';
import { PLAIN, type Style, type Theme } from './theme.ts';

/** The columns before the message. A null time or a width of 0 leaves that column out. */
export interface Columns {
  readonly time: TimeForm | null;
  readonly utc: boolean;
  /** 8 fits every standard name; below that, names are abbreviated. */
  readonly levelWidth: number;
  readonly loggerWidth: number;
  /** Whether a logger's name that is too long is shortened, or pushes the message aside. */
  readonly shortensLoggers: boolean;
}

/** Takes the pieces of a record in order. The text is harmless; a line break is a piece of its own, `\n`. */
export type Emit = (text: string, style: Style) => void;

const INDENT = '    ';
const SHORT_LEVELS = new Map([
  ['WARNING', 'WARN'],
  ['CRITICAL', 'CRIT'],
  ['NOTICE', 'NOTE'],
  ['SUCCESS', 'SUCC'],
]);
// A record from a socket or an attached program has all of these, and on one row they would bury its extras.
const PYTHON_ATTRIBUTES = new Set(
  'args created filename funcName lineno module msecs msg pathname process processName relativeCreated stack_info taskName thread threadName'.split(
    ' ',
  ),
);
const BARE_VALUE = /^[^\s"=\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]+$/;
const NAMES_AN_ERROR = /^(?:Caused by: )?[\w.$]*(?:Error|Exception|Interrupt|Exit|Warning|panic)\b/;

/** One record as a row, with the further lines of its message and its stack trace indented below. */
export function layOutRecord(record: LogRecord, columns: Columns, theme: Theme, emit: Emit): void {
  layOutColumns(record, columns, theme, emit);
  const message = harmless(record.message);
  const lineEnd = message.indexOf('\n');
  const style = theme.message(countedLevel(record.levelno));
  emit(lineEnd < 0 ? message : message.slice(0, lineEnd), style);
  layOutFields(record.fields, theme, emit);
  if (lineEnd >= 0) layOutBelow(message.slice(lineEnd + 1), () => style, emit);
  if (record.exception) layOutTrace(record.exception, theme, emit);
  const stack = record.fields.get('stack_info');
  if (typeof stack === 'string') layOutTrace(stack, theme, emit);
}

/** Lines that arrived after their record was shown. Each starts with a line break, as it would have in the record. */
export function layOutContinuation(record: LogRecord, theme: Theme, emit: Emit): void {
  const style = theme.message(countedLevel(record.levelno));
  if (record.message) layOutBelow(harmless(record.message), () => style, emit);
  if (record.exception) layOutTrace(record.exception, theme, emit);
}

function layOutColumns({ time, level, levelno, logger }: LogRecord, columns: Columns, theme: Theme, emit: Emit): void {
  if (columns.time) {
    if (time === null) emit(' '.repeat(TIME_WIDTHS[columns.time] + 1), PLAIN);
    else emit(`${formatTime(time, columns.time, columns.utc)} `, theme.faint);
  }
  if (columns.levelWidth > 0) {
    const name = harmlessLine(level ?? '');
    const fitted = columns.levelWidth >= 8 ? name : (SHORT_LEVELS.get(name) ?? name).slice(0, columns.levelWidth);
    layOutCell(fitted, columns.levelWidth, theme.level(countedLevel(levelno)), emit);
  }
  if (columns.loggerWidth > 0) {
    const name = harmlessLine(logger ?? '');
    const fitted = columns.shortensLoggers ? shortName(name, columns.loggerWidth) : name;
    layOutCell(fitted, columns.loggerWidth, theme.logger(name), emit);
  }
}

export function layOutCell(text: string, width: number, style: Style, emit: Emit): void {
  if (text) emit(text, style);
  emit(`${paddingFor(text, width)} `, PLAIN);
}

function layOutFields(fields: Fields, theme: Theme, emit: Emit): void {
  const hidesAttributes = fields.has('pathname') && fields.has('lineno') && fields.has('threadName');
  for (const [key, value] of fields) {
    if (hidesAttributes && PYTHON_ATTRIBUTES.has(key)) continue;
    if (key !== 'stack_info' || typeof value !== 'string') layOutField(harmlessLine(key), value, theme, emit);
  }
}

function layOutField(path: string, value: FieldValue, theme: Theme, emit: Emit): void {
  if (value instanceof Map && value.size > 0) {
    for (const [key, member] of value) layOutField(`${path}.${harmlessLine(key)}`, member, theme, emit);
    return;
  }
  emit(` ${path}=`, theme.key);
  if (typeof value === 'number') emit(String(value), PLAIN);
  else emit(typeof value === 'string' && BARE_VALUE.test(value) ? value : harmlessLine(valueToJson(value)), PLAIN);
}

function layOutTrace(trace: string, theme: Theme, emit: Emit): void {
  layOutBelow(harmless(trace), (line) => (NAMES_AN_ERROR.test(line.slice(0, 200)) ? theme.failure : theme.faint), emit);
}

function layOutBelow(text: string, styleOf: (line: string) => Style, emit: Emit): void {
  if (text.trim() === '') return;
  for (const line of text.trimEnd().split('\n')) {
    emit('\n', PLAIN);
    if (line) emit(INDENT + line, styleOf(line));
  }
}
