import { isUtf8 } from 'node:buffer';
import { type Chunks, peek, prepend } from '../chunks.ts';
import type { UnpackOptions } from './archive.ts';
import {
  type Compression,
  sniffByteOrderMark,
  sniffCompression,
  sniffWideEncoding,
  type WideEncoding,
} from './sniff.ts';
import { isWide, toUtf8 } from './transcode.ts';

/** What a file or stream holds, out of its archive and in an encoding that is compatible with ASCII. */
export interface Content {
  readonly chunks: Chunks;
  /** The first bytes, when they are not transcoded: enough to tell a file of another kind. */
  readonly head: Buffer | null;
}

export interface ContentOptions extends UnpackOptions {
  /** From `resolveEncoding`. */
  readonly encoding: string | null;
  readonly onCompressed?: () => void;
}

type Decompress = (chunks: Chunks, options: UnpackOptions) => Chunks;

const DECOMPRESSORS: Record<Compression, () => Promise<Decompress>> = {
  gzip: async () => (await import('./gunzip.ts')).gunzip,
  bzip2: async () => (await import('./bunzip2.ts')).bunzip2,
  zstd: async () => (await import('./unzstd.ts')).unzstd,
  xz: async () => (await import('./unpacker-program.ts')).unxz,
};

// Logs get compressed twice by mistake, but an archive can also be made to hold itself.
const MAX_LAYERS = 3;

/** A damaged archive throws an ArchiveError, here or from `chunks` after it has given what it holds. */
export async function openContent(raw: Chunks, options: ContentOptions): Promise<Content> {
  let chunks = raw;
  for (let layers = 0; layers < MAX_LAYERS; layers++) {
    const peeked = await peek(chunks, sniffCompression);
    chunks = peeked.chunks;
    if (peeked.answer === null) break;
    options.onCompressed?.();
    chunks = (await DECOMPRESSORS[peeked.answer]())(chunks, layers === 0 ? options : {});
  }
  return decode(chunks, options.encoding);
}

/** Whether a file that starts so is read as it is, and so can be entered at any line. */
export function isVerbatim(head: Buffer, encoding: string | null): boolean {
  return sniffCompression(head, true) === null && wideEncodingOf(head, true, encoding) === null;
}

function wideEncodingOf(head: Buffer, isAll: boolean, given: string | null): WideEncoding | null | undefined {
  if (given === null) return sniffWideEncoding(head, isAll);
  if (!isWide(given)) return null;
  // `utf-16` names no byte order, so a mark has the last word.
  const marked = sniffByteOrderMark(head, isAll);
  return marked === null ? given : marked;
}

async function decode(source: Chunks, encoding: string | null): Promise<Content> {
  const { answer, head, chunks } = await peek(
    source,
    (bytes, isAll) => wideEncodingOf(bytes, isAll, encoding),
    // A program may start with a prompt, and send no line end until that has been seen and answered.
    (bytes) => (encoding === null && bytes.length > 1 && !bytes.includes(0) && isUtf8(bytes) ? null : undefined),
  );
  if (answer !== null) return { chunks: toUtf8(chunks, answer), head: null };
  if (encoding === null && head.length === 1 && head[0] === 0x0a) {
    return { chunks: decodeAfterBlankLine(head, source), head: null };
  }
  return { chunks, head };
}

/** A lone line feed may be half of a UTF-16 one. It goes out at once, as it is the same either way. */
async function* decodeAfterBlankLine(lineFeed: Buffer, rest: Chunks): Chunks {
  yield lineFeed;
  const { answer: isUtf16, chunks } = await peek(rest, (head) => head[0] === 0);
  if (!isUtf16) return yield* chunks;
  const decoded = toUtf8(prepend(lineFeed, chunks), 'utf-16le');
  const first = await decoded.next();
  if (!first.done) yield* prepend(first.value.subarray(1), decoded);
}
