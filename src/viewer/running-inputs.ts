import { type Batch, HAS_LEVEL, sourceOf } from '../record/batch.ts';
import type { Input, Intake } from '../sources/input.ts';
import { windDown } from '../sources/wind-down.ts';
import type { ViewerOptions } from './viewer-options.ts';

/** What the status line and the empty pane say of the inputs. */
export interface InputSummary {
  readonly text: string;
  readonly tone: 'plain' | 'warning' | 'failure';
  readonly advice: readonly string[];
  /** Whether the command has exited, so that `r` is the key to offer. */
  readonly canRestart: boolean;
  /** Whether the viewer only waits for its producer's last words. */
  readonly isLeaving: boolean;
}

export const PIPE_HINT = 'Python logs to stderr: add 2>&1 before |, or run logview -- python app.py';
const SILENT_PIPE_ADVICE = [
  'Nothing has come through the pipe.',
  '',
  'Python logs to stderr, which a pipe leaves out. Try',
  '  python app.py 2>&1 | logview',
  '  logview -- python app.py',
];
const PIPE_PATIENCE_MS = 2000;

/** The inputs while the viewer reads them: which still run, and what the status line says of them. */
export class RunningInputs {
  private readonly reads = new Map<Input, Promise<void>>();
  private readonly startedAt = performance.now();
  private pipeGaveLevel = false;

  constructor(
    private readonly options: Pick<ViewerOptions, 'inputs' | 'command' | 'pipe'>,
    private readonly intake: Intake,
    private readonly onEnded: () => void,
  ) {}

  get allEnded(): boolean {
    return this.reads.size === 0;
  }

  /** Whether files are still being indexed. */
  get isLoading(): boolean {
    return this.options.inputs.some((input) => (input.status().progress ?? 1) < 1);
  }

  /** Whether the pipe has had time to give a record with a level, and has not. */
  get pipeSeemsWrong(): boolean {
    const { pipe } = this.options;
    if (!pipe || this.pipeGaveLevel) return false;
    return !this.isRunning(pipe) || performance.now() - this.startedAt >= PIPE_PATIENCE_MS;
  }

  isRunning(input: Input | null): boolean {
    return input !== null && this.reads.has(input);
  }

  /** Reading a command again restarts it. */
  start(input: Input): void {
    const read = input.read(this.intake).then(() => {
      if (this.reads.get(input) !== read) return;
      this.reads.delete(input);
      this.onEnded();
    });
    this.reads.set(input, read);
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
    const { inputs, command } = this.options;
    const statuses = inputs.map((input) => input.status());
    const texts = statuses.map(({ text, progress = 1 }) =>
      progress < 1 ? `${text} ${Math.floor(progress * 100)}%` : text,
    );
    const advice = [
      ...statuses.flatMap((status) => status.advice ?? []),
      ...(this.pipeSeemsWrong ? SILENT_PIPE_ADVICE : []),
    ];
    const exitStatus = command?.exitStatus() ?? null;
    return {
      text: isLeaving ? 'stopping…' : [...new Set(texts)].filter(Boolean).join(', '),
      tone: isLeaving ? 'warning' : exitStatus ? 'failure' : 'plain',
      advice: advice.length > 0 ? advice : [this.allEnded ? 'The input ended without a record.' : 'No records yet.'],
      canRestart: exitStatus !== null,
      isLeaving,
    };
  }
}
