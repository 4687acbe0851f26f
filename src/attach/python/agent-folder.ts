import { randomBytes } from 'node:crypto';
import { chmodSync, mkdirSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createPrivateFolder } from '../../sources/command/private-folder.ts';
import { copyAgent } from '../../sources/command/python-environment.ts';

/** A folder with a copy of the agent, for processes that are already running. Null if there is no place for one. */
export function createAgentFolder(): string | null {
  const outer = createPrivateFolder();
  if (outer === null) return null;
  const folder = join(realpathSync(outer), randomBytes(16).toString('hex'));
  mkdirSync(folder);
  return copyAgent(folder) === null ? null : folder;
}

/**
 * Root enters other users' processes, and a root process may fork workers that become another user. They can reach the
 * folder because they know its name, which nobody else can list or guess. None of them can change the agent or a level.
 */
export function admitOtherUsers(folder: string): void {
  const agent = join(folder, 'python');
  for (const name of ['', ...readdirSync(agent, { recursive: true, encoding: 'utf8' })])
    chmodSync(join(agent, name), 0o755);
  for (const name of ['output', 'notices']) chmodSync(join(folder, name), 0o622);
  for (const each of [folder, dirname(folder)]) chmodSync(each, 0o711);
}
