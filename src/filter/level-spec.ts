import type { LevelSettings } from '../record/levels.ts';
import { type LevelNames, MAX_LEVEL, OFF } from '../record/levels.ts';
import { loggerKey, ROOT_NAME } from '../record/logger-table.ts';
import { nearest } from '../record/nearest.ts';
import { UsageError } from '../record/problems.ts';

/** A level as a user types it: a name in any case, or a number. */
export function parseLevel(text: string, levelNames: LevelNames): number {
  const levelno = /^\d+$/.test(text) ? Number(text) : levelNames.numberOf(text);
  if (levelno !== null) return Math.min(levelno, MAX_LEVEL);
  const suggestion = nearest(text, levelNames.suggestions);
  const advice = suggestion
    ? `did you mean ${suggestion}?`
    : 'use DEBUG, INFO, WARNING, ERROR, CRITICAL or a number, or name it with --define-level';
  throw new UsageError(`unknown level "${text}": ${advice}`);
}

/** `--level` values such as `WARNING,app.db=DEBUG,urllib3=off`. A later one wins, and NOTSET inherits again. */
export function parseLevelSpecs(specs: readonly string[], levelNames: LevelNames): LevelSettings {
  const levels = new Map<string, number>();
  for (const spec of specs.flatMap((list) => list.split(',')).filter((part) => part.trim() !== '')) {
    const equals = spec.lastIndexOf('=');
    const name = loggerKey(spec.slice(0, Math.max(equals, 0)).trim());
    const level = spec.slice(equals + 1).trim();
    if (equals < 0 && /\.|::/.test(level)) {
      throw new UsageError(`"${level}" is not a level: write --level ${level}=DEBUG, or --logger ${level}`);
    }
    const levelno = level.toLowerCase() === 'off' ? OFF : parseLevel(level, levelNames);
    if (levelno === 0 && name !== ROOT_NAME) levels.delete(name);
    else levels.set(name, levelno);
  }
  return levels;
}

/** A threshold as `--level` reads it back. */
export function thresholdName(levelno: number, levelNames: LevelNames): string {
  return levelno === OFF ? 'off' : levelNames.nameOf(levelno).replace(/^Level /, '');
}
