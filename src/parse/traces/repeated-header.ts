// Some programs log a traceback line by line, so that each of its lines has a header.
import { PYTHON_FRAME, PYTHON_HEADER, PYTHON_HEADER_TEXT } from './trace-lines.ts';

const GROUP_HEADER_TEXT = `  + Exception Group ${PYTHON_HEADER_TEXT}`;
const MAX_HEADER_LENGTH = 400;
const FRAME_AFTER_HEADER = /^(\S.{0,400}? ) {2}File "/;

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** What stands before the first line of a traceback; null if nothing does, or this is no such line. */
export function prefixOfTraceback(text: string): string | null {
  if (!text.endsWith(PYTHON_HEADER_TEXT) || text.length > MAX_HEADER_LENGTH || PYTHON_HEADER.test(text)) return null;
  const prefix = text.slice(0, -(text.endsWith(GROUP_HEADER_TEXT) ? GROUP_HEADER_TEXT : PYTHON_HEADER_TEXT).length);
  return prefix.trim() === '' ? null : prefix;
}

export function timeOfRepeatedHeader(firstLine: string): string | null {
  return (
    /\d{4}-\d\d-\d\d[ T][\d:]{8}(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?/.exec(prefixOfTraceback(firstLine) ?? '')?.[0] ?? null
  );
}

/** A header that may come again, with other digits. */
export class RepeatedHeader {
  private readonly pattern: RegExp;

  constructor(private readonly header: string) {
    this.pattern = new RegExp(`^${escapeRegExp(header).replace(/\d+/g, String.raw`\d+`).replace(/ $/, '(?: |$)')}`);
  }

  /** The text after the header; null if the line has no such header. */
  strip(text: string): string | null {
    const length = this.pattern.exec(text)?.[0].length;
    return length === undefined ? null : text.slice(length);
  }

  /** Whether a line has this header, from the same second. */
  opens(text: string): boolean {
    const toSeconds = (line: string): string => line.replace(/(?<=:\d\d)[.,]\d+/g, '');
    return toSeconds(text).startsWith(toSeconds(this.header));
  }
}

/** The header of a traceback's first line and its first frame. On the first line, a message may follow it. */
export function headerOfBoth(first: string, frame: string): RepeatedHeader | null {
  const prefix = prefixOfTraceback(first);
  if (prefix === null) return null;
  const headers = [prefix, FRAME_AFTER_HEADER.exec(frame)?.[1]].flatMap((text) =>
    text ? new RepeatedHeader(text) : [],
  );
  return headers.find((header) => header.strip(first) !== null && PYTHON_FRAME.test(header.strip(frame) ?? '')) ?? null;
}

/** A record's lines, with the header taken off those of its traceback. The lines before `first` keep theirs. */
export function withoutRepeatedHeader(lines: string[], first: number): string[] {
  for (let at = 0; at < lines.length - 1; at++) {
    const header = headerOfBoth(lines[at]!, lines[at + 1]!);
    if (header) return lines.map((line, index) => (index < Math.max(at, first) ? line : (header.strip(line) ?? line)));
  }
  return lines;
}
