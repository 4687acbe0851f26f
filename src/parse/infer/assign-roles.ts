import { FILE_AND_FUNCTION, isLoggerRole, LOGGER, LOGGER_AND_FUNCTION } from '../layout/layout.ts';
import { isMessageLabel, labelAt } from './labels.ts';
import { isValue, type Token } from './token.ts';
import { isStopWord, soundsLikeFunction, soundsLikeModule, type WordKind } from './word-kinds.ts';

/** The role of a word that is the same in every line: a label, or the `in` of `INFO in app`. */
export const FIXED = '(fixed)';
export const LEVEL_NUMBER = 'levelno';

/** A token of the header, and what stands in its place in every line that has the same header, this one included. */
export interface Column extends Token {
  readonly values: readonly Token[];
}

type Roles = Array<string | undefined>;

const ROLES_OF_KINDS: Partial<Record<WordKind, string>> = {
  'file.function': FILE_AND_FUNCTION,
  function: 'funcName',
  thread: 'threadName',
  process: 'processName',
};

function shareOf({ values }: Column, test: (token: Token) => boolean): number {
  return values.filter(test).length / values.length;
}

function valueIndexBefore(columns: readonly Column[], index: number): number {
  return columns.findLastIndex((column, at) => at < index && isValue(column));
}

/** The roles that labels give, and those of columns in which most values are a file, a thread or the like. */
function evidentRoles(columns: readonly Column[]): Roles {
  const roles: Roles = columns.map(() => undefined);
  columns.forEach((column, index) => {
    if (column.type !== 'word' || roles[index] !== undefined) return;
    const isConstant = shareOf(column, ({ text }) => text === column.text) === 1;
    const label = isConstant ? labelAt(columns, index) : null;
    const isMostly = (wanted: string): boolean => shareOf(column, ({ kind }) => kind === wanted) > 0.5;
    const leadsOn = /^(in|at|from|on|by)$/.test(column.text) && columns[index + 1]?.type === 'word';
    if (label !== null) [roles[index], roles[label.value]] = [FIXED, label.role];
    else if (
      isConstant &&
      (leadsOn ||
        (isMessageLabel(column) && /^[=:]$/.test(columns[index + 1]?.text ?? '') && index === columns.length - 2))
    )
      roles[index] = FIXED;
    else if (isMostly('file')) roles[index] = /[/\\]/.test(column.text) ? 'pathname' : 'filename';
    else roles[index] = Object.entries(ROLES_OF_KINDS).find(([kind]) => isMostly(kind))?.[1];
  });
  return roles;
}

/** How well a column would do as the logger. At zero or below, it will not. */
function fitAsLogger(columns: readonly Column[], roles: Roles, index: number): number {
  const column = columns[index]!;
  const isPhrase = column.type === 'text' && column.depth === 0;
  if (roles[index] !== undefined || (column.type !== 'word' && !isPhrase)) return 0;
  const [previous, next] = [columns[index - 1], columns[index + 1]];
  const before = valueIndexBefore(columns, index);
  const followsFile = /^(filename|pathname)$/.test(roles[before] ?? '') && columns[before]!.spacesAfter === 0;
  const isModuleOfFile = columns.some(({ kind, text }) => kind === 'file' && text.endsWith(`${column.text}.py`));
  const level = columns.findIndex(({ type }) => type === 'level');
  const clues: ReadonlyArray<readonly [number, number | boolean]> = [
    [20, shareOf(column, ({ kind }) => kind === 'logger')],
    [4, shareOf(column, ({ kind }) => kind === 'resource')],
    [-30, shareOf(column, ({ text, kind }) => /^\d/.test(text) || kind === 'code' || !/\p{L}/u.test(text))],
    // One thread in a column shows what `main` and `reaper` in it are.
    [-12, column.values.some(({ type, kind, text }) => kind === 'thread' || (type === 'text' && / \d+$/.test(text)))],
    [-10, followsFile || isModuleOfFile || previous?.text === '@' || next?.text === '@'],
    [-5, shareOf(column, ({ text }) => soundsLikeFunction(text) || isStopWord(text))],
    [-5, next?.text === '(' && columns[index + 2]?.text === ''],
    [-4, shareOf(column, ({ text }) => soundsLikeModule(text))],
    [-3, shareOf(column, ({ text }) => /^(main|localhost)$|-\d+$/.test(text))],
    // A function before its line, as in `load_config:68`.
    [
      -2,
      next?.text === ':' && columns[index + 2]?.type === 'number' && shareOf(column, ({ text }) => /_[a-z]/.test(text)),
    ],
    // In `host shop[12]` the name is the word with the process.
    [1, column.spacesAfter === 0 && next?.text === '[' && columns[index + 2]?.type === 'number'],
    // A program's name in front, as for syslog.
    [-2, index === 0 && next?.text === ':'],
    // The thread in `[worker] INFO shop`.
    [-1, column.depth > 0 && index < level && columns[level + 1]?.type === 'word'],
  ];
  return clues.reduce((fit, [weight, share]) => fit + weight * Number(share), 10);
}

