import Papa from 'papaparse';
import type { LogRecord } from '../../record/log-record.ts';
import type { Shape } from '../dialect.ts';
import { splitTrace } from '../traces/split-trace.ts';
import type { FieldReader } from './field-reader.ts';
import { type KeyTrie, NO_ROLE, START } from './key-trie.ts';
import { bareValue } from './parse-json.ts';

/** The columns of a CSV log. */
export interface Table {
  readonly delimiter: string;
  readonly keys: readonly string[];
  /** The line that names them, if there is one. */
  readonly heading: string | null;
}

const DELIMITERS = [',', ';', '\t'];
const COLUMN_NAME = /^[\p{L}_@#][\p{L}\d_ .@#()/-]{0,40}$|^$/u;
const LEVEL = /^(DEBUG|INFO|WARN(ING)?|ERROR|CRITICAL|FATAL)$/;
const POSTGRES_ROW = /^\d{4}-\d\d-\d\d [\d:.]+ [\w+-]+,.*,[\da-f]{8}\.[\da-f]+,\d+,/;
const POSTGRES_COLUMNS =
  `time user_name database_name process_id connection_from session_id session_line_num command_tag
  session_start_time virtual_transaction_id transaction_id severity sql_state_code message detail hint internal_query
  internal_query_pos context query query_pos location application_name backend_type leader_pid query_id`.split(/\s+/);

function cellsOf(text: string, delimiter: string): string[] {
  return Papa.parse<string[]>(text, { delimiter, newline: '\n' }).data[0] ?? [];
}

/** `Log Level` is the key `log_level`, if that is one that we know. */
function keyOf(name: string, trie: KeyTrie): string {
  const usual = name.trim().toLowerCase().replaceAll(' ', '_');
  return trie.roles[trie.after(START, usual)] === NO_ROLE ? name.trim() : usual;
}

/** The tables that a line could open: as their heading, or as a row of PostgreSQL's csvlog, which has none. */
export function tablesOpenedBy(line: string, trie: KeyTrie): Table[] {
  if (POSTGRES_ROW.test(line)) return [{ delimiter: ',', keys: POSTGRES_COLUMNS, heading: null }];
  return DELIMITERS.filter((delimiter) => line.includes(delimiter)).flatMap((delimiter) => {
    const names = cellsOf(line, delimiter);
    const isHeading =
      names.length > 1 && names.every((name) => COLUMN_NAME.test(name.trim()) && !LEVEL.test(name.trim()));
    return isHeading
      ? [{ delimiter, keys: names.map((name, at) => keyOf(name, trie) || `column${at + 1}`), heading: line }]
      : [];
  });
}

/** The cells of a row; null for other text. Newer versions of PostgreSQL have more columns. */
export function rowOf(text: string, { delimiter, keys, heading }: Table): string[] | null {
  if (heading === null ? !POSTGRES_ROW.test(text) : text === heading) return null;
  const cells = cellsOf(text, delimiter);
  return heading === null || (cells.length === keys.length && cells.some((cell) => cell !== '')) ? cells : null;
}

function readRow(
  cells: readonly string[],
  table: Table,
  fieldReader: FieldReader,
  record: LogRecord,
  now: number,
): void {
  const row = new Map(
    cells.map((cell, at) => [table.keys[at] ?? `column${at + 1}`, cell] as const).filter(([, cell]) => cell !== ''),
  );
  // Spreadsheets keep the day and the time of day apart.
  if (row.has('date') && /^\d\d?:\d\d/.test(row.get('time') ?? '')) {
    row.set('time', `${row.get('date')} ${row.get('time')}`);
    row.delete('date');
  }
  const values = [...row].map(([key, cell]) =>
    /^-?(0|[1-9]\d*)(\.\d+)?$/.test(cell) && !/^(message|msg)$/.test(key) ? bareValue(cell) : cell,
  );
  fieldReader.read({ keys: [...row.keys()], values }, record, now);
}

export function tableShape(table: Table, fieldReader: FieldReader): Shape {
  return {
    continuable: false,
    isWhole: true,
    describe: () => [`It is a row of CSV, with the columns ${table.keys.join(', ')}.`],
    decode(text, record, now) {
      const cells = rowOf(text, table);
      if (cells === null) record.message = text;
      else readRow(cells, table, fieldReader, record, now);
      if (record.exception === null && record.message.includes('\n'))
        Object.assign(record, splitTrace(record.message.split('\n'), 1));
    },
  };
}

export function hasOpenQuote(bytes: Buffer, start: number, end: number): boolean {
  let isOpen = false;
  for (let at = start; at < end; at++) if (bytes[at] === 0x22) isOpen = !isOpen;
  return isOpen;
}
