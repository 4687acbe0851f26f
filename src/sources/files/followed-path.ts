import { describeError, errorCode, type Reporter } from '../../record/problems.ts';
import { Wakeup } from '../../record/wakeup.ts';
import { openBackupsAfter, openBackupThat } from './backups.ts';
import type { Chunks } from './chunks.ts';
import { close, isSameFile, type Opened, openPath, readNow, statIfThere } from './descriptor.ts';
import { DiskFile } from './disk-file.ts';
import { PathWatcher } from './path-watcher.ts';
import type { Activity, Stop } from './waiting.ts';

// Every rotation leaves the path empty for a moment, which is not worth a word.
const ABSENCE_MS = 1000;
// How long a file that was rotated away is still read after its last change: not every writer lets go of it at once.
const LINGER_MS = 5000;
const COMPARED_BYTES = 1024;

export interface FollowOptions {
  /** False for a backup such as app.log.1 beside app.log: what is renamed to it has been read already. */
  readonly byName: boolean;
  readonly chunkBytes: number;
  readonly pollMs: number;
  readonly reporter: Reporter;
  readonly stop: Stop;
}

/**
 * The generations of a log that is rotated, truncated or deleted. Each is opened as soon as it is seen, however far
 * behind the reader is, so it can be read even after it has been deleted.
 */
export class FollowedPath {
  /** Whether the path has had no readable file for a while. */
  isAbsent = false;
  private readonly unread: DiskFile[] = [];
  private readonly wakeup = new Wakeup();
  private readonly watcher: PathWatcher;
  private readonly startedAt = Date.now();
  private newest: DiskFile | undefined;
  private lingering: DiskFile | undefined;
  private absentSince: number | undefined;
  private isClosed = false;

  constructor(
    private readonly path: string,
    first: Opened | undefined,
    private readonly options: FollowOptions,
  ) {
    this.watcher = new PathWatcher(path, options.pollMs, (isRoutine) => this.look(isRoutine));
    if (first) this.enqueue([first]);
    else this.noteAbsence(`${path} does not exist yet`, 0);
    options.stop.listen(() => this.stopFollowing());
  }

  /** Waits for the next generation. Undefined when the following is over. */
  async next(activity: Activity): Promise<DiskFile | undefined> {
    while (this.unread.length === 0 && !this.isClosed) {
      activity.waiting(Number.POSITIVE_INFINITY);
      await this.wakeup.next();
    }
    return this.options.stop.requested ? undefined : this.unread.shift();
  }

  /** A generation as it grows. After `onSuperseded` the next one may be read, while this one waits for stragglers. */
  async *chunksOf(file: DiskFile, activity: Activity, onSuperseded: () => void): Chunks {
    const { byName, chunkBytes, stop } = this.options;
    const firstChange = file.stats.mtimeMs;
    let hasLingered = false;
    for (;;) {
      const changed = this.wakeup.next();
      // Decided before reading, so that what was written up to this moment is still read.
      const isLast = hasLingered && !this.isStillLingering(file);
      const isSuperseded = !hasLingered && this.hasSuccessor();
      yield* file.toEnd(chunkBytes, stop, activity);
      if (file.wasTruncated && !hasLingered && !this.isClosed) {
        this.splitAtTruncation(file, firstChange);
        this.lingering = undefined;
        this.wakeup.wake();
        return yield* file.toEnd(chunkBytes, stop, activity);
      }
      if (isLast || this.isClosed) return;
      if (isSuperseded) {
        hasLingered = true;
        this.lingering = file;
        this.wakeup.wake();
        if (file.endsInMidLine) return;
        onSuperseded();
      } else {
        // However fresh a backup is, its last record is whole, and must go out before the live log's first.
        activity.waiting(byName ? Date.now() - file.stats.mtimeMs : Number.POSITIVE_INFINITY);
      }
      await changed;
    }
  }

