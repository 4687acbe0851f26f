import { textOf } from '../record/text-of.ts';
import { backslashEscape } from './python-value.ts';

/** One of Python's codecs, for writing. */
export interface TextEncoding {
  /** What starts an empty file. */
  readonly mark?: Buffer;
  /** Absent for UTF-8, which a file takes as text. */
  readonly encode?: (text: string) => Buffer;
}

const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');

const UNICODE = new Map<string, TextEncoding>([
  ['utf8', {}],
  ['u8', {}],
  ['locale', {}],
  ['utf8sig', { mark: Buffer.from('\ufeff') }],
  ['utf16', { mark: utf16('\ufeff'), encode: utf16 }],
  ['utf16le', { encode: utf16 }],
  ['utf16be', { encode: (text) => utf16(text).swap16() }],
]);

/** Python's names, without punctuation, that are not the web's. */
const WEB_NAMES: ReadonlyArray<readonly [RegExp, string]> = [
  [/^(?:cp|windows)(125\d|874)$/, 'windows-$1'],
  [/^iso8859(\d+)$/, 'iso-8859-$1'],
  [/^(?:cp932|shiftjis)$/, 'shift_jis'],
  [/^cp936$/, 'gbk'],
  [/^cp949$/, 'euc-kr'],
  [/^cp950$/, 'big5'],
  [/^macroman$/, 'macintosh'],
  [/^(euc|koi8)(\w+)$/, '$1-$2'],
];

// Under `strict` Python would lose the whole record; an escape loses nothing.
const REPLACEMENTS = new Map<string, (character: string) => string>([
  ['ignore', () => ''],
  ['replace', () => '?'],
  ['xmlcharrefreplace', (character) => `&#${character.codePointAt(0)};`],
]);

/** Each character beyond ASCII with its one or two bytes, found by decoding them all: Node has no encoders. */
function bytesByCharacter(encoding: string): Map<string, string> {
  const table = new Map<string, string>();
  const learn = (...codes: number[]): boolean => {
    const character = textOf(Buffer.from(codes), 0, codes.length, encoding);
    if (character.length !== 1 || character === '\ufffd') return false;
    if (!table.has(character)) table.set(character, String.fromCharCode(...codes));
    return true;
  };
  for (let lead = 0x80; lead <= 0xff; lead++) {
    if (!learn(lead)) for (let trail = 0x40; trail <= 0xff; trail++) learn(lead, trail);
  }
  return table;
}

function lookupFor(name: string): ((character: string) => string | undefined) | null {
  if (/^(us)?ascii$/.test(name)) return () => undefined;
  if (/^(latin1?|l1|iso88591)$/.test(name)) return (character) => (character <= '\xff' ? character : undefined);
  const [pattern, replacement] = WEB_NAMES.find(([known]) => known.test(name)) ?? [/^$/, ''];
  try {
    const table = bytesByCharacter(name.replace(pattern, replacement));
    return (character) => table.get(character);
  } catch {
    return null;
  }
}

/** Null for an encoding that is not known. `errors` is Python's name for what to do with a character that it lacks. */
export function textEncodingFor(pythonName: string, errors: string): TextEncoding | null {
  const name = pythonName.toLowerCase().replace(/[-_ ]/g, '');
  const unicode = UNICODE.get(name);
  if (unicode) return unicode;
  const lookUp = lookupFor(name);
  if (!lookUp) return null;
  const replace = REPLACEMENTS.get(errors) ?? backslashEscape;
  return {
    encode: (text) =>
      Buffer.from(
        text.replace(/[^\x00-\x7f]/gu, (each) => lookUp(each) ?? replace(each)),
        'latin1',
      ),
  };
}
