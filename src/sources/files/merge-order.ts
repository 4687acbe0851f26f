import { compareAge, parseBackupName } from './rotated-names.ts';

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
