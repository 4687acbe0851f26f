import { closeSync, constants, fstatSync, openSync, read, readSync, type Stats, statSync } from 'node:fs';

/** Something opened for reading, and what it was at that moment. */
export interface Opened {
  readonly fd: number;
  readonly stats: Stats;
}

export const STDIN_FD = 0;

// Without O_NONBLOCK, opening a FIFO would wait for its writer.
const READ_FLAGS = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0) | (constants.O_NOCTTY ?? 0);

export function isStdin(path: string): boolean {
  return path === '-' || path === '/dev/stdin';
}

export function openPath(path: string): Opened {
  const fd = isStdin(path) ? STDIN_FD : openSync(path, READ_FLAGS);
  return { fd, stats: fstatSync(fd) };
}

export function close({ fd }: Opened): void {
  if (fd !== STDIN_FD) closeSync(fd);
}

/** Undefined when there is nothing at the path, or it cannot be reached. */
export function statIfThere(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isSameFile(one: Stats | undefined, other: Stats | undefined): boolean {
  return one !== undefined && other !== undefined && one.ino === other.ino && one.dev === other.dev;
}

/** Fewer bytes than asked for at the end of the file. */
export function readNow(fd: number, position: number, length: number): Buffer {
  const buffer = Buffer.allocUnsafe(length);
  return buffer.subarray(0, readSync(fd, buffer, 0, length, position));
}

/** Reads on another thread. With no position, from where the descriptor stands. */
export function readSoon(fd: number, position: number | null, into: Buffer): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    read(fd, into, 0, into.length, position, (error, count) =>
      error ? reject(error) : resolve(into.subarray(0, count)),
    );
  });
}
