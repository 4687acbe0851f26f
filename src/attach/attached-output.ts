import { IdleTimer } from '../sources/idle-timer.ts';
import type { Feed } from '../sources/input.ts';
import { EchoFilter } from './echo-filter.ts';
import type { FormatStrings } from './format-strings.ts';
import { FrameReader } from './frame-reader.ts';
import { MessageReader } from './message-reader.ts';
import type { ProcessSetups } from './process-setups.ts';
import type { RecordLedger } from './record-ledger.ts';
import type { TextBetweenRecords } from './text-between-records.ts';

const NEWLINE = 0x0a;
const TAB = 0x09;
/** A record's message starts with its kind and its key. docs/attach-internals.md describes the rest. */
const RECORD_HEAD_BYTES = 17;
const UNFINISHED_LINE_MS = 200;

export interface OutputParts {
  /** What starts each of the agent's frames. */
  readonly mark: string;
  readonly text: Pick<TextBetweenRecords, 'write' | 'interrupt' | 'end'>;
  readonly records: Pick<Feed, 'writeFramed' | 'end'>;
  readonly sourceName: string;
  readonly ledger: RecordLedger;
  readonly formats: FormatStrings;
  readonly setups: ProcessSetups;
  readonly backlog: () => Promise<void> | undefined;
}

/** Turns the one stream of an attached run into records and text, each once and in the order written. */
export class AttachedOutput {
  private readonly frames: FrameReader;
  private readonly echoes = new EchoFilter((text) => this.writeText(text));
  private readonly messages = new MessageReader();
  private readonly idle: IdleTimer;
  private readonly sourceJson: string;
  /** Records that follow one another go to their feed together. */
  private waiting: Buffer[] = [];

  constructor(private readonly parts: OutputParts) {
    this.sourceJson = JSON.stringify(parts.sourceName);
    this.frames = new FrameReader(parts.mark, {
      text: (bytes) => this.echoes.write(bytes),
      message: (bytes) => this.takeMessage(bytes),
    });
    this.idle = new IdleTimer(UNFINISHED_LINE_MS, parts.backlog, () => this.echoes.flush());
  }

  write(chunk: Buffer): void {
    this.frames.write(chunk);
    this.writeRecords();
    if (this.echoes.holdsText) this.idle.restart();
  }

  end(): void {
    this.idle.cancel();
    this.frames.end();
    this.echoes.flush();
    this.parts.text.end();
    this.parts.records.end();
  }

  private takeMessage(message: Buffer): void {
    const firstEnd = message.indexOf(NEWLINE);
    if (firstEnd === -1) return;
    const head = message.toString('latin1', 0, Math.min(firstEnd, RECORD_HEAD_BYTES));
    if (head[0] === 'S') {
      this.takeSetup(Number(head.slice(1)), message.toString('utf8', firstEnd + 1));
      return;
    }
    const secondEnd = message.indexOf(NEWLINE, firstEnd + 1);
    if (firstEnd < RECORD_HEAD_BYTES || secondEnd === -1) return;
    const { ledger } = this.parts;
    const key = head.slice(1);
    const outcomes = message.toString('utf8', firstEnd + 1, secondEnd);
    if (head[0] === 'C') {
      ledger.addOutcomes(key, outcomes, message.toString('utf8', secondEnd + 1));
      return;
    }
    const line = firstEnd > RECORD_HEAD_BYTES ? ledger.admit(key, head[0] === 'R') : null;
    if (line !== null) this.takeRecord(message.subarray(RECORD_HEAD_BYTES, firstEnd), line);
    if (outcomes !== '') ledger.addOutcomes(key, outcomes);
    // Text stays, unless its record has come.
    if (message.length > secondEnd + 1 && ledger.knows(key)) this.echoes.announce(message.subarray(secondEnd + 1));
  }

  /** The agent leaves a record's JSON open, since only logview knows its number. */
  private takeRecord(bytes: Buffer, line: number): void {
    const tab = bytes.indexOf(TAB);
    if (tab !== -1) this.parts.formats.add(line, bytes.toString('utf8', tab + 1));
    const ending = Buffer.from(`,"source":${this.sourceJson},"line":${line}}\n`);
    const json = Buffer.concat([tab === -1 ? bytes : bytes.subarray(0, tab), ending]);
    this.waiting.push(this.messages.complete(json, this.parts.sourceName, line));
  }

  private takeSetup(pid: number, json: string): void {
    try {
      this.parts.setups.add(pid, json);
    } catch {
      // Part of it was lost. The setup known so far stays.
    }
  }

  private writeText(text: Buffer): void {
    this.writeRecords();
    this.parts.text.write(text);
  }

  private writeRecords(): void {
    if (this.waiting.length === 0) return;
    this.parts.text.interrupt();
    this.parts.records.writeFramed(this.waiting);
    this.waiting = [];
  }
}
