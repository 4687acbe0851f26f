import { closeSync, constants, fstatSync, openSync, readSync, type Stats, statSync, writeSync } from 'node:fs';
import { ByteSink, readerWentAway } from '../../output/byte-sink.ts';
import { type Batch, CONTINUES, OVERFLOW } from '../../record/batch.ts';
import { describeError, errorCode, type Reporter } from '../../record/problems.ts';
import { RawJoiner } from '../../render/raw-joiner.ts';
import { LostRecords } from './lost-records.ts';
import { WaitNotice } from './wait-notice.ts';

export type FileMode = 'a' | 'w' | 'x';

const { O_WRONLY, O_CREAT, O_APPEND, O_TRUNC, O_EXCL, O_NONBLOCK = 0, O_NOCTTY = 0 } = constants;
// Without O_NONBLOCK, opening a FIFO would wait for its reader, deaf to signals.
const WRITE_FLAGS = O_WRONLY | O_CREAT | O_APPEND | O_NONBLOCK | O_NOCTTY;
const MODE_FLAGS: Record<FileMode, number> = { a: 0, w: O_TRUNC, x: O_EXCL };
const BLOCK_BYTES = 128 * 1024;
const REOPEN_DELAY_MS = 1000;
const ADVICE: Record<string, string> = { ENOENT: 'create its folder', EMFILE: 'raise `ulimit -n`' };
// A socket, which is what some parents give as stderr, cannot be opened again by name.
const OWN_DESCRIPTORS = new Map([
  ['/dev/stdout', 1],
  ['/dev/stderr', 2],
]);

/**
 * One file, shared by everything that writes to it so that their records stay in order. A regular file is written
 * synchronously, which lets it be renamed between any two records. Its first failure is reported; it is still tried
 * afterwards, since a full disk may clear.
 */
export class LogFile {
  /** A line's end in the file's encoding. */
  lineEnd: Buffer = Buffer.from('\n');
  private readonly joiner = new RawJoiner((bytes, start, end) => this.write(bytes, start, end));
  private regular: { readonly fd: number; readonly stats: Stats } | null = null;
  /** Pipes and devices may keep a writer waiting, so they are written off the main thread. */
  private sink: ByteSink | null = null;
  private readonly lost: LostRecords;
  private readonly block = Buffer.allocUnsafe(BLOCK_BYTES);
  private held = 0;
  private written = 0;
  private reopenAt = 0;
  private wasOpened = false;
  private hasFailed = false;
  /** After a failure, the rest of the run is dropped, so that writing starts again with a whole record. */
  private isDropping = false;
  private mayEndInMidLine = false;

  constructor(
    readonly path: string,
    private readonly reporter: Reporter,
    private readonly onEnded: () => void,
  ) {
    this.lost = new LostRecords(path, reporter);
  }

  get size(): number {
    return this.written + this.held;
  }

  /** The file as it was when opened, if it is a regular one: nothing else is ever rotated. */
  get regularStats(): Stats | null {
    return this.regular?.stats ?? null;
  }

  /** Whether it will never take anything again. */
  get hasEnded(): boolean {
    return this.sink?.hasEnded ?? false;
  }

  /** Opens the file unless it is open, and tells whether records should be given to it, if only to be counted. */
  open(mode: FileMode): boolean {
    if (!this.regular && !this.sink && Date.now() >= this.reopenAt) this.openAnew(this.wasOpened ? 'a' : mode);
    return this.wasOpened;
  }

  /** Goes on in whatever file has the name now. If that cannot be opened, the old one stays. */
  reopen(): void {
    const old = this.regular;
    if (!old) return;
    this.flush();
    this.regular = null;
    if (this.openAnew('a', 'records still go to the file that had this name')) this.closeDescriptor(old.fd);
    else this.regular = old;
  }

  /** An earlier run may have left its last line without an end, and the next record must not join it. */
  startOnNewLine(): void {
    this.mayEndInMidLine = true;
  }

  /** Writes the records from `from` up to, but without, `to`, as their own bytes. */
  writeRaw(batch: Batch, from: number, to: number): void {
    this.joiner.write(batch, from, to);
    if (this.sink) return;
    const { starts, flags } = batch;
    for (let index = from; index < to; index++) {
      if (!(flags[index]! & (CONTINUES | OVERFLOW))) this.lost.markEnd(starts[to]! - starts[index + 1]!);
    }
  }

  writeRecord(record: string | Buffer): void {
    this.joiner.finishLine();
    if (typeof record !== 'string') this.write(record, 0, record.length);
    else if (this.sink) this.sink.writeText(record);
    else if (this.makeRoom(record.length * 3)) this.hold(this.block.write(record, this.held));
    else this.write(Buffer.from(record), 0, Buffer.byteLength(record));
    if (!this.sink) this.lost.markEnd();
  }

  /** Call between records. */
  flush(): void {
    this.writeHeld();
    this.lost.settle();
    this.isDropping = false;
  }

