import { once } from 'node:events';
import { lstatSync, rmSync, statSync } from 'node:fs';
import { connect, type Server } from 'node:net';
import { dirname } from 'node:path';
import { MAX_CONNECTIONS } from '../../record/limits.ts';
import { errorCode } from '../../record/problems.ts';

/** Listens on a socket file that only its owner can use, and that is gone when the process is. */
export async function listenPrivately(server: Server, path: string): Promise<void> {
  await removeIfStale(path);
  // A chmod afterwards would leave a moment in which anyone could connect.
  const umask = process.umask(0o177);
  try {
    server.listen({ path, backlog: MAX_CONNECTIONS });
  } finally {
    process.umask(umask);
  }
  await once(server, 'listening');
  // Closing the server removes the file; this is for an exit that does not wait for that.
  const close = (): void => void server.close();
  process.once('exit', close);
  server.once('close', () => process.off('exit', close));
}

/** Removes the socket that a killed run left behind, and throws if anything else is there. */
async function removeIfStale(path: string): Promise<void> {
  // Binding would report a missing folder as "permission denied".
  statSync(dirname(path));
  const existing = lstatSync(path, { throwIfNoEntry: false });
  if (!existing) return;
  if (!existing.isSocket()) throw new Error('a file that is not a socket is already there');
  if (!(await refusesConnections(path))) throw new Error('the socket is in use by another program');
  rmSync(path, { force: true });
}

async function refusesConnections(path: string): Promise<boolean> {
  const probe = connect({ path });
  try {
    await once(probe, 'connect');
    return false;
  } catch (error) {
    return errorCode(error) === 'ECONNREFUSED';
  } finally {
    probe.destroy();
  }
}
