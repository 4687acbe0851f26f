import type { StreamOutput } from '../output/stream-output.ts';
import { terminalIsGone } from '../process/own-terminal.ts';
import {
  createEchoTest,
  dieOf,
  ENDING_SIGNALS,
  LAST_FLUSH_MS,
  onReopenSignal,
  statusAfter,
} from '../process/signals.ts';
import type { Router } from '../route/router.ts';
import { LEFT_UNREAD, windDown } from '../sources/wind-down.ts';
import type { Inputs } from './source-table.ts';

const PASSED_SIGNALS: readonly NodeJS.Signals[] =
  process.platform === 'win32' ? [] : ['SIGQUIT', 'SIGUSR2', 'SIGWINCH'];

/**
 * What signals mean to a stream. A command gets them. Otherwise the first winds the inputs down and lets everything be
 * written. A second one always leaves.
 */
export class StreamSignals {
  /** 128 + N when signal N cut short an input that would have ended by itself, else 0. */
  exitStatus = 0;
  /** The ending signals so far. */
  readonly received = new Set<NodeJS.Signals>();
  private readonly isEcho = createEchoTest();
  private isWindingDown = false;

  constructor(
    private readonly inputs: Inputs,
    private readonly follows: boolean,
    private readonly output: StreamOutput,
    private readonly router: Router | null,
  ) {
    for (const signal of ENDING_SIGNALS) process.on(signal, () => this.onEndingSignal(signal));
    if (inputs.commands.length > 0) for (const signal of PASSED_SIGNALS) process.on(signal, () => this.pass(signal));
    onReopenSignal(() => this.reopen());
  }

  private pass(signal: NodeJS.Signals): void {
    for (const command of this.inputs.commands) command.signal(signal);
  }

  private reopen(): void {
    this.router?.reopen();
    // When it is meant for logview's own files, it must not kill a program that knows nothing of it.
    if (this.router?.writesFiles) for (const command of this.inputs.commands) command.offerSignal('SIGUSR1');
    else this.pass('SIGUSR1');
  }

  private onEndingSignal(signal: NodeJS.Signals): void {
    const commandRuns = this.inputs.commands.some((command) => command.exitStatus() === null);
    // A running server may take any number of SIGHUPs as a request to reload.
    if (commandRuns && signal === 'SIGHUP' && !terminalIsGone()) this.pass(signal);
    // A signal that was only passed on has not begun the end, which a closed terminal must.
    else if (!this.isEcho(signal) || (signal === 'SIGHUP' && !this.isWindingDown)) this.end(signal, commandRuns);
  }

  private end(signal: NodeJS.Signals, commandRuns: boolean): void {
    this.output.console.hurry();
    this.router?.hurry();
    if (this.isWindingDown || this.received.has(signal)) this.leave(signal);
    else {
      if (commandRuns) this.pass(signal);
      // With the terminal gone, nobody is left to stop a command that lives through its SIGHUP.
      if (!commandRuns || signal === 'SIGHUP') this.windDown(signal);
    }
    this.received.add(signal);
  }

  private windDown(signal: NodeJS.Signals): void {
    const { all, files } = this.inputs;
    this.isWindingDown = true;
    const cutsFile = (files?.status().progress ?? 1) < 1;
    const readsOn = windDown(all, () => this.stopInputs(signal), signal === 'SIGINT');
    if (cutsFile && this.router) this.output.note(LEFT_UNREAD);
    if (!readsOn || cutsFile) this.noteCut(signal);
  }

  private noteCut(signal: NodeJS.Signals): void {
    const { all, files } = this.inputs;
    // For sockets, the demo and followed files, a signal is the ordinary way to finish.
    if (files && all.length === 1 && !this.follows) this.exitStatus = statusAfter(signal);
  }

  private stopInputs(signal: NodeJS.Signals): void {
    this.noteCut(signal);
    for (const input of this.inputs.all) input.stop();
  }

  private leave(signal: NodeJS.Signals): void {
    this.pass('SIGKILL');
    this.stopInputs(signal);
    setTimeout(() => dieOf(signal), LAST_FLUSH_MS);
  }
}