  /** What is being read then ends where its file does. */
  stopFollowing(): void {
    this.isClosed = true;
    this.watcher.close();
    for (const file of this.unread.splice(0)) file.close();
    this.wakeup.wake();
  }

  /** An empty file at the path proves nothing: logrotate makes one before the writer has moved over. */
  private hasSuccessor(): boolean {
    return this.unread.length > 1 || (this.unread[0]?.statNow()?.size ?? 0) > 0;
  }

  private isStillLingering(file: DiskFile): boolean {
    return this.lingering === file && Date.now() - Math.max(file.stats.mtimeMs, file.stats.ctimeMs) < LINGER_MS;
  }

  private look(isRoutine: boolean): void {
    if (this.isClosed) return;
    try {
      const known = this.newest?.statNow();
      if (!this.options.byName || isSameFile(statIfThere(this.path), known)) this.notePresence();
      else this.openSuccessors(isRoutine);
    } catch (error) {
      const cause = errorCode(error) === 'ENOENT' ? 'is gone' : `cannot be read (${describeError(error)})`;
      this.noteAbsence(`${this.path} ${cause}`, ABSENCE_MS);
    }
    this.wakeup.wake();
  }

  /** Opens what is at the path, and the generations that have come and gone since the last look. */
  private openSuccessors(isRoutine: boolean): void {
    let current: Opened;
    try {
      current = openRegularFile(this.path);
    } catch (error) {
      if (!isRoutine) this.enqueue(this.openMissed() ?? []);
      throw error;
    }
    const missed = this.openMissed();
    if (missed && (missed.length === 0 || isSameFile(statIfThere(this.path), current.stats))) {
      this.enqueue([...missed, current]);
      return;
    }
    // It was rotated again just now. The backups, if they could be listed, have it too.
    close(current);
    this.enqueue(missed ?? []);
    this.watcher.soon();
  }

  private openMissed(): Opened[] | undefined {
    const backups = openBackupsAfter(this.path, this.newest?.statNow() ?? this.startedAt);
    if (backups?.mayHaveGap) {
      this.options.reporter.note(
        `${this.path} was rotated past its last backup before it could be read: records may be missing here`,
      );
    }
    return backups?.files;
  }

  private enqueue(files: readonly Opened[]): void {
    if (files.length === 0) return;
    this.unread.push(...files.map((opened) => new DiskFile(opened)));
    this.newest = this.unread.at(-1);
    this.notePresence();
    this.watcher.watchFile();
  }

  /** Copy-and-truncate: what had not been read yet is in the copy, and whole generations may be in later copies. */
  private splitAtTruncation(file: DiskFile, since: number): void {
    const copy = openBackupThat(this.path, since, (backup) => file.isCopiedIn(backup));
    const fresh = file.splitOff(copy);
    if (this.newest === file) this.newest = fresh;
    const laterCopies = (copy && this.unread.length === 0 && openBackupsAfter(this.path, copy.stats)?.files) || [];
    const last = laterCopies.at(-1);
    // The last copy may have been made a moment ago, of what is still in the file.
    if (
      last &&
      readNow(last.fd, 0, COMPARED_BYTES).equals(fresh.readAt(0, Math.min(last.stats.size, COMPARED_BYTES)))
    ) {
      close(laterCopies.pop()!);
    }
    this.unread.unshift(...laterCopies.map((opened) => new DiskFile(opened)), fresh);
  }

  private notePresence(): void {
    this.absentSince = undefined;
    this.isAbsent = false;
  }

  private noteAbsence(what: string, afterMs: number): void {
    this.watcher.watchFolder();
    this.absentSince ??= Date.now();
    if (this.isAbsent || Date.now() - this.absentSince < afterMs) return;
    this.isAbsent = true;
    this.options.reporter.note(`${what}: waiting for it`);
  }
}

function openRegularFile(path: string): Opened {
  const opened = openPath(path);
  if (opened.stats.isFile()) return opened;
  close(opened);
  throw new Error('not a regular file');
}
