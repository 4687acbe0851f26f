/** Where logview keeps its own files, and how it reads and writes them. */
import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { type FileHandle, mkdir, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { errorCode } from '../record/problems.ts';

const PROJECT_FILE = '.logview.toml';
const LARGEST_FILE = 1024 * 1024;

/** The XDG specification has a relative path ignored. */
function ownFolder(variable: string, usual: string): string {
  const base = process.env[variable] ?? '';
  return join(isAbsolute(base) ? base : join(homedir(), usual), 'logview');
}

export function userSettingsPath(): string {
  return join(ownFolder('XDG_CONFIG_HOME', '.config'), 'config.toml');
}

export function historyPath(): string {
  return join(ownFolder('XDG_STATE_HOME', '.local/state'), 'history.json');
}

/** The nearest one from the working folder up, but not above the top of a repository or the home folder. */
export function projectSettingsPath(): string | null {
  // A working folder that has been removed has no path to go up by.
  if (!existsSync('.') || statSync('.').nlink === 0) return null;
  for (let folder = resolve(); ; folder = dirname(folder)) {
    if (existsSync(join(folder, PROJECT_FILE))) return join(folder, PROJECT_FILE);
    if (folder === dirname(folder) || folder === homedir() || existsSync(join(folder, '.git'))) return null;
  }
}

/** Null when there is no such file. A checked-in one may be a link to anything, so a pipe or a device is not opened. */
export function readSmallFile(path: string): Buffer | null {
  try {
    const found = statSync(path);
    if (!found.isFile()) throw new Error('it is not a regular file');
    if (found.size > LARGEST_FILE) throw new Error('it is larger than 1 MiB');
    return readFileSync(path);
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return null;
    throw error;
  }
}

/** The old file stays whole until its replacement is. A link is followed, and the permissions are kept. */
export async function replaceFile<Result>(path: string, write: (file: FileHandle) => Promise<Result>): Promise<Result> {
  const existing = existsSync(path) ? await stat(path) : null;
  if (existing && !existing.isFile()) throw new Error('it is not a regular file');
  const target = existing ? await realpath(path) : path;
  const temporary = `${target}.${randomBytes(6).toString('hex')}.tmp`;
  const file = await open(temporary, 'wx', existing?.mode ?? 0o600);
  try {
    const result = await write(file).finally(() => file.close());
    await rename(temporary, target);
    return result;
  } finally {
    await rm(temporary, { force: true });
  }
}

export async function writeOwnFile(path: string, text: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await replaceFile(path, async (file) => {
    await file.writeFile(text);
    await file.sync();
  });
}
