import { createGunzip, type Gunzip } from 'node:zlib';
import { errorCode } from '../../../record/problems.ts';
import { Wakeup } from '../../../record/wakeup.ts';
import type { Chunks } from '../chunks.ts';
import { ArchiveError, type UnpackOptions } from './archive.ts';

const OUTPUT_BYTES = 128 * 1024;
// How much of a pipe is kept, so that it too can be read again.
const MAX_KEPT_BYTES = 8 * 1024 * 1024;
// No more than a checksum's length, so that a wrong one never arrives in the same step as the last of the data.
const CAREFUL_STEP_BYTES = 4;

/**
 * Unpacks every member. Node's zlib drops the output of the step in which it meets a fault, and that may be all of a
 * small archive, so a corrupt one is unpacked again, with tiny steps near the fault.
 */
export async function* gunzip(chunks: Chunks, { readAgain, chunkBytes = OUTPUT_BYTES }: UnpackOptions): Chunks {
  let kept: Buffer[] | null = readAgain ? null : [];
  async function* keeping(): Chunks {
    let total = 0;
    for await (const chunk of chunks) {
      total += chunk.length;
      if (total > MAX_KEPT_BYTES) kept = null;
      kept?.push(chunk);
      yield chunk;
    }
  }

  const zlib = createGunzip({ chunkSize: chunkBytes });
  let given = 0;
  try {
    for await (const output of inflate(zlib, keeping())) {
      given += output.length;
      yield output;
    }
  } catch (error) {
    if (!isZlibError(error)) throw error;
    if (errorCode(error) === 'Z_BUF_ERROR') throw new ArchiveError('gzip', 'cut short');
    yield* salvage(readAgain?.() ?? kept ?? [], zlib.bytesWritten, given);
    throw new ArchiveError('gzip', 'corrupt');
  }
}

function isZlibError(error: unknown): boolean {
  return errorCode(error)?.startsWith('Z_') === true;
}

/** What comes after the `given` bytes of output, when the first `soundBytes` of input are known to be good. */
async function* salvage(input: Chunks | Buffer[], soundBytes: number, given: number): Chunks {
  async function* steps(): Chunks {
    let sound = soundBytes;
    for await (const chunk of input) {
      if (sound > 0) yield chunk.subarray(0, sound);
      for (let start = Math.max(0, sound); start < chunk.length; start += CAREFUL_STEP_BYTES) {
        yield chunk.subarray(start, start + CAREFUL_STEP_BYTES);
      }
      sound -= chunk.length;
    }
  }
  let skip = given;
  try {
    for await (const output of inflate(createGunzip({ chunkSize: OUTPUT_BYTES }), steps())) {
      if (skip < output.length) yield output.subarray(Math.max(0, skip));
      skip -= output.length;
    }
  } catch (error) {
    if (!isZlibError(error)) throw error;
  }
}

/** Unlike a pipeline, it gives out what is buffered before it throws, and asks for input only when it has none. */
async function* inflate(zlib: Gunzip, input: Chunks): Chunks {
  const wakeup = new Wakeup();
  let isBusy = false;
  let hasEnded = false;
  let failure: Error | undefined;
  zlib.on('readable', () => wakeup.wake());
  zlib.on('end', () => {
    hasEnded = true;
    wakeup.wake();
  });
  zlib.on('error', (error) => {
    failure = error;
    wakeup.wake();
  });
  async function* output(): Chunks {
    for (;;) {
      const chunk: Buffer | null = zlib.read();
      if (chunk) yield chunk;
      else if (failure) throw failure;
      else if (hasEnded || !isBusy) return;
      else await wakeup.next();
    }
  }
  try {
    for await (const chunk of input) {
      isBusy = true;
      zlib.write(chunk, (error) => {
        isBusy = Boolean(error);
        wakeup.wake();
      });
      yield* output();
      if (hasEnded) return;
    }
    isBusy = true;
    zlib.end();
    yield* output();
  } finally {
    zlib.destroy();
  }
}
