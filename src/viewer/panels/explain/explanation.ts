import { explainRecord } from '../../../explain/explain-record.ts';
import { thresholdName } from '../../../filter/level-spec.ts';
import type { LevelSettings } from '../../../record/levels.ts';
import { type LevelNames, OFF } from '../../../record/levels.ts';
import type { LogRecord } from '../../../record/log-record.ts';
import { covers, loggerKey, parseServiceKey } from '../../../record/logger-table.ts';
import { effectiveLevel } from '../../../record/logger-tree.ts';
import type { LoggingSetup } from '../../../record/logging-setup.ts';
import { exactCount } from '../../../render/counts.ts';
import type { LiveProgram } from '../../../sources/input.ts';
import type { ViewerState } from '../../state.ts';

export interface ExplainedRecord {
  readonly record: LogRecord;
  /** What it counts as in a filter. */
  readonly level: number;
  readonly position: number;
  readonly isShown: boolean;
  /** The layers and the layout that it was read by. */
  readonly reading: readonly string[];
}

export interface Question {
  readonly logger: string;
  /** How many records the logger and those under it have. */
  readonly count: number;
  /** Null when the question is about the logger as a whole. */
  readonly subject: ExplainedRecord | null;
}

export interface Knowledge {
  readonly state: ViewerState;
  readonly levelNames: LevelNames;
  readonly program: LiveProgram | null;
  readonly configured: LoggingSetup | null;
  readonly configuredLevels: LevelSettings;
}

export type Section = readonly [title: string, lines: readonly string[]];

/** What happens to a logger's records or to one record, and why: in the program, by the configuration, in logview. */
export function explanationOf(question: Question, knowledge: Knowledge): Section[] {
  const { logger, subject } = question;
  const { program, configured, levelNames } = knowledge;
  const inService = parseServiceKey(logger);
  const by = (setup: LoggingSetup | null | undefined): string[] =>
    setup ? explainRecord(setup, inService?.logger ?? logger, subject?.level ?? null, levelNames) : [];
  const sections: Section[] = [
    ['What the program did with it', subject && program ? program.explainRecord(subject.record) : []],
    ['In logview', [...levelSentences(question, knowledge), ...otherFilterSentences(question, knowledge)]],
    ["By the program's logging, as it is now", by(program?.setup(inService?.service ?? null))],
    ['By the configuration', by(configured)],
    ['How it was read', subject?.reading ?? []],
  ];
  return sections.filter(([, lines]) => lines.length > 0);
}

function levelSentences({ logger, count, subject }: Question, knowledge: Knowledge): string[] {
  const { state, levelNames, program, configuredLevels } = knowledge;
  const { level, from } = effectiveLevel(state.filters.levels, logger);
  const threshold = thresholdName(level, levelNames);
  const sentences = [subject ? verdictOn(subject, logger, levelNames) : countSentence(logger, count)];
  if (from === null) {
    sentences.push(`No level is set on ${logger} or above it, so every level that arrives is shown.`);
  } else {
    const origin = configuredLevels.get(from) === level ? 'the configuration set' : 'is set';
    const source = from === loggerKey(logger) ? `${origin} on ${logger} itself` : `${origin} on ${from} and inherited`;
    const effect = level === OFF ? 'nothing from it is shown' : `${threshold} and above is shown`;
    sentences.push(`Its effective level is ${threshold}, which ${source}: ${effect}.`);
  }
  const where = subject ? `With ${logger} selected in the tree, ` : 'In the tree, ';
  const undo = from === loggerKey(logger) ? ', 0 inherits again' : '';
  sentences.push(`${where}1 to 5 set its level${undo}, and Space turns it ${level === OFF ? 'on' : 'off'}.`);
  if (program) sentences.push('A level set here is also sent to the program, so a lower one brings out more records.');
  else if (!subject && !knowledge.configured) {
    sentences.push('logview can only show what the program writes. With --attach or --pid it can turn a logger up.');
  }
  return sentences;
}

function countSentence(logger: string, count: number): string {
  if (count === 0) return `No record has arrived from ${logger}.`;
  return `${logger} and the loggers under it have ${exactCount(count)} ${count === 1 ? 'record' : 'records'}.`;
}

function verdictOn({ record, level, isShown }: ExplainedRecord, logger: string, levelNames: LevelNames): string {
  const counted = levelNames.nameOf(level);
  const what =
    record.levelno === null
      ? `record from ${logger} has no known level, counts as ${counted} and`
      : `${counted} record from ${logger}`;
  return `This ${what} ${isShown ? 'passes every filter' : 'is hidden by the filters'}.`;
}

function otherFilterSentences({ logger, subject }: Question, { state }: Knowledge): string[] {
  const { subtrees, query, since, until } = state.filters;
  const sentences: string[] = [];
  if (subtrees.length > 0) {
    const side = subtrees.some((top) => covers(top, logger)) ? 'inside' : 'outside';
    sentences.push(`Only ${subtrees.join(', ')} is shown, and ${logger} is ${side} that: Enter on root shows all.`);
  }
  if (query) sentences.push(`Records must also match the filter ${query}: Esc clears it.`);
  if (since !== null || until !== null)
    sentences.push('Records must also be within the time range: X clears every filter.');
  if (state.hiddenBefore > (subject?.position ?? 0)) {
    sentences.push('Ctrl-L hid the records before it: Ctrl-L brings them back.');
  }
  return sentences;
}
