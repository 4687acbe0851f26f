import { closeSync, constants, fstatSync, openSync, type Stats, statSync, writeSync } from 'node:fs';
import { ByteSink } from '../../output/byte-sink.ts';
import { describeError, errorCode, type Reporter } from '../../record/problems.ts';
import { RawJoiner } from '../../render/raw-joiner.ts';

export type FileMode = 'a' | 'w' | 'x';

const { O_WRONLY, O_CREAT, O_APPEND, O_TRUNC, O_EXCL } = constants;
const MODE_FLAGS: Record<FileMode, number> = { a: 0, w: O_TRUNC, x: O_EXCL };
const BLOCK_BYTES = 128 * 1024;
const REOPEN_DELAY_MS = 1000;
// A socket, which is what some parents give as stderr, cannot be opened again by name.
const OWN_DESCRIPTORS = new Map([
  ['/dev/stdout', 1],
  ['/dev/stderr', 2],
]);

interface OpenFile {
  readonly fd: number;
  readonly stats: Stats;
  /** Pipes and devices may block, so they are written off the main thread. */
  readonly sink: ByteSink | null;
}

/**
 * One file, shared by everything that writes to it so that their records stay in order. A regular file is written
 * synchronously, which lets it be renamed between any two records. Its first failure is reported; it is still tried
 * afterwards, since a full disk may clear.
 */
export class LogFile {
  readonly joiner = new RawJoiner((bytes, start, end) => this.write(bytes, start, end));
  private file: OpenFile | null = null;
  private readonly block = Buffer.allocUnsafe(BLOCK_BYTES);
  private held = 0;
  private written = 0;
  private reopenAt = 0;
  private hasFailed = false;

  constructor(
    readonly path: string,
    private readonly reporter: Reporter,
  ) {}

  get size(): number {
    return this.written + this.held;
  }

  /** The file as it was when opened, if it is a regular one: nothing else is ever rotated. */
  get regularStats(): Stats | null {
    return this.file && !this.file.sink ? this.file.stats : null;
  }

  /** Opens the file unless it is open, and tells whether it can be written. */
  open(mode: FileMode): boolean {
    if (this.file || Date.now() < this.reopenAt) return this.file !== null;
    try {
      const own = OWN_DESCRIPTORS.get(this.path);
      const fd = own ?? openSync(this.path, O_WRONLY | O_CREAT | O_APPEND | MODE_FLAGS[mode]);
      const stats = fstatSync(fd);
      const sink = stats.isFile() && !own ? null : new ByteSink(fd, (error) => this.fail('write to', error));
      this.file = { fd, stats, sink };
      this.written = stats.size;
    } catch (error) {
      this.reopenAt = Date.now() + REOPEN_DELAY_MS;
      this.fail('open', error);
    }
    return this.file !== null;
  }

  write(bytes: Buffer, start = 0, end = bytes.length): void {
    if (this.file?.sink) this.file.sink.write(bytes, start, end);
    else if (this.makeRoom(end - start)) this.held += bytes.copy(this.block, this.held, start, end);
    else this.writeThrough(bytes, start, end);
  }

  writeText(text: string): void {
    this.joiner.finishLine();
    if (this.file?.sink) this.file.sink.writeText(text);
    else if (this.makeRoom(text.length * 3)) this.held += this.block.write(text, this.held);
    else this.write(Buffer.from(text));
  }

  flush(): void {
    this.writeThrough(this.block, 0, this.held);
    this.held = 0;
  }

  /** Closes a regular file, so that it can be renamed. */
  release(): void {
    if (!this.regularStats) return;
    this.flush();
    this.closeDescriptor();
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
    return this.file?.sink?.backlog();
  }

  async close(): Promise<void> {
    this.flush();
    await this.file?.sink?.drain();
    this.closeDescriptor();
  }

  fail(action: string, error: unknown): void {
    if (this.hasFailed) return;
    this.hasFailed = true;
    const advice = errorCode(error) === 'ENOENT' ? 'create its folder' : 'other destinations carry on';
    this.reporter.fail(`cannot ${action} ${this.path}: ${describeError(error)}: ${advice}`);
  }

  private makeRoom(length: number): boolean {
    if (this.held + length > BLOCK_BYTES) this.flush();
    return length <= BLOCK_BYTES;
  }

  private writeThrough(bytes: Buffer, start: number, end: number): void {
    try {
      for (let position = start; this.file && position < end; ) {
        const length = writeSync(this.file.fd, bytes, position, end - position);
        position += length;
        this.written += length;
      }
    } catch (error) {
      this.fail('write to', error);
    }
  }

  private closeDescriptor(): void {
    try {
      if (this.file && !OWN_DESCRIPTORS.has(this.path)) closeSync(this.file.fd);
    } catch (error) {
      this.fail('write to', error);
    }
    this.file = null;
  }
}

export function statOrNull(path: string): Stats | null {
  try {
    return statSync(path);
  } catch {
    return null;
  }
}
