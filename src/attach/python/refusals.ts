// Why logview does not enter a process. Each reason is worded `the cause: the way out`.
import { closeSync, constants, openSync, statSync } from 'node:fs';
import { commandOf, isAtLeast, openFilesOf, type PythonProcess, readOrEmpty } from './python-process.ts';

const START_IT = 'start it with logview --attach';
const AGENT_FIFO = /\/logview-\w{6}(\/[0-9a-f]{32})?\/output$/;

export const NO_SUCH_PROCESS = 'there is no such process: run logview --pid alone to pick one';
export const ALREADY_ATTACHED = 'another logview is already attached to it: leave that one first';
export const NO_GDB = `Python before 3.14 is entered with gdb, which is not installed: install gdb, or ${START_IT}`;
export const REMOTE_DEBUGGING_OFF = `its remote debugging is turned off: start it without -X disable-remote-debug and PYTHON_DISABLE_REMOTE_DEBUG, or with logview --attach`;

export function whyNotPython(pid: number, kind: 'gone' | 'forbidden' | 'other'): string {
  if (kind === 'gone') return NO_SUCH_PROCESS;
  if (kind === 'forbidden') return noPermission(0);
  const name = commandOf(pid).split(' ')[0] || 'a part of the kernel';
  return `it is ${name}, not Python: run logview --pid alone to pick a Python process, or ${START_IT}`;
}

/** `scope` is Yama's ptrace scope, which lets fewer users in the higher it is. */
export function noPermission(scope = Number(readOrEmpty('/proc/sys/kernel/yama/ptrace_scope'))): string {
  const setting = `kernel.yama.ptrace_scope is ${scope}`;
  if (scope >= 3) return `${setting}, which lets nobody in until the next boot: ${START_IT}`;
  if (process.getuid?.() === 0) return `no permission, even for root: in a container, add SYS_PTRACE; or ${START_IT}`;
  if (scope > 0) return `${setting}, which lets only root in: run logview with sudo, or ${START_IT}`;
  return 'no permission: run logview as the user who owns it, or with sudo';
}

/** What can be seen from outside, before the process is disturbed. */
export function obstacleIn(target: PythonProcess, folder: string): string | null {
  const { pid, version, tracer } = target;
  if (version === null) return `its version of Python cannot be told: ${START_IT}`;
  if (!isAtLeast(target, 9)) return `Python ${version} is too old: logview needs 3.9 or later`;
  if (openFilesOf(pid).some(([, path]) => AGENT_FIFO.test(path) && hasReader(path))) return ALREADY_ATTACHED;
  if (tracer !== 0) return `a debugger (process ${tracer}) holds it: leave that first`;
  if (target.isStopped) return `it is stopped: let it go on, with fg or kill -CONT ${pid}`;
  // Addresses from the new file would be wrong in the old one, and calling them would crash it.
  const replaced = target.replacedFiles.find((name) => name.includes('python') || !isAtLeast(target, 14));
  if (replaced !== undefined) return `${replaced} has been replaced on the disk since it started: restart it`;
  if (!sees(pid, folder)) {
    return "it cannot see logview's temporary folder, as in a container or with PrivateTmp: run logview inside, or set TMPDIR to a folder that both see";
  }
  return null;
}

function hasReader(fifo: string): boolean {
  try {
    closeSync(openSync(fifo, constants.O_WRONLY | constants.O_NONBLOCK));
    return true;
  } catch {
    return false;
  }
}

function sees(pid: number, folder: string): boolean {
  try {
    const [ours, theirs] = [statSync(folder), statSync(`/proc/${pid}/root${folder}`)];
    return ours.ino === theirs.ino && ours.dev === theirs.dev;
  } catch {
    return false;
  }
}
