import { BACKSLASH, CLOSE_BRACE, OPEN_BRACE, QUOTE } from '../ascii.ts';
import { hasOpenQuote } from '../keyed/csv-table.ts';
import type { Line } from '../line.ts';
import { headerOfBoth, prefixOfTraceback } from '../traces/repeated-header.ts';
import {
  ERROR_LINE,
  FRAME,
  NODE_CRASH_PLACE,
  NODE_CRASH_POINTER,
  PERL_ERROR_LINE,
  PERL_FRAME,
  PYTHON_HEADER,
  PYTHON_PROCESS_LINE,
  RUST_CAUSES,
  SYNTAX_ERROR_LINE,
  SYNTAX_ERROR_PLACE,
} from '../traces/trace-lines.ts';

/** `crash` is a yes that also shows a trace to be a crash. */
export type Verdict = 'yes' | 'crash' | 'no' | 'wait';

/** A line whose meaning depends on the lines below it. */
export interface Opening {
  /** What the lines are together, if the verdict is yes. */
  readonly kind: 'crash' | 'trace' | 'json' | 'row' | 'repeated header';
  next(line: Line, startsRecord: () => boolean): Verdict;
}

interface TraceOpening {
  readonly kind: 'crash' | 'trace';
  readonly first: RegExp;
  readonly proof: RegExp;
  readonly withinLines: number;
}

const TRACE_OPENINGS: readonly TraceOpening[] = [
  { kind: 'crash', first: NODE_CRASH_PLACE, proof: NODE_CRASH_POINTER, withinLines: 5 },
  { kind: 'crash', first: SYNTAX_ERROR_PLACE, proof: SYNTAX_ERROR_LINE, withinLines: 4 },
  { kind: 'crash', first: PYTHON_PROCESS_LINE, proof: PYTHON_HEADER, withinLines: 1 },
  { kind: 'trace', first: ERROR_LINE, proof: FRAME, withinLines: 20 },
];

function awaitProof({ kind, proof, withinLines }: TraceOpening): Opening {
  let seen = 0;
  return {
    kind,
    next(line, startsRecord) {
      const text = line.preview();
      if (proof.test(text)) return 'yes';
      if (kind === 'trace' && RUST_CAUSES.test(text)) return 'crash';
      seen++;
      if (seen === withinLines) return 'no';
      // A crash report quotes a line of source code, which may look like anything.
      if (kind === 'crash' && seen === 1) return 'wait';
      return (kind === 'trace' && ERROR_LINE.test(text)) || PYTHON_HEADER.test(text) || startsRecord() ? 'no' : 'wait';
    },
  };
}

const JSON_OPENING = /^\s*(?:\[|(?:[[,]\s*)?\{(?:\s*".*[,{[])?)\s*$/;
const INSIDE_JSON = /^\s*(?:["{}[\]\d,-]|true|false|null|NaN|Infinity)/;

function braceBalance({ bytes, start, end }: Line): number {
  let balance = 0;
  let isQuoted = false;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) isQuoted = !isQuoted;
    else if (isQuoted) at += byte === BACKSLASH ? 1 : 0;
    else if (byte === OPEN_BRACE) balance++;
    else if (byte === CLOSE_BRACE) balance--;
  }
  return balance;
}

function awaitClosingBrace(first: Line, firstText: string): Opening {
  const indent = firstText.search(/\S/);
  let depth = braceBalance(first);
  return {
    kind: 'json',
    next(line) {
      const text = line.preview();
      if (!INSIDE_JSON.test(text)) return 'no';
      const column = text.search(/\S/);
      // Another record at the same margin shows that this one was cut short.
      if (depth === 0 ? text[column] !== '{' : column <= indent && /^[\s,]*(?:\{\s*$|\{"|[\d[])/.test(text))
        return 'no';
      depth += braceBalance(line);
      return depth > 0 ? 'wait' : 'yes';
    },
  };
}

export const TRACE_OPENING_LINES: readonly RegExp[] = TRACE_OPENINGS.map(({ first }) => first);

export function traceOpeningAt(text: string): Opening | null {
  const opening = TRACE_OPENINGS.find(({ first }) => first.test(text));
  return opening ? awaitProof(opening) : null;
}

/** Perl's error is any text and a place, so only a line that is no head can be one. */
export function perlOpeningAt(text: string): Opening | null {
  if (!text.endsWith('.') || !PERL_ERROR_LINE.test(text)) return null;
  return { kind: 'crash', next: (line) => (PERL_FRAME.test(line.preview()) ? 'yes' : 'no') };
}

/** The first line of a pretty-printed object, or of an array of objects. */
export function jsonOpeningAt(line: Line, text: string): Opening | null {
  return JSON_OPENING.test(text) ? awaitClosingBrace(line, text) : null;
}

/** A row of a table whose last cell goes on in the next line. */
export function rowOpeningAt({ bytes, start, end }: Line): Opening | null {
  if (!hasOpenQuote(bytes, start, end)) return null;
  return { kind: 'row', next: (line) => (hasOpenQuote(line.bytes, line.start, line.end) ? 'yes' : 'wait') };
}

/** A traceback's first line behind a header, which its next line may repeat. */
export function repeatedHeaderOpening(text: string): Opening | null {
  if (prefixOfTraceback(text) === null) return null;
  return {
    kind: 'repeated header',
    next: (line) => (headerOfBoth(text, line.preview()) ? 'yes' : 'no'),
  };
}
