import { setTimeout as sleep } from 'node:timers/promises';
import { resolveEncoding } from '../../python/codecs.ts';
import type { Input, InputStatus, Intake } from '../input.ts';
import { isStdin, type Opened, statIfThere } from './descriptor.ts';
import { requireDescriptorsFor } from './descriptor-limit.ts';
import { labelsFor } from './file-labels.ts';
import type { FileSets } from './file-sets.ts';
import { Merge } from './merge.ts';
import { openTogether, tryOpen, withShiftedBackups } from './open-together.ts';
import { directOutlet, type PathOutlet } from './outlet.ts';
import { PathReader } from './path-reader.ts';
import type { PathTarget, ReadSettings } from './read-settings.ts';
import { mergeRanks, parseBackupName } from './rotated-names.ts';
import { Stop } from './waiting.ts';

export interface FilesOptions {
  /** Files, folders and globs. `-` is stdin. */
  readonly paths: readonly string[];
  readonly merge: boolean;
  readonly follow: boolean;
  readonly tail: number | null;
  readonly encoding: string | null;
  /** False when nothing shows a record's `line`, so that `tail` need not count the lines that it skips. */
  readonly countLines?: boolean;
  /** Whether the consumer keeps the bytes, as the viewer does. */
  readonly isKept?: boolean;
}

const MAX_CHUNK_BYTES = 256 * 1024;
// Larger chunks are faster, but a stream's spent ones would pile up until the next full collection.
const MAX_KEPT_CHUNK_BYTES = 1024 * 1024;
const MIN_CHUNK_BYTES = 16 * 1024;
// Shared among the files of a merge, each of which holds a few chunks.
const KEPT_MERGE_BYTES = 4 * 1024 * 1024;
// A chunk that waits long in a merge outlives V8's quick collections, and piles up until a full one.
const MERGE_BYTES = 128 * 1024;
const MIN_POLL_MS = 250;
const POLL_MS_PER_FILE = 50;
const NEW_FILES_POLL_MS = 500;

/** Files and stdin. */
export function createFilesInput(options: FilesOptions): Input {
  return new FilesInput(options);
}

class FilesInput implements Input {
  private readonly encoding: string | null;
  private readonly stopping = new Stop();
  private readonly pipeStop = new Stop();
  private awaitsLastWords = false;
  private readonly readers: PathReader[] = [];
  private sizes: number[] = [];
  private hasEnded = false;
  private awaitsNewFiles = false;

  constructor(private readonly options: FilesOptions) {
    this.encoding = options.encoding === null ? null : resolveEncoding(options.encoding);
    this.requireRoomFor(options.paths);
  }

  async read(intake: Intake): Promise<void> {
    const { merge, follow } = this.options;
    const sets = await fileSetsIn(this.options.paths, intake);
    const found = (await sets?.atStart(follow)) ?? this.options.paths;
    if (sets) this.requireRoomFor(found);
    const isGrowing = follow && sets?.mayGrow === true;
    const targets = targetsFor(withShiftedBackups(found, performance.timeOrigin), isGrowing);
    const paths = targets.map(({ path }) => path);
    const isMerging = merge && paths.length > 1;
    const settings = this.settingsFor(intake, paths.length, isMerging ? paths.length : 1);
    const addReader = (index: number, opened: Opened | Error, outlet: PathOutlet): PathReader => {
      this.sizes[index] = opened instanceof Error || !opened.stats.isFile() ? 0 : opened.stats.size;
      this.readers[index] = new PathReader(targets[index]!, opened, outlet, settings);
      return this.readers[index];
    };

    const admit = async (): Promise<void> => (isGrowing ? this.admitNewFiles(sets, settings) : undefined);

    if (isMerging) {
      const merger = new Merge(intake, this.pipeStop);
      const lanes = mergeRanks(paths).map((rank) => merger.addLane(rank));
      const readers = (await openTogether(paths)).map((opened, index) => addReader(index, opened, lanes[index]!));
      await Promise.all([merger.run(), ...readers.map((reader) => reader.read()), admit()]);
    } else if (follow) {
      const readers = (await openTogether(paths)).map((opened, index) =>
        addReader(index, opened, directOutlet(intake)),
      );
      await Promise.all([followInTurn(readers), admit()]);
    } else {
      this.sizes = paths.map((path) => statIfThere(path)?.size ?? 0);
      for (const [index, path] of paths.entries()) {
        if (!this.stopping.requested) await addReader(index, tryOpen(path), directOutlet(intake)).read();
      }
    }
    this.hasEnded = true;
  }

  stop(): void {
    this.stopping.request();
    this.pipeStop.request();
  }

  stopAllButPipes(isAlone: boolean): boolean {
    const isOnlyStdin = isAlone && this.options.paths.every(isStdin);
    this.awaitsLastWords = this.readers.some((reader) => reader.hasOpenPipe(isOnlyStdin));
    if (this.awaitsLastWords) this.stopping.request();
    else this.stop();
    return this.awaitsLastWords;
  }

