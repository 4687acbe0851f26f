import { readdirSync, realpathSync, type Stats } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { close, isSameFile, type Opened, openPath, statIfThere } from './descriptor.ts';
import { compareAge, isArchiveName, isSameSeries, parseBackupName } from './rotated-names.ts';

interface Neighbour {
  readonly path: string;
  readonly name: string;
  readonly stats: Stats;
}

/** The last part of a log that is known: its file, or else only a time. */
export type Predecessor = Stats | number;

/**
 * Opens the backups of a log that came after `known`, oldest first. Null when files were being renamed meanwhile, so
 * that the answer cannot be trusted: ask again.
 */
export function openBackupsAfter(path: string, known: Predecessor): { files: Opened[]; mayHaveGap: boolean } | null {
  const live = resolveLink(path);
  const knownFile = typeof known === 'number' ? undefined : known;
  if (isSameFile(statIfThere(`${live}.1`), knownFile) && !isNewer(statIfThere(`${live}.2`), knownFile!)) {
    return { files: [], mayHaveGap: false };
  }
  const neighbours = listNeighbours(live);
  const renamed = neighbours.find(({ stats }) => isSameFile(stats, knownFile));
  const series = neighbours.filter(({ name }) => (renamed ? isSameSeries(name, renamed.name) : isBackup(name, live)));
  const later = series
    .slice(renamed ? series.indexOf(renamed) + 1 : 0)
    .filter(({ stats }) => (knownFile ? isNoOlder(stats, knownFile) : stats.mtimeMs > (known as number)));
  const files = openAll(later);
  if (files && describe(listNeighbours(live)) === describe(neighbours)) {
    return { files, mayHaveGap: knownFile !== undefined && !renamed && files.length > 0 };
  }
  files?.forEach(close);
  return null;
}

/** Opens the newest backup, changed no earlier than `since`, that `accepts`. */
export function openBackupThat(path: string, since: number, accepts: (backup: Opened) => boolean): Opened | undefined {
  const live = resolveLink(path);
  for (const neighbour of listNeighbours(live).reverse()) {
    if (neighbour.stats.mtimeMs < since || !isBackup(neighbour.name, live)) continue;
    const [backup] = openAll([neighbour]) ?? [];
    if (backup && accepts(backup)) return backup;
    if (backup) close(backup);
  }
  return undefined;
}

function resolveLink(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

function isBackup(name: string, livePath: string): boolean {
  return parseBackupName(name)?.live === basename(livePath);
}

function isNewer(stats: Stats | undefined, than: Stats): boolean {
  return stats !== undefined && stats.mtimeMs > than.mtimeMs;
}

/** The time of birth tells an old backup that some process still writes to. Where it is unknown it is 0 for all. */
function isNoOlder(stats: Stats, than: Stats): boolean {
  return stats.mtimeMs >= than.mtimeMs && stats.birthtimeMs >= than.birthtimeMs;
}

/** The plain files beside a log whose names start like its own, oldest first. */
function listNeighbours(livePath: string): Neighbour[] {
  const { base, name: stem } = parse(livePath);
  const folder = dirname(livePath);
  return namesIn(folder)
    .filter((name) => name !== base && name.startsWith(stem) && !isArchiveName(name))
    .map((name) => ({ path: join(folder, name), name, stats: statIfThere(join(folder, name)) }))
    .filter((neighbour): neighbour is Neighbour => neighbour.stats?.isFile() === true)
    .sort((one, other) => one.stats.mtimeMs - other.stats.mtimeMs || compareAge(one.name, other.name));
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function describe(neighbours: readonly Neighbour[]): string {
  const entries = neighbours.map(({ name, stats }) => `${stats.ino} ${name}`);
  return entries.sort().join('/');
}

/** Leaves out a file that may not be read. Null when one is no longer where it was listed. */
function openAll(neighbours: readonly Neighbour[]): Opened[] | null {
  const files: Opened[] = [];
  const isUnmoved = ({ path, stats }: Neighbour): boolean => {
    try {
      files.push(openPath(path));
      return isSameFile(files.at(-1)!.stats, stats);
    } catch {
      return isSameFile(statIfThere(path), stats);
    }
  };
  if (neighbours.every(isUnmoved)) return files;
  files.forEach(close);
  return null;
}