  /** Closes a regular file, so that it can be renamed. */
  release(): void {
    this.flush();
    if (this.regular) this.closeDescriptor(this.regular.fd);
    this.regular = null;
  }

  /** Closes the file if its name now belongs to another. Looked at once for each run of writes. */
  releaseIfMoved(): void {
    const opened = this.regularStats;
    if (!opened || this.held > 0) return;
    const current = statOrNull(this.path);
    if (current?.ino === opened.ino && current.dev === opened.dev) this.written = current.size;
    else this.release();
  }

  backlog(): Promise<void> | undefined {
    return this.sink?.backlog();
  }

  hurry(): void {
    this.sink?.hurry();
  }

  async close(): Promise<void> {
    this.release();
    this.lost.reportTotal();
    await this.sink?.drain();
    const loss = this.sink?.describeLoss(this.path);
    if (loss) this.reporter.fail(loss);
  }

  fail(action: string, error: unknown, consequence?: string): void {
    if (this.hasFailed) return;
    this.hasFailed = true;
    const advice = ADVICE[errorCode(error) ?? ''] ?? 'other destinations carry on';
    this.reporter.fail(`cannot ${action} ${this.path}: ${describeError(error)}: ${consequence ?? advice}`);
  }

  private openAnew(mode: FileMode, otherwise?: string): boolean {
    try {
      const own = OWN_DESCRIPTORS.get(this.path);
      const fd = own ?? this.tryOpen(mode);
      const stats = fd === null || own ? null : fstatSync(fd);
      if (fd !== null && stats?.isFile()) [this.regular, this.written] = [{ fd, stats }, stats.size];
      else this.sink = this.createSink(fd);
      this.wasOpened = true;
      return true;
    } catch (error) {
      this.reopenAt = Date.now() + REOPEN_DELAY_MS;
      this.fail('open', error, otherwise);
      return false;
    }
  }

  /** Null for a FIFO that nobody reads yet. */
  private tryOpen(mode: FileMode): number | null {
    try {
      return openSync(this.path, WRITE_FLAGS | MODE_FLAGS[mode]);
    } catch (error) {
      if (errorCode(error) === 'ENXIO' && statOrNull(this.path)?.isFIFO()) return null;
      throw error;
    }
  }

  private createSink(fd: number | null): ByteSink {
    const wait = new WaitNotice(this.reporter);
    return new ByteSink(fd ?? (() => this.tryOpen('a')), {
      onEnd: (error) => {
        if (error && !readerWentAway(error)) this.fail('write to', error);
        this.onEnded();
      },
      onStall: (isOpen) =>
        wait.begin(
          isOpen
            ? `waiting for ${this.path}, whose reader takes nothing: resume it, or stop logview`
            : `waiting for a program to read from ${this.path}: start one, or stop logview`,
        ),
      onResume: () => wait.end(),
    });
  }

  private write(bytes: Buffer, start: number, end: number): void {
    if (this.sink) this.sink.write(bytes, start, end);
    else if (this.makeRoom(end - start)) this.hold(bytes.copy(this.block, this.held, start, end));
    else {
      this.lost.offered += end - start;
      this.writeThrough(bytes, start, end);
    }
  }

  private hold(length: number): void {
    this.held += length;
    this.lost.offered += length;
  }

  private makeRoom(length: number): boolean {
    if (this.held + length > BLOCK_BYTES) this.writeHeld();
    return length <= BLOCK_BYTES;
  }

  private writeHeld(): void {
    this.writeThrough(this.block, 0, this.held);
    this.held = 0;
  }

  private writeThrough(bytes: Buffer, start: number, end: number): void {
    if (!this.regular || this.isDropping || start === end) return;
    const { fd } = this.regular;
    try {
      if (this.mayEndInMidLine && !endsWith(this.path, fstatSync(fd).size, this.lineEnd, !this.hasFailed)) {
        this.written += writeSync(fd, this.lineEnd);
      }
      this.mayEndInMidLine = false;
      for (let position = start; position < end; ) {
        const length = writeSync(fd, bytes, position, end - position);
        position += length;
        this.written += length;
        this.lost.taken += length;
      }
    } catch (error) {
      this.isDropping = this.mayEndInMidLine = true;
      this.fail('write to', error);
    }
  }

  private closeDescriptor(fd: number): void {
    try {
      closeSync(fd);
    } catch (error) {
      this.fail('write to', error);
    }
  }
}

/** An empty file ends well. `guess` is for one that can be written but not read. */
function endsWith(path: string, size: number, ending: Buffer, guess: boolean): boolean {
  if (size < ending.length) return size === 0;
  const last = Buffer.alloc(ending.length);
  try {
    const fd = openSync(path, 'r');
    readSync(fd, last, 0, last.length, size - last.length);
    closeSync(fd);
    return last.equals(ending);
  } catch {
    return guess;
  }
}

export function statOrNull(path: string): Stats | null {
  try {
    return statSync(path);
  } catch {
    return null;
  }
}
