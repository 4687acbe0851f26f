import { fieldTerm } from '../../../filter/describe-query.ts';
import { quoteText } from '../../../filter/query.ts';
import { RecordFields } from '../../../filter/record-fields.ts';
import { countedLevel } from '../../../record/levels.ts';
import { emptyRecord, type FieldValue, type LogRecord } from '../../../record/log-record.ts';
import { valueToText } from '../../../record/record-json.ts';
import { type TraceRole, traceRoles } from '../../../record/trace-roles.ts';
import { formatTime } from '../../../render/clock.ts';
import { attributesAmong } from '../../../render/field-picker.ts';
import { harmless, harmlessLine } from '../../../render/harmless.ts';
import { writeMessageLine } from '../../../render/message-values.ts';
import { expandTabs, pad, type Span, type StyledLine, span, textOfLine, wrap } from '../../../render/spans.ts';
import type { Style } from '../../../render/theme.ts';
import { type Allowance, abridgeRecord, abridgeText } from '../../text/abridge.ts';
import type { Styles } from '../../text/styles.ts';
import { withJsonSpread } from './embedded-json.ts';
import { innermostOwnFrame, libraryRuns } from './library-runs.ts';

export interface DetailLine {
  readonly line: StyledLine;
  /** The query for all records with the value on this line. */
  readonly term: string | null;
  /** On the line that stands for a run of library frames: that run's number, by which it is opened. */
  readonly fold?: number;
  /** On the program's own frame that is nearest to the error. */
  readonly isOrigin?: boolean;
}

/** Which runs of library frames are shown in full. */
export type Unfolded = 'all' | ReadonlySet<number>;

export interface DetailFormat {
  readonly unfolded: Unfolded;
  readonly width: number;
  readonly utc: boolean;
  readonly styles: Styles;
  /** Whether a line has something that the user is looking for, which no fold may hide. */
  isSought(text: string): boolean;
}

interface Property {
  readonly name: string;
  readonly text: string;
  readonly style?: Style;
  readonly term: string | null;
}

const ALLOWANCE: Allowance = { lineLength: 100_000, lines: 5000, characters: 200_000, fields: 2000 };
const WIDEST_NAME = 24;
const MOST_PAIRS = 50;
const LONGEST_SEARCHED = 10_000;

/** The whole record, wrapped: what it is, its message, its stack trace, its fields and its own text. */
export function detailLines(whole: LogRecord, raw: string, format: DetailFormat): DetailLine[] {
  const { styles } = format;
  const record = abridgeRecord(whole, ALLOWANCE);
  const attributes = attributesAmong(record.fields);
  const fieldsThat = (areAttributes: boolean): Property[] =>
    fieldProperties(new Map([...record.fields].filter(([key]) => attributes.has(key) === areAttributes)), '', 0);
  // What the program said comes before what Python puts into every record.
  const fields = [
    ...fieldsThat(false),
    ...pairsIn(record).filter(({ name }) => !record.fields.has(name)),
    ...fieldsThat(true),
  ];
  const sections: Array<[string, DetailLine[]]> = [
    ['Message', messageLines(record, format)],
    ['Stack trace', traceLines(record.exception ?? '', format)],
    ['Fields', propertyLines(fields, styles.key, format)],
    ['Raw', linesOf(abridgeText(raw, ALLOWANCE)).flatMap((text) => wrapped([span(text, styles.faint)], format))],
  ];
  const titled = sections
    .filter(([, lines]) => lines.length > 0)
    .flatMap(([title, lines]) => [
      { line: [], term: null },
      { line: [span(title, styles.strong)], term: null },
      ...lines,
    ]);
  return [...propertyLines(headProperties(record, format), styles.faint, format), ...titled];
}

function headProperties(
  { time, level, levelno, logger, source, line }: LogRecord,
  { styles, utc }: DetailFormat,
): Property[] {
  const properties: Property[] = [];
  if (time !== null) {
    const micros = time % 1000 > 0 ? String(Math.floor(time % 1000)).padStart(3, '0') : '';
    properties.push({
      name: 'time',
      text: `${formatTime(time, 'full', utc)}${micros}${utc ? ' UTC' : ''}`,
      term: null,
    });
  }
  if (level !== null) {
    const term = levelno === null ? null : `level=${/^[A-Z]+$/.test(level) ? level : levelno}`;
    properties.push({ name: 'level', text: level, style: styles.level(countedLevel(levelno)), term });
  }
  if (logger !== null) {
    const term = `logger:${/^[\w.:-]+$/.test(logger) ? logger : quoteText(logger)}`;
    properties.push({ name: 'logger', text: logger, style: styles.logger(logger), term });
  }
  return [...properties, { name: 'source', text: `${source}, line ${line}`, term: fieldTerm('source', source) }];
}

