import { errorCode } from '../../record/problems.ts';
import { Wakeup } from '../../record/wakeup.ts';
import { openContent } from './content/content.ts';
import { close, isStdin, type Opened } from './descriptor.ts';
import { DiskFile } from './disk-file.ts';
import { describeFailure, hintAboutStream, objectionTo } from './file-complaints.ts';
import { FollowedPath } from './followed-path.ts';
import type { PathOutlet } from './outlet.ts';
import { readFile } from './read-file.ts';
import { type PathTarget, type ReadSettings, sourceFor } from './read-settings.ts';
import { readStream } from './read-stream.ts';
import { SourceReader } from './source-reader.ts';

/** Reads whatever one path names: a stream, a file, or a followed file's generations one after another. */
export class PathReader {
  /** Resolves when all that is there for now has been handed over. */
  readonly caughtUp: Promise<void>;
  private readonly caughtUpSignal = new Wakeup();
  private readonly opened: Opened | Error;
  private readonly followed: FollowedPath | undefined;
  private phase: 'reading' | 'following' | 'ended' = 'reading';
  private firstReader: SourceReader | undefined;

  constructor(
    readonly target: PathTarget,
    opened: Opened | Error,
    private readonly outlet: PathOutlet,
    private readonly settings: ReadSettings,
  ) {
    this.caughtUp = this.caughtUpSignal.next();
    const objection = opened instanceof Error ? undefined : objectionTo(target.name, opened.stats);
    if (objection) close(opened as Opened);
    this.opened = objection ?? opened;
    const file = this.opened instanceof Error ? undefined : this.opened;
    const mayAppear = errorCode(this.opened) === 'ENOENT' && !target.isBackup;
    const mayGrow = file ? file.stats.isFile() && !isStdin(target.path) : mayAppear;
    if (settings.follow && mayGrow) {
      const options = { ...settings, byName: !target.isBackup, reporter: settings.intake };
      this.followed = new FollowedPath(target.path, file, options);
    }
  }

  get state(): 'reading' | 'following' | 'waiting' | 'ended' {
    return this.phase === 'following' && this.followed?.isAbsent ? 'waiting' : this.phase;
  }

  /** How much of what was there at the start has been got through. */
  get bytesDone(): number {
    return this.phase === 'reading' ? (this.firstReader?.receivedBytes ?? 0) : Number.POSITIVE_INFINITY;
  }

  /** Whether it reads a pipe that has not ended and, unless `evenIfSilent`, has sent something. */
  hasOpenPipe(evenIfSilent: boolean): boolean {
    return this.isPipe && this.phase !== 'ended' && (evenIfSilent || (this.firstReader?.receivedBytes ?? 0) > 0);
  }

  private get isPipe(): boolean {
    return !(this.opened instanceof Error) && (this.opened.stats.isFIFO() || this.opened.stats.isSocket());
  }

  async read(): Promise<void> {
    await this.readWhatever().catch((error) => this.fail(error));
    this.phase = 'ended';
    this.outlet.end();
    this.caughtUpSignal.wake();
  }

  private fail(error: unknown): void {
    this.followed?.stopFollowing();
    // An archive that is stopped half-way is not damaged.
    if (!this.settings.stop.requested) this.settings.intake.fail(describeFailure(this.target.name, error));
  }

  private async readWhatever(): Promise<void> {
    const { opened, target, settings } = this;
    if (this.followed) return this.follow(this.followed);
    // All that a backup will ever hold comes through the live log.
    if (settings.follow && target.isBackup && errorCode(opened) === 'ENOENT') return;
    if (opened instanceof Error) throw opened;
    if (isStdin(target.path) || !opened.stats.isFile()) return this.readOnce(opened);
    const file = new DiskFile(opened);
    const reader = this.createReader('file');
    const raw = file.toEnd(settings.chunkBytes, settings.stop, reader);
    await readFile({ target, settings, file, raw, reader, isFirst: true });
    if (file.wasTruncated && opened.stats.size > 0) {
      settings.intake.note(`${target.name} was truncated while it was being read: use --follow to go on past that`);
    }
  }

  private async readOnce(opened: Opened): Promise<void> {
    const { intake, encoding, tail, stop, pipeStop } = this.settings;
    const reader = this.createReader('pipe');
    const raw = readStream(opened, reader, this.isPipe ? pipeStop : stop, () =>
      this.settings.onPipeLeftOpen(this.target.name),
    );
    try {
      const { chunks, head } = await openContent(raw, { encoding });
      const hint = head && hintAboutStream(this.target.name, head);
      if (hint) intake.note(hint);
      const modifiedAt = opened.stats.isFile() ? opened.stats.mtimeMs : undefined;
      const source = { ...sourceFor(this.target, this.settings), modifiedAt };
      const hasUnread = opened.stats.isFile() ? () => reader.receivedBytes < opened.stats.size : undefined;
      await reader.read(source, chunks, tail === null ? null : { keepLast: tail }, hasUnread);
    } finally {
      await raw.return();
      reader.close();
    }
  }

  private async follow(followed: FollowedPath): Promise<void> {
    const { target, settings } = this;
    const onCompressed = (): void => followed.stopFollowing();
    let lingering: Promise<void> | undefined;
    for (let isFirst = !(this.opened instanceof Error); ; isFirst = false) {
      const reader = this.createReader('file');
      const file = await followed.next(reader);
      if (!file && !lingering && !isFirst) settings.intake.fail(`${target.name} never appeared: check the name`);
      if (!file) return lingering;
      const superseded = new Wakeup();
      const raw = followed.chunksOf(file, reader, () => {
        reader.supersede();
        superseded.wake();
      });
      const reading = readFile({ target, settings, file, raw, reader, isFirst, onCompressed });
      const finished = reading.catch((error) => this.fail(error));
      await Promise.race([finished, superseded.next()]);
      await lingering;
      lingering = finished;
    }
  }

  private createReader(kind: 'file' | 'pipe'): SourceReader {
    const { intake, stop, pipeStop, follow } = this.settings;
    const onCaughtUp = (): void => {
      if (this.followed) this.phase = 'following';
      this.caughtUpSignal.wake();
    };
    const reader = new SourceReader({
      kind,
      intake,
      stop: this.isPipe ? pipeStop : stop,
      outlet: this.outlet,
      onCaughtUp: follow ? onCaughtUp : null,
    });
    this.firstReader ??= reader;
    return reader;
  }
}
