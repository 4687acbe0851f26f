// A folder or a glob as FILE: which files it stands for, now and as new ones appear.
import { fstatSync, readdirSync, type Stats } from 'node:fs';
import { basename, dirname, extname, join, normalize, resolve } from 'node:path';
import picomatch from 'picomatch';
import { globSync } from 'tinyglobby';
import type { Reporter } from '../../record/problems.ts';
import { isSameFile, statIfThere } from './descriptor.ts';
import { holdsALog, isNamedAsOtherFile } from './log-or-not.ts';
import { isArchiveName, mergeRanks, parseBackupName } from './rotated-names.ts';

const STDOUT_FD = 1;
const STDERR_FD = 2;
const MOST_NAMES_IN_NOTE = 5;
/** What rotation adds to a name, beside the stamps of `parseBackupName`: `app-2026-03-01.log`, `app.log.old`. */
const OTHER_STAMPS = /[._-]\d{4}-?\d\d-?\d\d[\d._T:-]*(?=\.[a-z]+$)|\.(?:old|bak|orig|prev|backup)$|~$/i;

const isFolder = (path: string): boolean => path !== '-' && statIfThere(path)?.isDirectory() === true;
const isGlob = (path: string): boolean => !statIfThere(path) && picomatch.scan(path).isGlob;
const identityOf = ({ dev, ino, birthtimeMs }: Stats): string => `${dev}:${ino}:${birthtimeMs}`;

/** Whether one of these folders or globs would take in a file at `path`. */
export function wouldFind(given: readonly string[], path: string): boolean {
  const folder = statIfThere(dirname(path));
  return given.some((set) => {
    if (isFolder(set)) return isSameFile(statIfThere(set), folder) && !isHidden(path) && !isNamedAsOtherFile(path);
    return isGlob(set) && [resolve(path), dirname(resolve(path))].some((each) => picomatch(resolve(set))(each));
  });
}

function isHidden(path: string): boolean {
  return basename(path).startsWith('.');
}

/** What is in the folder, or matches the glob, in the order of the names. A glob stands for what a shell would give. */
function membersOf(set: string): string[] {
  if (isFolder(set)) return namesIn(set);
  if (statIfThere(set)) return [set];
  const options = { onlyFiles: false, expandDirectories: false, absolute: set.startsWith('/') };
  const matches = globSync(set, options).map((path) => path.replace(/\/$/, ''));
  return matches.sort().flatMap((path) => (isFolder(path) ? namesIn(path) : path));
}

function namesIn(folder: string): string[] {
  try {
    const paths = readdirSync(folder).map((name) => join(folder, name));
    return paths.filter((path) => !isHidden(path)).sort();
  } catch {
    return [];
  }
}

function isOwnOutput(stats: Stats): boolean {
  return [STDOUT_FD, STDERR_FD].some((fd) => isSameFile(stats, fstatSync(fd)));
}

/** The paths of a run, with each folder and glob replaced by its logs. */
export class FileSets {
  private readonly sets: readonly string[];
  /** Names that have been decided on, and those among them that are read. */
  private readonly settled = new Set<string>();
  private readonly taken = new Set<string>();
  /** The files whose records are read, under whichever name. */
  private readonly identities = new Set<string>();
  private readonly archiveSizes = new Map<string, number>();

  constructor(
    private readonly given: readonly string[],
    private readonly reporter: Reporter,
  ) {
    this.sets = given.filter((path) => isFolder(path) || isGlob(path));
  }

  get mayGrow(): boolean {
    return this.sets.length > 0;
  }

  async atStart(follows: boolean): Promise<string[]> {
    for (const path of this.given) if (!this.sets.includes(path)) this.take(path);
    const [paths, skipped]: [string[], string[]] = [[], []];
    for (const set of this.given) {
      if (!this.sets.includes(set)) {
        paths.push(set);
        continue;
      }
      const logs: string[] = [];
      let hasLogs = false;
      for (const path of membersOf(set)) {
        const stats = statIfThere(path);
        if (stats && this.identities.has(identityOf(stats))) hasLogs = true;
        else if (stats && (await this.isLog(set, path, stats))) logs.push(this.take(path));
        else skipped.push(basename(path) + (stats?.isDirectory() ? '/' : ''));
        this.settled.add(normalize(path));
      }
      const ranks = mergeRanks(logs);
      paths.push(...[...logs.keys()].sort((one, other) => ranks[one]! - ranks[other]!).map((index) => logs[index]!));
      if (hasLogs || logs.length > 0) continue;
      const problem = isFolder(set) ? `${set} holds no log that can be read` : `no log matches ${set}`;
      if (follows) this.reporter.note(`${problem}: waiting for one`);
      else this.reporter.fail(`${problem}: check the name, or wait for one with --follow`);
    }
    this.noteSkipped([...new Set(skipped)]);
    return paths;
  }

  /** The logs that have appeared since the last look. What rotation has made of a log that is read is not new. */
  async newcomers(): Promise<string[]> {
    for (const path of this.taken) this.take(path);
    const found: string[] = [];
    for (const set of this.sets) {
      // A live log sorts before its backups, so it is taken first.
      for (const path of membersOf(set).sort((one, other) => one.length - other.length)) {
        const stats = this.settled.has(normalize(path)) ? undefined : statIfThere(path);
        if (!stats || this.isBeingWritten(path, stats)) continue;
        this.settled.add(normalize(path));
        const isKnown = this.identities.has(identityOf(stats)) || this.isPartOfTakenLog(path);
        if (!isKnown && (await this.isLog(set, path, stats))) found.push(this.take(path));
      }
    }
    return found;
  }

  private take(path: string): string {
    const stats = statIfThere(path);
    if (stats) this.identities.add(identityOf(stats));
    this.taken.add(normalize(path));
    this.settled.add(normalize(path));
    return path;
  }

  /** An empty file says nothing of its kind yet, and half an archive would be read as a damaged one. */
  private isBeingWritten(path: string, { size }: Stats): boolean {
    if (size === 0 || !isArchiveName(path)) return size === 0;
    const before = this.archiveSizes.get(path);
    this.archiveSizes.set(path, size);
    return size !== before;
  }

  private isPartOfTakenLog(path: string): boolean {
    const plain = isArchiveName(path) ? path.slice(0, -extname(path).length) : path;
    const origins = [plain, parseBackupName(path)?.live, plain.replace(OTHER_STAMPS, '')];
    return origins.some((origin) => origin !== undefined && this.taken.has(normalize(origin)));
  }

  private async isLog(set: string, path: string, stats: Stats): Promise<boolean> {
    if (!stats.isFile() || isOwnOutput(stats)) return false;
    // `'*.csv'` asks for such files by name.
    const isAskedFor = extname(set) !== '' && extname(set) === extname(path) && !isFolder(set);
    return (isAskedFor || !isNamedAsOtherFile(path)) && holdsALog(path, isAskedFor);
  }

  private noteSkipped(names: readonly string[]): void {
    if (names.length === 0) return;
    const more = names.length > MOST_NAMES_IN_NOTE ? ` and ${names.length - MOST_NAMES_IN_NOTE} more` : '';
    const list = names.slice(0, MOST_NAMES_IN_NOTE).join(', ') + more;
    this.reporter.note(`skipped what is not a log (${list}): name one to have it read`);
  }
}
