import { textOf } from '../record/text-of.ts';
import { CR, ESC, LF } from './ascii.ts';
import type { Envelope } from './layers/carrier.ts';
import { fileOfHeader } from './layers/peeler.ts';
import { Line } from './line.ts';
import type { ShapeEntry } from './shape-table.ts';

/** Outside syslog's header, only a stack trace shows that `#012` is a newline. */
const ESCAPED_TRACE = /#012(?:Traceback \(|(?:#011| {2,})(?:File "|at ))/;

export interface RecordLines {
  /** Without blank lines at either end. */
  readonly lines: string[];
  /** What each of the entry's carriers said of the first line, if it carried that. */
  readonly envelopes: ReadonlyArray<Envelope | null>;
}

export function hasEscapedTrace(text: string): boolean {
  return text.includes('#012') && ESCAPED_TRACE.test(text);
}

/** A record's lines as the scanner saw them: without layers and colour codes, their parts joined. */
export function recordLines(raw: Buffer, { layers, file }: ShapeEntry, encoding?: string): RecordLines {
  const lines: string[] = [];
  const line = new Line();
  const hasControls = raw.includes(ESC) || raw.includes(CR);
  let envelopes: RecordLines['envelopes'] = [];
  let parts: Buffer[] = [];
  for (let start = 0; start < raw.length; start = line.rawEnd) {
    line.reset(raw, start, raw.indexOf(LF, start) + 1 || raw.length);
    if (hasControls) line.dropColours();
    if (file !== null && fileOfHeader(line) !== null) continue;
    const found = layers?.carriers.map((carrier) => carrier.peel(line)) ?? [];
    if (lines.length === 0 && parts.length === 0 && found.some(Boolean)) envelopes = found;
    if (line.rawEnd < raw.length && found.some((envelope) => envelope?.isPartial)) {
      parts.push(line.text());
      continue;
    }
    if (parts.length > 0) {
      const whole = Buffer.concat([...parts, line.text()]);
      line.setText(whole, 0, whole.length);
      line.dropColours();
      parts = [];
    }
    line.settleReturns();
    const written = textOf(line.bytes, line.start, line.end, encoding);
    const text = hasEscapedTrace(written) ? written.replaceAll('#012', '\n').replaceAll('#011', '\t') : written;
    for (const each of text.split('\n')) if (lines.length > 0 || !isBlank(each)) lines.push(each);
  }
  lines.length = lines.findLastIndex((each) => !isBlank(each)) + 1;
  return { lines, envelopes };
}

function isBlank(text: string): boolean {
  return !/[^ \t-\r]/.test(text);
}
