import { traceRoles } from '../../../record/trace-roles.ts';
import { TIME_WIDTHS } from '../../../render/clock.ts';
import type { FieldPicker } from '../../../render/field-picker.ts';
import { harmless, harmlessLine } from '../../../render/harmless.ts';
import { type Columns, layOutContinuation, layOutRecord, type Pen } from '../../../render/pretty.ts';
import {
  clip,
  expandTabs,
  type Span,
  type StyledLine,
  skipColumns,
  span,
  textOfLine,
  wrap,
} from '../../../render/spans.ts';
import { cellOf, type Stamp, Stamps } from '../../../render/stamps.ts';
import { PLAIN } from '../../../render/theme.ts';
import type { PaneEntry } from '../../record-reader.ts';
import { rememberLast } from '../../remember-last.ts';
import type { Styles } from '../../text/styles.ts';

/** Marks text in a record's lines. */
export type Highlight = (lines: readonly StyledLine[]) => readonly StyledLine[];

/** Everything that decides how a record looks in the log pane. */
export interface RowFormat {
  readonly columns: Columns;
  /** For the source's label, when there are several sources. */
  readonly labelWidth: number;
  /** Null leaves long lines as they are. */
  readonly wrapAt: number | null;
  readonly folds: boolean;
  readonly picker: FieldPicker;
}

/** What the records seen so far have had. A column that none of them needs takes no room. */
export interface Seen {
  readonly time: boolean;
  readonly level: boolean;
  readonly loggerWidth: number;
  readonly labelWidth: number;
}

export const NOTHING_SEEN: Seen = { time: false, level: false, loggerWidth: 0, labelWidth: 0 };

const INDENT = 4;

/** The same object when the entry has nothing new. */
export function seenWith(seen: Seen, { record, label }: PaneEntry): Seen {
  const next: Seen = {
    time: seen.time || record.time !== null,
    level: seen.level || record.level !== null,
    loggerWidth: Math.max(seen.loggerWidth, record.logger?.length ?? 0),
    labelWidth: Math.max(seen.labelWidth, label?.length ?? 0),
  };
  return (Object.keys(next) as Array<keyof Seen>).every((key) => next[key] === seen[key]) ? seen : next;
}

/** The narrower the pane, the more the columns give way to the message. */
export function columnsFor(width: number, seen: Seen, utc: boolean): Pick<RowFormat, 'columns' | 'labelWidth'> {
  const time = width >= 180 ? 'full' : width >= 96 ? 'millis' : width >= 56 ? 'seconds' : null;
  return {
    columns: {
      time: seen.time ? time : null,
      utc,
      levelWidth: seen.level ? (width >= 120 ? 8 : 5) : 0,
      loggerWidth: width >= 40 ? Math.min(seen.loggerWidth, Math.floor(width / (width >= 70 ? 4 : 5)), 36) : 0,
      shortensLoggers: true,
    },
    labelWidth: Math.min(seen.labelWidth, Math.floor(width / 8), 21),
  };
}

const stampsOf = rememberLast((styles: Styles) => new Stamps(styles));

function penFor(lines: Span[][], stamps: Stamps, picker: FieldPicker): Pen {
  const write: Pen['write'] = (text, style) => {
    if (text === '\n') lines.push([]);
    else if (text) lines.at(-1)!.push({ text: expandTabs(text), style });
  };
  const stamp = ({ text, style, padding }: Stamp): void => {
    write(text, style);
    write(padding, PLAIN);
  };
  return { stamps, picker, write, stamp };
}

export function recordLines(
  entry: PaneEntry,
  format: RowFormat,
  styles: Styles,
  highlight: Highlight,
): readonly StyledLine[] {
  const lines: Span[][] = [[]];
  const pen = penFor(lines, stampsOf(styles), format.picker);
  const trace = format.folds
    ? harmless(entry.record.exception ?? '')
        .trim()
        .split('\n')
    : [];
  const record = trace.length > 1 ? { ...entry.record, exception: null } : entry.record;
  if (entry.isLate) {
    layOutContinuation(record, pen);
    if (lines.length > 1) lines.shift();
    // Its record is somewhere above, and need not be the one right before it.
    const label = format.labelWidth > 0 ? labelCell(entry.label ?? '', format.labelWidth, styles) : null;
    const mark = label ? [span(label.text, label.style), span(label.padding)] : [];
    lines[0] = [...mark, span('  ↳ ', styles.faint), ...skipColumns(lines[0]!, INDENT)];
  } else {
    if (format.labelWidth > 0) pen.stamp(labelCell(entry.label ?? '', format.labelWidth, styles));
    layOutRecord(record, format.columns, pen);
  }
  if (trace.length > 1) lines.push(...foldedTrace(trace, styles));
  const marked = highlight(record.exception ? withOwnFramesLit(lines, styles) : lines);
  const { wrapAt } = format;
  if (wrapAt === null) return marked;
  const messageColumn = widthBeforeMessage(format);
  const firstIndent = messageColumn <= wrapAt / 2 && !entry.isLate ? messageColumn : INDENT;
  return marked.flatMap((line, index) => wrap(line, wrapAt, index === 0 ? firstIndent : 2 * INDENT));
}

/** A trace is faint, but for the frames of the program itself. */
function withOwnFramesLit(lines: readonly StyledLine[], styles: Styles): StyledLine[] {
  const roles = traceRoles(lines.map(textOfLine));
  return lines.map((line, index) => {
    const isOwn = roles[index] === 'own-frame' || roles[index] === 'own-code';
    return isOwn && line[0]?.style === styles.faint ? [span(textOfLine(line))] : line;
  });
}

function labelCell(label: string, width: number, styles: Styles): Stamp {
  return cellOf(
    textOfLine(clip([span(harmlessLine(label))], width)),
    width,
    label ? styles.source(label) : styles.faint,
  );
}

function widthBeforeMessage({ columns, labelWidth }: RowFormat): number {
  const widths = [labelWidth, columns.time ? TIME_WIDTHS[columns.time] : 0, columns.levelWidth, columns.loggerWidth];
  return widths.reduce((sum, width) => sum + (width && width + 1), 0);
}

/** Python names the error on a trace's last line. Java and Node name it on the first, which is then kept too. */
function foldedTrace(trace: readonly string[], styles: Styles): Span[][] {
  const last = trace.at(-1)!;
  const endsInFrame = /^\s/.test(last);
  const folded = [
    span(`  ▸ `, styles.faint),
    span(expandTabs(last.trim()), endsInFrame ? styles.faint : styles.failure),
    span(`  (${trace.length} lines)`, styles.faint),
  ];
  return endsInFrame ? [[span(' '.repeat(INDENT) + expandTabs(trace[0]!), styles.failure)], folded] : [folded];
}
