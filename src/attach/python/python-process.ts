import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errorCode } from '../../record/problems.ts';

/** What /proc tells of a running CPython. Nothing of it is run to find out. */
export interface PythonProcess {
  readonly pid: number;
  readonly executable: string;
  /** `3.12`, or null when nothing gives it away. */
  readonly version: string | null;
  /** Whether the executable is the interpreter, and no program with Python inside, such as uWSGI. */
  readonly isInterpreter: boolean;
  /** The names of those of its interpreter and its C library that an upgrade has removed from the disk. */
  readonly replacedFiles: readonly string[];
  readonly uid: number;
  readonly gid: number;
  readonly isStopped: boolean;
  /** The debugger that holds it, or 0. */
  readonly tracer: number;
}

const DELETED = / \(deleted\)$/;
const INTERPRETER = /^(?:platform-)?python(\d\.\d+)?/;
const LIBRARY = /\/libpython(\d\.\d+)[a-z]*\.so/;
const EXTENSION = /\/python(\d\.\d+)t?\/(?:lib-dynload|site-packages)\//;
const CORE_FILE = /\/(libpython\d[^/\n]*|libc[.-][^/\n]*|ld-musl[^/\n]*) \(deleted\)$/gm;

export function inspectProcess(pid: number): PythonProcess | 'gone' | 'forbidden' | 'other' {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'latin1');
    const numberAt = (pattern: RegExp): number => Number(pattern.exec(status)?.[1] ?? 0);
    if (/^State:\s+Z/m.test(status)) return 'gone';
    // A kernel thread has no memory of its own.
    if (!status.includes('\nVmSize:')) return 'other';
    const link = readlinkSync(`/proc/${pid}/exe`);
    const executable = link.replace(DELETED, '');
    const maps = readFileSync(`/proc/${pid}/maps`, 'utf8');
    const [named, library] = [INTERPRETER.exec(basename(executable)), LIBRARY.exec(maps)];
    const extension = /pypy/.test(basename(executable)) ? null : EXTENSION.exec(maps);
    if (!(named || library || extension)) return 'other';
    const replaced = [...maps.matchAll(CORE_FILE)].map(([, name]) => name!);
    return {
      pid,
      executable,
      version: library?.[1] ?? named?.[1] ?? extension?.[1] ?? versionOfEnvironment(executable),
      isInterpreter: named !== null,
      replacedFiles: [...new Set([...(link === executable ? [] : [basename(executable)]), ...replaced])],
      uid: numberAt(/^Uid:\s+\d+\s+(\d+)/m),
      gid: numberAt(/^Gid:\s+\d+\s+(\d+)/m),
      isStopped: /^State:\s+T/m.test(status),
      tracer: numberAt(/^TracerPid:\s+(\d+)/m),
    };
  } catch (error) {
    return errorCode(error) === 'EACCES' || errorCode(error) === 'EPERM' ? 'forbidden' : 'gone';
  }
}

/** A virtual environment may have a copy of the interpreter, called plain `python`. */
function versionOfEnvironment(executable: string): string | null {
  const settings = readOrEmpty(join(dirname(executable), '../pyvenv.cfg'));
  return /^version(?:_info)? *= *(\d\.\d+)/m.exec(settings)?.[1] ?? null;
}

export function isAtLeast({ version }: PythonProcess, minor: number): boolean {
  return version?.startsWith('3.') === true && Number(version.slice(2)) >= minor;
}

export function commandOf(pid: number): string {
  return readOrEmpty(`/proc/${pid}/cmdline`).replaceAll('\0', ' ').trim();
}

/** Its open files, as pairs of a descriptor's link in /proc and where that leads. */
export function openFilesOf(pid: number): Array<[link: string, path: string]> {
  try {
    return readdirSync(`/proc/${pid}/fd`).map((fd) => [`/proc/${pid}/fd/${fd}`, pathOf(`/proc/${pid}/fd/${fd}`)]);
  } catch {
    return [];
  }
}

export function pathOf(link: string): string {
  try {
    return readlinkSync(link);
  } catch {
    return '';
  }
}

export function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
