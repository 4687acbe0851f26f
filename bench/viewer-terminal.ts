import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { spawn } from '@lydell/node-pty';
import xterm from '@xterm/headless';

export interface ViewerRun {
  readonly emulator: xterm.Terminal;
  lines(): string[];
  press(keys: string): void;
  /** Resolves, to the milliseconds since the start, as soon as the screen is as wanted. */
  waitFor(holds: (status: string, screen: string) => boolean): Promise<number>;
  /** Presses keys, and gives the milliseconds until the screen is as wanted. */
  answerTime(keys: string, holds: (status: string, screen: string) => boolean): Promise<number>;
  /** From /proc, so on Linux only. */
  megabytes(field: 'VmHWM' | 'VmRSS'): number;
  cpuSeconds(): number;
  quit(): Promise<void>;
}

const PATIENCE_MS = 180_000;
// Away from the user's saved views and filter history.
const OWN_FILES = fileURLToPath(new URL('../node_modules/.cache/bench-state', import.meta.url));
const CLOCK_TICKS_A_SECOND = 100;

/** Runs a command line of bash in a pseudo-terminal, as the process of that terminal, with an emulator on it. */
export function startViewer(command: string, columns = 160, rows = 48): ViewerRun {
  const emulator = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
  const { NO_COLOR: _, ...inherited } = process.env;
  const env = {
    ...inherited,
    TERM: 'xterm-256color',
    TZ: 'UTC',
    XDG_CONFIG_HOME: OWN_FILES,
    XDG_STATE_HOME: OWN_FILES,
  };
  const start = performance.now();
  const pty = spawn('bash', ['-c', `exec ${command}`], { cols: columns, rows, env });
  const exited = new Promise<void>((resolve) => pty.onExit(() => resolve()));
  pty.onData((data) => emulator.write(data));

  const lines = (): string[] =>
    Array.from({ length: rows }, (_, row) => emulator.buffer.active.getLine(row)?.translateToString(true) ?? '');
  const waitFor: ViewerRun['waitFor'] = (holds) =>
    new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        pty.kill();
        reject(new Error(`gave up waiting for ${holds} on:\n${lines().join('\n')}`));
      }, PATIENCE_MS);
      const check = (): void => {
        const screen = lines();
        if (!holds(screen.at(-1)!, screen.join('\n'))) return;
        watcher.dispose();
        clearTimeout(timer);
        resolve(performance.now() - start);
      };
      const watcher = emulator.onWriteParsed(check);
      check();
    });
  const proc = (name: string): string => readFileSync(`/proc/${pty.pid}/${name}`, 'utf8');
  return {
    emulator,
    lines,
    waitFor,
    press: (keys) => pty.write(keys),
    async answerTime(keys, holds) {
      const pressed = performance.now() - start;
      pty.write(keys);
      return (await waitFor(holds)) - pressed;
    },
    megabytes: (field) => (Number(new RegExp(`${field}:\\s*(\\d+)`).exec(proc('status'))![1]) * 1024) / 1e6,
    cpuSeconds() {
      const [user, system] = proc('stat').split(') ')[1]!.split(' ').slice(11, 13);
      return (Number(user) + Number(system)) / CLOCK_TICKS_A_SECOND;
    },
    quit() {
      pty.kill('SIGHUP');
      return exited;
    },
  };
}
