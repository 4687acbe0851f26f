import { statIfThere } from './descriptor.ts';

// The shell lists the names a little before this process starts.
const LAUNCH_MS = 100;

/**
 * Adds the names that the oldest of `app.log*` have moved to since the shell listed them. A log that rotates quickly
 * does that while Node is still starting.
 */
export function withShiftedBackups(paths: readonly string[], startedAt: number): string[] {
  const given = new Set(paths);
  const bornAt = (path: string): number => statIfThere(path)?.birthtimeMs ?? 0;
  const added = [...given].flatMap((live) => {
    let last = 0;
    while (given.has(`${live}.${last + 1}`)) last++;
    if (last === 0 || bornAt(live) <= startedAt) return [];
    let rotations = 1;
    while (bornAt(`${live}.${rotations}`) > startedAt - LAUNCH_MS) rotations++;
    const names = Array.from({ length: rotations }, (_, index) => `${live}.${last + 1 + index}`);
    return names.filter((name) => !given.has(name) && statIfThere(name));
  });
  return [...paths, ...added];
}
