import type { Micros } from '../../record/log-record.ts';
import { compileDateFormat, type TimeReader } from './date-format.ts';
import { readTime } from './read-time.ts';
import { type DateOrder, resolveTime } from './resolve-time.ts';
import { TimeParts } from './time-parts.ts';

const MAX_LENGTH = 100;
const bytes = Buffer.alloc(MAX_LENGTH * 3);
const parts = new TimeParts();
const compiled = new Map<string, TimeReader>();

function readerFor(format: string): TimeReader {
  if (!compiled.has(format)) compiled.set(format, compileDateFormat(format));
  return compiled.get(format)!;
}

/** Puts the text into `bytes`, and gives its length there. For so few, a loop beats the call into Node. */
function load(text: string): number {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x7f) return bytes.write(text);
    bytes[index] = code;
  }
  return text.length;
}

/**
 * A whole string as a time: in one of `dateFormats`, else in any usual form.
 * `now` (milliseconds) settles a missing year or date.
 */
export function parseTime(
  text: string,
  now: number,
  dateFormats: readonly string[] = [],
  order?: DateOrder,
): Micros | null {
  if (text.length > MAX_LENGTH) return null;
  const end = load(text.trim());
  for (const format of dateFormats) if (readerFor(format)(bytes, 0, end, parts) === end) return resolveTime(parts, now);
  return readTime(bytes, 0, end, parts) === end ? resolveTime(parts, now, order) : null;
}
