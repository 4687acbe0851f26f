import { spawnSync } from 'node:child_process';
import { closeSync, constants, openSync, realpathSync, rmSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';

/** A named pipe. Node's own pipes are sockets, on which a child that opens `/dev/stderr` fails. */
export interface Fifo {
  readonly reader: Readable;
  /** For the child. The reader ends once this and every copy of it are closed. */
  readonly writeFd: number;
}

/** A FIFO for a child's stdin. */
export interface InputFifo {
  readonly path: string;
  readonly readFd: number;
  readonly writer: Writable;
}

function makeFifos(paths: readonly string[]): boolean {
  if (process.platform === 'win32') return false;
  for (const path of paths) rmSync(path, { force: true });
  const env = { PATH: `/usr/bin:/bin:${process.env.PATH ?? ''}` };
  return spawnSync('mkfifo', ['-m', '600', ...paths], { stdio: 'ignore', env }).status === 0;
}

export function openInputFifo(path: string): InputFifo | null {
  if (!makeFifos([path])) return null;
  // Each end waits for the other when it is opened, and the child's end must be a blocking one.
  const placeholder = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const fd = openSync(path, constants.O_WRONLY);
  const readFd = openSync(path, constants.O_RDONLY);
  closeSync(placeholder);
  return { path: realpathSync(path), readFd, writer: writerOn(fd) };
}

/** A new writer, after which reads wait again instead of finding the end. Null when no reader is left. */
export function reopenInputFifo(path: string): Writable | null {
  try {
    return writerOn(openSync(path, constants.O_WRONLY | constants.O_NONBLOCK));
  } catch {
    return null;
  }
}

const writerOn = (fd: number): Writable => new Socket({ fd, readable: false, writable: true });

/** Makes new FIFOs at these paths and opens both ends. Null where the system has none. */
export function openFifos(paths: readonly string[]): Fifo[] | null {
  if (!makeFifos(paths)) return null;
  return paths.map((path) => {
    const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const writeFd = openSync(path, constants.O_WRONLY);
    return { reader: new Socket({ fd, readable: true, writable: false }), writeFd };
  });
}
