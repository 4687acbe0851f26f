import { readSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { errorCode } from '../../record/problems.ts';
import { Wakeup } from '../../record/wakeup.ts';
import { type Chunks, NO_BYTES, readAhead } from './chunks.ts';
import { close, type Opened, readSoon, STDIN_FD } from './descriptor.ts';
import type { Activity, Stop } from './waiting.ts';

const MAX_QUEUED_BYTES = 512 * 1024;
const CHUNK_BYTES = 256 * 1024;
/** The most that a pipe can hold. */
const PIPE_CONTENT_BYTES = 1024 * 1024;
/** A read this large means that more is coming, and one large chunk is cheaper to parse than several small ones. */
const BURST_BYTES = 16 * 1024;
const GATHER_MS = 2;
const DEVICE_POLL_MS = 30;

/** Reads what can only be read once, to its end or the stop, and closes it: stdin, a pipe, a terminal, a device. */
export async function* readStream(opened: Opened, activity: Activity, stop: Stop, onLeftOpen: () => void): Chunks {
  const stream = await pollableStream(opened);
  if (stream) return yield* readPollable(stream, activity, stop, () => takeWhatWaits(opened, onLeftOpen));
  try {
    yield* readAhead(() => readDevice(opened.fd, activity, stop));
  } finally {
    close(opened);
  }
}

/** What may stay silent for ever is read by the event loop, since a blocked thread would keep the process alive. */
async function pollableStream({ fd, stats }: Opened): Promise<Readable | null> {
  if (stats.isFIFO() || stats.isSocket()) {
    if (fd === STDIN_FD) return process.stdin;
    const { Socket } = await import('node:net');
    return new Socket({ fd, readable: true, writable: false });
  }
  if (stats.isFile()) return null;
  const { isatty, ReadStream } = await import('node:tty');
  if (isatty(fd)) return fd === STDIN_FD ? process.stdin : new ReadStream(fd);
  // Windows gives a pipe no type.
  return fd === STDIN_FD && process.platform === 'win32' ? process.stdin : null;
}

async function* readPollable(stream: Readable, activity: Activity, stop: Stop, takeRest: () => Buffer[]): Chunks {
  const queue: Buffer[] = [];
  const wakeup = new Wakeup();
  let queuedBytes = 0;
  let ended = false;
  let failure: Error | undefined;
  let gathering: NodeJS.Timeout | undefined;
  const end = (error?: Error): void => {
    ended = true;
    failure ??= error;
    wakeup.wake();
  };
  stream.on('end', end).on('error', end);
  stream.on('data', (chunk: Buffer) => {
    queue.push(chunk);
    queuedBytes += chunk.length;
    if (queuedBytes >= MAX_QUEUED_BYTES && !ended) stream.pause();
    activity.received(chunk.length);
    if (chunk.length < BURST_BYTES || queuedBytes >= CHUNK_BYTES) wakeup.wake();
    else gathering = gathering?.refresh() ?? setTimeout(() => wakeup.wake(), GATHER_MS);
  });
  const cutOff = (): void => {
    const wasOpen = !ended && !stream.destroyed;
    end();
    // Reading a paused stream emits what it has buffered.
    while (stream.readableLength > 0 && stream.read() !== null);
    if (wasOpen) queue.push(...takeRest());
    stream.destroy();
  };
  const forget = stop.listen(cutOff);
  try {
    while (queue.length > 0 || !ended) {
      if (queue.length > 0) {
        const chunk = queue.length === 1 ? queue[0]! : Buffer.concat(queue);
        [queue.length, queuedBytes] = [0, 0];
        yield chunk;
      } else {
        stream.resume();
        activity.waiting(0);
        await wakeup.next();
      }
    }
    if (failure) throw failure;
  } finally {
    forget();
    clearTimeout(gathering);
    stream.destroy();
  }
}

/** What a pipe holds now, which would be lost with it. The event loop has made the descriptor non-blocking. */
function takeWhatWaits({ fd, stats }: Opened, onLeftOpen: () => void): Buffer[] {
  const chunks: Buffer[] = [];
  if (process.platform === 'win32' || !(stats.isFIFO() || stats.isSocket())) return chunks;
  try {
    for (let total = 0; total < PIPE_CONTENT_BYTES; total += chunks.at(-1)!.length) {
      const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(fd, buffer);
      if (length === 0) return chunks;
      chunks.push(Buffer.from(buffer.subarray(0, length)));
    }
  } catch {
    // It is empty for now.
  }
  onLeftOpen();
  return chunks;
}

async function readDevice(fd: number, activity: Activity, stop: Stop): Promise<Buffer> {
  const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  while (!stop.requested) {
    try {
      const chunk = await readSoon(fd, null, buffer);
      activity.received(chunk.length);
      return chunk.length < CHUNK_BYTES / 2 ? Buffer.from(chunk) : chunk;
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      activity.waiting(0);
      await new Promise((resolve) => setTimeout(resolve, DEVICE_POLL_MS));
    }
  }
  return NO_BYTES;
}
