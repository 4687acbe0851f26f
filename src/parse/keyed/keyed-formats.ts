import { emptyRecord } from '../../record/log-record.ts';
import type { DialectContext, Shape } from '../dialect.ts';
import type { ParseOptions } from '../parse-options.ts';
import type { DateOrder } from '../time/resolve-time.ts';
import { rowOf, type Table, tableShape, tablesOpenedBy } from './csv-table.ts';
import { FieldReader } from './field-reader.ts';
import { JsonDialect } from './json-dialect.ts';
import { KeyTrie } from './key-trie.ts';
import { keysByValue } from './keys-by-value.ts';
import { LogfmtDialect } from './logfmt-dialect.ts';

/** Each has tables of its own, of about a megabyte. */
const MAX_READERS = 24;
/** An export may have a title above its heading. */
const MAX_LINES_ABOVE_HEADING = 5;

export interface FoundTable {
  readonly table: Table;
  readonly shape: number;
}

interface Readers {
  readonly key: string;
  readonly fields: FieldReader;
  readonly json: JsonDialect;
}

/** The readers of records made of keys and values, for the usual keys and for those that a source has shown. */
export class KeyedFormats {
  readonly json: JsonDialect;
  readonly logfmt: LogfmtDialect;
  private readonly trie: KeyTrie;
  private readonly usual: Readers;
  private readonly others = new Map<string, Readers>();

  constructor(private readonly context: DialectContext) {
    this.trie = new KeyTrie(context.options.keys);
    this.usual = this.createReaders('', this.trie, 'unknown');
    this.json = this.usual.json;
    this.logfmt = new LogfmtDialect(context, this.trie, this.usual.fields);
  }

  /** The dialect for a writer whose objects are like these. */
  jsonFor(objects: readonly string[], dateOrder: DateOrder): JsonDialect {
    return this.readersFor(objects, this.context.shapeOf(this.json.shapeId), dateOrder).json;
  }

  /** The table that a writer's first lines are, if they are one of records. */
  tableOf(lines: readonly string[], dateOrder: DateOrder): FoundTable | null {
    for (const [at, line] of lines.slice(0, MAX_LINES_ABOVE_HEADING).entries()) {
      for (const table of tablesOpenedBy(line, this.trie)) {
        const rows = lines.slice(at).filter((text) => rowOf(text, table) !== null);
        const readers = rows.length > 0 ? this.readersFor(rows, tableShape(table, this.usual.fields), dateOrder) : null;
        if (readers === null || !holdsRecords(rows, tableShape(table, readers.fields))) continue;
        const key = `csv ${table.delimiter} ${table.heading} ${readers.key}`;
        const shape = this.context.shapeId(key, () => tableShape(table, readers.fields));
        if (shape !== null) return { table, shape };
      }
    }
    return null;
  }

  private readersFor(texts: readonly string[], shape: Shape, dateOrder: DateOrder): Readers {
    const { options } = this.context;
    const found: ParseOptions['keys'] = keysByValue(
      texts,
      (text, record) => shape.decode(text, record, 0),
      options,
      shape !== this.context.shapeOf(this.json.shapeId),
    );
    const key = `${JSON.stringify(found)} ${dateOrder}`;
    if (key === '{} unknown') return this.usual;
    if (!this.others.has(key) && this.others.size < MAX_READERS)
      this.others.set(key, this.createReaders(key, new KeyTrie(options.keys, found), dateOrder));
    return this.others.get(key) ?? this.usual;
  }

  private createReaders(key: string, trie: KeyTrie, dateOrder: DateOrder): Readers {
    const fields = new FieldReader(trie, this.context.options, dateOrder);
    return { key, fields, json: new JsonDialect(this.context, trie, fields, key) };
  }
}

/** A table of other data is no log: most rows must have two of a level, a time and a message. */
function holdsRecords(rows: readonly string[], shape: Shape): boolean {
  const records = rows.filter((text) => {
    const record = emptyRecord('', 0);
    shape.decode(text, record, 0);
    return Number(record.levelno !== null) + Number(record.time !== null) + Number(record.message !== '') >= 2;
  });
  return records.length * 2 > rows.length;
}
