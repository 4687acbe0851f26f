import { WARNING } from '../../record/levels.ts';
import { CAPITALS } from '../layout/level-words.ts';
import type { Header } from './find-header.ts';
import type { SourceMemory } from './source-memory.ts';
import { isValue, type Token } from './tokens.ts';
import { isCapitalised, soundsLikeException } from './word-kinds.ts';

const LEVEL_WIDTHS = [5, 8];

/** A level with neither a time nor a name beside it may as well open a print or a line of a stack trace. */
function bareLevelStartsRecord(tokens: readonly Token[], level: Token, memory: SourceMemory): boolean {
  const isFirst = memory.anchoredHeads === 0;
  const isSetApart = tokens.length > 1 || level.spacesAfter > 1;
  const isFailure = /^(err|warn|fatal|crit|panic|exception|alert|severe)/i.test(level.text);
  if (level.depth > 0) return level.text.length > 1 || isFirst;
  if (/^[A-Z]{2}|^Level /.test(level.text)) {
    if (!isSetApart) return isFirst || (!isFailure && /^(DEBUG|INFO)$/.test(level.text));
    const isPadded = tokens.at(-1)!.spacesAfter > 1;
    return isFirst || isPadded || !isFailure || memory.lastLevelno < WARNING;
  }
  if (level.text.length === 1) return isFirst;
  // `Error: ` opens a JavaScript stack, and `panic: ` one of Go.
  if (!isSetApart || /^(Error|panic|fatal|Exception)$/.test(level.text)) return false;
  return isFirst || !isFailure;
}

/** With no time and no level, only a source that seldom has either is read by its names. */
function originStartsRecord(tokens: readonly Token[], memory: SourceMemory): boolean {
  if (memory.isAnchored || tokens.some(({ text }) => soundsLikeException(text))) return false;
  if (/^[1-5]0$/.test(tokens[0]!.text) && tokens.length > 1) return true;
  const isDelimited = !isValue(tokens.at(-1)) || tokens.at(-1)!.spacesAfter > 1 || tokens.length > 2;
  return (
    isDelimited &&
    tokens.some(({ kind, text }) => {
      const isClass = isCapitalised(text.slice(text.lastIndexOf('.') + 1)) || /\.[A-Z]\w+$/.test(text);
      return (
        kind === 'thread' ||
        kind === 'process' ||
        (kind === 'logger' && !isClass) ||
        (kind === 'file' && text.endsWith('.py'))
      );
    })
  );
}

/** A header may be indented only by the padding of its first field, or to stand below the last head's level. */
function isIndentExplained({ tokens, key }: Header, lineStart: number, memory: SourceMemory): boolean {
  const first = tokens[0]!;
  if (first.start === lineStart) return true;
  if (first.type === 'level' && first.start - lineStart === memory.levelColumn) return true;
  const known = memory.headers.get(key);
  if (known !== undefined) return first.end - lineStart <= known.firstTokenEnd;
  const has = (wanted: string): boolean => tokens.some(({ type }) => type === wanted);
  if (memory.heads === 0)
    return has('level') || (has('time') && first.type !== 'time') || (first.type === 'number' && tokens.length > 2);
  const hasUsualWidth = first.type === 'level' && LEVEL_WIDTHS.includes(first.end - lineStart);
  if (hasUsualWidth && tokens.some(({ kind }) => kind === 'logger')) return true;
  return has('level') && first.type !== 'time' && first.type !== 'open' && (has('time') || first.type === 'number');
}

/** Whether a line with this header starts a record, rather than being a print or a later line of a message. */
export function startsRecord(header: Header, lineStart: number, lineEnd: number, memory: SourceMemory): boolean {
  const { tokens, key } = header;
  if (tokens.length === 0 || !isIndentExplained(header, lineStart, memory)) return false;
  if (tokens.some(({ type }) => type === 'time')) return true;
  const level = tokens.find(({ type }) => type === 'level');
  const known = memory.headers.get(key);
  if (level === undefined) {
    return known === undefined
      ? originStartsRecord(tokens, memory)
      : !tokens.some(({ text }) => soundsLikeException(text));
  }
  const isCapitals = /^[A-Z]{2}|^Level /.test(level.text);
  const last = tokens.at(-1)!;
  if (known !== undefined && (isCapitals || known.levelSpelling !== CAPITALS)) return true;
  // `status: ERROR` is a line of a message.
  if (last === level && last.end + last.spacesAfter >= lineEnd) return false;
  const others = tokens.filter((token) => isValue(token) && token !== level);
  const isBelowLevel = tokens[0] === level && level.start > lineStart;
  if (
    isBelowLevel ||
    others.some(({ kind }) => kind === 'logger' || kind === 'thread' || (kind === 'file' && isCapitals))
  )
    return true;
  if (others.length > 0 && isCapitals) return true;
  if (others.length > 0 && tokens[0] !== level && level.depth === 0)
    return memory.heads === 0 && !others.some(({ kind }) => kind === 'file');
  return bareLevelStartsRecord(tokens, level, memory);
}
