import type { LogRecord, Micros } from '../record/log-record.ts';
import type { Source } from '../record/source.ts';
import { formatTime } from './clock.ts';
import { FieldPicker, USUAL_FIELDS } from './field-picker.ts';
import { harmless, harmlessLine } from './harmless.ts';
import { writeMessageLine } from './message-values.ts';
import { type Columns, layOutContinuation, layOutRecord, type Pen } from './pretty.ts';
import { type Marker, type Span, span, toAnsi } from './spans.ts';
import { cellOf, type Stamp, Stamps } from './stamps.ts';
import { widthOf } from './text-width.ts';
import { PLAIN, type Style, type Theme } from './theme.ts';

// Wide enough for `urllib3.connectionpool`, so that the column seldom has to grow.
const USUAL_LOGGER_WIDTH = 22;
const MAX_COLUMN_WIDTH = 40;
const LEVEL_WIDTH = 8;

/** The columns that the records so far have called for. */
type PrettyWidths = { -readonly [Key in keyof Columns]: Columns[Key] } & { labelWidth: number };

/**
 * `pretty` for a stream, which cannot look ahead: a column appears with the first record that needs it, and only grows.
 * Names are never shortened, since the output may be searched later.
 */
export class PrettyStream implements Pen {
  readonly stamps: Stamps;
  private readonly widths: PrettyWidths;
  /** Changes whenever a column does. */
  columnsVersion = 0;
  private text = '';
  /** Instead of the text, when there is a marker: what it looks for may lie across several pieces. */
  private readonly pieces: Span[] = [];

  constructor(
    theme: Theme,
    utc: boolean,
    readonly picker = new FieldPicker(USUAL_FIELDS, [], false),
    private readonly marker: Marker | null = null,
  ) {
    this.stamps = new Stamps(theme);
    this.widths = { time: null, utc, labelWidth: 0, levelWidth: 0, loggerWidth: 0, shortensLoggers: false };
  }

  /** The record's lines, without the last line end. `label` marks its source. */
  format(record: LogRecord, { label, labelWidth = 0 }: Pick<Source, 'label' | 'labelWidth'>): string {
    const columns = this.widths;
    const { logger } = record;
    if (record.time !== null) this.widen('time', 'full');
    if (record.level !== null) this.widen('levelWidth', LEVEL_WIDTH);
    if (logger !== null && logger.length > Math.min(columns.loggerWidth, MAX_COLUMN_WIDTH)) {
      const needed = logger.length > MAX_COLUMN_WIDTH ? 0 : logger.length;
      this.widen('loggerWidth', Math.max(columns.loggerWidth, needed, USUAL_LOGGER_WIDTH));
    }
    this.text = '';
    if (label !== undefined || columns.labelWidth > 0) this.layOutLabel(harmlessLine(label ?? ''), labelWidth);
    layOutRecord(record, columns, this);
    return this.finish();
  }

  /** Late lines of a record that has been written already. */
  formatContinuation(record: LogRecord): string {
    this.text = '';
    layOutContinuation(record, this);
    return this.finish().slice(1);
  }

  /** A message as it stands in its row. Null if it has several lines. */
  formatMessage(message: string, levelno: number): string | null {
    const { theme } = this.stamps;
    if (message.includes('\n')) return null;
    this.text = '';
    writeMessageLine(harmless(message), theme.message(levelno), theme, this);
    return this.finish();
  }

  formatTime(time: Micros): string {
    return formatTime(time, 'full', this.widths.utc);
  }

  write(text: string, style: Style): void {
    if (this.marker) this.pieces.push(span(text, style));
    else this.text += style === PLAIN || text === '' ? text : style.open + text + style.close;
  }

  stamp(stamp: Stamp): void {
    if (this.marker) this.pieces.push(span(stamp.text, stamp.style), span(stamp.padding));
    else this.text += stamp.painted;
  }

  private widen<Name extends keyof PrettyWidths>(name: Name, width: PrettyWidths[Name]): void {
    if (this.widths[name] !== width) this.columnsVersion++;
    this.widths[name] = width;
  }

  private finish(): string {
    return this.marker ? toAnsi(this.marker(this.pieces.splice(0))) : this.text;
  }

  private layOutLabel(label: string, expectedWidth: number): void {
    const { widths } = this;
    this.widen(
      'labelWidth',
      Math.max(widths.labelWidth, Math.min(Math.max(widthOf(label), expectedWidth), MAX_COLUMN_WIDTH)),
    );
    this.stamp(cellOf(label, widths.labelWidth, label ? this.stamps.theme.source(label) : PLAIN));
  }
}
