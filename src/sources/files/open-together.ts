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