/** A row for each value, with nested ones indented under their key. */
function fieldProperties(parent: Map<string, FieldValue> | FieldValue[], path: string, depth: number): Property[] {
  const members = parent instanceof Map ? [...parent] : parent.map((item, index) => [String(index), item] as const);
  return members.flatMap(([key, value]): Property[] => {
    const name = '  '.repeat(Math.min(depth, 10)) + key;
    const isNested =
      value instanceof Map ? value.size > 0 : Array.isArray(value) && value.some((item) => item instanceof Map);
    if (!isNested) return [{ name, text: valueToText(value), term: fieldTerm(path + key, value) }];
    const inner = fieldProperties(value as Map<string, FieldValue> | FieldValue[], `${path}${key}.`, depth + 1);
    return [{ name, text: '', term: null }, ...inner];
  });
}

/** In a text record, `key=value` pairs in the message count as fields, read as a filter reads them. */
function pairsIn({ message }: LogRecord): Property[] {
  const pairs = new RecordFields({ ...emptyRecord('', 0), message: message.slice(0, LONGEST_SEARCHED) });
  return [...pairs.names()]
    .slice(0, MOST_PAIRS)
    .flatMap((name) => pairs.distinctValues(name).map((value) => ({ name, text: valueToText(value) })))
    .filter(({ text }) => text !== '' && !isCutShort(text))
    .slice(0, MOST_PAIRS)
    .map(({ name, text }) => ({ name, text, term: fieldTerm(name, text) }));
}

/** A bare value ends at a space, which may be in the middle of its brackets. */
function isCutShort(text: string): boolean {
  return /^[{[(]/.test(text) && text.split(/[{[(]/).length > text.split(/[}\])]/).length;
}

function propertyLines(properties: readonly Property[], nameStyle: Style, { width }: DetailFormat): DetailLine[] {
  const nameWidth = Math.min(WIDEST_NAME, Math.max(6, ...properties.map(({ name }) => name.length)));
  return properties.flatMap(({ name, text, style, term }) => {
    const [first = '', ...rest] = linesOf(text);
    const lines = [
      [span('  '), ...pad([span(harmlessLine(name), nameStyle)], nameWidth), span('  '), span(first, style)],
      ...rest.map((more) => [span(' '.repeat(nameWidth + 4)), span(more, style)]),
    ];
    return lines.flatMap((line) => wrap(line, width, nameWidth + 4)).map((line) => ({ line, term }));
  });
}

function traceLines(trace: string, format: DetailFormat): DetailLine[] {
  const { styles } = format;
  const byRole: Record<TraceRole, Style> = {
    'own-frame': styles.accent,
    'own-code': styles.strong,
    library: styles.faint,
    error: styles.failure,
    remark: styles.faint,
  };
  const lines = linesOf(trace);
  const roles = traceRoles(trace.trimEnd().split('\n'));
  const origin = innermostOwnFrame(lines, roles);
  const rows = lines.map((text, index): DetailLine[] => {
    const role = roles[index] ?? 'remark';
    // The mark tells the program's own frames apart where there is no colour.
    const marked = role === 'own-frame' ? text.replace(/^ /, '›') : text;
    return wrapped([span(marked, byRole[role])], format).map((row) => ({ ...row, isOrigin: index === origin }));
  });
  for (const [fold, { start, end, summary }] of libraryRuns(lines, roles).entries()) {
    if (format.unfolded === 'all' || format.unfolded.has(fold)) continue;
    if (lines.slice(start, end).some(format.isSought)) continue;
    rows.fill([], start, end);
    // An exception group draws a gutter.
    const gutter = /^[ |]*\| */.exec(lines[start]!)?.[0] ?? '  ';
    rows[start] = wrapped([span(`${gutter}▸ ${summary}`, styles.faint)], format).map((row) => ({ ...row, fold }));
  }
  return rows.flat();
}

function messageLines({ message, levelno }: LogRecord, format: DetailFormat): DetailLine[] {
  const { styles } = format;
  return linesOf(abridgeText(withJsonSpread(message), ALLOWANCE)).flatMap((text) => {
    const line: Span[] = [];
    const pen = { write: (piece: string, style: Style) => line.push(span(piece, style)) };
    writeMessageLine(text, styles.message(countedLevel(levelno)), styles, pen);
    return wrapped(line, format);
  });
}

function linesOf(text: string): string[] {
  return text.trim() === '' ? [] : expandTabs(harmless(text)).trimEnd().split('\n');
}

function wrapped(text: StyledLine, { width }: DetailFormat): DetailLine[] {
  const indent = 2 + (/^[ ›]/.test(textOfLine(text)) ? 6 : 0);
  return wrap([span('  '), ...text], width, indent).map((line) => ({ line, term: null }));
}
