import { ERROR, type LevelNames, OFF, WARNING } from '../record/levels.ts';
import { type LoggerTable, ROOT } from '../record/logger-table.ts';
import { EffectiveLevels, type LoggerCounts, type Tally } from '../record/logger-tree.ts';
import { configuredLevels, type LoggerSetup, type LoggingSetup } from '../record/logging-setup.ts';
import { valueToJson } from '../record/record-json.ts';
import { exactCount } from './counts.ts';
import { harmlessLine } from './harmless.ts';
import { paddingFor, widthOf } from './text-width.ts';
import { styled, type Theme } from './theme.ts';

// Deeper loggers are counted under their ancestor here: each level indents, so the output would grow as its square.
const MAX_DEPTH = 64;
const MAX_NAME_COLUMN = 60;

export interface TreeContents {
  readonly loggers: LoggerTable;
  readonly levelNames: LevelNames;
  /** Null for a configured tree, which has seen no records. */
  readonly counts: LoggerCounts | null;
  readonly setup: LoggingSetup | null;
}

interface TreeRow {
  readonly id: number;
  readonly branch: string;
  /** With everything under it. */
  readonly tally: Tally | undefined;
  readonly own: LoggerSetup | undefined;
  readonly effectiveLevel: number;
}

function treeRows({ loggers, counts, setup }: TreeContents): TreeRow[] {
  const configured = new Map([...(setup?.loggers ?? [])].map(([name, own]) => [loggers.declare(name), own]));
  const levels = new EffectiveLevels(loggers, configuredLevels(setup));
  const listed = new Set([ROOT]);
  for (let id of configured.keys()) for (; !listed.has(id); id = loggers.parentOf(id)) listed.add(id);
  const byName = (left: number, right: number): number =>
    loggers.lastPartOf(left) < loggers.lastPartOf(right) ? -1 : 1;

  const rows: TreeRow[] = [];
  const visit = (id: number, branch: string, trunk: string): void => {
    rows.push({
      id,
      branch,
      tally: counts?.subtree(id),
      own: configured.get(id),
      effectiveLevel: levels.of(id)?.level ?? 0,
    });
    if (trunk.length >= MAX_DEPTH * 3) return;
    const children = [...loggers.childrenOf(id)]
      .filter((child) => counts?.subtree(child).records || listed.has(child))
      .sort(byName);
    for (const child of children) {
      const isLast = child === children.at(-1);
      visit(child, trunk + (isLast ? '└─ ' : '├─ '), trunk + (isLast ? '   ' : '│  '));
    }
  };
  visit(ROOT, '', '');
  return rows;
}

function describeTrouble(tally: Tally | undefined, theme: Theme): string[] {
  const count = (number: number | undefined, noun: string, levelno: number): string[] =>
    number ? [styled(`${exactCount(number)} ${noun}${number === 1 ? '' : 's'}`, theme.message(levelno))] : [];
  return [...count(tally?.warnings, 'warning', WARNING), ...count(tally?.errors, 'error', ERROR)];
}

function describeSetup({ own, effectiveLevel }: TreeRow, levelNames: LevelNames, theme: Theme): string[] {
  const level = effectiveLevel === OFF ? 'off' : levelNames.nameOf(effectiveLevel);
  const handlers = (own?.handlers ?? []).map((handler) => {
    const range = handler.level === OFF ? 'off' : `${levelNames.nameOf(handler.level)} and above`;
    const details = [handler.target, handler.level > 0 ? range : ''];
    return harmlessLine(`→ ${handler.name} (${details.filter(Boolean).join(', ') || handler.className})`);
  });
  return [
    own?.level ? styled(level.padEnd(10), theme.level(effectiveLevel)) : styled(`(${level})`.padEnd(10), theme.faint),
    ...handlers,
    ...(own?.filters ?? []).map((filter) => harmlessLine(`filter: ${filter.name}`)),
    ...(own?.propagate === false ? ['propagate: false'] : []),
    ...(own?.disabled ? ['disabled'] : []),
  ];
}

/** The logger tree as lines of text. A count covers the whole subtree; an inherited level is in parentheses. */
export function printTree(contents: TreeContents, theme: Theme): string[] {
  const { loggers, levelNames, counts, setup } = contents;
  const rows = treeRows(contents);
  const nameOf = (row: TreeRow): string => harmlessLine(loggers.lastPartOf(row.id));
  const nameWidth = rows.reduce((widest, row) => Math.max(widest, row.branch.length + widthOf(nameOf(row))), 0);
  const countWidth = exactCount(rows[0]!.tally?.records ?? 0).length;
  return rows.map((row) => {
    const color = loggers.isService(row.id)
      ? theme.source(loggers.serviceOf(row.id)!)
      : theme.logger(loggers.nameOf(row.id));
    const name = styled(row.branch, theme.faint) + styled(nameOf(row), color);
    return [
      name + paddingFor(nameOf(row), Math.min(nameWidth, MAX_NAME_COLUMN) - row.branch.length),
      ...(counts ? [exactCount(row.tally?.records ?? 0).padStart(countWidth)] : []),
      ...(setup ? describeSetup(row, levelNames, theme) : []),
      ...describeTrouble(row.tally, theme),
    ]
      .join('  ')
      .trimEnd();
  });
}

/** The same tree for scripts: one JSON object a logger. */
export function printTreeAsJson(contents: TreeContents): string[] {
  return treeRows(contents).map(({ id, tally }) => {
    const { records = 0, warnings = 0, errors = 0 } = tally ?? {};
    const service = contents.loggers.serviceOf(id);
    const inService = service === null ? '' : `"service":${valueToJson(service)},`;
    return `{"logger":${valueToJson(contents.loggers.nameOf(id))},${inService}"records":${records},"warnings":${warnings},"errors":${errors}}`;
  });
}
