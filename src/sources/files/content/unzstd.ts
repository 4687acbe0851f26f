// The library unpacks the blocks. Frames are walked here (RFC 8878), since it checks no checksum and bounds no step.
import { Decompress } from 'fzstd';
import { type Chunks, NO_BYTES, prepend } from '../chunks.ts';
import { ArchiveError } from './archive.ts';
import { createChecksum } from './zstd-checksum.ts';

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a50;
const MAX_BLOCK_BYTES = 128 * 1024;
// The library copies its whole window for every block, and gives wrong bytes for a match from further back than this.
const LIBRARY_REACH_BYTES = 32 * 1024 * 1024;
// What the zstd command allows, unless it is told otherwise.
const MAX_WINDOW_BYTES = 128 * 1024 * 1024;
const RUN_BLOCK = 1;
const TOO_LONG = 'packed with a long window: install zstd, or unpack it elsewhere with `zstd -d --long=31`';

interface FrameHeader {
  readonly bytes: Buffer;
  readonly windowBytes: number;
  readonly hasChecksum: boolean;
}

class ByteReader {
  private bytes: Buffer = NO_BYTES;

  constructor(private readonly chunks: Chunks) {}

  async has(count: number): Promise<boolean> {
    while (this.bytes.length < count) {
      const { done, value } = await this.chunks.next();
      if (done) return false;
      this.bytes = Buffer.concat([this.bytes, value]);
    }
    return true;
  }

  async take(count: number): Promise<Buffer> {
    if (!(await this.has(count))) throw new ArchiveError('zstd', 'cut short');
    const taken = this.bytes.subarray(0, count);
    this.bytes = this.bytes.subarray(count);
    return taken;
  }

  /** All that has not been taken, after `before`. */
  rest(before: Buffer): Chunks {
    return prepend(Buffer.concat([before, this.bytes]), this.chunks);
  }

  async skip(count: number): Promise<void> {
    for (let left = count; left > 0; left -= MAX_BLOCK_BYTES) await this.take(Math.min(left, MAX_BLOCK_BYTES));
  }
}

/** Unpacks every frame. */
export async function* unzstd(chunks: Chunks): Chunks {
  const input = new ByteReader(chunks);
  while (await input.has(1)) {
    const magic = await input.take(4);
    if (magic.readUInt32LE() >>> 4 === SKIPPABLE_MAGIC >>> 4) {
      await input.skip((await input.take(4)).readUInt32LE());
      continue;
    }
    if (magic.readUInt32LE() !== FRAME_MAGIC) throw new ArchiveError('zstd', 'corrupt');
    const header = await readHeader(magic, input);
    const isLong = header.windowBytes > LIBRARY_REACH_BYTES;
    const unpack = isLong && (await (await import('./unpacker-program.ts')).startUnpacker('zstd'));
    if (unpack) return yield* unpack(input.rest(header.bytes));
    yield* unpackFrame(header, input);
  }
}

async function* unpackFrame({ bytes, windowBytes, hasChecksum }: FrameHeader, input: ByteReader): Chunks {
  if (windowBytes > MAX_WINDOW_BYTES) throw new ArchiveError('zstd', TOO_LONG);
  const checksum = hasChecksum ? await createChecksum() : null;
  let unpackedBytes = 0;
  const blocks: Buffer[] = [];
  const decoder = new Decompress((block) => {
    unpackedBytes += block.length;
    if (block.length > 0) blocks.push(Buffer.from(block.buffer, block.byteOffset, block.length));
  });
  let before = [bytes];
  for (let isLast = false; !isLast; before = []) {
    const blockHeader = await input.take(3);
    const fields = blockHeader.readUIntLE(0, 3);
    isLast = (fields & 1) === 1;
    if (fields >> 3 > MAX_BLOCK_BYTES) throw new ArchiveError('zstd', 'corrupt');
    const body = await input.take(((fields >> 1) & 3) === RUN_BLOCK ? 1 : fields >> 3);
    // The decoder steps over the checksum unread, so the last block need not wait for the real one.
    const after = Buffer.alloc(isLast && hasChecksum ? 4 : 0);
    try {
      // In two steps, because the decoder holds on to every block that reaches it in one.
      decoder.push(Buffer.concat([...before, blockHeader]));
      decoder.push(Buffer.concat([body, after]), isLast);
    } catch {
      throw new ArchiveError('zstd', 'corrupt');
    }
    if (Math.min(windowBytes, unpackedBytes) > LIBRARY_REACH_BYTES) throw new ArchiveError('zstd', TOO_LONG);
    for (const block of blocks) checksum?.update(block);
    yield* blocks.splice(0);
  }
  if (checksum && (await input.take(4)).readUInt32LE() !== checksum.digest()) {
    throw new ArchiveError('zstd', 'corrupt');
  }
}

async function readHeader(magic: Buffer, input: ByteReader): Promise<FrameHeader> {
  const flags = (await input.take(1))[0]!;
  const isSingleSegment = (flags & 0x20) !== 0;
  const window = await input.take(isSingleSegment ? 0 : 1);
  const dictionary = await input.take([0, 1, 2, 4][flags & 3]!);
  const size = await input.take([Number(isSingleSegment), 2, 4, 8][flags >> 6]!);
  const windowBytes = isSingleSegment
    ? size.readUIntLE(0, Math.min(size.length, 6))
    : 2 ** (7 + (window[0]! >> 3)) * (8 + (window[0]! & 7));
  if (dictionary.some((byte) => byte !== 0)) {
    throw new ArchiveError('zstd', 'packed with a dictionary: unpack it with `zstd -d -D DICTIONARY`');
  }
  const bytes = Buffer.concat([magic, Buffer.of(flags), window, dictionary, size]);
  return { bytes, windowBytes, hasChecksum: (flags & 4) !== 0 };
}
