import { type LevelNames, OFF } from '../record/levels.ts';
import { ROOT_NAME } from '../record/logger-table.ts';
import { UsageError } from '../record/problems.ts';
import { isoTime } from '../record/record-json.ts';
import type { Filters } from './filters.ts';
import { thresholdName } from './level-spec.ts';
import { parseQuery } from './query.ts';

/** Logger names come from logs, and these words are pasted into a shell. */
function shellWord(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function queryFlag(query: string, levelNames: LevelNames): [string, string] {
  try {
    parseQuery(query, levelNames);
    return ['-q', query];
  } catch (error) {
    if (error instanceof UsageError) return ['-g', query];
    throw error;
  }
}

/** The command-line flags that give these filters. */
export function filterFlags(filters: Filters, levelNames: LevelNames): Array<[flag: string, value: string]> {
  const flags: Array<[string, string]> = [];
  for (const [name, level] of filters.levels) {
    if (name === ROOT_NAME) flags.unshift(['-l', thresholdName(level, levelNames)]);
    else flags.push(level === OFF ? ['-x', name] : ['-l', `${name}=${thresholdName(level, levelNames)}`]);
  }
  for (const name of filters.subtrees) flags.push(['-L', name]);
  if (filters.query.trim()) flags.push(queryFlag(filters.query.trim(), levelNames));
  for (const pattern of filters.mutes) flags.push(['--mute', pattern]);
  if (filters.since !== null) flags.push(['--since', isoTime(filters.since)]);
  if (filters.until !== null) flags.push(['--until', isoTime(filters.until)]);
  const { before, after } = filters.context;
  const context = Object.entries(before === after ? { '-C': before } : { '-B': before, '-A': after });
  for (const [flag, count] of context) if (count > 0) flags.push([flag, String(count)]);
  return flags;
}

export function shellText(flags: ReadonlyArray<readonly [string, string]>): string {
  return flags.map(([flag, value]) => `${flag} ${shellWord(value)}`).join(' ');
}
