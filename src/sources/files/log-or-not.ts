// Tells logs from the other files of a folder. In doubt a file is a log: an odd row costs less than a missing one.
import { basename } from 'node:path';
import type { Chunks } from './chunks.ts';
import { openContent } from './content/content.ts';
import { looksBinary, SAMPLE_BYTES, sniffForeignFormat } from './content/sniff.ts';
import { close, readNow } from './descriptor.ts';
import { tryOpen } from './open-together.ts';

const OTHER_EXTENSIONS =
  `pid lock sock swp tmp pos offset md rst html css svg ini cfg conf toml yaml yml env pem key crt
  py pyi js mjs cjs ts tsx jsx sh rb go rs java c h cpp php sql`.split(/\s+/);
const OTHER_NAME = new RegExp(
  `\\.(?:${OTHER_EXTENSIONS.join('|')})$|^(?:readme|licen[cs]e|changelog|makefile|dockerfile|procfile|requirements)(?:\\.txt)?$`,
  'i',
);
// Enough of an archive to unpack its start.
const HEAD_BYTES = 1024 * 1024;

export function isNamedAsOtherFile(path: string): boolean {
  return OTHER_NAME.test(basename(path));
}

/** One indented JSON object, such as package.json, rather than a run of them. */
function isJsonDocument(path: string, head: Buffer): boolean {
  const text = head.toString('latin1');
  return path.endsWith('.json') && /^\{\r?\n/.test(text) && !/\n\}\s*\{/.test(text);
}

async function* only(bytes: Buffer): Chunks {
  if (bytes.length > 0) yield bytes;
}

/** Whether the file holds text. One that cannot be opened or unpacked counts, so that reading it says what is wrong. */
export async function holdsALog(path: string, mayBeDocument: boolean): Promise<boolean> {
  const opened = tryOpen(path);
  if (opened instanceof Error) return true;
  try {
    const bytes = readNow(opened.fd, 0, Math.min(HEAD_BYTES, opened.stats.size));
    const { head, chunks } = await openContent(only(bytes), { encoding: null });
    await chunks.next();
    await chunks.return();
    if (head === null) return true;
    // Copy-and-truncate can leave a log with NULs at its start.
    const isHole = head.subarray(0, SAMPLE_BYTES).every((byte) => byte === 0);
    const end = (): Buffer => readNow(opened.fd, Math.max(0, opened.stats.size - SAMPLE_BYTES), SAMPLE_BYTES);
    if (sniffForeignFormat(head) || looksBinary(isHole ? end() : head)) return false;
    return mayBeDocument || !isJsonDocument(path, head);
  } catch {
    return true;
  } finally {
    close(opened);
  }
}