  status(): InputStatus {
    if (this.hasEnded) return { text: 'ended' };
    const progress = this.progress();
    if (progress !== undefined) return { text: 'reading', progress };
    const absent = this.readers.filter(({ state }) => state === 'waiting').map(({ target }) => target);
    if (absent.length > 1) return { text: `waiting for ${absent.length} files` };
    if (absent[0]) return { text: `waiting for ${absent[0].label ?? absent[0].name}` };
    const isFollowing = this.awaitsNewFiles || this.readers.some(({ state }) => state === 'following');
    return { text: isFollowing ? 'following' : 'reading' };
  }

  private requireRoomFor(paths: readonly string[]): void {
    const { merge, follow } = this.options;
    if (paths.length > 1 && (merge || follow)) requireDescriptorsFor(paths, follow ? '' : ', or use --no-merge');
  }

  /** Follows each log that appears, from its start, once those that were there have been caught up with. */
  private async admitNewFiles(sets: FileSets, settings: ReadSettings): Promise<void> {
    const readings: Promise<void>[] = [];
    await Promise.all(this.readers.map((reader) => reader.caughtUp));
    this.awaitsNewFiles = true;
    while (!this.stopping.requested) {
      for (const path of await sets.newcomers()) {
        const target = targetsFor([...this.readers.map(({ target }) => target.path), path], true).at(-1)!;
        const reader = new PathReader(target, tryOpen(path), directOutlet(settings.intake), {
          ...settings,
          tail: null,
        });
        this.readers.push(reader);
        readings.push(reader.read());
      }
      await this.stopping.cutShort(sleep(NEW_FILES_POLL_MS));
    }
    await Promise.all(readings);
  }

  /** Undefined when no file of known size is still being read. */
  private progress(): number | undefined {
    let [done, total, isReading] = [0, 0, false];
    for (const [index, size] of this.sizes.entries()) {
      const reader = this.readers[index];
      done += Math.min(size, reader?.bytesDone ?? 0);
      total += size;
      isReading ||= size > 0 && (reader?.state ?? 'reading') === 'reading';
    }
    return isReading ? done / total : undefined;
  }

  private settingsFor(intake: Intake, fileCount: number, filesAtOnce: number): ReadSettings {
    const { follow, tail, countLines = true, isKept = false } = this.options;
    const mostBytes = isKept ? MAX_KEPT_CHUNK_BYTES : MAX_CHUNK_BYTES;
    const share = filesAtOnce === 1 ? mostBytes : Math.floor((isKept ? KEPT_MERGE_BYTES : MERGE_BYTES) / filesAtOnce);
    const chunkBytes = Math.max(MIN_CHUNK_BYTES, Math.min(mostBytes, share));
    const pollMs = Math.max(MIN_POLL_MS, POLL_MS_PER_FILE * fileCount);
    const onPipeLeftOpen = (name: string): void => {
      if (this.awaitsLastWords) intake.note(`the rest of ${name} was left unread: its writer had not finished`);
    };
    const stops = { stop: this.stopping, pipeStop: this.pipeStop, onPipeLeftOpen };
    return { intake, ...stops, follow, tail, countLines, encoding: this.encoding, chunkBytes, pollMs };
  }
}

/** Whether a path is a folder, or may be a glob. */
export function mayBeSeveral(path: string): boolean {
  return statIfThere(path)?.isDirectory() ?? /[*?[{]/.test(path);
}

/** Null when every path plainly names one file, so that most runs need not load the code for globs. */
async function fileSetsIn(paths: readonly string[], intake: Intake): Promise<FileSets | null> {
  return paths.some(mayBeSeveral) ? new (await import('./file-sets.ts')).FileSets(paths, intake) : null;
}

function targetsFor(given: readonly string[], mayGrow: boolean): PathTarget[] {
  // Stdin can be read only once.
  const paths = given.filter((path, index) => path !== '-' || given.indexOf(path) === index);
  const names = paths.map((path) => (path === '-' ? 'stdin' : path));
  const labels = paths.length > 1 || mayGrow ? labelsFor(names) : [];
  const labelWidth = labels.reduce((widest, label) => Math.max(widest, label.length), 0);
  return paths.map((path, index) => {
    const live = parseBackupName(path)?.live;
    return {
      path,
      name: names[index]!,
      label: labels[index],
      labelWidth,
      isBackup: live !== undefined && paths.includes(live),
    };
  });
}

/** Each starts when the one before it has caught up, and from then on they run side by side. */
async function followInTurn(readers: readonly PathReader[]): Promise<void> {
  const readings: Promise<void>[] = [];
  for (const reader of readers) {
    readings.push(reader.read());
    await reader.caughtUp;
  }
  await Promise.all(readings);
}
