import { join } from 'node:path';
import { serviceKey } from '../../record/logger-table.ts';
import type { CommandInput, Feed, InputStatus, Intake } from '../input.ts';
import { ChildRun, type Ending, type Launch } from './child-run.ts';
import { type CommandOptions, commandEncoding, openCommandFeed } from './command-feed.ts';
import { type Fifo, openFifos, openInputFifo } from './fifo.ts';
import { createPrivateFolder } from './private-folder.ts';
import { ProgramKeyboard } from './program-keyboard.ts';
import { pythonEnvironment } from './python-environment.ts';

/** How the output of one run reaches the intake. */
export interface Capture {
  readonly fifos: readonly Fifo[] | null;
  readonly env: NodeJS.ProcessEnv;
  /** How much more is read after the consumer has fallen behind. */
  readonly slackBytes: number;
  write(stream: number, chunk: Buffer): void;
  end(wasStarted: boolean): void;
  /** A word or two for the status line. */
  state?(): string | null;
}

/** `folder` is private, lasts until logview exits, and is null when none could be made. */
type StartCapture = (intake: Intake, folder: string | null) => Capture;

const STREAM_NAMES = ['stdout', 'stderr'];
const NEWLINE = 0x0a;
/** A read this long probably emptied a full pipe, whose writer may be in the middle of a record. */
const FULL_PIPE_BYTES = 16 * 1024;

/** Runs a command, and reads its stdout and stderr as two sources. */
export function createCommandInput(argv: readonly string[], options: CommandOptions): CommandInput {
  return new ChildCommand(argv, options, (intake, folder) => captureBothStreams(intake, folder, options));
}

export function captureBothStreams(intake: Intake, folder: string | null, options: CommandOptions): Capture {
  const feeds = STREAM_NAMES.map((name) => openCommandFeed(intake, name, options));
  let resting: Feed | null = null;
  return {
    fifos: folder === null ? null : openFifos(STREAM_NAMES.map((name) => join(folder, name))),
    env: { LOGVIEW_STREAMS: folder ?? '' },
    slackBytes: 0,
    write(stream, chunk) {
      const feed = feeds[stream]!;
      // A record that the other stream still holds was written first.
      if (resting !== feed) resting?.flush();
      feed.write(chunk);
      resting = chunk.at(-1) === NEWLINE && chunk.length < FULL_PIPE_BYTES ? feed : null;
    },
    end() {
      for (const feed of feeds) feed.end();
    },
  };
}

export class ChildCommand implements CommandInput {
  readonly service: string | null;
  readonly keyboard: ProgramKeyboard | null;
  exitedAt = 0;
  private place: { readonly folder: string | null; readonly env: NodeJS.ProcessEnv } | undefined;
  private run: ChildRun | null = null;
  private capture: Capture | null = null;
  private ending: Ending | null = null;
  private reading: Promise<void> | null = null;
  private stopping = false;

  constructor(
    private readonly argv: readonly string[],
    private readonly options: CommandOptions,
    private readonly startCapture: StartCapture,
  ) {
    // A wrong name is refused before anything runs.
    commandEncoding(options.encoding);
    this.service = options.service?.name ?? null;
    this.keyboard = options.hasKeyboard ? new ProgramKeyboard() : null;
  }

  read(intake: Intake): Promise<void> {
    this.stopping = false;
    this.reading = this.reading ? this.restart(intake, this.reading) : this.runOnce(intake);
    return this.reading;
  }

  stop(): void {
    this.stopping = true;
    void this.run?.stop();
    this.hangUpIfEnding();
  }

  signal(signal: NodeJS.Signals): void {
    this.run?.signal(signal);
    this.hangUpIfEnding();
  }

  offerSignal(signal: NodeJS.Signals): void {
    this.run?.offerSignal(signal);
  }

  exitStatus(): number | null {
    return this.ending?.status ?? null;
  }

  status(): InputStatus {
    const text = this.ending?.text ?? (this.stopping ? 'stopping' : 'running');
    const state = this.capture?.state?.();
    return { text: state ? `${text}, ${state}` : text };
  }

  /** A debugger outlives an interrupt, but not the end of its input. */
  private hangUpIfEnding(): void {
    if (this.run?.askedToEnd) this.keyboard?.connect(null);
  }

  private async restart(intake: Intake, earlier: Promise<void>): Promise<void> {
    const { ending } = this;
    this.ending = null;
    // What the last run left behind may hold a port that the next one needs.
    const stopped = this.run?.stop();
    this.hangUpIfEnding();
    await Promise.all([stopped, earlier]);
    if (this.stopping) this.ending ??= ending;
    else await this.runOnce(intake);
  }

  /** The intake, with messages that name the service, and with the output heard by whoever types to the program. */
  private ownIntake(intake: Intake): Intake {
    const { service, keyboard } = this;
    const named = (message: string): string => (service === null ? message : `${service}: ${message}`);
    return {
      ...intake,
      note: (message) => intake.note(named(message)),
      fail: (message) => intake.fail(named(message)),
      open(source, options) {
        const feed = intake.open(source, options);
        return keyboard?.conversation.listenTo(feed, source) ?? feed;
      },
    };
  }

  private stdinIn(folder: string | null): Launch['stdin'] {
    if (!this.keyboard) return this.options.passStdin ? 'inherit' : 'ignore';
    return (folder === null ? null : openInputFifo(join(folder, 'stdin'))) ?? 'pipe';
  }

  private async runOnce(shared: Intake): Promise<void> {
    const intake = this.ownIntake(shared);
    // A service is in the tree before its first record.
    if (this.service !== null) intake.parser.loggers.declare(serviceKey(this.service));
    this.ending = null;
    if (this.place === undefined) {
      const folder = createPrivateFolder();
      this.place = { folder, env: pythonEnvironment(folder) };
    }
    const capture = this.startCapture(intake, this.place.folder);
    this.capture = capture;
    const env = { ...this.place.env, ...capture.env };
    this.run = new ChildRun(
      {
        argv: this.argv,
        env,
        folder: this.options.service?.folder,
        stdin: this.stdinIn(this.place.folder),
        fifos: capture.fifos,
      },
      {
        write: (stream, chunk) => capture.write(stream, chunk),
        backlog: () => intake.backlog(),
        slackBytes: capture.slackBytes,
      },
    );
    this.keyboard?.connect(this.run.stdin);
    const { run } = this;
    const ending = await run.ended;
    this.ending = ending;
    this.exitedAt = run.exitedAt;
    this.keyboard?.connect(null);
    capture.end(ending.failure === undefined);
    if (ending.failure) intake.fail(ending.failure);
    if (this.service !== null && !run.askedToEnd && (ending.status !== 0 || this.keyboard))
      shared.note(`${this.service} ${ending.text}`);
    if (ending.outputLeftOpen) {
      intake.note(
        `${this.service === null ? this.argv[0] : 'it'} left a process running, whose output is no longer read: run it in the foreground`,
      );
    }
  }
}
