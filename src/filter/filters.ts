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
}
