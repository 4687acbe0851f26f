import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';
import { errorCode, UsageError } from '../../record/problems.ts';

// For destinations, the terminal, and the parts of logview that are loaded when they are first needed.
const SPARE_DESCRIPTORS = 16;
// Node itself holds a few more at some moments than at others.
const MARGIN = 4;

/** Refuses a run that would use up its descriptors, since whatever needed the next one would then fail half-way. */
export function requireDescriptorsFor(paths: readonly string[], advice: string): void {
  // An archive that is unpacked by a program takes three pipes as well.
  const needed = paths.length + 3 * paths.filter((path) => path.endsWith('.xz')).length;
  const wanted = needed + Math.min(SPARE_DESCRIPTORS, needed + 4);
  const taken: number[] = [];
  try {
    while (taken.length < wanted) taken.push(openSync(devNull, 'r'));
  } catch (error) {
    if (errorCode(error) !== 'EMFILE') return;
    throw new UsageError(
      `${paths.length} files cannot be open at once: raise \`ulimit -n\` by ${wanted - taken.length + MARGIN} or more${advice}`,
    );
  } finally {
    for (const fd of taken) closeSync(fd);
  }
}
