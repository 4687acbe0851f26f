import { isUtf8 } from 'node:buffer';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';

// Any log may need these, so they are listed here: the 32 characters in which Windows-1252 differs from Latin-1.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const UTF8_SEQUENCE_OR_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\x9f]/g;
const decoders = new Map<string, (bytes: Buffer) => string>();
let iconvLite: typeof import('iconv-lite') | undefined;

/** Its tables are as large as the rest of a stream's code, so the build puts it in a file that few runs load. */
export function iconv(): typeof import('iconv-lite') {
  const built = './iconv-lite.cjs';
  iconvLite ??= createRequire(import.meta.url)(existsSync(new URL(built, import.meta.url)) ? built : 'iconv-lite');
  return iconvLite!;
}

function decoderFor(encoding: string): (bytes: Buffer) => string {
  // Node knows a few that iconv-lite does not, such as ISO-2022-JP.
  const own = iconv().encodingExists(encoding) ? null : new TextDecoder(encoding);
  return (bytes) => own?.decode(bytes) ?? iconv().decode(bytes, encoding, { stripBOM: false });
}

function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]!);
}

function fromMixed(latin1: string): string {
  return latin1.replace(UTF8_SEQUENCE_OR_BYTE, (found) =>
    found.length === 1 ? WINDOWS_1252[found.charCodeAt(0) - 0x80]! : Buffer.from(found, 'latin1').toString(),
  );
}

/** Bytes as text: in the given encoding, else UTF-8, with any byte that is not valid there read as Windows-1252. */
export function textOf(bytes: Buffer, start: number, end: number, encoding?: string): string {
  if (encoding === 'windows-1252') return fromWindows1252(bytes.toString('latin1', start, end));
  if (encoding !== undefined) {
    if (!decoders.has(encoding)) decoders.set(encoding, decoderFor(encoding));
    return decoders.get(encoding)!(bytes.subarray(start, end));
  }
  const text = bytes.toString('utf8', start, end);
  if (!text.includes('\ufffd') || isUtf8(bytes.subarray(start, end))) return text;
  return fromMixed(bytes.toString('latin1', start, end));
}
