import type { TreeLevel, TreeRowProps, TreeService } from '../../../../components/tree.tsx';
import { thresholdName } from '../../../filter/level-spec.ts';
import type { LevelSettings } from '../../../record/levels.ts';
import { type LevelNames, OFF } from '../../../record/levels.ts';
import { covers, type LoggerTable } from '../../../record/logger-table.ts';
import type { LoggerCounts } from '../../../record/logger-tree.ts';
import { EffectiveLevels } from '../../../record/logger-tree.ts';
import { configuredLevels, type LoggerSetup, type LoggingSetup } from '../../../record/logging-setup.ts';
import { exactCount, shortCount } from '../../../render/counts.ts';
import { harmlessLine } from '../../../render/harmless.ts';
import { shortName } from '../../../render/short-name.ts';
import { clip, joinLines, type StyledLine, span } from '../../../render/spans.ts';
import type { CommandInput } from '../../../sources/input.ts';
import { rememberLast } from '../../remember-last.ts';
import type { ViewerState } from '../../state.ts';
import type { Styles } from '../../text/styles.ts';
import type { Contents } from '../panel.ts';
import { treeCountsOf } from './matching-counts.ts';
import { type Outline, TREE } from './tree-outline.ts';

/** What is known about each logger. */
export interface LoggerFacts {
  readonly loggers: LoggerTable;
  readonly levelNames: LevelNames;
  readonly commands: readonly CommandInput[];
  readonly counts: Pick<LoggerCounts, 'subtree'>;
  readonly levels: EffectiveLevels;
  readonly programLevels: EffectiveLevels;
  /** From the attached program, else from the configuration. */
  readonly setups: ReadonlyMap<number, LoggerSetup>;
}

const LONGEST_SHOWN_NAME = 200;

function createFacts({
  parser: { loggers, levelNames },
  options,
}: Contents): (levels: LevelSettings, counts: LoggerCounts) => LoggerFacts {
  const ownLevels = rememberLast((levels: LevelSettings) => new EffectiveLevels(loggers, levels));
  const ofProgram = rememberLast((live: LoggingSetup | null) => ({
    programLevels: new EffectiveLevels(loggers, configuredLevels(live)),
    setups: new Map(
      [...((live ?? options.configured)?.loggers ?? [])].map(([name, logger]) => [loggers.declare(name), logger]),
    ),
  }));
  return (levels, counts) => ({
    loggers,
    levelNames,
    commands: options.commands,
    counts,
    levels: ownLevels(levels),
    ...ofProgram(options.program?.setup() ?? null),
  });
}

/** Asking also adds the loggers that only a level or a setup names to the table, and so to the tree. */
export function loggerFactsOf(state: ViewerState, contents: Contents): LoggerFacts {
  return contents.keep(createFacts)(state.filters.levels, treeCountsOf(state, contents));
}

function levelOf(id: number, facts: LoggerFacts): TreeLevel {
  const own = facts.levels.of(id);
  if (own?.from !== id && facts.setups.get(id)?.disabled) {
    return { name: 'disabled', levelno: OFF, setBy: 'program', isInherited: false };
  }
  const applied = own ?? facts.programLevels.of(id);
  if (!applied) return { name: 'all', levelno: 0, setBy: 'nobody', isInherited: true };
  return {
    name: applied.level === 0 ? 'all' : harmlessLine(thresholdName(applied.level, facts.levelNames)),
    levelno: applied.level,
    setBy: own ? 'logview' : 'program',
    isInherited: applied.from !== id,
  };
}

function serviceAt(id: number, { loggers, commands }: LoggerFacts): TreeService | undefined {
  if (!loggers.isService(id)) return undefined;
  const name = loggers.serviceOf(id)!;
  return { name, exitStatus: commands.find(({ service }) => service === name)?.exitStatus() ?? null };
}

export function treeRowProps(id: number, state: ViewerState, outline: Outline, facts: LoggerFacts): TreeRowProps {
  const { records, warnings, errors } = facts.counts.subtree(id);
  const { subtrees } = state.filters;
  const name = facts.loggers.nameOf(id);
  const setup = facts.setups.get(id);
  return {
    name: harmlessLine(facts.loggers.lastPartOf(id).slice(0, LONGEST_SHOWN_NAME)) || '""',
    colorKey: name.slice(-LONGEST_SHOWN_NAME),
    service: serviceAt(id, facts),
    depth: outline.depthOf(id),
    branch: outline.branchOf(id),
    leftOut: outline.leftOutOf(id),
    count: records > 0 ? shortCount(records) : '',
    trouble: errors > 0 ? 'errors' : warnings > 0 ? 'warnings' : null,
    level: levelOf(id, facts),
    hasHandlers: setup !== undefined && setup.handlers.length > 0,
    propagates: setup?.propagate ?? true,
    isMuted:
      facts.levels.of(id)?.level === OFF ||
      (subtrees.length > 0 && !subtrees.some((top) => covers(top, facts.loggers.keyOf(id)))),
    selection: id === TREE.of(state).selected ? (state.focus === 'tree' ? 'focused' : 'unfocused') : null,
  };
}

/** The rows under the tree for the selected logger; one more when there is a setup to tell of. */
export function footerHeight(hasSetup: boolean): number {
  return hasSetup ? 4 : 3;
}

/** Spells out the selected logger's marks. Its numbers change all the time, so it is not drawn by Ink. */
export function treeFooter(id: number, facts: LoggerFacts, width: number, styles: Styles): StyledLine[] {
  const { records, warnings, errors } = facts.counts.subtree(id);
  const service = serviceAt(id, facts);
  const name = facts.loggers.titleOf(id).slice(-LONGEST_SHOWN_NAME);
  const tally: StyledLine[] = [[span(`${exactCount(records)} ${records === 1 ? 'record' : 'records'}`, styles.faint)]];
  if (service && service.exitStatus !== null)
    tally.unshift([span(`exited ${service.exitStatus}`, service.exitStatus ? styles.failure : styles.faint)]);
  if (warnings > 0) tally.push([span('▲ ', styles.warning), span(shortCount(warnings), styles.faint)]);
  if (errors > 0) tally.push([span('● ', styles.failure), span(shortCount(errors), styles.faint)]);
  const lines: StyledLine[] = [
    [
      span(
        shortName(harmlessLine(name), width - 2),
        service ? styles.source(service.name) : styles.logger(facts.loggers.nameOf(id).slice(-LONGEST_SHOWN_NAME)),
      ),
    ],
    joinLines(tally, span('  ')),
  ];
  if (facts.setups.size > 0) lines.push([span(describeSetup(facts.setups.get(id)), styles.faint)]);
  return [[span('─'.repeat(width), styles.border)], ...lines.map((line) => [span(' '), ...clip(line, width - 2)])];
}

function describeSetup(setup: LoggerSetup | undefined): string {
  const targets = (setup?.handlers ?? []).map(({ target, name }) => (target || name).replace(/^.*\//, ''));
  const handlers = targets.length > 0 ? `→ ${harmlessLine(targets.join(', '))}` : 'no handlers';
  return setup?.propagate === false ? `⊘ propagate: false  ${handlers}` : handlers;
}
