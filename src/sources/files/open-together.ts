import { close, isSameFile, type Opened, openPath, statIfThere } from './descriptor.ts';
import { parseBackupName } from './rotated-names.ts';

const ATTEMPTS = 5;
const PAUSE_MS = 10;

export function tryOpen(path: string): Opened | Error {
  try {
    return openPath(path);
  } catch (error) {
    return error as Error;
  }
}

/**
 * Opens several paths as they are at one moment. A rotation between two opens would give one part of a log twice, or
 * leave one out.
 */
export async function openTogether(paths: readonly string[]): Promise<Array<Opened | Error>> {
  const opened = paths.map(tryOpen);
  const liveLogs = new Set(paths.map((path) => parseBackupName(path)?.live));
  const rotating = [...paths.keys()].filter((index) => {
    const [path, file] = [paths[index]!, opened[index]!];
    return (liveLogs.has(path) || parseBackupName(path) !== null) && (file instanceof Error || file.stats.isFile());
  });
  const isInPlace = (index: number): boolean => {
    const file = opened[index]!;
    return !(file instanceof Error) && isSameFile(file.stats, statIfThere(paths[index]!));
  };
  for (let attempt = 1; attempt < ATTEMPTS && !rotating.every(isInPlace); attempt++) {
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    for (const index of rotating) {
      const stale = opened[index]!;
      if (!(stale instanceof Error)) close(stale);
      opened[index] = tryOpen(paths[index]!);
    }
  }
  return opened;
}

// The shell lists the names a little before this process starts.
const LAUNCH_MS = 100;

/**
 * Adds the names that the oldest of `app.log*` have moved to since the shell listed them. A log that rotates quickly
 * does that while Node is still starting.
 */
export function withShiftedBackups(paths: readonly string[], startedAt: number): string[] {
  const given = new Set(paths);
  const bornAt = (path: string): number => statIfThere(path)?.birthtimeMs ?? 0;
  const added = [...given].flatMap((live) => {
    let last = 0;
    while (given.has(`${live}.${last + 1}`)) last++;
    if (last === 0 || bornAt(live) <= startedAt) return [];
    let rotations = 1;
    while (bornAt(`${live}.${rotations}`) > startedAt - LAUNCH_MS) rotations++;
    const names = Array.from({ length: rotations }, (_, index) => `${live}.${last + 1 + index}`);
    return names.filter((name) => !given.has(name) && statIfThere(name));
  });
  return [...paths, ...added];
}
