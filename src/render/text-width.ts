import loadStringWidth from './load-string-width.cjs';

/** Latin, Greek and Cyrillic letters, punctuation, arrows, mathematical signs, box lines and blocks. */
export const ONE_COLUMN_EACH =
  /^[ -~\xa0-\xac\xae-\u02ff\u0370-\u0482\u2010-\u2027\u2030-\u203b\u2190-\u22ff\u2500-\u25fc]*$/;

let stringWidth: ((text: string) => number) | undefined;

/** How many terminal columns harmless, one-line text takes. */
export function widthOf(text: string): number {
  if (ONE_COLUMN_EACH.test(text)) return text.length;
  stringWidth ??= loadStringWidth();
  return stringWidth(text);
}

/** The spaces that fill `text` up to `width` columns. */
export function paddingFor(text: string, width: number): string {
  return ' '.repeat(Math.max(0, width - widthOf(text)));
}
