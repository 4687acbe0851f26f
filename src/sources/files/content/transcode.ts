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
  const decoder = encoding.startsWith('utf-16') ? new TextDecoder(encoding) : utf32Decoder(encoding === 'utf-32le');
  for await (const chunk of chunks) {
    const text = decoder.decode(chunk, { stream: true });
    if (text !== '') yield Buffer.from(text);
  }
  const rest = decoder.decode();
  if (rest !== '') yield Buffer.from(rest);
}

function utf32Decoder(isLittleEndian: boolean): Decoder {
  let unfinished: Buffer = Buffer.alloc(0);
  let isFirst = true;
  return {
    decode(chunk) {
      if (!chunk) return unfinished.length > 0 ? REPLACEMENT : '';
      const bytes = Buffer.concat([unfinished, chunk]);
      let text = '';
      let index = 0;
      for (; index + 4 <= bytes.length; index += 4, isFirst = false) {
        const code = isLittleEndian ? bytes.readUInt32LE(index) : bytes.readUInt32BE(index);
        if (!(isFirst && code === 0xfeff)) text += code <= 0x10ffff ? String.fromCodePoint(code) : REPLACEMENT;
      }
      unfinished = bytes.subarray(index);
      return text;
    },
  };
}
