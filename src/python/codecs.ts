import { UsageError } from '../record/problems.ts';
import { iconv } from '../record/text-of.ts';
import { backslashEscape } from './python-value.ts';

/** Python's and Windows' names that the Encoding Standard or iconv-lite lacks. Keys have no `-`, `_` or space. */
const ALIASES = new Map(
  Object.entries({
    'utf-8': 'utf8 utf8sig u8 utf cp65001 locale',
    'utf-16le': 'utf16 u16 utf16le',
    'utf-16be': 'utf16be',
    'utf-32le': 'utf32 u32 utf32le',
    'utf-32be': 'utf32be',
    latin1: 'latin',
    'iso-8859-13': 'latin7',
    'iso-8859-14': 'latin8',
    'iso-8859-15': 'latin9',
    'windows-874': 'cp874',
    shift_jis: 'cp932 shiftjis',
    gbk: 'cp936',
    big5: 'cp950',
    'euc-jp': 'eucjp',
    'euc-kr': 'cp949 euckr uhc',
    macintosh: 'macroman',
    'x-mac-cyrillic': 'maccyrillic',
  }).flatMap(([codec, names]) => names.split(' ').map((name) => [name, codec])),
);

/** These names ask for a byte-order mark at the start of a file. */
const MARKED = /^(?:utf8sig|utf16|u16|utf32|u32)$/;
const ASCII_SAMPLE = 'Az09 +-=[]\n';

// Under `strict` Python would lose the whole record; an escape loses nothing.
const REPLACEMENTS = new Map<string, (character: string) => string>([
  ['ignore', () => ''],
  ['replace', () => '?'],
  ['xmlcharrefreplace', (character) => `&#${character.codePointAt(0)};`],
]);

const squeeze = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '');

function standardName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** Whether iconv-lite has this code page. It also has base64 and the like, in which ASCII is not itself. */
function isCodePage(name: string): boolean {
  try {
    return iconv().encode(ASCII_SAMPLE, name).toString('latin1') === ASCII_SAMPLE;
  } catch {
    return false;
  }
}

/** The canonical name of an encoding to read. As on the web, Latin-1 and ASCII are read as Windows-1252. */
export function resolveEncoding(name: string): string {
  const squeezed = squeeze(name);
  const label = ALIASES.get(squeezed) ?? name.trim().toLowerCase();
  if (/^utf-32[lb]e$/.test(label)) return label;
  const standard = standardName(label) ?? standardName(label.replace(/[_ ]/g, '-')) ?? standardName(squeezed);
  if (standard !== undefined) return standard;
  if (isCodePage(squeezed)) return squeezed;
  throw new UsageError(
    `unknown encoding "${name}": use one such as utf-8, utf-16, cp1252 or shift_jis, or convert the input with iconv`,
  );
}

/** One of Python's codecs, for writing. */
export interface TextEncoding {
  /** What starts an empty file. */
  readonly mark?: Buffer;
  /** Absent for UTF-8, which a file takes as text. */
  readonly encode?: (text: string) => Buffer;
}

/** Null for an encoding that is not known. `errors` is Python's name for what to do with a character that it lacks. */
export function textEncodingFor(pythonName: string, errors: string): TextEncoding | null {
  const squeezed = squeeze(pythonName);
  const codec = ALIASES.get(squeezed) ?? squeezed;
  if (codec.startsWith('utf-')) {
    const encode = codec === 'utf-8' ? undefined : (text: string): Buffer => iconv().encode(text, codec);
    return { encode, mark: MARKED.test(squeezed) ? (encode ?? Buffer.from)('\ufeff') : undefined };
  }
  const codePage = [codec, squeezed].find(isCodePage);
  if (codePage === undefined) return null;
  const replace = REPLACEMENTS.get(errors) ?? backslashEscape;
  const spellings = new Map<string, string>();
  const spell = (character: string): string => {
    if (!spellings.has(character)) {
      const bytes = iconv().encode(character, codePage);
      const isThere = character !== '\ufffd' && iconv().decode(bytes, codePage) === character;
      spellings.set(character, isThere ? bytes.toString('latin1') : replace(character));
    }
    return spellings.get(character)!;
  };
  return { encode: (text) => Buffer.from(text.replace(/[^\x00-\x7f]/gu, spell), 'latin1') };
}
