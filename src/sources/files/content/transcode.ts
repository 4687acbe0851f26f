import { iconv } from '../../../record/text-of.ts';
import type { Chunks } from '../chunks.ts';
import type { WideEncoding } from './sniff.ts';

interface Decoder {
  decode(bytes?: Buffer, options?: { stream: boolean }): string;
}

const REPLACEMENT = '\ufffd';

export function isWide(encoding: string): encoding is WideEncoding {
  return /^utf-(16|32)/.test(encoding);
}

/** UTF-16 or UTF-32 as UTF-8, without its byte-order mark. */
export async function* toUtf8(chunks: Chunks, encoding: WideEncoding): Chunks {
  const decoder = encoding.startsWith('utf-16') ? new TextDecoder(encoding) : utf32Decoder(encoding);
  for await (const chunk of chunks) {
    const text = decoder.decode(chunk, { stream: true });
    if (text !== '') yield Buffer.from(text);
  }
  const rest = decoder.decode();
  if (rest !== '') yield Buffer.from(rest);
}

function utf32Decoder(encoding: WideEncoding): Decoder {
  const decoder = iconv().getDecoder(encoding);
  let byteCount = 0;
  return {
    decode(chunk) {
      byteCount += chunk?.length ?? 0;
      // iconv-lite drops an unfinished last character without a trace.
      return chunk ? decoder.write(chunk) : byteCount % 4 === 0 ? '' : REPLACEMENT;
    },
  };
}
