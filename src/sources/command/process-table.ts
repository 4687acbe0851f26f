import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { constants } from 'node:os';

/** The number of the system call `read`. */
const READ_CALL = ({ x64: 0, arm64: 63, riscv64: 63, loong64: 63 } as Record<string, number>)[process.arch] ?? 3;

export interface ProcessEntry {
  readonly pid: number;
  readonly parent: number;
  readonly group: number;
  /** When it started, in any notation: it tells the process from a later one with the same pid. */
  readonly started: string;
}

/** The processes that are alive, without zombies. Empty where the system cannot tell. */
export function listProcesses(): ProcessEntry[] {
  return process.platform === 'linux' ? listFromProc() : listFromPs();
}

/** Whether a process was started with this `NAME=value`. Only Linux can tell. */
export function startedWith(pid: number, variable: string): boolean {
  return `\0${readProcFile(pid, 'environ')}`.includes(`\0${variable}\0`);
}

/** Whether a process has a handler for the signal. Only Linux can tell. */
export function handlesSignal(pid: number, signal: NodeJS.Signals): boolean {
  const caught = /^SigCgt:\s*([\da-f]+)/m.exec(readProcFile(pid, 'status'))?.[1] ?? '0';
  return ((BigInt(`0x${caught}`) >> BigInt(constants.signals[signal] - 1)) & 1n) === 1n;
}

/** What a process has open as stdin (0), stdout (1) or stderr (2): a path, or `pipe:[N]`. Only Linux can tell. */
export function standardFile(pid: number, fd: 0 | 1 | 2): string | null {
  try {
    return readlinkSync(`/proc/${pid}/fd/${fd}`);
  } catch {
    return null;
  }
}

/** Whether this process or a descendant waits in a read of its stdin, and that is `path`. Only Linux can tell. */
export function waitsToRead(pid: number, path: string): boolean {
  const isItsStdin = standardFile(pid, 0) === path;
  return listIds(`/proc/${pid}/task`).some((thread) => {
    if (isItsStdin && readProcFile(pid, `task/${thread}/syscall`).startsWith(`${READ_CALL} 0x0 `)) return true;
    const children = readProcFile(pid, `task/${thread}/children`).match(/\d+/g) ?? [];
    return children.some((child) => waitsToRead(Number(child), path));
  });
}

function listFromProc(): ProcessEntry[] {
  return listIds('/proc').flatMap((pid) => {
    const stat = readProcFile(pid, 'stat');
    // The name before these fields is in parentheses, and may itself hold spaces and parentheses.
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    if (stat === '' || fields[0] === 'Z') return [];
    return [{ pid, parent: Number(fields[1]), group: Number(fields[2]), started: fields[19]! }];
  });
}

function listIds(folder: string): number[] {
  try {
    return readdirSync(folder).map(Number).filter(Number.isInteger);
  } catch {
    return [];
  }
}

function readProcFile(pid: number, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'latin1');
  } catch {
    return '';
  }
}

function listFromPs(): ProcessEntry[] {
  const listing = spawnSync('ps', ['-A', '-o', 'pid=,ppid=,pgid=,stat=,lstart='], { encoding: 'latin1' }).stdout ?? '';
  return [...listing.matchAll(/^ *(\d+) +(\d+) +(\d+) +[^Z ]\S* +(.+)$/gm)].map(([, pid, parent, group, started]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(group),
    started: started!,
  }));
}
