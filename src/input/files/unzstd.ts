import { Decompress, ZstdErrorCode } from 'fzstd';
import { ArchiveError } from './archive-error.ts';
import { type Chunks, NO_BYTES } from './chunks.ts';

// Four bytes can stand for 128 KiB, so small steps are what bounds the memory and the time of each.
const STEP_BYTES = 512;

/** Unpacks every frame. */
export async function* unzstd(chunks: Chunks): Chunks {
  const blocks: Buffer[] = [];
  const decoder = new Decompress((block) => {
    if (block.length > 0) blocks.push(Buffer.from(block.buffer, block.byteOffset, block.length));
  });

  function* step(input: Buffer, isLast: boolean): Generator<Buffer> {
    let failure: ArchiveError | undefined;
    try {
      decoder.push(input, isLast);
    } catch (error) {
      const isCut = (error as { code?: unknown }).code === ZstdErrorCode.UnexpectedEOF;
      failure = new ArchiveError('zstd', isCut ? 'cut short' : 'corrupt');
    }
    yield* blocks.splice(0);
    if (failure) throw failure;
  }

  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += STEP_BYTES) {
      for (const block of step(chunk.subarray(start, start + STEP_BYTES), false)) yield block;
    }
  }
  yield* step(NO_BYTES, true);
}
