import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { errorCode } from '../../../record/problems.ts';
import type { Chunks } from '../chunks.ts';
import { ArchiveError } from './archive.ts';

const ARGUMENTS = { xz: ['-dc', '-T1'], zstd: ['-dc', '--long=31'] };

type Program = keyof typeof ARGUMENTS;

/** Starts the format's own program, and gives what unpacks through it, or null when it is not installed. */
export async function startUnpacker(program: Program): Promise<((chunks: Chunks) => Chunks) | null> {
  // In a group of its own, Ctrl-C does not reach it. It ends with logview all the same, when its pipes close.
  const child = spawn(program, ARGUMENTS[program], {
    env: { PATH: process.env.PATH, LC_ALL: 'C' },
    detached: process.platform !== 'win32',
  });
  try {
    await once(child, 'spawn');
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return null;
    throw error;
  }
  let complaint = '';
  child.stderr.on('data', (text: Buffer) => {
    complaint += text;
  });
  const closed = once(child, 'close');
  let readFailure: unknown;

  async function feed(chunks: Chunks): Promise<void> {
    child.stdin.on('error', () => {});
    try {
      for await (const chunk of chunks) {
        if (await new Promise((resolve) => child.stdin.write(chunk, resolve))) break;
      }
    } catch (error) {
      readFailure = error;
    }
    child.stdin.end();
  }

  return async function* (chunks) {
    void feed(chunks);
    try {
      yield* child.stdout;
      const [status] = await closed;
      if (readFailure) throw readFailure;
      if (status !== 0) throw failureOf(program, complaint);
    } finally {
      child.kill();
    }
  };
}

function failureOf(program: Program, complaint: string): Error {
  if (/unexpected end|premature end|unknown header/i.test(complaint)) return new ArchiveError(program, 'cut short');
  if (/corrupt|not recognized|unsupported format|checksum|WINDOWLOG_MAX/i.test(complaint))
    return new ArchiveError(program, 'corrupt');
  return new Error(complaint.trim() || `${program} was killed`);
}

/** No library that we could bundle reads every xz archive, or several at once. */
export async function* unxz(chunks: Chunks): Chunks {
  const unpack = await startUnpacker('xz');
  if (!unpack) throw new ArchiveError('xz', 'unpacked by the `xz` program, which was not found: install it');
  yield* unpack(chunks);
}
