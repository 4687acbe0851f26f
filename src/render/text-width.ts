import stringWidth from 'string-width';

/** How many terminal columns harmless, one-line text takes. */
export function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : stringWidth(text);
}

/** The spaces that fill `text` up to `width` columns. */
export function paddingFor(text: string, width: number): string {
  return ' '.repeat(Math.max(0, width - widthOf(text)));
}
