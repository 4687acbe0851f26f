import { readSync } from 'node:fs';
import type { OnReadOpts } from 'node:net';
import type { Readable } from 'node:stream';
import { errorCode } from '../../record/problems.ts';
import { Wakeup } from '../../record/wakeup.ts';
import { type Chunks, NO_BYTES, readAhead } from './chunks.ts';
import { close, type Opened, readSoon, STDIN_FD } from './descriptor.ts';
import { PipeInbox, SLAB_BYTES } from './pipe-inbox.ts';
import type { Activity, Stop } from './waiting.ts';

const MAX_QUEUED_BYTES = 512 * 1024;
/** The most that a pipe can hold. */
const PIPE_CONTENT_BYTES = 1024 * 1024;
/** A read this large means that more is coming. */
const BURST_BYTES = 16 * 1024;
const GATHER_MS = 2;
const DEVICE_POLL_MS = 30;

/** Opens what the event loop can read. If it does not use `onread`, it emits its data. */
type OpenPollable = (onread: OnReadOpts) => Readable;

/** Reads what can only be read once, to its end or the stop, and closes it: stdin, a pipe, a terminal, a device. */
export async function* readStream(opened: Opened, activity: Activity, stop: Stop, onLeftOpen: () => void): Chunks {
  const open = await pollableOpener(opened);
  if (open) return yield* readPollable(open, activity, stop, () => takeWhatWaits(opened, onLeftOpen));
  try {
    yield* readAhead(() => readDevice(opened.fd, activity, stop));
  } finally {
    close(opened);
  }
}

/** What may stay silent for ever is read by the event loop, since a blocked thread would keep the process alive. */
async function pollableOpener({ fd, stats }: Opened): Promise<OpenPollable | null> {
  if (stats.isFIFO() || stats.isSocket()) {
    const { Socket } = await import('node:net');
    return (onread) => {
      const options = { fd, readable: true, writable: false, onread };
      const socket = new Socket(options);
      // Ink asks for it, and Node cannot open a descriptor that is being read.
      if (fd === STDIN_FD) Object.defineProperty(process, 'stdin', { value: socket });
      return socket;
    };
  }
  if (stats.isFile()) return null;
  const { isatty, ReadStream } = await import('node:tty');
  if (isatty(fd)) return () => (fd === STDIN_FD ? process.stdin : new ReadStream(fd));
  // Windows gives a pipe no type.
  return fd === STDIN_FD && process.platform === 'win32' ? () => process.stdin : null;
}

async function* readPollable(open: OpenPollable, activity: Activity, stop: Stop, takeRest: () => Buffer[]): Chunks {
  const inbox = new PipeInbox();
  const wakeup = new Wakeup();
  let ended = false;
  let failure: Error | undefined;
  let gathering: NodeJS.Timeout | undefined;
  const end = (error?: Error): void => {
    ended = true;
    failure ??= error;
    wakeup.wake();
  };
  const receive = (chunk: Buffer): void => {
    inbox.add(chunk);
    if (inbox.size >= MAX_QUEUED_BYTES && !ended) stream.pause();
    activity.received(chunk.length);
    if (chunk.length < BURST_BYTES || inbox.hasFullChunk) wakeup.wake();
    else gathering = gathering?.refresh() ?? setTimeout(() => wakeup.wake(), GATHER_MS);
  };
  const stream = open(inbox.receiver(receive)).on('end', end).on('error', end).on('data', receive);
  const cutOff = (): void => {
    const wasOpen = !ended && !stream.destroyed;
    end();
    // Reading a paused stream emits what it has buffered.
    while (stream.readableLength > 0 && stream.read() !== null);
    if (wasOpen) for (const chunk of takeRest()) inbox.add(chunk);
    stream.destroy();
  };
  const forget = stop.listen(cutOff);
  try {
    while (inbox.size > 0 || !ended) {
      if (inbox.size > 0) yield inbox.take();
      else {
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
      const buffer = Buffer.allocUnsafe(SLAB_BYTES);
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
  const buffer = Buffer.allocUnsafeSlow(SLAB_BYTES);
  while (!stop.requested) {
    try {
      const chunk = await readSoon(fd, null, buffer);
      activity.received(chunk.length);
      return chunk.length < SLAB_BYTES / 2 ? Buffer.from(chunk) : chunk;
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      activity.waiting(0);
      await new Promise((resolve) => setTimeout(resolve, DEVICE_POLL_MS));
    }
  }
  return NO_BYTES;
}
