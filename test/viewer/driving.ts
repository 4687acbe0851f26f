import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { PROJECT, PYTHON } from '../support/run.ts';
import type { openTerminal } from '../support/terminal.ts';

export type Terminal = ReturnType<typeof openTerminal>;

export const SHOP = `"${PYTHON}" "${join(PROJECT, 'test/viewer/shop.py')}"`;

export async function shopProcess(terminal: Terminal) {
  await terminal.waitFor(/ready as process \d+/);
  return Number(/ready as process (\d+)/.exec(terminal.screen())![1]);
}

export function isAlive(pid: number) {
  try {
    process.kill(pid, 0);
    // In a container, nothing may be there to collect a process that has ended.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** Goes at the end of a script, to show how the viewer left things. */
export const REPORT = `echo "status $?"; stty -a </dev/tty | grep -o -- '-\\?icanon'`;

export async function expectRestored(terminal: Terminal, status: number) {
  await terminal.waitFor(/^-?icanon/m);
  const { buffer, modes } = terminal.emulator;
  expect(terminal.screen()).toContain(`status ${status}\nicanon`);
  expect([buffer.active.type, modes.mouseTrackingMode, modes.bracketedPasteMode, modes.wraparoundMode]).toEqual([
    'normal',
    'none',
    false,
    true,
  ]);
  expect(terminal.written().lastIndexOf('\x1b[?25h')).toBeGreaterThan(terminal.written().lastIndexOf('\x1b[?25l'));
}
