import type { Parser } from '../parse/parser.ts';
import { type Batch, CONTINUES, sourceOf } from '../record/batch.ts';
import { emptyRecord, type LogRecord } from '../record/log-record.ts';
import { textOf } from '../record/text-of.ts';
import type { Block } from '../store/block.ts';
import type { RecordStore } from '../store/record-store.ts';
import { type Allowance, abridgeRecord } from './text/abridge.ts';

/** A record of the store, decoded and cut down to a size for the log pane. */
export interface PaneEntry {
  readonly record: LogRecord;
  /** What it counts as in a filter. */
  readonly level: number;
  readonly logger: number;
  readonly label: string | undefined;
  /** Only more lines of an earlier record. */
  readonly isLate: boolean;
  /** It grows when late lines are added. */
  readonly byteLength: number;
}

const PANE_ALLOWANCE: Allowance = { lineLength: 2000, lines: 1000, characters: 64_000, fields: 200 };
const ENTRIES_KEPT = 600;
export const UNAVAILABLE = '(no longer available: the file has changed since it was read)';

/** Decodes the records that are looked at, and remembers the last few screens of them. */
export class RecordReader {
  private readonly entries = new Map<number, PaneEntry>();

  constructor(
    private readonly store: RecordStore,
    private readonly parser: Parser,
  ) {}

  /** Null once the record has been dropped. The same object for as long as the record stays the same. */
  entryAt(position: number): PaneEntry | null {
    const block = this.store.blockAt(position);
    if (!block) return null;
    const index = position - block.first;
    const { starts } = block.columns;
    const byteLength = starts[index + 1]! - starts[index]!;
    const known = this.entries.get(position);
    const entry = known?.byteLength === byteLength ? known : this.decode(block, index);
    this.entries.delete(position);
    this.entries.set(position, entry);
    if (this.entries.size > ENTRIES_KEPT) this.entries.delete(this.entries.keys().next().value!);
    return entry;
  }

  /** The record at its full size, with its own text. Null when it is gone. */
  wholeAt(position: number): { record: LogRecord; raw: string } | null {
    const block = this.store.blockAt(position);
    const batch = block && this.store.load(block);
    if (!batch) return null;
    const index = position - block.first;
    const raw = textOf(batch.bytes, batch.starts[index]!, batch.starts[index + 1]!, sourceOf(batch, index).encoding);
    return { record: this.parser.decode(batch, index), raw: raw.replace(/\r?\n$/, '') };
  }

  /** Sentences that say how the record was read. */
  readingOf(position: number): string[] {
    const block = this.store.blockAt(position);
    const batch = block && this.store.load(block);
    return batch ? this.parser.describe(batch, position - block.first) : [];
  }

  private decode(block: Block, index: number): PaneEntry {
    const batch = this.store.load(block);
    if (batch) return entryOf(batch, index, this.parser.decode(batch, index));
    const { columns } = block;
    const lost = emptyRecord(
      columns.sources[columns.sourceIndexes[index]!]!.name,
      columns.firstLine + columns.lineOffsets[index]!,
    );
    return entryOf(columns, index, { ...lost, message: UNAVAILABLE });
  }
}

export function entryOf(columns: Omit<Batch, 'bytes' | 'lines'>, index: number, record: LogRecord): PaneEntry {
  return {
    record: abridgeRecord(record, PANE_ALLOWANCE),
    level: columns.levels[index]!,
    logger: columns.loggers[index]!,
    label: columns.sources[columns.sourceIndexes[index]!]!.label,
    isLate: (columns.flags[index]! & CONTINUES) !== 0,
    byteLength: columns.starts[index + 1]! - columns.starts[index]!,
  };
}
