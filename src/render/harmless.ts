// Control characters but the tab and the newline, and the marks that reorder text on screen.
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;
const ANY_CONTROL = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/;
const COLOR_CODE = /\x1b\[[\d;:]*[mK]/g;

function visible(control: string): string {
  const code = control.charCodeAt(0);
  return code > 0xff ? `\\u${code.toString(16)}` : `\\x${code.toString(16).padStart(2, '0')}`;
}

/** Text that a terminal will only show: colour codes are dropped, other controls spelt out. Newlines and tabs stay. */
export function harmless(text: string): string {
  if (!ANY_CONTROL.test(text)) return text;
  return text.replace(COLOR_CODE, '').replaceAll('\r\n', '\n').replace(CONTROL, visible);
}

/** As `harmless`, for a place that has one line: newlines and tabs are spelt out too. */
export function harmlessLine(text: string): string {
  if (!ANY_CONTROL.test(text)) return text;
  return harmless(text).replaceAll('\n', '\\n').replaceAll('\t', '\\t');
}
