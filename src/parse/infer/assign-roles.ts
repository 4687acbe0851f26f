import { FILE_AND_FUNCTION, isLoggerRole, LOGGER, LOGGER_AND_FUNCTION } from '../layout/layout.ts';
import { isMessageLabel, labelAt } from './labels.ts';
import type { SourceMemory } from './source-memory.ts';
import { isValue, type Token } from './tokens.ts';
import { isStopWord, soundsLikeFunction, soundsLikeModule } from './word-kinds.ts';

/** The role of a word that is the same in every line: a label, or the `in` of `INFO in app`. */
export const FIXED = '(fixed)';
export const LEVEL_NUMBER = 'levelno';

type Roles = Array<string | undefined>;

const ROLES_OF_KINDS: Readonly<Record<string, string>> = {
  'file.function': FILE_AND_FUNCTION,
  function: 'funcName',
  thread: 'threadName',
  process: 'processName',
};

function valueAfter(tokens: readonly Token[], index: number): Token | undefined {
  return tokens.find((token, at) => at > index && isValue(token));
}

function valueIndexBefore(tokens: readonly Token[], index: number): number {
  return tokens.findLastIndex((token, at) => at < index && isValue(token));
}

/** `root.main`, `shop.<module>` and `shop.handle:12` end in a function, not in a child logger. */
function endsInFunction(tokens: readonly Token[], index: number): boolean {
  const { text } = tokens[index]!;
  const lastPart = text.slice(text.lastIndexOf('.') + 1);
  if (lastPart === text) return false;
  if (/^(root|__main__)\.[^.]+$/.test(text) || lastPart.startsWith('<')) return true;
  if (tokens[index + 1]?.text === '(' && /^\)?$/.test(tokens[index + 2]!.text)) return true;
  if (tokens.some((token) => token.kind === 'plain' && soundsLikeFunction(token.text))) return false;
  return (
    lastPart === 'handle' ||
    (soundsLikeFunction(lastPart) && /[_A-Z]/.test(lastPart) && valueAfter(tokens, index)?.type === 'number')
  );
}

/** The roles that this line makes plain. */
function evidentRoles(tokens: readonly Token[]): Roles {
  const roles: Roles = tokens.map(() => undefined);
  tokens.forEach((token, index) => {
    if (token.type !== 'word' || roles[index] !== undefined) return;
    const label = labelAt(tokens, index);
    if (label !== null) {
      roles[index] = FIXED;
      roles[label.value] = label.role;
    } else if (isMessageLabel(token) || (isStopWord(token.text) && isValue(tokens[index + 1]))) {
      roles[index] = FIXED;
    } else if (token.kind === 'file') {
      roles[index] = /[/\\]/.test(token.text) ? 'pathname' : 'filename';
    } else if (token.kind === 'logger') {
      const isTaken = roles.some(isLoggerRole);
      if (!isTaken) roles[index] = endsInFunction(tokens, index) ? LOGGER_AND_FUNCTION : LOGGER;
    } else {
      roles[index] = ROLES_OF_KINDS[token.kind!];
    }
  });
  return roles;
}

/** How well a word without a dot would do as the logger. Below zero, it will not. */
function fitAsLogger(tokens: readonly Token[], roles: Roles, index: number, memory: SourceMemory): number {
  const { text, kind, depth } = tokens[index]!;
  if (kind === 'resource') return /^\d/.test(text) ? -1 : 0;
  if (kind !== 'plain') return -1;
  if (memory.knowsLogger(text)) return 20;
  const before = valueIndexBefore(tokens, index);
  const followsFile = /^(filename|pathname)$/.test(roles[before] ?? '') && tokens[before]!.spacesAfter === 0;
  if (followsFile || tokens.some((token) => token.kind === 'file' && token.text.endsWith(`${text}.py`))) return -1;
  const level = tokens.findIndex(({ type }) => type === 'level');
  const hasProcess =
    tokens[index]!.spacesAfter === 0 && tokens[index + 1]?.text === '[' && tokens[index + 2]?.type === 'number';
  const penalties = [
    // In `host shop[12]` the name is the word with the process.
    hasProcess ? -1 : 0,
    soundsLikeFunction(text) ? 5 : 0,
    soundsLikeModule(text) ? 4 : 0,
    /^(main|localhost)$|-\d+$/.test(text) ? 3 : 0,
    // A program's name in front, as for syslog.
    index === 0 && tokens[1]?.text === ':' ? 2 : 0,
    // The thread in `[worker] INFO shop`.
    depth > 0 && index < level && tokens[level + 1]?.type === 'word' ? 1 : 0,
  ];
  return penalties.reduce((fit, penalty) => fit - penalty, 10);
}

