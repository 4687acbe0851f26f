import { spawn } from '@lydell/node-pty';
import xterm from '@xterm/headless';
import { onTestFinished } from 'vitest';
import { cleanEnv, PROJECT, SHELL_PRELUDE, until } from './run.ts';

export interface TerminalOptions {
  columns?: number;
  rows?: number;
  cwd?: string;
  env?: NodeJS.ProcessEnv;
}

/** Runs a bash script, in which `logview` is the built program, in a real pseudo-terminal with an emulator on it. */
export function openTerminal(script: string, { columns = 120, rows = 30, cwd = PROJECT, env }: TerminalOptions = {}) {
  const emulator = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
  const pty = spawn('bash', ['-c', SHELL_PRELUDE + script], { cols: columns, rows, cwd, env: cleanEnv(env) });
  let written = '';
  let status: number | undefined;
  pty.onData((data) => {
    written += data;
    emulator.write(data);
  });
  pty.onExit(({ exitCode, signal }) => {
    status = signal ? 128 + signal : exitCode;
  });
  onTestFinished(() => {
    if (status === undefined) pty.kill('SIGHUP');
  });

  const lines = () => {
    const buffer = emulator.buffer.active;
    return Array.from(
      { length: emulator.rows },
      (_, row) => buffer.getLine(buffer.baseY + row)?.translateToString(true) ?? '',
    );
  };
  const screen = () => lines().join('\n');
  const shows = (wanted: string | RegExp) =>
    typeof wanted === 'string' ? screen().includes(wanted) : wanted.test(screen());
  const waitUntil = (condition: () => unknown, what = String(condition)) =>
    until(condition, () => `${what} on:\n${screen()}`);
  return {
    pty,
    emulator,
    lines,
    screen,
    waitUntil,
    /** Every byte written to the terminal so far. */
    written: () => written,
    press: (keys: string) => pty.write(keys),
    waitFor: (wanted: string | RegExp) => waitUntil(() => shows(wanted), String(wanted)),
    waitForGone: (unwanted: string | RegExp) => waitUntil(() => !shows(unwanted), `no ${unwanted}`),
    resize(newColumns: number, newRows: number) {
      emulator.resize(newColumns, newRows);
      pty.resize(newColumns, newRows);
    },
    async exited() {
      await waitUntil(() => status !== undefined, 'the exit');
      await new Promise<void>((resolve) => emulator.write('', resolve));
      return status;
    },
  };
}
