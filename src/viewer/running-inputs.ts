import { type Batch, HAS_LEVEL, sourceOf } from '../record/batch.ts';
import { stderrMissesPipe } from '../sources/command/upstream.ts';
import { Conversation } from '../sources/conversation.ts';
import type { CommandInput, Input, Intake } from '../sources/input.ts';
import { windDown } from '../sources/wind-down.ts';
import type { ViewerOptions } from './viewer-options.ts';

/** What the status line and the empty pane say of the inputs. */
export interface InputSummary {
  readonly text: string;
  readonly tone: 'plain' | 'warning' | 'failure';
  readonly advice: readonly string[];
  /** Whether a command has exited, so that `r` is the key to offer. */
  readonly canRestart: boolean;
  /** Whether the viewer only waits for its producer's last words. */
  readonly isLeaving: boolean;
}

export const PIPE_HINT = 'Python logs to stderr: add 2>&1 before |, or run logview -- python app.py';
const SILENT_PIPE_ADVICE = [
  'Nothing has come through the pipe.',
  '',
  'Python logs to stderr, which a pipe leaves out without 2>&1. Try',
  '  python app.py 2>&1 | logview',
  '  logview -- python app.py',
];
const PIPE_PATIENCE_MS = 2000;

/** The inputs while the viewer reads them: which still run, and what the status line says of them. */
export class RunningInputs {
  /** What comes through the pipe. */
  readonly piped = new Conversation();
  private readonly reads = new Map<Input, Promise<void>>();
  private readonly startedAt = performance.now();
  private pipeGaveLevel = false;
  private hasLookedAgain = false;
  /** Null when no producer has been seen. */
  private stderrMissesPipe: boolean | null;

  constructor(
    private readonly options: Pick<ViewerOptions, 'inputs' | 'commands' | 'pipe'>,
    private readonly intake: Intake,
    private readonly onEnded: () => void,
  ) {
    this.stderrMissesPipe = options.pipe && stderrMissesPipe();
  }

  get allEnded(): boolean {
    return this.reads.size === 0;
  }

  /** Whether files are still being indexed. */
  get isLoading(): boolean {
    return this.options.inputs.some((input) => (input.status().progress ?? 1) < 1);
  }

  get commandRuns(): boolean {
    return this.options.commands.some((command) => this.isRunning(command));
  }

  /** Whether the producer's logs have probably gone to stderr, past the pipe. */
  get pipeSeemsWrong(): boolean {
    if (!this.pipeLacksLevels) return false;
    // At the start a short-lived producer was still there, but a script may not have reached its program.
    if (!this.hasLookedAgain) this.stderrMissesPipe = stderrMissesPipe() ?? this.stderrMissesPipe;
    this.hasLookedAgain = true;
    return this.stderrMissesPipe === true;
  }

  /** Whether the pipe has had time to give a record with a level, and has not. */
  private get pipeLacksLevels(): boolean {
    const { pipe } = this.options;
    if (!pipe || this.pipeGaveLevel) return false;
    return !this.isRunning(pipe) || performance.now() - this.startedAt >= PIPE_PATIENCE_MS;
  }

  isRunning(input: Input | null): boolean {
    return input !== null && this.reads.has(input);
  }

  /** Reading a command again restarts it. */
  start(input: Input): void {
    const read = input.read(input === this.options.pipe ? this.overheardIntake() : this.intake).then(() => {
      if (this.reads.get(input) !== read) return;
      this.reads.delete(input);
      this.onEnded();
    });
    this.reads.set(input, read);
  }

  signalCommands(signal: NodeJS.Signals): void {
    for (const command of this.options.commands) command.signal(signal);
  }

  /** What `r` restarts: the selected service, else those that failed, else those that run. One that succeeded is done. */
  toRestart(service: string | null): readonly CommandInput[] {
    const { commands } = this.options;
    const selected = commands.filter((command) => service !== null && command.service === service);
    const failed = commands.filter((command) => command.exitStatus());
    const running = commands.filter((command) => command.exitStatus() === null);
    return [selected, failed, running].find((some) => some.length > 0) ?? commands;
  }

  private overheardIntake(): Intake {
    const { intake, piped } = this;
    return {
      ...intake,
      open(source, options) {
        const feed = intake.open(source, options);
        return source.name === 'stdin' ? piped.listenTo(feed, source) : feed;
      },
    };
  }

  /** After a signal. Resolves when no pipe is read on any more. */
  windDown(): Promise<unknown> {
    const { inputs } = this.options;
    return new Promise((resolve) => {
      if (!windDown(inputs, () => resolve(null))) resolve(null);
      void Promise.all(this.reads.values()).then(resolve);
    });
  }

  async stopAll(): Promise<void> {
    for (const input of this.options.inputs) input.stop();
    await Promise.all(this.reads.values());
  }

  observe(batch: Batch): void {
    for (let index = 0; this.options.pipe && !this.pipeGaveLevel && index < batch.count; index++) {
      this.pipeGaveLevel = (batch.flags[index]! & HAS_LEVEL) !== 0 && sourceOf(batch, index).name === 'stdin';
    }
  }

  summary(isLeaving: boolean): InputSummary {
    const { inputs, commands } = this.options;
    const services: readonly Input[] = commands.filter(({ service }) => service !== null);
    const statuses = inputs.filter((input) => !services.includes(input)).map((input) => input.status());
    const texts = statuses.map(({ text, progress = 1 }) =>
      progress < 1 ? `${text} ${Math.floor(progress * 100)}%` : text,
    );
    const advice = [
      ...statuses.flatMap((status) => status.advice ?? []),
      ...(this.pipeLacksLevels && this.stderrMissesPipe !== false ? SILENT_PIPE_ADVICE : []),
    ];
    const exitStatuses = commands.map((command) => command.exitStatus());
    return {
      text: isLeaving ? 'stopping…' : [...new Set(texts), describeServices(commands)].filter(Boolean).join(', '),
      tone: isLeaving ? 'warning' : exitStatuses.some(Boolean) ? 'failure' : 'plain',
      advice: advice.length > 0 ? advice : [this.allEnded ? 'The input ended without a record.' : 'No records yet.'],
      canRestart: this.toRestart(null).some((command) => command.exitStatus() !== null),
      isLeaving,
    };
  }
}

/** Those that have exited by name, and the others by their number: `worker exited 1, 2 running`. */
function describeServices(commands: readonly CommandInput[]): string {
  const services = commands.filter(({ service }) => service !== null);
  const exited = services.filter((command) => command.exitStatus() !== null);
  const running = services.filter((command) => !exited.includes(command));
  const isAttached = running.some((command) => command.status().text.includes(', attached'));
  return [
    ...exited.map((command) => `${command.service} exited ${command.exitStatus()}`),
    ...(running.length > 0 ? [`${running.length} running`] : []),
    ...(isAttached ? ['attached'] : []),
  ].join(', ');
}