/** `root.main`, `shop.<module>` and `shop.run()` end in a function, not in a child logger. */
function endsInFunction(columns: readonly Column[], index: number): boolean {
  const column = columns[index]!;
  if (shareOf(column, ({ text }) => text.includes('.')) < 1) return false;
  const isCalled = columns[index + 1]?.text === '(' && /^\)?$/.test(columns[index + 2]!.text);
  const hasLine = columns[index + 1]?.text === ':' && columns[index + 2]?.type === 'number';
  const lastPartOf = (text: string): string => text.slice(text.lastIndexOf('.') + 1);
  return (
    isCalled ||
    shareOf(column, ({ text }) => /^(root|__main__)\.[^.]+$|\.<\w+>$/.test(text)) > 0 ||
    (hasLine && shareOf(column, ({ text }) => soundsLikeFunction(lastPartOf(text))) > 0.5)
  );
}

function guessWord(columns: readonly Column[], roles: Roles, index: number): string[] {
  const column = columns[index]!;
  const isMostly = (test: (token: Token) => boolean): boolean => shareOf(column, test) > 0.5;
  const before = roles[valueIndexBefore(columns, index)] ?? '';
  if (isMostly(({ kind }) => kind === 'code')) return ['id'];
  if (isMostly(({ kind }) => kind === 'resource')) return ['host'];
  if (isMostly(({ type, text }) => type === 'text' || /^main$|-\d+$/.test(text)))
    return column.depth > 0 && before !== 'filename' ? ['threadName', 'context'] : ['context'];
  if (isMostly(({ text }) => soundsLikeModule(text))) return ['module', 'context'];
  const isFunction =
    isMostly(({ text }) => soundsLikeFunction(text)) || /^(name|filename|pathname|module)$/.test(before);
  return isFunction && isMostly(({ kind }) => kind === 'plain') ? ['funcName', 'context'] : ['context'];
}

function guessNumber(columns: readonly Column[], roles: Roles, index: number): string[] {
  const { text, values } = columns[index]!;
  const digits = Math.max(...values.map((value) => value.text.length));
  const beforeAt = valueIndexBefore(columns, index);
  const before = roles[beforeAt] ?? '';
  const isBracketed = columns[index - 1]?.type === 'open';
  if (text.includes('.') || columns[index + 1]?.text === 'ms') return ['relativeCreated'];
  if (columns[index - 1]?.text === 'L') return ['lineno'];
  if (before === 'lineno' && columns[beforeAt + 1]!.text === ':' && digits < 4) return ['column'];
  if (digits >= 9) return ['thread'];
  if (/^(filename|pathname|funcName|module)|\.funcName$/.test(before) && digits < 5) return ['lineno', 'process'];
  if (before === LOGGER && !isBracketed && columns[beforeAt + 1]!.text === ':') return ['lineno', 'process'];
  if (beforeAt === -1 && !isBracketed && !columns.some(({ type }) => type === 'time')) return ['relativeCreated'];
  const isLine = digits < 4 && columns[beforeAt]?.type !== 'time' && !isBracketed;
  return isLine ? ['lineno', 'process'] : ['process', 'thread', 'lineno'];
}

function freeName(wishes: readonly string[], roles: Roles): string {
  let name = wishes.find((wish) => !roles.includes(wish));
  for (let count = 2; name === undefined || roles.includes(name); count++) name = `${wishes.at(-1)}${count}`;
  return name;
}

/** Without a level's name, a column of round numbers up to 50 is the level, if it varies or stands beside a logger. */
function findLevelNumber(columns: readonly Column[], roles: Roles): number {
  if (columns.some(({ type }) => type === 'level')) return -1;
  const hasDottedName = columns.some(({ kind }) => kind === 'logger');
  return columns.findIndex((column, at) => {
    if (
      column.type !== 'number' ||
      roles[at] !== undefined ||
      /^(filename|pathname|funcName)/.test(roles[valueIndexBefore(columns, at)] ?? '')
    )
      return false;
    const varies = shareOf(column, ({ text }) => text === column.text) < 1;
    return (
      shareOf(column, ({ text }) => /^([1-5]0|[1-4]?5)$/.test(text)) === 1 &&
      shareOf(column, ({ text }) => text.endsWith('0')) > 0.5 &&
      (varies || hasDottedName)
    );
  });
}

/** Names each value of a header by what its whole column holds, so that all its lines get the same names. */
export function assignRoles(columns: readonly Column[]): string[] {
  const roles = evidentRoles(columns);
  const fits = columns.map((_, index) => fitAsLogger(columns, roles, index));
  const logger = fits.indexOf(Math.max(...fits));
  if (!roles.some(isLoggerRole) && fits[logger]! > 0)
    roles[logger] = endsInFunction(columns, logger) ? LOGGER_AND_FUNCTION : LOGGER;
  const levelNumber = findLevelNumber(columns, roles);
  if (levelNumber !== -1) roles[levelNumber] = LEVEL_NUMBER;
  const firstTime = columns.findIndex(({ type }) => type === 'time');
  columns.forEach(({ type }, index) => {
    if (type === 'time') roles[index] = index === firstTime ? '' : freeName(['created'], roles);
    if (roles[index] !== undefined) return;
    if (type === 'number') roles[index] = freeName(guessNumber(columns, roles, index), roles);
    if (type === 'word' || type === 'text') roles[index] = freeName(guessWord(columns, roles, index), roles);
  });
  return roles.map((role) => role ?? '');
}
