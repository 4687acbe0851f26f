import { fstatSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { Batch } from '../record/batch.ts';
import type { BatchSlice } from '../record/join-slices.ts';
import type { Reporter } from '../record/problems.ts';
import { RawJoiner } from '../render/raw-joiner.ts';
import { ByteSink, type SinkListener } from './byte-sink.ts';

export type ConsoleStream = 'stdout' | 'stderr';

/** Stdout and stderr, in a stream. Writes keep their order where the two go to one place. */
export interface RecordConsole {
  /** Writes a record in the form chosen for that stream: raw, pretty, JSON or a format string. */
  writeRecord(stream: ConsoleStream, batch: Batch, index: number): void;
  /** Writes text as it stands, colours and all. What it quotes from a log must be harmless already on a terminal. */
  writeOwnText(stream: ConsoleStream, text: string): void;
  isTerminal(stream: ConsoleStream): boolean;
  /** Whether its reader has left, or it has failed. */
  hasEnded(stream: ConsoleStream): boolean;
}

/** Takes whole lines. Bytes are copied at once, so their memory may be used again. */
export type WriteLines = (lines: string | Buffer) => void;

/** The records' own bytes, or a function that writes them as whole lines of text. */
export type OutputForm = 'raw' | ((slice: BatchSlice, write: WriteLines) => void);

const DESCRIPTORS: Record<ConsoleStream, number> = { stdout: 1, stderr: 2 };

interface Channel {
  readonly sink: ByteSink;
  readonly joiner: RawJoiner;
}

export function isTerminal(stream: ConsoleStream): boolean {
  return isatty(DESCRIPTORS[stream]);
}

function streamsMeet(): boolean {
  const [stdout, stderr] = [fstatSync(1, { bigint: true }), fstatSync(2, { bigint: true })];
  return stdout.ino !== 0n && stdout.ino === stderr.ino && stdout.dev === stderr.dev;
}

/** Stdout and stderr. Where they are one place they share one queue, which is what keeps the input's order. */
export class Console implements RecordConsole {
  private readonly channels: Record<ConsoleStream, Channel>;
  private readonly terminals = { stdout: isTerminal('stdout'), stderr: isTerminal('stderr') };

  constructor(
    private readonly forms: Record<ConsoleStream, OutputForm>,
    listenerFor: (stream: ConsoleStream) => SinkListener,
  ) {
    const open = (stream: ConsoleStream): Channel => {
      const sink = new ByteSink(DESCRIPTORS[stream], listenerFor(stream));
      return { sink, joiner: new RawJoiner((bytes, start, end) => sink.write(bytes, start, end)) };
    };
    const stdout = open('stdout');
    this.channels = { stdout, stderr: streamsMeet() ? stdout : open('stderr') };
  }

  isTerminal(stream: ConsoleStream): boolean {
    return this.terminals[stream];
  }

  hasEnded(stream: ConsoleStream): boolean {
    return this.channels[stream].sink.hasEnded;
  }

  /** Whether a write may be under way that will never return. */
  get isStuck(): boolean {
    return this.channels.stdout.sink.wasAbandoned || this.channels.stderr.sink.wasAbandoned;
  }

  hurry(): void {
    for (const { sink } of Object.values(this.channels)) sink.hurry();
  }

  writeRecord(stream: ConsoleStream, batch: Batch, index: number): void {
    this.writeRecords(stream, batch, index, index + 1);
  }

  /** Writes the records from `from` up to, but without, `to`. */
  writeRecords(stream: ConsoleStream, batch: Batch, from: number, to: number): void {
    const form = this.forms[stream];
    if (form === 'raw') this.channels[stream].joiner.write(batch, from, to);
    else form({ batch, from, to }, (text) => this.writeOwnText(stream, text));
  }

  /** Whether these streams take records as they are, each at the start of a line and apart from the other. */
  takesRawLines(streams: readonly ConsoleStream[]): boolean {
    const areApart = streams.length < 2 || this.channels.stdout !== this.channels.stderr;
    return areApart && streams.every((each) => this.forms[each] === 'raw' && this.channels[each].joiner.isBetweenLines);
  }

  writeOwnText(stream: ConsoleStream, text: string | Buffer): void {
    const { joiner, sink } = this.channels[stream];
    joiner.finishLine();
    if (typeof text === 'string') sink.writeText(text);
    else sink.writeCopy(text);
  }

  backlog(): Promise<void> | undefined {
    return this.channels.stdout.sink.backlog() ?? this.channels.stderr.sink.backlog();
  }

  async drain(reporter: Reporter): Promise<void> {
    const { stdout, stderr } = this.channels;
    for (const stream of stdout === stderr ? (['stdout'] as const) : (['stdout', 'stderr'] as const)) {
      await this.channels[stream].sink.drain();
      const loss = this.channels[stream].sink.describeLoss(stream);
      if (loss) reporter.fail(loss);
    }
    // For what has just been reported.
    await stderr.sink.drain();
  }
}
