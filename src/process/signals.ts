import { constants } from 'node:os';
import { terminalIsGone } from './own-terminal.ts';

export const ENDING_SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];
/** After a signal, how long a destination may have taken nothing before it is given up. */
export const STALL_MS = 5000;
/** After a second signal, how long what was received still has to get out. */
export const LAST_FLUSH_MS = 500;

// `timeout` signals a process and then its group, and systemd may send SIGHUP right behind SIGTERM.
const ECHO_MS = 50;
const DEBUGGER_CHECK_MS = 100;

export function statusAfter(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}

/** Gives a test of whether a signal only repeats the one before it, rather than being somebody's second request. */
export function createEchoTest(): (signal: NodeJS.Signals) => boolean {
  let lastAt: number | null = null;
  return (signal) => {
    const isSoon = lastAt !== null && signal !== 'SIGINT' && performance.now() - lastAt < ECHO_MS;
    // A closed terminal is announced by the shell, by the system, and by errors.
    const isEcho = isSoon || (lastAt !== null && signal === 'SIGHUP' && terminalIsGone());
    lastAt = performance.now();
    return isEcho;
  };
}

/**
 * Ends where `process.exit` would not: that waits for a write that is stuck on a full pipe, and in the background it is
 * stopped for restoring the terminal.
 */
export function dieOf(signal: NodeJS.Signals): Promise<never> {
  process.emit('exit', statusAfter(signal));
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  return new Promise(() => {});
}

export function onReopenSignal(listener: () => void): void {
  if (process.platform !== 'win32') process.on('SIGUSR1', listener);
}

/** Any local user could run code through it. `bin/logview.js` takes SIGUSR1 away from it with its first line. */
export function keepDebuggerShut(): void {
  if (!process.features.inspector || `${process.execArgv} ${process.env.NODE_OPTIONS}`.includes('--inspect')) return;
  // The signal may have come while Node itself was starting.
  setTimeout(async () => {
    const inspector = await import('node:inspector');
    if (inspector.url()) inspector.close();
  }, DEBUGGER_CHECK_MS).unref();
}
