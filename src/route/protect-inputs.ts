import { fstatSync, type Stats } from 'node:fs';
import { UsageError } from '../record/problems.ts';
import { canonicalPath, fileIdentity, identityOfStats } from './outlets/file-identity.ts';
import { statOrNull } from './outlets/log-file.ts';

export interface WrittenFile {
  readonly path: string;
  /** For a file that rotates: whether rotation would rename or delete the file `PATH.suffix`. */
  readonly ownsBackup?: (suffix: string) => boolean;
}

function stdinStats(): Stats | null {
  try {
    return fstatSync(0);
  } catch {
    return null;
  }
}

/** Null for a terminal or another device, which can be read and written at once without harm. */
function inputIdentity(path: string): string | null {
  const stats = path === '-' ? stdinStats() : statOrNull(path);
  if (!stats) return path === '-' ? null : fileIdentity(path);
  if (!stats.isFile() && !stats.isFIFO()) return null;
  return stats.ino ? identityOfStats(stats) : canonicalPath(path);
}

/** Refuses to write to what is being read: it would feed on itself, or be emptied or rotated away unread. */
export function protectInputs(
  written: readonly WrittenFile[],
  inputPaths: readonly string[],
  wouldFind?: (path: string) => boolean,
): void {
  const identities = new Set(inputPaths.map(inputIdentity));
  for (const { path, ownsBackup } of written) {
    if (identities.has(fileIdentity(path))) {
      throw new UsageError(`${path} is both an input and a destination: write to another file`);
    }
    if (wouldFind?.(path)) throw new UsageError(`${path} would be read as one of the inputs: write to another folder`);
    const prefix = `${canonicalPath(path)}.`;
    const backup = inputPaths
      .map(canonicalPath)
      .findIndex((input) => input.startsWith(prefix) && ownsBackup?.(input.slice(prefix.length)));
    if (backup >= 0) {
      throw new UsageError(
        `${inputPaths[backup]} is an input, and rotating ${path} would replace it: read a copy of it`,
      );
    }
  }
}

/** One spelling for the ways to name a socket on this machine. */
function socketIdentity(url: string): string {
  if (url.startsWith('unix://')) return canonicalPath(url.slice('unix://'.length));
  return url.toLowerCase().replace(/\/\/(localhost|0\.0\.0\.0|\[::1?\]):/, '//127.0.0.1:');
}

/** Refuses to send to where logview itself listens: every record would go round for ever. */
export function protectListeners(sentTo: readonly string[], listening: readonly string[]): void {
  const identities = new Set(listening.map(socketIdentity));
  const loop = sentTo.find((url) => identities.has(socketIdentity(url)));
  if (loop)
    throw new UsageError(`${loop} is both an input and a destination: listen on another address, or send to another`);
}
