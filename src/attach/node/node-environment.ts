import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Beside the bundle, or seen from the source tree. */
const AGENT_PLACES = ['./node-agent.cjs', '../../../dist/node-agent.cjs'];
const LAUNCHERS = new Set(['node', 'npm', 'npx', 'pnpm', 'yarn', 'tsx', 'ts-node', 'nodemon']);
/** Under Node's permission model, a preload that may not be read ends the program. */
const RESTRICTS_FILES = /(^|\s)--(experimental-)?permission(\s|$)/;

/** Whether `--attach` is worth mentioning for this command. */
export function looksLikeNode([program = '']: readonly string[]): boolean {
  return LAUNCHERS.has(basename(program));
}

export function restrictsFiles(argv: readonly string[]): boolean {
  return RESTRICTS_FILES.test(`${argv.join(' ')} ${process.env.NODE_OPTIONS ?? ''}`);
}

/** The variable that loads the agent into every Node below a command. */
export function nodeEnvironment(argv: readonly string[]): NodeJS.ProcessEnv {
  // No temporary copy: a process that outlives logview could not start another Node once that was gone.
  const agent = AGENT_PLACES.map((place) => fileURLToPath(new URL(place, import.meta.url))).find(existsSync);
  if (agent === undefined || restrictsFiles(argv)) return {};
  const preload = `--require "${agent.replace(/["\\]/g, '\\$&')}"`;
  return { NODE_OPTIONS: `${preload} ${process.env.NODE_OPTIONS ?? ''}`.trim() };
}
