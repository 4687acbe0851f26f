import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import type { Source } from '../../record/source.ts';
import { type Chunks, NO_BYTES } from './chunks.ts';
import { isVerbatim, openContent } from './content/content.ts';
import { SAMPLE_BYTES } from './content/sniff.ts';
import { close, readNow } from './descriptor.ts';
import type { DiskFile } from './disk-file.ts';
import { hintAboutLineEnds, refuseUnlessText } from './file-complaints.ts';
import { findTail, lineNumberAt } from './find-tail.ts';
import { tryOpen } from './open-together.ts';
import { type PathTarget, type ReadSettings, sourceFor } from './read-settings.ts';
import type { SourceReader } from './source-reader.ts';

/** One generation of a file, ready to be read. */
export interface FileReading {
  readonly target: PathTarget;
  readonly settings: ReadSettings;
  readonly file: DiskFile;
  /** The file's bytes, from wherever its position is when the first is asked for. */
  readonly raw: Chunks;
  readonly reader: SourceReader;
  /** Whether it was there at the start. One that came later is read whole, whatever it holds. */
  readonly isFirst: boolean;
  readonly onCompressed?: () => void;
}

/** Reads a file and closes it, unless it is to stay open for `Source.reread`. */
export async function readFile(reading: FileReading): Promise<void> {
  const { file, raw, reader, settings, isFirst } = reading;
  let staysOpen = false;
  try {
    const head = isFirst ? file.readAt(0, SAMPLE_BYTES) : NO_BYTES;
    const isPlain = head.length > 1 && isVerbatim(head, settings.encoding);
    if (isPlain) await readPlainFile(reading, head);
    else await readContent(reading);
    // Only the viewer reads again, and it always follows. A stream of thousands of files would run out of descriptors.
    staysOpen = isPlain && settings.follow;
  } finally {
    await raw.return();
    reader.close();
    if (!staysOpen) file.close();
  }
}

async function readPlainFile(reading: FileReading, head: Buffer): Promise<void> {
  const { target, settings, file, raw, reader } = reading;
  const isHole = head.every((byte) => byte === 0);
  refuseUnlessText(target.path, isHole ? file.readAt(Math.max(0, file.stats.size - SAMPLE_BYTES), SAMPLE_BYTES) : head);
  const hint = file.stats.size > MAX_RECORD_BYTES ? hintAboutLineEnds(target.path, head) : undefined;
  if (hint) settings.intake.note(hint);

  const search = { file, source: sourceFor(target, settings), parser: settings.intake.parser, stop: settings.stop };
  const tail = settings.tail === null ? null : await findTail(settings.tail, search);
  const start = tail?.position ?? 0;
  const firstLine = settings.countLines ? await lineNumberAt(start, search, reader) : undefined;
  file.seek(start);
  const reread = (offset: number, length: number): Buffer => readAgain(target.path, file, start + offset, length);
  await reader.read(fileSource(reading, { firstLine, reread }), raw, tail && { skip: tail.surplus }, () =>
    hasUnread(file),
  );
}

async function readContent(reading: FileReading): Promise<void> {
  const { target, settings, file, raw, reader, isFirst, onCompressed } = reading;
  const { encoding, chunkBytes, tail } = settings;
  const wasThere = isFirst && file.stats.size > 0;
  const { chunks, head } = await openContent(raw, {
    encoding,
    chunkBytes,
    onCompressed,
    readAgain: () => file.range(0, file.position, chunkBytes),
  });
  if (wasThere && head) refuseUnlessText(target.path, head);
  const trim = wasThere && tail !== null ? { keepLast: tail } : null;
  await reader.read(fileSource(reading, {}), chunks, trim, () => hasUnread(file));
}

function hasUnread(file: DiskFile): boolean {
  return file.position < (file.statNow()?.size ?? 0);
}

function fileSource({ target, settings, file }: FileReading, more: Partial<Source>): Source {
  return {
    ...sourceFor(target, settings),
    ...more,
    // It has to move on as the file grows, or a new record with no date would be put a day back.
    get modifiedAt(): number {
      return file.stats.mtimeMs;
    },
  };
}

/** Gives no bytes when they are gone. */
function readAgain(path: string, file: DiskFile, position: number, length: number): Buffer {
  const reopened = file.isOpen ? undefined : tryOpen(path);
  if (reopened instanceof Error) return NO_BYTES;
  try {
    return reopened ? readNow(reopened.fd, position, length) : file.readAt(position, length);
  } catch {
    return NO_BYTES;
  } finally {
    if (reopened) close(reopened);
  }
}
