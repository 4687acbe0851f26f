import type { LogRecord } from '../record/log-record.ts';
import { harmlessLine } from './harmless.ts';
import { type Columns, type Emit, layOutCell, layOutContinuation, layOutRecord } from './pretty.ts';
import { widthOf } from './text-width.ts';
import { PLAIN, type Theme } from './theme.ts';

// Wide enough for `urllib3.connectionpool`, so that the column seldom has to grow.
const USUAL_LOGGER_WIDTH = 22;
const MAX_COLUMN_WIDTH = 40;
const LEVEL_WIDTH = 8;

/**
 * `pretty` for a stream, which cannot look ahead: a column appears with the first record that needs it, and only grows.
 * Names are never shortened, since the output may be searched later.
 */
export class PrettyStream {
  private readonly columns: { -readonly [Key in keyof Columns]: Columns[Key] };
  private labelWidth = 0;
  private text = '';
  private readonly emit: Emit = (text, style) => {
    this.text += style === PLAIN || text === '' ? text : style.open + text + style.close;
  };

  constructor(
    private readonly theme: Theme,
    utc: boolean,
  ) {
    this.columns = { time: null, utc, levelWidth: 0, loggerWidth: 0, shortensLoggers: false };
  }

  /** The record's lines, without the last line end. `label` marks its source. */
  format(record: LogRecord, label: string | undefined): string {
    const { columns } = this;
    if (record.time !== null) columns.time = 'full';
    if (record.level !== null) columns.levelWidth = LEVEL_WIDTH;
    if (record.logger !== null && record.logger.length > Math.min(columns.loggerWidth, MAX_COLUMN_WIDTH)) {
      const needed = record.logger.length > MAX_COLUMN_WIDTH ? 0 : record.logger.length;
      columns.loggerWidth = Math.max(columns.loggerWidth, needed, USUAL_LOGGER_WIDTH);
    }
    this.text = '';
    if (label !== undefined || this.labelWidth > 0) this.layOutLabel(harmlessLine(label ?? ''));
    layOutRecord(record, columns, this.theme, this.emit);
    return this.text;
  }

  /** Late lines of a record that has been written already. */
  formatContinuation(record: LogRecord): string {
    this.text = '';
    layOutContinuation(record, this.theme, this.emit);
    return this.text.slice(1);
  }

  private layOutLabel(label: string): void {
    this.labelWidth = Math.max(this.labelWidth, Math.min(widthOf(label), MAX_COLUMN_WIDTH));
    layOutCell(label, this.labelWidth, this.theme.logger(label), this.emit);
  }
}
