import { createParser, DEFAULT_PARSE_OPTIONS } from '../../src/parse/create-parser.ts';
import { rawBytesOf } from '../../src/record/batch.ts';
import type { Source } from '../../src/record/source.ts';
import { RecordStore, type StoreOptions } from '../../src/store/record-store.ts';

export { NO_FILTERS } from '../../src/filter/filters.ts';

export const line = (level: string, logger: string, message: string) =>
  `2026-03-01 12:00:00,000 - ${logger} - ${level} - ${message}\n`;

const LEVELS = ['DEBUG', 'INFO', 'INFO', 'WARNING', 'ERROR'];
const LOGGERS = ['shop.db', 'shop.api', 'urllib3'];

/** Record `n` says `event n;`. Levels repeat every five records, and loggers every three. */
export const numbered = (count: number, from = 0) =>
  Array.from({ length: count }, (_, index) => from + index).map((n) =>
    line(LEVELS[n % 5], LOGGERS[n % 3], `event ${n};`),
  );

/** A store behind the real parser. */
export function openStore(options: Partial<StoreOptions> = {}) {
  const parser = createParser(DEFAULT_PARSE_OPTIONS);
  const notes: string[] = [];
  const store = new RecordStore(parser.loggers, { keepBytes: 2 ** 31, note: (note) => notes.push(note), ...options });
  const feederOf = (source: Source) => {
    const scanner = parser.createScanner(source, { wholeRecords: true, emit: (batch) => store.append(batch) });
    return (text: string) => {
      scanner.write(Buffer.from(text));
      scanner.flush();
    };
  };
  /** The bytes of every block, or null for one that is no longer available. */
  const contents = () => [...store.blocks].map((block) => store.peek(block)?.bytes.toString() ?? null);
  const textAt = (position: number) => {
    const block = store.blockAt(position)!;
    const batch = store.load(block);
    return batch && rawBytesOf(batch, position - block.first).toString();
  };
  return { parser, store, notes, feederOf, feed: feederOf({ name: 'stdin' }), contents, textAt };
}
