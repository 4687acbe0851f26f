// The terminal that logview was started in, which may be closed, or given to another job, at any moment.
import { closeSync, openSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isatty } from 'node:tty';

const ON_TERMINAL = [0, 1, 2].filter((fd) => isatty(fd));

/** Whether someone could press Ctrl-C, even with every stream redirected. */
export function hasTerminal(): boolean {
  try {
    closeSync(openSync(process.platform === 'win32' ? 'CONIN$' : '/dev/tty', 'r'));
    return true;
  } catch {
    return false;
  }
}

export function terminalIsGone(): boolean {
  return ON_TERMINAL.some((fd) => !isatty(fd));
}

/** For the very end. Node restores a terminal's modes as it exits, and aborts when that terminal is no longer there. */
export function letGoOfLostTerminal(): void {
  for (const fd of ON_TERMINAL.splice(0)) if (!isatty(fd)) closeSync(fd);
}

function processGroups(): { own?: string; foreground?: string } {
  if (process.platform === 'linux') {
    const stat = readFileSync('/proc/self/stat', 'latin1');
    const [, , own, , , foreground] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return { own, foreground };
  }
  // Loaded here to keep it out of every run's start-up.
  const { execFileSync }: typeof import('node:child_process') = createRequire(import.meta.url)('node:child_process');
  const answer = execFileSync('ps', ['-o', 'pgid=', '-o', 'tpgid=', '-p', String(process.pid)], { encoding: 'latin1' });
  const [own, foreground] = answer.trim().split(/\s+/);
  return { own, foreground };
}

/** A job in the background is stopped by the system as soon as it reads the terminal or changes its modes. */
export function isInBackground(): boolean {
  if (process.platform === 'win32') return false;
  try {
    const { own, foreground } = processGroups();
    return Number(foreground) > 0 && foreground !== own;
  } catch {
    return false;
  }
}
