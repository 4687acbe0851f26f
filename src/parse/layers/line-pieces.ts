// A line may hold several lines or records: parted by carriage returns, in a JSON array, or in an OTLP export.
import { BACKSLASH, CLOSE_BRACE, CR, OPEN_BRACE, QUOTE } from '../ascii.ts';
import type { Line } from '../line.ts';
import type { Carrier } from './carrier.ts';

const ARRAY_OF_RECORDS = /^\[ ?\{.*?"(?:level|levelname|severity|msg|message)": ?["\d]/;

/** Where a piece of a line ends, and what is known to be around its record. */
export interface LinePiece {
  readonly end: number;
  readonly carrier?: Carrier;
}

export function cutAtReturns({ raw, rawStart, rawEnd }: Line): LinePiece[] {
  const pieces: LinePiece[] = [];
  for (let at = rawStart; at < rawEnd - 2; at++) if (raw[at] === CR && raw[at + 1] !== CR) pieces.push({ end: at + 1 });
  return pieces.length === 0 ? [] : [...pieces, { end: rawEnd }];
}

/** Calls back with the bounds and depth of each object, the inner ones first. False if the braces do not pair up. */
export function visitObjects(
  bytes: Buffer,
  start: number,
  end: number,
  visit: (from: number, to: number, depth: number) => void,
): boolean {
  const open: number[] = [];
  for (let at = start, isQuoted = false; at < end; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) isQuoted = !isQuoted;
    else if (isQuoted) at += byte === BACKSLASH ? 1 : 0;
    else if (byte === OPEN_BRACE) open.push(at);
    else if (byte === CLOSE_BRACE && open.length > 0) visit(open.pop()!, at + 1, open.length);
  }
  return open.length === 0;
}

export function cutArray(line: Line): LinePiece[] {
  const opensObject = line.bytes[line.start + 1] === OPEN_BRACE || line.bytes[line.start + 2] === OPEN_BRACE;
  if (!opensObject || !ARRAY_OF_RECORDS.test(line.preview())) return [];
  const starts: number[] = [];
  const isWhole = visitObjects(line.bytes, line.start, line.end, (from, _, depth) => depth === 0 && starts.push(from));
  return isWhole ? [...starts.slice(1), line.rawEnd].map((end) => ({ end })) : [];
}
