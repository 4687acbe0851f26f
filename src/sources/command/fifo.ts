import { spawnSync } from 'node:child_process';
import { constants, openSync, rmSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Readable } from 'node:stream';

/** A named pipe. Node's own pipes are sockets, on which a child that opens `/dev/stderr` fails. */
export interface Fifo {
  readonly reader: Readable;
  /** For the child. The reader ends once this and every copy of it are closed. */
  readonly writeFd: number;
}

/** Makes new FIFOs at these paths and opens both ends. Null where the system has none. */
export function openFifos(paths: readonly string[]): Fifo[] | null {
  if (process.platform === 'win32') return null;
  for (const path of paths) rmSync(path, { force: true });
  const env = { PATH: `/usr/bin:/bin:${process.env.PATH ?? ''}` };
  if (spawnSync('mkfifo', ['-m', '600', ...paths], { stdio: 'ignore', env }).status !== 0) return null;
  return paths.map((path) => {
    const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const writeFd = openSync(path, constants.O_WRONLY);
    return { reader: new Socket({ fd, readable: true, writable: false }), writeFd };
  });
}
