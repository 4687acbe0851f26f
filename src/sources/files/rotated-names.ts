// The names that rotation gives to a log's older parts: app.log.1, app.log.2026-03-01, app.log-20260301.gz, app.1.log.

const ARCHIVE_EXTENSION = /\.(gz|bz2|zst|xz)$/;
// After a dash only a date counts: worker-1 is a log of its own.
const STAMP_AT_END = /^(.+?)(?:\.|-(?=\d{4}))(\d[\d._T:-]*)$/;
const NUMBER_BEFORE_EXTENSION = /^(.+)\.(\d{1,3})(\.[a-z]+)$/i;

/** The name of the live log that this is a backup of, and the number or date that it was given. */
export function parseBackupName(name: string): { live: string; stamp: string } | null {
  const plain = name.replace(ARCHIVE_EXTENSION, '');
  const match = NUMBER_BEFORE_EXTENSION.exec(plain) ?? STAMP_AT_END.exec(plain);
  return match && { live: match[1]! + (match[3] ?? ''), stamp: match[2]! };
}

export function isArchiveName(name: string): boolean {
  return ARCHIVE_EXTENSION.test(name);
}

/** Sorts the parts of one log oldest first: high numbers before low ones, dates in order, the live log last. */
export function compareAge(name: string, otherName: string): number {
  const [stamp, other] = [parseBackupName(name)?.stamp, parseBackupName(otherName)?.stamp];
  if (stamp === undefined || other === undefined) return Number(stamp === undefined) - Number(other === undefined);
  const isCounter = (text: string): boolean => /^\d{1,5}$/.test(text);
  if (isCounter(stamp) && isCounter(other)) return Number(other) - Number(stamp);
  return stamp < other ? -1 : Number(stamp > other);
}

/** Whether two names differ only in their numbers. */
export function isSameSeries(name: string, otherName: string): boolean {
  return name.replace(/\d+/g, '0') === otherName.replace(/\d+/g, '0');
}

/**
 * Each path's rank among records of the same time: the order given, except that the parts of one rotated log go
 * oldest first. `app.log*` names them newest first, and a rotation often falls within one tick of the log's clock.
 */
export function mergeRanks(paths: readonly string[]): number[] {
  const logs = paths.map((path) => parseBackupName(path)?.live ?? path);
  const firstOfLog = logs.map((log) => logs.indexOf(log));
  const order = [...paths.keys()].sort(
    (one, other) => firstOfLog[one]! - firstOfLog[other]! || compareAge(paths[one]!, paths[other]!),
  );
  return paths.map((_, index) => order.indexOf(index));
}
