import { setTimeout as sleep } from 'node:timers/promises';
import { isInBackground } from '../process/own-terminal.ts';
import { createEchoTest, dieOf, LAST_FLUSH_MS, onReopenSignal, statusAfter } from '../process/signals.ts';
import type { Batch } from '../record/batch.ts';
import { describeError, UsageError } from '../record/problems.ts';
import { harmlessLine } from '../render/harmless.ts';
import { firstFailure } from '../sources/input.ts';
import { createIntake } from '../sources/intake.ts';
import { spendTurn, turnBacklog } from '../sources/turn-budget.ts';
import { LEFT_UNREAD } from '../sources/wind-down.ts';
import { RecordStore } from '../store/record-store.ts';
import { flagsMessage, LastWords } from './farewell.ts';
import { Notices } from './notices.ts';
import type { SessionRequest } from './panels/panel.ts';
import { PIPE_HINT, RunningInputs } from './running-inputs.ts';
import { JobControl } from './terminal/job-control.ts';
import { StepAside } from './terminal/step-aside.ts';
import { Terminal, type TerminalListener } from './terminal/terminal.ts';
import { Viewer } from './viewer.ts';
import type { ViewerOptions, ViewerRoutes } from './viewer-options.ts';

// An input that cannot be read at all fails within this time, and then the screen is never taken.
const FIRST_FRAME_MS = 80;
const TICK_MS = 250;
const TICKS_BETWEEN_RECLAIMS = 4;
const LOADING_FRAME_GAP_MS = 400;
const STOP_PATIENCE_MS = 8000;
const STILL_RUNNING = 'the program that feeds the pipe is still running: Ctrl-C stops it';

/** Shows the inputs until the user leaves, and resolves to the exit status once the terminal is restored. */
export async function runViewer(options: ViewerOptions): Promise<number> {
  const notices = new Notices();
  const routes = (await options.openRoutes?.(notices)) ?? null;
  for (const warning of options.warnings) notices.advise(warning);
  for (const tip of options.tips) notices.note(tip);
  return new Session(options, routes, notices).run();
}

/** One run of the viewer: it starts the inputs, takes the terminal, and ends both in good order. */
class Session {
  private readonly store: RecordStore;
  private readonly inputs: RunningInputs;
  private readonly terminal: Terminal;
  private readonly viewer: Viewer;
  private readonly jobs: JobControl;
  private readonly aside: StepAside;
  private readonly complaints = new Set<string>();
  private phase: 'starting' | 'showing' | 'suspended' | 'aside' | 'over' = 'starting';
  /** Set once the producer has been told to stop. */
  private lastWords: LastWords | null = null;
  private signal: NodeJS.Signals | null = null;
  private readonly isEcho = createEchoTest();
  private hasStoppedCommand = false;
  private hasHinted = false;
  private hasAskedForBackground = false;
  private ticks = 0;
  private lastPolled: readonly unknown[] = [];
  private end: () => void = () => {};

  constructor(
    private readonly options: ViewerOptions,
    private readonly routes: ViewerRoutes | null,
    private readonly notices: Notices,
  ) {
    const { parser, keepBytes } = options;
    this.store = new RecordStore(parser.loggers, { keepBytes, note: (message) => notices.advise(message) });
    const intake = createIntake(parser, {
      wholeRecords: true,
      hasBranches: true,
      deliver: (batch) => this.deliver(batch),
      backlog: () => routes?.backlog() ?? turnBacklog(),
      note: (message) => notices.note(message),
      fail: (message) => notices.fail(message),
    });
    this.inputs = new RunningInputs(options, intake, () =>
      // The Ctrl-C that ended a prompting producer is told of later in this turn than the end of its pipe.
      this.phase === 'aside' ? setImmediate(() => this.onInputEnded()) : this.onInputEnded(),
    );
    this.aside = new StepAside(this.inputs.piped);
    for (const { keyboard } of options.commands) if (keyboard) keyboard.conversation.onChange = () => this.drawNews();
    this.terminal = openTerminal({
      onEvents: (events) => this.viewer.handle(events),
      onBackground: (isLight) => this.viewer.useTheme(isLight ? 'light' : 'dark'),
      onResize: () => this.viewer.drawNow(),
      onHangUp: () => this.onSignal('SIGHUP'),
    });
    this.viewer = new Viewer(options, {
      terminal: this.terminal,
      store: this.store,
      notices,
      input: () => this.inputs.summary(this.lastWords !== null),
      request: (request, service) => this.serve(request, service),
    });
    this.jobs = new JobControl({
      onSuspend: () => this.onSuspend(),
      onResume: () => this.onResume(),
      onSignal: (signal) => this.onSignal(signal),
    });
    onReopenSignal(() => routes?.reopen());
    notices.onChange = () => this.viewer.drawSoon();
    // Also after a crash, whose message must land on the restored screen.
    process.on('exit', () => {
      this.aside.end();
      this.terminal.giveBack();
    });
  }

