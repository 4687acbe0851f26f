import { randomBytes } from 'node:crypto';
import { chmodSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { LevelSettings } from '../record/levels.ts';
import type { LogRecord } from '../record/log-record.ts';
import type { LoggingSetup } from '../record/logging-setup.ts';
import { describeError } from '../record/problems.ts';
import type { Source } from '../record/source.ts';
import { type Fifo, openFifos } from '../sources/command/fifo.ts';
import type { Intake, LiveProgram } from '../sources/input.ts';
import { type AgentNotice, AgentNotices } from './agent-notices.ts';
import { AttachedOutput } from './attached-output.ts';
import { explainOutcomes } from './explain-outcomes.ts';
import { FormatStrings } from './format-strings.ts';
import { ProcessSetups } from './process-setups.ts';
import { RecordLedger } from './record-ledger.ts';
import { TextBetweenRecords } from './text-between-records.ts';

/** An agent drops records rather than wait, so a consumer's short hold-up is ridden out here. */
export const SLACK_BYTES = 16 * 1024 * 1024;

/** The way between logview and the agents of one run. Whoever opens it reads the FIFO into `output`. */
export interface AgentSession {
  readonly folder: string;
  /** What starts each frame. No text that a program logs or prints can be mistaken for it. */
  readonly mark: string;
  readonly fifo: Fifo;
  readonly output: AttachedOutput;
  readonly notices: AgentNotices;
}

/** A program with agents in it, whatever their language and however they got there. */
export class AgentLink implements LiveProgram {
  private readonly ledger = new RecordLedger();
  private readonly setups = new ProcessSetups();
  private readonly formats = new FormatStrings();
  private run: { readonly intake: Intake; readonly folder: string } | null = null;

  constructor(
    private levels: LevelSettings,
    /** That of the agents' records. */
    private readonly source: Source,
  ) {}

  setLevels(levels: LevelSettings): void {
    this.levels = levels;
    if (this.run === null) return;
    try {
      writeLevels(this.run.folder, levels);
    } catch (error) {
      this.run.intake.note(`cannot pass the levels to the program: ${describeError(error)}`);
    }
  }

  setup(): LoggingSetup | null {
    return this.setups.setup;
  }

  explainRecord({ source, line }: LogRecord): string[] {
    if (this.run === null || source !== this.source.name) return [];
    return explainOutcomes(this.ledger.outcomesOf(line), this.run.intake.parser.levelNames);
  }

  /** Null where there can be no FIFO. What the program prints into it belongs to `textSource`. */
  open(
    intake: Intake,
    folder: string,
    textSource: Source,
    onNotice: (notice: AgentNotice) => void,
  ): AgentSession | null {
    const { ledger, setups, formats, source } = this;
    setups.clear();
    writeLevels(folder, this.levels);
    const [fifo] = openFifos([join(folder, 'output')]) ?? [];
    if (fifo === undefined) return null;
    const mark = randomBytes(8).toString('hex');
    const output = new AttachedOutput({
      mark,
      text: new TextBetweenRecords(intake, textSource),
      records: intake.open({ ...source, firstLine: ledger.count + 1, formatOf: (line) => formats.at(line) }),
      sourceName: source.name,
      ledger,
      setups,
      formats,
      backlog: () => intake.backlog(),
    });
    this.run = { intake, folder };
    return { folder, mark, fifo, output, notices: new AgentNotices(join(folder, 'notices'), intake, onNotice) };
  }
}

/** Every process reads this file when it starts and when it changes, so it is replaced in one step. */
function writeLevels(folder: string, levels: LevelSettings): void {
  const lines = [...levels].filter(([name]) => !name.includes('\n')).map(([name, level]) => `${level} ${name}\n`);
  const draft = join(folder, 'levels.new');
  writeFileSync(draft, lines.join(''));
  // The folder decides who may read it.
  chmodSync(draft, 0o644);
  renameSync(draft, join(folder, 'levels'));
}
