import { isMainThread, threadId } from 'node:worker_threads';
import { FrameWriter } from './frame-writer.ts';
import { LevelOverrides } from './level-overrides.ts';
import { type Level, OFF } from './level-scale.ts';
import { now, type Private, RealDate, repeat, standIn } from './tapping.ts';

const TICK_MS = 100;
const TICKS_BETWEEN_REPORTS = 5;
const MOST_LOGGERS = 2000;
/** Longer texts are cut here, so that the whole record stays within logview's limit for one. */
const LONGEST_TEXT = 4_000_000;
const LONGEST_FORMAT = 1000;

export interface NodeRecord {
  readonly level: Level;
  readonly logger: string;
  readonly message: string;
  readonly exception?: string | null;
  /** The members of a JSON object, without its braces. */
  readonly fields?: string;
  /** What the message was made from, if the call had arguments. */
  readonly format?: string | null;
}

/** Where a library writes, and from which level. */
export interface LibraryOutlet {
  readonly name: string;
  readonly target: string;
  readonly level: number;
}

/** What became of a record, as explain-outcomes.ts takes it. */
export type OutcomeStep = readonly [
  verdict: string,
  logger: string,
  handler: string,
  target: string,
  level: number,
  filters: [],
];

type Describe = () => { readonly library: string; readonly level: number; readonly outlets: readonly LibraryOutlet[] };

/** One thread's agent: what the taps of each library report to. */
export class NodeAgent {
  readonly frames: FrameWriter;
  readonly levels: LevelOverrides;
  /** True while the program's code runs for logview's sake alone. What it logs then must go nowhere. */
  isPrying = false;
  recordsSent = 0;
  private readonly loggers = new Map<string, Describe>();
  private reportedSetup = '';
  private ticks = 0;
  private tickedAt = 0;

  constructor(folder: string, mark: string) {
    this.frames = new FrameWriter(folder, mark);
    this.levels = new LevelOverrides(`${folder}/levels`);
    this.tick();
    repeat(() => this.tick(), TICK_MS).unref();
    process.on('exit', () => this.report());
    // Node queues what a full pipe does not take, and loses it at process.exit(). Frames must not bring that about.
    for (const [fd, name] of isMainThread
      ? ([
          [1, 'stdout'],
          [2, 'stderr'],
        ] as const)
      : []) {
      if (this.frames.carries(fd)) (process[name] as Private)._handle?.setBlocking?.(true);
    }
  }

  /** Puts a logger into the tree. False once the tree is full: the names are then data of some kind. */
  addLogger(name: string, describe: Describe): boolean {
    if (this.loggers.size >= MOST_LOGGERS && !this.loggers.has(name)) return false;
    this.loggers.set(name, describe);
    return true;
  }

  hasLogger(name: string): boolean {
    return this.loggers.has(name);
  }

  /** `echo` is the text that the program is about to print for it. False when logview did not get it. */
  sendRecord(key: string, describe: () => NodeRecord, steps: readonly OutcomeStep[], echo = ''): boolean {
    const time = now();
    this.recordsSent++;
    // A program that never returns to its event loop runs no timer.
    if (Math.abs(time - this.tickedAt) > 2 * TICK_MS) this.tick();
    const record = this.pry(() => recordJson(describe(), time));
    if (record === undefined && echo === '') this.frames.countAsLost();
    return record !== undefined && this.frames.send(`R${key}${record}\n${JSON.stringify(steps)}\n${echo}`, echo === '');
  }

  /** Says that this text, about to be printed, is that record once more. */
  announceEcho(key: string, text: string): void {
    this.frames.send(`R${key}\n\n${text}`, false);
  }

  /** Runs something that may run the program's code. Undefined when that throws. */
  pry<Result>(action: () => Result): Result | undefined {
    const wasPrying = this.isPrying;
    this.isPrying = true;
    try {
      return action();
    } catch {
      return undefined;
    } finally {
      this.isPrying = wasPrying;
    }
  }

  /** Shows `onText` all that is printed, just before it is, until the result is called. */
  listen(onText: (text: string) => void): () => void {
    const stops = [process.stdout, process.stderr].map((stream: Private) => {
      const { write } = stream;
      return standIn(stream, 'write', function (this: unknown, ...call: unknown[]) {
        if (typeof call[0] === 'string') onText(call[0]);
        return write.apply(this, call);
      });
    });
    return () => {
      for (const stop of stops) stop();
    };
  }

  private tick(): void {
    this.tickedAt = now();
    if (this.frames.isClosed) this.levels.lift();
    else this.levels.refresh();
    if (this.ticks++ % TICKS_BETWEEN_REPORTS === 1) this.report();
  }

  private report(): void {
    this.frames.reportDrops();
    if (this.loggers.size === 0) return;
    const setup = this.pry(() => JSON.stringify({ disabledUpTo: 0, loggers: [...setupsOf(this.loggers)] }));
    // Each thread has its own loggers, and reports as a fraction of its process.
    const reporter = isMainThread ? process.pid : `${process.pid}.${threadId}`;
    if (setup && setup !== this.reportedSetup && this.frames.send(`S${reporter}\n${setup}`, false))
      this.reportedSetup = setup;
  }
}

/** A name that only holds loggers gets the lowest of their levels, since they inherit nothing from it. */
function setupsOf(loggers: ReadonlyMap<string, Describe>): Map<string, { level: number }> {
  const plain = { library: '', handlers: [] as object[], filters: [], propagate: true, disabled: false };
  const setups = new Map<string, typeof plain & { level: number }>();
  for (const [name, describe] of loggers) {
    const { library, level, outlets } = describe();
    const handlers = outlets.map((outlet) => ({ ...outlet, className: library, filters: [] }));
    setups.set(name, { ...plain, library, level, handlers });
    const parts = name.split('.');
    for (const holder of parts.map((_, count) => parts.slice(0, count).join('.') || 'root')) {
      if (!loggers.has(holder))
        setups.set(holder, { ...plain, level: Math.min(level, setups.get(holder)?.level ?? OFF) });
    }
  }
  return setups;
}

function recordJson({ level, logger, message, exception, fields = '', format }: NodeRecord, time: number): string {
  const quote = JSON.stringify;
  return (
    `{"time":"${new RealDate(time).toISOString()}","level":${quote(level.name)},"levelno":${level.number}` +
    `,"logger":${quote(logger)},"message":${quote(cut(message))},"exception":${exception ? quote(cut(exception)) : null}` +
    `,"fields":{${fields}}${format && format.length <= LONGEST_FORMAT ? `\t${quote(format)}` : ''}`
  );
}

function cut(text: string): string {
  if (text.length <= LONGEST_TEXT) return text;
  return `${text.slice(0, LONGEST_TEXT)}… [cut: ${text.length.toLocaleString('en')} characters in all]`;
}
