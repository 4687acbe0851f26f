import { textOf } from '../record/text-of.ts';
import { CR, ESC, LF } from './ascii.ts';
import { ALL_WRAPPERS, fileOfHeader, LAST_STATE, unwrap } from './layers/unwrap.ts';
import type { Envelope } from './layers/wrapper.ts';
import { Line } from './line.ts';
import type { ShapeEntry } from './shape-table.ts';

export interface RecordLines {
  /** Without blank lines at either end. */
  readonly lines: string[];
  /** What the wrappers of the first line said. */
  readonly envelopes: readonly Envelope[];
}

/** A record's lines as the scanner saw them: without wrappers and colour codes, their parts joined. */
export function recordLines(raw: Buffer, entry: ShapeEntry, isHead: boolean, encoding?: string): RecordLines {
  const lines: string[] = [];
  const line = new Line();
  const hasControls = entry.wrappers !== 0 || raw.includes(ESC) || raw.includes(CR);
  let envelopes: readonly Envelope[] = [];
  let parts: Buffer[] = [];
  let textLines = 0;
  for (let start = 0; start < raw.length; start = line.rawEnd) {
    line.reset(raw, start, raw.indexOf(LF, start) + 1 || raw.length);
    if (hasControls) line.dropColours();
    if (entry.file !== null && fileOfHeader(line) !== null) continue;
    const found = unwrap(line, entry.wrappers & ALL_WRAPPERS, () => true);
    if (found && lines.length === 0 && parts.length === 0) envelopes = found;
    if (line.rawEnd < raw.length && found?.some((envelope) => envelope.isPartial)) {
      parts.push(line.text());
      continue;
    }
    if (parts.length > 0) {
      const whole = Buffer.concat([...parts, line.text()]);
      line.setText(whole, 0, whole.length);
      line.dropColours();
      parts = [];
    }
    const keepsEveryState = isHead && lines.length === 0 && !(entry.wrappers & LAST_STATE);
    if (line.isRedrawn && !keepsEveryState) line.keepLastState();
    const isBlank = line.isBlank();
    if (isBlank && lines.length === 0) continue;
    lines.push(textOf(line.bytes, line.start, line.end, encoding));
    if (!isBlank) textLines = lines.length;
  }
  lines.length = textLines;
  return { lines, envelopes };
}
