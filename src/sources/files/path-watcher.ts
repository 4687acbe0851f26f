import { type FSWatcher, watch } from 'node:fs';
import { basename, dirname } from 'node:path';

// Writes that come closer together than this are read together.
const GATHER_MS = 4;
const UNWATCHED_POLL_MS = 40;

/**
 * Calls back when a path may have changed: at once where the system tells, and at intervals for where it does not
 * (network and container mounts, a link that is pointed elsewhere).
 */
export class PathWatcher {
  /** The file at the path and the one before it, which its writer may not have let go of yet. */
  private readonly files: FSWatcher[] = [];
  private folder: FSWatcher | undefined;
  private poll: NodeJS.Timeout;
  private gathering: NodeJS.Timeout | undefined;

  constructor(
    private readonly path: string,
    private readonly pollMs: number,
    private readonly onChange: (isRoutine: boolean) => void,
  ) {
    this.poll = setInterval(onChange, pollMs, true);
  }

  /** Watches the file that is at the path now. Its folder is left alone, where other logs may be busy. */
  watchFile(): void {
    this.folder?.close();
    this.folder = undefined;
    const watcher = this.tryWatch(this.path, (event) => (event === 'rename' ? this.onChange(false) : this.soon()));
    if (watcher) this.files.push(watcher);
    if (this.files.length > 2) this.files.shift()!.close();
    clearInterval(this.poll);
    this.poll = setInterval(this.onChange, watcher ? this.pollMs : UNWATCHED_POLL_MS, true);
    this.soon();
  }

  /** Watches for a file to appear at the path. */
  watchFolder(): void {
    if (this.folder) return;
    this.folder = this.tryWatch(dirname(this.path), (_event, name) => {
      if (name === null || name === basename(this.path)) this.onChange(false);
    });
    if (this.folder) this.soon();
  }

  soon(): void {
    this.gathering ??= setTimeout(() => {
      this.gathering = undefined;
      this.onChange(false);
    }, GATHER_MS);
  }

  close(): void {
    for (const watcher of [...this.files, this.folder]) watcher?.close();
    clearInterval(this.poll);
    clearTimeout(this.gathering);
  }

  private tryWatch(path: string, listener: (event: string, name: string | null) => void): FSWatcher | undefined {
    try {
      return watch(path, listener).on('error', () => this.soon());
    } catch {
      return undefined;
    }
  }
}
