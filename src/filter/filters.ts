import type { LevelSettings } from '../record/levels.ts';
import type { Micros } from '../record/log-record.ts';

/** Everything that decides which records are shown. The parts combine with AND. */
export interface Filters {
  readonly levels: LevelSettings;
  /** `--logger`: only these subtrees, or everything when there are none. */
  readonly subtrees: readonly string[];
  /** In the filter language; `--grep` arrives here quoted. Empty for none. */
  readonly query: string;
  readonly since: Micros | null;
  readonly until: Micros | null;
  /** Patterns whose records are hidden, in the order in which they were muted. */
  readonly mutes: readonly string[];
  readonly context: Context;
}

/** How many records are shown around each that passes the filters. */
export interface Context {
  readonly before: number;
  readonly after: number;
}

export const NO_FILTERS: Filters = {
  levels: new Map(),
  subtrees: [],
  query: '',
  since: null,
  until: null,
  mutes: [],
  context: { before: 0, after: 0 },
};
