import type { ChildProcess } from 'node:child_process';
import { closeSync, existsSync } from 'node:fs';
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import spawn from 'cross-spawn';
import { onExit } from 'signal-exit';
import { describeError, errorCode } from '../../record/problems.ts';
import { endAtOnce, insistOnEnd } from './end-family.ts';
import { type Fifo, type InputFifo, reopenInputFifo } from './fifo.ts';
import { KeyboardWitness } from './keyboard-witness.ts';
import { OutputPump, type OutputSink } from './output-pump.ts';
import { ProcessFamily } from './process-family.ts';
import { waitsToRead } from './process-table.ts';
import type { ProgramStdin } from './program-keyboard.ts';

const NOT_EXECUTABLE = 126;
const NOT_FOUND = 127;
const KEYBOARD_SIGNALS: readonly string[] = ['SIGINT', 'SIGQUIT'];
const ENDING_SIGNALS: readonly string[] = [...KEYBOARD_SIGNALS, 'SIGTERM', 'SIGHUP', 'SIGKILL'];

export interface Launch {
  readonly argv: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly folder: string | undefined;
  /** logview's own, an empty one, or one to write to: a FIFO, or else Node's pipe. */
  readonly stdin: 'inherit' | 'ignore' | 'pipe' | InputFifo;
  /** One for both streams, or one each. Without any, Node's pipes are used. */
  readonly fifos: readonly Fifo[] | null;
}

export interface Ending {
  /** As a shell would give it. */
  readonly status: number;
  /** A few words: `exited 1`, `exited 139 (SIGSEGV)`. */
  readonly text: string;
  /** Why it could not be started, if so. */
  readonly failure?: string;
  /** Something that it started is still running, and holds its output open. */
  readonly outputLeftOpen?: boolean;
}

/** One run of a command, from its start until it has exited and its output has been read. */
export class ChildRun {
  readonly ended: Promise<Ending>;
  readonly stdin: ProgramStdin | null;
  askedToEnd = false;
  exitedAt = 0;
  private family: ProcessFamily | null = null;
  private readonly exited: Promise<Ending>;
  /** Only while the child is in logview's own process group. */
  private witness: KeyboardWitness | null = null;
  private running = true;
  private familyEnd: Promise<void> | null = null;
  private releaseExitHook: (() => void) | null = null;

  constructor(launch: Launch, sink: OutputSink) {
    let child: ChildProcess | undefined;
    this.exited = new Promise<Ending>((resolve, reject) => {
      child = this.start(launch);
      child.on('error', reject).on('exit', (code, signal) => resolve(describeExit(code, signal)));
    }).catch((error) => describeFailure(launch.argv[0]!, error));
    for (const fifo of launch.fifos ?? []) closeSync(fifo.writeFd);
    if (typeof launch.stdin === 'object') closeSync(launch.stdin.readFd);
    this.stdin = stdinOf(child, launch.stdin);
    const readers = launch.fifos?.map((fifo) => fifo.reader) ?? [child?.stdout, child?.stderr];
    const pump = new OutputPump(
      readers.filter((reader) => !!reader),
      sink,
    );
    this.ended = this.finish(pump);
  }

  signal(signal: NodeJS.Signals): void {
    this.askedToEnd ||= ENDING_SIGNALS.includes(signal);
    const { family, witness } = this;
    if (witness === null || !KEYBOARD_SIGNALS.includes(signal)) family?.signal(signal);
    else void witness.sawSignal().then((saw) => (saw ? family?.signalOtherGroups(signal) : family?.signal(signal)));
  }

  offerSignal(signal: NodeJS.Signals): void {
    this.family?.offerSignal(signal);
  }

  /** Ends the child and all that it started, even after its own exit. Resolves when they are gone. */
  stop(): Promise<void> {
    // A second interrupt would cut short the shutdown that the first began.
    if (!this.askedToEnd) this.family?.signal('SIGINT');
    this.askedToEnd = true;
    return this.endFamily();
  }

  private start({ argv, env, folder, stdin, fifos }: Launch): ChildProcess {
    const mark = `${process.pid}-${process.hrtime.bigint()}`;
    // A child that reads the terminal stays in the foreground group, so that /dev/tty and Ctrl-Z work for it.
    const sharesTerminal = stdin === 'inherit' && isatty(0);
    const hasGroups = process.platform !== 'win32';
    const detached = hasGroups && !sharesTerminal;
    if (hasGroups && sharesTerminal) this.witness = new KeyboardWitness();
    const child = spawn(argv[0]!, argv.slice(1), {
      env: { ...process.env, ...env, LOGVIEW_RUN: mark },
      stdio: [
        typeof stdin === 'object' ? stdin.readFd : stdin,
        fifos?.[0]?.writeFd ?? 'pipe',
        fifos?.at(-1)?.writeFd ?? 'pipe',
      ],
      cwd: folder,
      detached,
    });
    if (child.pid !== undefined) {
      this.family = new ProcessFamily(child, `LOGVIEW_RUN=${mark}`, detached);
      this.endWithLogview(this.family);
    }
    return child;
  }

  private endWithLogview(family: ProcessFamily): void {
    this.releaseExitHook = onExit(() => {
      // What a program leaves running when it ends by itself, such as a daemon, was meant to stay.
      if (this.running || this.askedToEnd) endAtOnce(family);
    });
  }

  private async finish(pump: OutputPump): Promise<Ending> {
    const ending = await this.exited;
    this.running = false;
    this.exitedAt = performance.now();
    if (this.askedToEnd) await this.endFamily();
    const outputLeftOpen = !(await pump.finish());
    await this.familyEnd;
    this.witness?.dismiss();
    return { ...ending, outputLeftOpen };
  }

  private endFamily(): Promise<void> {
    if (this.family === null) return Promise.resolve();
    this.familyEnd ??= insistOnEnd(this.family, this.exited).then(() => this.releaseExitHook?.());
    return this.familyEnd;
  }
}

function stdinOf(child: ChildProcess | undefined, stdin: Launch['stdin']): ProgramStdin | null {
  if (typeof stdin !== 'object') return child?.stdin ? { writer: child.stdin } : null;
  return {
    writer: stdin.writer,
    isBeingRead: () => child?.pid !== undefined && waitsToRead(child.pid, stdin.path),
    reopen: () => reopenInputFifo(stdin.path),
  };
}

function describeExit(code: number | null, signal: NodeJS.Signals | null): Ending {
  if (signal === null) return { status: code ?? 1, text: `exited ${code}` };
  const status = 128 + (constants.signals[signal] ?? 0);
  return { status, text: `exited ${status} (${signal})` };
}

function describeFailure(program: string, error: unknown): Ending {
  const failed = (status: number, why: string): Ending => ({
    status,
    text: `exited ${status}`,
    failure: `cannot run ${program}: ${why}`,
  });
  if (errorCode(error) === 'EACCES') {
    return failed(NOT_EXECUTABLE, 'permission denied: make it executable, or put its interpreter before it');
  }
  if (errorCode(error) !== 'ENOENT') return failed(NOT_EXECUTABLE, describeError(error));
  if (!existsSync(program)) return failed(NOT_FOUND, 'command not found: check its spelling and PATH');
  if (program.includes('/')) return failed(NOT_FOUND, 'its interpreter was not found: check its #! line');
  return failed(NOT_FOUND, `command not found: write ./${program} for the file in this folder`);
}
