import { isUtf8 } from 'node:buffer';

// Node's TextDecoder reads windows-1252 as Latin-1 in some releases, so the 32 characters that differ are listed here.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const UTF8_SEQUENCE_OR_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\x9f]/g;
const decoders = new Map<string, { decode(bytes: Uint8Array): string }>();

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
    if (!decoders.has(encoding)) decoders.set(encoding, new TextDecoder(encoding, { ignoreBOM: true }));
    return decoders.get(encoding)!.decode(bytes.subarray(start, end));
  }
  const text = bytes.toString('utf8', start, end);
  if (!text.includes('\ufffd') || isUtf8(bytes.subarray(start, end))) return text;
  return fromMixed(bytes.toString('latin1', start, end));
}
