import { UsageError } from '../record/problems.ts';

// Python's spellings, and Windows', that the Encoding Standard does not know. Keys have no `-`, `_` or space.
const ALIASES = new Map([
  ['utf8sig', 'utf-8'],
  ['u8', 'utf-8'],
  ['utf', 'utf-8'],
  ['cp65001', 'utf-8'],
  ['utf16', 'utf-16le'],
  ['u16', 'utf-16le'],
  ['utf16le', 'utf-16le'],
  ['utf16be', 'utf-16be'],
  ['utf32', 'utf-32le'],
  ['u32', 'utf-32le'],
  ['utf32le', 'utf-32le'],
  ['utf32be', 'utf-32be'],
  ['latin', 'windows-1252'],
  ['latin9', 'iso-8859-15'],
  ['latin7', 'iso-8859-13'],
  ['latin8', 'iso-8859-14'],
  ['cp874', 'windows-874'],
  ['cp932', 'shift_jis'],
  ['cp936', 'gbk'],
  ['cp949', 'euc-kr'],
  ['cp950', 'big5'],
  ['eucjp', 'euc-jp'],
  ['euckr', 'euc-kr'],
  ['shiftjis', 'shift_jis'],
  ['macroman', 'macintosh'],
  ['maccyrillic', 'x-mac-cyrillic'],
]);

function standardName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** The canonical name of an encoding: TextDecoder's, or `utf-32le` or `utf-32be`. */
export function resolveEncoding(name: string): string {
  const label = name.trim().toLowerCase();
  const squeezed = label.replace(/[-_ ]/g, '');
  const resolved =
    ALIASES.get(squeezed) ?? standardName(label) ?? standardName(label.replace(/[_ ]/g, '-')) ?? standardName(squeezed);
  if (resolved !== undefined) return resolved;
  throw new UsageError(
    `unknown encoding "${name}": use one such as utf-8, utf-16, cp1252 or shift_jis, or convert the input with iconv`,
  );
}
