import { realpathSync, type Stats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { statOrNull } from './log-file.ts';

/** The path with its folder's links resolved. The file need not exist. */
export function canonicalPath(path: string): string {
  try {
    return join(realpathSync(dirname(path)), basename(path));
  } catch {
    return resolve(path);
  }
}

export function identityOfStats(stats: Stats): string {
  return `${stats.dev}:${stats.ino}`;
}

/** Equal for any two names of one file, through symbolic and hard links. */
export function fileIdentity(path: string): string {
  const stats = statOrNull(path);
  return stats?.ino ? identityOfStats(stats) : canonicalPath(path);
}
