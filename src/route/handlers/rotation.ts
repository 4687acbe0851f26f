import { existsSync, readdirSync, renameSync, unlinkSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { pythonLength } from '../../python/python-value.ts';
import type { LogFile } from '../outlets/log-file.ts';
import type { HandledRecord } from './handler.ts';
import type { RolloverSchedule } from './rollover-schedule.ts';

/** Called before each record is written to an open, regular file. It leaves the file closed if it has moved it. */
export type Rotate = (file: LogFile, entry: HandledRecord, text: string) => void;

function backupSuffixes(path: string): string[] {
  const prefix = `${basename(path)}.`;
  return readdirSync(dirname(path)).flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : []));
}

function moveAside(file: LogFile, suffix: string): void {
  file.release();
  if (existsSync(file.path)) renameSync(file.path, `${file.path}.${suffix}`);
}

export function isNumberedBackup(suffix: string, backupCount: number): boolean {
  return /^[1-9]\d*$/.test(suffix) && Number(suffix) <= backupCount;
}

export function rotateBySize(maxBytes: number, backupCount: number): Rotate {
  return (file, _, text) => {
    // Python adds the record's length in characters to the file's in bytes. There are never more than `text.length`.
    if (file.size + text.length + 1 < maxBytes || file.size + pythonLength(text) + 1 < maxBytes) return;
    const numbers = backupSuffixes(file.path).filter((suffix) => isNumberedBackup(suffix, backupCount - 1));
    for (const number of numbers.map(Number).sort((a, b) => b - a)) {
      renameSync(`${file.path}.${number}`, `${file.path}.${number + 1}`);
    }
    moveAside(file, '1');
  };
}

const nowInSeconds = (): number => Math.floor(Date.now() / 1000);

/**
 * The records' own times are the clock, so a replayed log is cut where Python would have cut it at the time. Between
 * records with a time, the clock runs on at the real pace.
 */
export function rotateByTime(schedule: RolloverSchedule, backupCount: number): Rotate {
  let rolloverAt: number | null = null;
  let clockAhead: number | null = null;

  const rollOver = (file: LogFile, periodEnd: number): void => {
    const suffix = schedule.suffixFor(periodEnd);
    if (file.size === 0 || existsSync(`${file.path}.${suffix}`)) return;
    moveAside(file, suffix);
    if (backupCount <= 0) return;
    const backups = backupSuffixes(file.path).filter((each) => schedule.isSuffix(each));
    for (const old of backups.sort().slice(0, -backupCount)) unlinkSync(`${file.path}.${old}`);
  };

  return (file, { record, isLate }) => {
    if (isLate) return;
    const isFirstDated = clockAhead === null && record.time !== null;
    if (record.time !== null) clockAhead = Math.floor(record.time / 1e6) - nowInSeconds();
    const time = record.time === null ? nowInSeconds() + (clockAhead ?? 0) : Math.floor(record.time / 1e6);
    // What an earlier run left belongs to the period of its last change.
    rolloverAt ??= schedule.rolloverAfter(file.size > 0 ? Math.floor(file.regularStats!.mtimeMs / 1000) : time);
    const replayStarts = isFirstDated && schedule.rolloverAfter(time) < rolloverAt;
    if (time >= rolloverAt || (replayStarts && nowInSeconds() >= rolloverAt)) rollOver(file, rolloverAt);
    if (time >= rolloverAt || replayStarts) rolloverAt = schedule.rolloverAfter(time);
  };
}
