// What bytes are, told from the first of them. A sniffer returns undefined when it needs more, but never once it has
// a whole line of ordinary text: a live stream may not send another for hours.

export type Compression = 'gzip' | 'bzip2' | 'zstd' | 'xz';
export type WideEncoding = 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

/** A kind of file that holds no readable text, and the command that gets the text out of it. */
export interface ForeignFormat {
  readonly kind: string;
  readonly command: string;
}

export const SAMPLE_BYTES = 8192;
const NEWLINE = 0x0a;

// In a signature, `?` is any byte.
const COMPRESSIONS: ReadonlyArray<readonly [string, Compression]> = [
  ['\x1f\x8b\x08', 'gzip'],
  ['BZh?1AY&SY', 'bzip2'],
  ['BZh?\x17\x72\x45\x38\x50\x90', 'bzip2'],
  ['\x28\xb5\x2f\xfd', 'zstd'],
  // A skippable frame, of which there are sixteen kinds.
  ...[...'PQRSTUVWXYZ[\\]^_'].map((kind) => [`${kind}\x2a\x4d\x18`, 'zstd'] as const),
  ['\xfd7zXZ\0', 'xz'],
];

const FOREIGN_FORMATS: ReadonlyArray<readonly [string, ForeignFormat]> = [
  [']\0\0??\xff\xff\xff\xff', { kind: 'an lzma archive', command: 'xz -dc' }],
  ['PK\x03\x04', { kind: 'a zip archive', command: 'unzip -p' }],
  ['7z\xbc\xaf\x27\x1c', { kind: 'a 7z archive', command: '7z x -so' }],
  ['\x04\x22\x4d\x18', { kind: 'an lz4 archive', command: 'lz4 -dc' }],
  ['\x1f\x9d', { kind: 'a compress archive', command: 'gzip -dc' }],
  [`${'?'.repeat(99)}\0${'?'.repeat(157)}ustar`, { kind: 'a tar archive', command: 'tar -xOf' }],
  ['LPKSHHRH', { kind: 'a systemd journal', command: 'journalctl -o json --file' }],
];

// UTF-32's little-endian mark begins with UTF-16's, so it comes first.
const BYTE_ORDER_MARKS: ReadonlyArray<readonly [string, WideEncoding]> = [
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

function bySignature<Kind>(
  signatures: ReadonlyArray<readonly [string, Kind]>,
  head: Buffer,
  isAll: boolean,
): Kind | null | undefined {
  for (const [signature, kind] of signatures) {
    const start = head.subarray(0, signature.length);
    if (!start.every((byte, index) => signature[index] === '?' || signature.charCodeAt(index) === byte)) continue;
    if (start.length === signature.length) return kind;
    if (!isAll && head.at(-1) !== NEWLINE) return undefined;
  }
  return null;
}

export function sniffCompression(head: Buffer, isAll: boolean): Compression | null | undefined {
  return bySignature(COMPRESSIONS, head, isAll);
}

export function sniffForeignFormat(head: Buffer): ForeignFormat | null {
  return bySignature(FOREIGN_FORMATS, head, true) ?? null;
}

export function sniffByteOrderMark(head: Buffer, isAll: boolean): WideEncoding | null | undefined {
  return bySignature(BYTE_ORDER_MARKS, head, isAll);
}

/** Null for anything that is compatible with ASCII. */
export function sniffWideEncoding(head: Buffer, isAll: boolean): WideEncoding | null | undefined {
  const sample = head.subarray(0, SAMPLE_BYTES);
  const isEnough = isAll || sample.length === SAMPLE_BYTES;
  const marked = sniffByteOrderMark(sample, isAll);
  if (marked === undefined) return undefined;
  if (marked !== null) {
    if (sample.includes(0)) return marked;
    // Two stray bytes before a line of ASCII are no mark.
    if (/[ -~]{8}\r?\n/.test(sample.toString('latin1'))) return null;
    return isEnough ? marked : undefined;
  }
  if (!sample.includes(0)) return isEnough || sample.includes(NEWLINE) ? null : undefined;
  // A little-endian line end may still lack its second byte.
  if (isUtf16(sample.at(-1) === NEWLINE ? Buffer.concat([sample, Buffer.of(0)]) : sample, 0)) return 'utf-16le';
  if (isUtf16(sample, 1)) return 'utf-16be';
  return isEnough || sample.at(-1) === NEWLINE ? null : undefined;
}

/** Without a mark, UTF-16 shows in its ASCII characters: each has a NUL on the same side, and so has each line end. */
function isUtf16(sample: Buffer, lowByte: 0 | 1): boolean {
  const units = sample.length >> 1;
  let ascii = 0;
  let lineEnds = 0;
  let misfits = 0;
  for (let index = 0; index < units * 2; index += 2) {
    const low = sample[index + lowByte]!;
    const high = sample[index + 1 - lowByte]!;
    if (high === NEWLINE || (high === 0 && isControl(low))) misfits++;
    else if (high === 0) ascii++;
    if (high === 0 && low === NEWLINE) lineEnds++;
  }
  if (misfits * 16 > ascii) return false;
  if (ascii >= 8) return ascii * 4 >= units;
  return lineEnds > 0 && ascii * 2 > units;
}

/** Text has bells, backspaces, tabs, line ends and escapes, but no other control characters. */
function isControl(byte: number): boolean {
  return byte < 0x07 || (byte > 0x0d && byte < 0x20 && byte !== 0x1b);
}

/** A log may have a run of NULs from a truncation, or a burst of rubbish among its lines, and is still a log. */
export function looksBinary(bytes: Buffer): boolean {
  const start = bytes.findIndex((byte) => byte !== 0);
  if (start < 0) return bytes.length > 0;
  const text = bytes.toString('latin1', start, start + SAMPLE_BYTES).replace(/\0{64,}/g, '');
  const controlsIn = (part: string): number => Buffer.from(part, 'latin1').filter(isControl).length;
  const controls = controlsIn(text);
  if (controls < 4 || controls * 32 < text.length) return false;
  const isReadable = (line: string): boolean => /^[\t\r\x1b -~]{12}/.test(line) && controlsIn(line) === 0;
  const lines = text.split('\n').slice(0, -1);
  return !isReadable(lines[0] ?? '') && lines.filter(isReadable).join('').length * 4 < text.length;
}
