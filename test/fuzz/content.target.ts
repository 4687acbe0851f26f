import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { ArchiveError } from '../../src/sources/files/content/archive.ts';
import { openContent } from '../../src/sources/files/content/content.ts';
import { looksBinary, sniffForeignFormat } from '../../src/sources/files/content/sniff.ts';

const LOG = 'INFO:app:one\nINFO:app:two\nWARNING:app.db:three\n';

export const seeds = [
  Buffer.from(LOG),
  Buffer.from(`\ufeff${LOG}`, 'utf16le'),
  Buffer.from(LOG, 'utf16le').swap16(),
  Buffer.from('fffe0000410000000a000000', 'hex'),
  Buffer.concat([gzipSync(LOG), gzipSync(LOG)]),
  Buffer.from(
    'QlpoOTFBWSZTWae56UgAAAdfgAAQAAEAECGhkIA2QdSAIAAxRoyBo0yNBlCaPUY9JPUyIew1hN5LBYSwUgqo5d4+1G2ydHdBz+LuSKcKEhT3PSkA',
    'base64',
  ),
  Buffer.from('KLUv/QRYeQEASU5GTzphcHA6b25lCklORk86YXBwOnR3bwpXQVJOSU5HOmFwcC5kYjp0aHJlZQrJ/aq+', 'base64'),
];

/** Any bytes give content or an ArchiveError, and come to an end. */
export async function check(input: Buffer) {
  async function* chunks() {
    for (let start = 0; start < input.length; start += 61) yield input.subarray(start, start + 61);
  }
  sniffForeignFormat(input);
  looksBinary(input);
  try {
    for await (const chunk of (await openContent(chunks(), { encoding: null })).chunks) assert(chunk.length > 0);
  } catch (error) {
    if (!(error instanceof ArchiveError)) throw error;
  }
}
