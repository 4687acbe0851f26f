import { copyFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Beside the bundle, or in the source tree. */
const AGENT_PLACES = ['./agent', '../../attach/python/agent'];

/**
 * The variables that make any Python below a command print at once. The start-up hook buffers by line, so that prints
 * stay whole; PYTHONUNBUFFERED covers the interpreters that it cannot reach.
 */
export function pythonEnvironment(folder: string | null): NodeJS.ProcessEnv {
  const { PYTHONPATH, PYTHONUNBUFFERED } = process.env;
  const hook = folder === null ? null : copyAgent(folder);
  return {
    PYTHONUNBUFFERED: PYTHONUNBUFFERED || 'logview',
    ...(hook !== null && { PYTHONPATH: PYTHONPATH ? hook + delimiter + PYTHONPATH : hook }),
  };
}

/** Python runs a copy, so that it writes no bytecode into the installed package. */
export function copyAgent(folder: string): string | null {
  const original = AGENT_PLACES.map((place) => fileURLToPath(new URL(place, import.meta.url))).find(existsSync);
  if (original === undefined) return null;
  const copy = join(folder, 'python');
  try {
    copySources(original, copy);
    return copy;
  } catch {
    return null;
  }
}

function copySources(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    if (entry.name.endsWith('.py')) copyFileSync(join(from, entry.name), join(to, entry.name));
    else if (entry.isDirectory()) copySources(join(from, entry.name), join(to, entry.name));
  }
}