  async run(): Promise<number> {
    const ended = new Promise<void>((resolve) => {
      this.end = resolve;
    });
    for (const input of this.options.inputs) this.inputs.start(input);
    const timers = [setTimeout(() => this.show(), FIRST_FRAME_MS), setInterval(() => this.tick(), TICK_MS)];
    await ended;
    for (const timer of timers) clearTimeout(timer);
    return this.finish();
  }

  private show(): void {
    if (this.phase !== 'starting') return;
    this.phase = isInBackground() ? 'suspended' : 'showing';
    if (this.phase === 'suspended' || this.stepAside(false)) return;
    this.terminal.take();
    this.viewer.drawNow();
  }

  /** Lends the terminal to a pipe's producer that is waiting for it, and answers whether it did. */
  private stepAside(isTaken: boolean): boolean {
    if (!this.inputs.isRunning(this.options.pipe) || !this.aside.isWanted()) return false;
    this.phase = 'aside';
    // A debugger answers Ctrl-C with its prompt, so the producer is not stopping after all.
    this.lastWords = null;
    this.terminal.giveBack();
    this.aside.begin(isTaken);
    return true;
  }

  private comeBack(): void {
    this.aside.end();
    this.phase = 'showing';
    this.onResume();
  }

  private deliver(batch: Batch): void {
    spendTurn();
    this.routes?.accept(batch, null);
    this.store.append(batch);
    this.inputs.observe(batch);
    this.lastWords?.add(batch);
    this.aside.observe(batch);
    if (this.phase === 'starting') this.show();
    else this.drawNews();
    this.askForBackground();
  }

  /** Not with the first frame: after an input that fails at once, the answer would land at the shell's prompt. */
  private askForBackground(): void {
    if (this.phase !== 'showing' || !this.options.guessesTheme || this.hasAskedForBackground) return;
    this.hasAskedForBackground = true;
    this.terminal.askForBackground();
  }

  private drawNews(): void {
    this.viewer.drawSoon(this.inputs.isLoading ? LOADING_FRAME_GAP_MS : undefined);
  }

  /** Notices what changes without saying so: an input's status, the program's loggers, the time. */
  private tick(): void {
    // `fg` sends no signal to a job that is running.
    if (this.phase === 'suspended' && !isInBackground()) this.onResume();
    if (this.phase === 'aside' && !isInBackground() && this.aside.isOver()) this.comeBack();
    if (this.phase !== 'showing' || this.stepAside(true)) return;
    const { inputs, notices, options } = this;
    notices.expire();
    this.askForBackground();
    this.reportOnInput();
    if (!inputs.isLoading) this.viewer.loadInk();
    const { text, advice } = inputs.summary(false);
    const polled = [text, advice.join(), options.program?.setup()];
    if (options.pipe && ++this.ticks % TICKS_BETWEEN_RECLAIMS === 0) this.reclaim(inputs.isRunning(options.pipe));
    if (polled.some((value, index) => value !== this.lastPolled[index])) this.drawNews();
    this.lastPolled = polled;
  }

  /** A pipe's producer shares the terminal. A repaint would take away text that the user is selecting. */
  private reclaim(mayBeOverwritten: boolean): void {
    this.terminal.reassertRawMode();
    if (mayBeOverwritten && !this.viewer.hasFreedMouse) this.terminal.repaint();
  }

  private reportOnInput(): void {
    const { inputs, notices } = this;
    if (!inputs.pipeSeemsWrong) notices.withdraw(PIPE_HINT);
    else if (this.store.recordCount > 0 && !this.hasHinted) {
      this.hasHinted = true;
      notices.advise(PIPE_HINT);
    }
    for (const complaint of this.store.recordCount > 0 && !inputs.isLoading ? this.options.parser.complaints() : []) {
      if (!this.complaints.has(complaint)) notices.advise(complaint);
      this.complaints.add(complaint);
    }
  }

  private get producerRuns(): boolean {
    return this.inputs.commandRuns || this.inputs.isRunning(this.options.pipe);
  }

  private onInputEnded(): void {
    const readNothing = this.inputs.allEnded && this.store.end === 0 && this.notices.failures.size > 0;
    if (readNothing || ((this.lastWords || this.aside.wasInterrupted) && !this.producerRuns)) this.leave();
    else if (this.phase === 'aside' && !this.inputs.isRunning(this.options.pipe)) this.comeBack();
    else if (this.phase === 'showing') {
      this.reclaim(true);
      this.reportOnInput();
      this.viewer.drawNow();
    }
  }