function guessLogger(tokens: readonly Token[], roles: Roles, memory: SourceMemory): void {
  if (roles.some(isLoggerRole)) return;
  const fits = tokens.map((_, index) => (roles[index] === undefined ? fitAsLogger(tokens, roles, index, memory) : -1));
  const best = Math.max(...fits);
  if (best >= 0) roles[fits.indexOf(best)] = LOGGER;
}

function guessWord(tokens: readonly Token[], roles: Roles, index: number): string[] {
  const { text, kind, type, depth } = tokens[index]!;
  if (kind === 'code' || kind === 'resource') return [kind === 'code' ? 'id' : 'host'];
  const before = roles[valueIndexBefore(tokens, index)];
  if (type === 'text' || /^main$|-\d+$/.test(text))
    return depth > 0 && before !== 'filename' ? ['threadName', 'context'] : ['funcName', 'context'];
  if (soundsLikeModule(text)) return ['module', 'context'];
  const isFunction =
    soundsLikeFunction(text) || (before !== undefined && /^(name|filename|pathname|module)$/.test(before));
  return isFunction && kind === 'plain' ? ['funcName', 'context'] : ['context'];
}

function guessNumber(tokens: readonly Token[], roles: Roles, index: number): string[] {
  const { text } = tokens[index]!;
  const beforeAt = valueIndexBefore(tokens, index);
  const before = roles[beforeAt] ?? '';
  const hasTime = tokens.some(({ type }) => type === 'time');
  if (text.includes('.') || tokens[index + 1]?.text === 'ms') return ['relativeCreated'];
  if (tokens[index - 1]?.text === 'L') return ['lineno'];
  if (text.length >= 9) return ['thread'];
  const isBracketed = tokens[index - 1]?.type === 'open';
  if (/^(filename|pathname|funcName|module)|\.funcName$/.test(before) && text.length < 5) return ['lineno', 'process'];
  if (before === LOGGER && !isBracketed && (text.length < 4 || tokens[beforeAt + 1]!.text === ':'))
    return ['lineno', 'process'];
  if (beforeAt === -1 && !hasTime && !isBracketed) return ['relativeCreated'];
  return text.length < 4 && tokens[beforeAt]?.type !== 'time' && !isBracketed
    ? ['lineno', 'process']
    : ['process', 'thread', 'lineno'];
}

function freeName(wishes: readonly string[], roles: Roles): string {
  let name = wishes.find((wish) => !roles.includes(wish));
  for (let count = 2; name === undefined || roles.includes(name); count++) name = `${wishes.at(-1)}${count}`;
  return name;
}

/** Without a level's name, a number that has only ever been 10, 20, 30, 40 or 50 is the level. */
function guessLevelNumber(tokens: readonly Token[], roles: Roles): void {
  if (tokens.some(({ type }) => type === 'level')) return;
  const index = tokens.findIndex(({ type, text }, at) => {
    const followsOrigin = /^(filename|pathname|funcName)/.test(roles[valueIndexBefore(tokens, at)] ?? '');
    return type === 'number' && roles[at] === undefined && /^[1-5]0$/.test(text) && !followsOrigin;
  });
  if (index !== -1) roles[index] = LEVEL_NUMBER;
}

/**
 * Names each value of a header. `settled` holds the roles that earlier lines with the same header made plain; it
 * fills in what this line leaves open, and takes what this line shows.
 */
export function assignRoles(tokens: readonly Token[], settled: string[], memory: SourceMemory): string[] {
  const roles = evidentRoles(tokens);
  tokens.forEach((token, index) => {
    if (roles[index] === LOGGER && settled[index] === LOGGER_AND_FUNCTION) roles[index] = LOGGER_AND_FUNCTION;
    if (isLoggerRole(roles[index]) && token.kind === 'logger') memory.noteLogger(token.text);
  });
  const hasLogger = roles.some(isLoggerRole);
  tokens.forEach((_, index) => {
    const role = settled[index];
    const isOverruled = isLoggerRole(role) ? hasLogger : role === FIXED || roles.includes(role);
    if (roles[index] !== undefined) settled[index] = roles[index];
    else if (isOverruled && isLoggerRole(role)) delete settled[index];
    else if (!isOverruled) roles[index] = role;
  });
  guessLogger(tokens, roles, memory);
  guessLevelNumber(tokens, roles);
  const firstTime = tokens.findIndex(({ type }) => type === 'time');
  tokens.forEach(({ type }, index) => {
    if (type === 'time') roles[index] = index === firstTime ? '' : freeName(['created'], roles);
    if (roles[index] !== undefined) return;
    if (type === 'number') settled[index] = roles[index] = freeName(guessNumber(tokens, roles, index), roles);
    if (type === 'word' || type === 'text') roles[index] = freeName(guessWord(tokens, roles, index), roles);
  });
  return roles.map((role) => role ?? '');
}
