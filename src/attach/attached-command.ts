import { randomBytes } from 'node:crypto';
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { LevelSettings } from '../record/levels.ts';
import type { LogRecord } from '../record/log-record.ts';
import type { LoggingSetup } from '../record/logging-setup.ts';
import { describeError, errorCode, UsageError } from '../record/problems.ts';
import { commandEncoding, commandSource } from '../sources/command/command-feed.ts';
import { type Capture, Command, type CommandOptions, captureBothStreams } from '../sources/command/command-input.ts';
import { openFifos } from '../sources/command/fifo.ts';
import type { CommandInput, Intake, LiveProgram } from '../sources/input.ts';
import { AttachedOutput, RECORD_SOURCE } from './attached-output.ts';
import { explainOutcomes } from './explain-outcomes.ts';
import { Notices } from './notices.ts';
import { ProcessSetups } from './process-setups.ts';
import { RecordLedger } from './record-ledger.ts';
import { TextBetweenRecords } from './text-between-records.ts';

/** The agent drops records rather than wait, so a consumer's short hold-up is ridden out here. */
const SLACK_BYTES = 16 * 1024 * 1024;

/** Runs a command with the agent in every Python below it. */
export function createAttachedCommand(
  argv: readonly string[],
  options: CommandOptions,
  levels: LevelSettings,
): { command: CommandInput; program: LiveProgram } {
  if (commandEncoding(options.encoding)?.startsWith('utf-16')) {
    throw new UsageError(
      `--attach cannot read ${options.encoding}: leave out --encoding, and have the program write UTF-8`,
    );
  }
  const program = new AttachedProgram(argv, options, levels);
  return { command: new Command(argv, options, (intake, folder) => program.startCapture(intake, folder)), program };
}

class AttachedProgram implements LiveProgram {
  private readonly ledger = new RecordLedger();
  private readonly setups = new ProcessSetups();
  private run: { readonly intake: Intake; readonly folder: string } | null = null;

  constructor(
    private readonly argv: readonly string[],
    private readonly options: CommandOptions,
    private levels: LevelSettings,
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
    if (this.run === null || source !== RECORD_SOURCE) return [];
    return explainOutcomes(this.ledger.outcomesOf(line), this.run.intake.parser.levelNames);
  }

  startCapture(intake: Intake, folder: string | null): Capture {
    this.setups.clear();
    let obstacle = 'it needs a temporary folder with a FIFO in it';
    try {
      const capture = folder === null ? null : this.attach(intake, folder);
      if (capture) return capture;
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      obstacle = `cannot write in ${folder}: ${describeError(error)}`;
    }
    intake.note(`not attached: ${obstacle}`);
    return { ...captureBothStreams(intake, folder, this.options), state: () => 'not attached' };
  }

  private attach(intake: Intake, folder: string): Capture | null {
    writeLevels(folder, this.levels);
    const fifos = openFifos([join(folder, 'output')]);
    if (fifos === null) return null;
    const notices = new Notices(join(folder, 'notices'), this.argv, intake);
    // No text that the program logs or prints can be mistaken for a frame.
    const mark = randomBytes(8).toString('hex');
    const output = new AttachedOutput({
      mark,
      text: new TextBetweenRecords(intake, commandSource('stdout', this.options.encoding)),
      records: intake.open({ name: RECORD_SOURCE, firstLine: this.ledger.count + 1 }),
      ledger: this.ledger,
      setups: this.setups,
      backlog: () => intake.backlog(),
    });
    this.run = { intake, folder };
    return {
      fifos,
      env: { LOGVIEW_ATTACH: folder, LOGVIEW_MARK: mark },
      slackBytes: SLACK_BYTES,
      write: (_stream, chunk) => output.write(chunk),
      state: () => notices.state,
      end(wasStarted) {
        output.end();
        notices.end(wasStarted);
      },
    };
  }
}

/** Every process reads this file when it starts and when it changes, so it is replaced in one step. */
function writeLevels(folder: string, levels: LevelSettings): void {
  const lines = [...levels].filter(([name]) => !name.includes('\n')).map(([name, level]) => `${level} ${name}\n`);
  writeFileSync(join(folder, 'levels.new'), lines.join(''));
  renameSync(join(folder, 'levels.new'), join(folder, 'levels'));
}
