import type { Parser } from '../parse/parser.ts';
import type { Batch } from '../record/batch.ts';
import type { Reporter } from '../record/problems.ts';
import { Continuations } from './continuations.ts';
import { termsOf } from './describe-query.ts';
import type { Filters } from './filters.ts';
import { LevelGate } from './level-gate.ts';
import { createMatcher } from './matcher.ts';
import { muteQuery, parseQuery, type Query } from './query.ts';
import { streamLimit } from './regex/bounded-search.ts';

/** Terms that a record's late lines cannot satisfy by themselves. */
const OF_WHOLE_RECORDS = ['not', 'field', 'pattern', 'time'];

/** All the filters, for batches that pass once and in order. */
export interface StreamFilter {
  /** Level and logger are known from a record's first line; anything else needs all of it. */
  readonly wholeRecords: boolean;
  /** 1 for each record that is shown, or null when all are. */
  select(batch: Batch): Uint8Array | null;
}

export function createStreamFilter(filters: Filters, parser: Parser, reporter: Pick<Reporter, 'fail'>): StreamFilter {
  const gate = new LevelGate(parser.loggers, filters.levels, filters.subtrees);
  const typed = parseQuery(filters.query, parser.levelNames);
  const query: Query =
    filters.mutes.length > 0 ? { kind: 'and', terms: [typed, ...filters.mutes.map(muteQuery)] } : typed;
  const match = createMatcher(query, parser, streamLimit(reporter), filters);
  if (!match)
    return { wholeRecords: false, select: gate.passesEverything ? () => null : (batch) => gate.maskOf(batch) };
  const continuations = new Continuations(!termsOf(query).some(({ kind }) => OF_WHOLE_RECORDS.includes(kind)));
  return {
    wholeRecords: true,
    select(batch) {
      const mask = gate.maskOf(batch);
      match(batch, mask);
      continuations.apply(batch, mask);
      return mask;
    },
  };
}