  private serve(request: SessionRequest, service: string | null): void {
    if (request === 'suspend') this.jobs.suspendPipeline();
    else if (request === 'restart') this.restart(service);
    else if (this.lastWords) {
      this.inputs.signalCommands('SIGKILL');
      if (request === 'interrupt' && this.inputs.isRunning(this.options.pipe)) this.jobs.interruptPipeline();
      this.leave();
    } else if (request === 'interrupt' && this.producerRuns) {
      this.awaitLastWords();
      this.inputs.signalCommands('SIGINT');
      if (this.inputs.isRunning(this.options.pipe)) this.jobs.interruptPipeline();
    } else if (this.inputs.commandRuns) {
      this.awaitLastWords();
      void this.inputs.stopAll();
    } else this.leave();
  }

  private awaitLastWords(): void {
    this.lastWords = new LastWords(this.options.parser);
    this.viewer.showNewest();
  }

  private restart(service: string | null): void {
    const commands = this.inputs.toRestart(service);
    if (commands.length === 0) this.notices.answer('nothing to restart: logview -- COMMAND runs a program');
    else if (!this.lastWords) {
      for (const command of commands) this.inputs.start(command);
      this.viewer.showNewest();
      this.notices.answer(`restarted ${commands.map((command) => command.service ?? 'the command').join(', ')}`);
    }
  }

  private onSuspend(): void {
    if (this.phase !== 'showing' && this.phase !== 'suspended') return;
    this.phase = 'suspended';
    this.terminal.giveBack();
    this.hasStoppedCommand = true;
    this.inputs.signalCommands('SIGSTOP');
  }

  /** In the background, as after `bg` or `kill %1`, the inputs and routes run on and the terminal is left alone. */
  private onResume(): void {
    this.continueCommand();
    if (this.phase !== 'showing' && this.phase !== 'suspended') return;
    this.phase = isInBackground() ? 'suspended' : 'showing';
    if (this.phase === 'suspended') {
      this.terminal.giveBack();
      return;
    }
    this.terminal.take();
    this.reclaim(true);
    this.viewer.drawNow();
  }

  private continueCommand(): void {
    if (this.hasStoppedCommand) this.inputs.signalCommands('SIGCONT');
    this.hasStoppedCommand = false;
  }

  private onSignal(signal: NodeJS.Signals): void {
    if ((signal === 'SIGINT' && this.aside.leavesInterruptToProducer()) || this.isEcho(signal)) return;
    if (this.phase !== 'over') {
      this.signal = signal;
      this.leave();
    } else if (signal !== 'SIGHUP' || this.signal) {
      this.inputs.signalCommands('SIGKILL');
      void this.inputs.stopAll();
      setTimeout(() => dieOf(signal), LAST_FLUSH_MS);
    }
  }

  private leave(): void {
    this.phase = 'over';
    this.aside.end();
    this.continueCommand();
    this.routes?.hurry();
    void this.viewer.close();
    this.terminal.close();
    this.end();
  }

  private async finish(): Promise<number> {
    const { options, notices } = this;
    const leavesProducer = this.inputs.isRunning(options.pipe) && !this.signal;
    const cutsRoutes = this.routes !== null && (leavesProducer || this.inputs.isLoading);
    const said = new Set(notices.history);
    if (this.signal) await this.inputs.windDown();
    await Promise.race([this.inputs.stopAll(), sleep(STOP_PATIENCE_MS, null, { ref: false })]);
    await Promise.all([this.viewer.close(), this.routes?.close()]);
    const messages = new Set([
      ...notices.failures,
      ...notices.history.filter((notice) => !said.has(notice)).map(({ text }) => text),
      cutsRoutes ? LEFT_UNREAD : null,
      leavesProducer ? STILL_RUNNING : null,
      this.signal ? null : options.leftRunning?.(),
      flagsMessage(options, this.viewer.view, options.parser.levelNames),
    ]);
    process.stdout.write(this.lastWords?.text(this.viewer.theme, this.terminal.size.columns, options.utc) ?? '');
    await printToStderr([...messages].map((text) => (text ? `logview: ${harmlessLine(text)}\n` : '')).join(''));
    if (this.signal) return isInBackground() ? dieOf(this.signal) : statusAfter(this.signal);
    return firstFailure(options.commands) || (notices.failures.size > 0 ? 1 : 0);
  }
}

function openTerminal(listener: TerminalListener): Terminal {
  try {
    return new Terminal(listener);
  } catch (error) {
    throw new UsageError(`cannot read keys from the terminal (${describeError(error)}): add --print`);
  }
}

function printToStderr(text: string): Promise<void> {
  return new Promise((resolve) => process.stderr.on('error', () => resolve()).write(text, () => resolve()));
}
