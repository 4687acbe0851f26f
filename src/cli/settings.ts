import type { Filters } from '../filter/filters.ts';
import { parseLevel, parseLevelSpecs } from '../filter/level-spec.ts';
import { parseQuery, quoteText } from '../filter/query.ts';
import type { ParseOptions } from '../parse/parse-options.ts';
import { LevelNames, OFF, WARNING } from '../record/levels.ts';
import type { Micros } from '../record/log-record.ts';
import { loggerKey } from '../record/logger-table.ts';
import { UsageError } from '../record/problems.ts';
import type { Arguments } from './arguments.ts';
import { parseCount, parseKeys, parseLevelDefinition, parseMoment, parseSize } from './option-values.ts';

const DEFAULT_KEEP = '2GiB';

/** The options whose values need reading, read and checked. */
export interface Settings {
  readonly parse: ParseOptions;
  readonly filters: Filters;
  readonly splitAt: number | null;
  readonly tail: number | null;
  readonly keepBytes: number;
}

export function readSettings(args: Arguments, now: number): Settings {
  const levelNames = new LevelNames(args.values('define-level').map(parseLevelDefinition));
  const [splitAt, tail] = [args.value('split-at'), args.value('tail')];
  return {
    parse: {
      levelNames,
      formats: args.values('format'),
      dateFormats: args.values('datefmt'),
      keys: parseKeys(args.values('key')),
      levelScale: (args.value('level-scale') ?? 'pino') as ParseOptions['levelScale'],
      multiline: (args.value('multiline') ?? 'auto') as ParseOptions['multiline'],
    },
    filters: readFilters(args, levelNames, now),
    splitAt: splitAt !== null ? parseLevel(splitAt, levelNames) : args.has('split') ? WARNING : null,
    tail: tail === null ? null : parseCount('--tail', tail),
    keepBytes: parseSize(args.value('keep') ?? DEFAULT_KEEP),
  };
}

function readFilters(args: Arguments, levelNames: LevelNames, now: number): Filters {
  const moment = (long: string): Micros | null =>
    args.has(long) ? parseMoment(`--${long}`, args.value(long)!, now, args.has('utc')) : null;
  const [since, until] = [moment('since'), moment('until')];
  if (since !== null && until !== null && since > until)
    throw new UsageError('--since is later than --until: swap them');
  const excluded = args.values('exclude').map((name): [string, number] => [loggerKey(name), OFF]);
  return {
    levels: new Map([...parseLevelSpecs(args.values('level'), levelNames), ...excluded]),
    subtrees: args.values('logger').map(loggerKey),
    query: joinQueries([...args.values('query'), ...args.values('grep').map(quoteText)], levelNames),
    since,
    until,
  };
}

function joinQueries(queries: readonly string[], levelNames: LevelNames): string {
  const grouped = queries.map((query) => (parseQuery(query, levelNames).kind === 'or' ? `(${query})` : query));
  return queries.length === 1 ? queries[0]! : grouped.join(' ');
}
