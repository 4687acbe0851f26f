import { closeSync, openSync } from 'node:fs';
import { constants } from 'node:os';
import type { Inputs } from './source-table.ts';

const ENDING_SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];
const PASSED_SIGNALS: readonly NodeJS.Signals[] =
  process.platform === 'win32' ? [] : ['SIGQUIT', 'SIGUSR1', 'SIGUSR2', 'SIGWINCH'];
// Without a terminal nobody can press Ctrl-C again, and the producer may not have been signalled at all.
const LAST_WORDS_MS = 3000;
const LAST_FLUSH_MS = 500;

function hasTerminal(): boolean {
  try {
    closeSync(openSync(process.platform === 'win32' ? 'CONIN$' : '/dev/tty', 'r'));
    return true;
  } catch {
    return false;
  }
}

/**
 * What signals mean to a stream. A command gets them. Otherwise the first ends the inputs and lets everything be
 * written, though after Ctrl-C a pipe is read to its end, for the producer's last words. A second one always leaves.
 */
export class StreamSignals {
  /** 128 + N when signal N cut short an input that would have ended by itself, else 0. */
  exitStatus = 0;
  private readonly received = new Set<NodeJS.Signals>();

  constructor(
    private readonly inputs: Inputs,
    private readonly follows: boolean,
  ) {
    for (const signal of ENDING_SIGNALS) process.on(signal, () => this.onEndingSignal(signal));
    if (inputs.commands.length > 0) for (const signal of PASSED_SIGNALS) process.on(signal, () => this.pass(signal));
  }

  private pass(signal: NodeJS.Signals): void {
    for (const command of this.inputs.commands) command.signal(signal);
  }

  private onEndingSignal(signal: NodeJS.Signals): void {
    const { all, commands, pipe } = this.inputs;
    // A running server may take any number of SIGHUPs as a request to reload.
    const isRepeat = this.received.has(signal) && signal !== 'SIGHUP';
    this.received.add(signal);
    if (isRepeat) this.leave(signal);
    else if (commands.some((command) => command.exitStatus() === null)) this.pass(signal);
    else if (pipe && signal === 'SIGINT' && !this.follows) {
      for (const input of all) if (input !== pipe) input.stop();
      if (!hasTerminal()) setTimeout(() => this.stopInputs(signal), LAST_WORDS_MS);
    } else this.stopInputs(signal);
  }

  private stopInputs(signal: NodeJS.Signals): void {
    const { all, files } = this.inputs;
    // For sockets, the demo and followed files, a signal is the ordinary way to finish.
    if (files && all.length === 1 && !this.follows) this.exitStatus = 128 + constants.signals[signal];
    for (const input of all) input.stop();
  }

  private leave(signal: NodeJS.Signals): void {
    this.pass('SIGKILL');
    this.stopInputs(signal);
    // process.exit would wait for a write that is stuck on a full pipe; dying of the signal does not.
    setTimeout(() => {
      process.emit('exit', 128 + constants.signals[signal]);
      process.removeAllListeners(signal);
      process.kill(process.pid, signal);
    }, LAST_FLUSH_MS);
  }
}
