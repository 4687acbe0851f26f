import { MAX_RECORD_BYTES } from '../../record/limits.ts';
import { APOSTROPHE, byteClass, CR, OPEN_BRACE, QUOTE } from '../ascii.ts';
import { type Chunk, type Dialect, type Head, type HeadReader, NO_LEVEL, type RunTaker } from '../dialect.ts';
import type { JsonDialect } from '../keyed/json-dialect.ts';
import { type LogfmtDialect, startsWithKey } from '../keyed/logfmt-dialect.ts';
import { LAST_STATE } from '../layers/unwrap.ts';
import type { Line } from '../line.ts';
import type { ParseOptions } from '../parse-options.ts';
import type { ShapeTable } from '../shape-table.ts';
import type { BareLineReader } from '../traces/bare-lines.ts';

/** What all the scanners of one run share. */
export interface Grammar {
  readonly options: ParseOptions;
  readonly shapes: ShapeTable;
  readonly json: JsonDialect;
  readonly logfmt: LogfmtDialect;
  readonly text: Dialect;
  readonly readBareLine: BareLineReader;
}

const MAX_STATES_TRIED = 100;
const MAY_START_JSON = byteClass(/[ \t"{[,]/);
const PIECE_OF_JSON = /^\s*(?:[[,]?\s*\{\s*"|"[^"]*"\s*(?::|,?$))/;

/** A level word in a line of a pretty-printed or cut object does not make it a text layout. */
function isPieceOfJson(line: Line): boolean {
  let at = line.start;
  while (at < line.end && line.bytes[at] !== QUOTE && MAY_START_JSON[line.bytes[at]!]) at++;
  return line.bytes[at] === QUOTE && PIECE_OF_JSON.test(line.preview());
}

/** Asks each dialect in turn whether a line of one source starts a record. */
export class HeadFinder {
  /** What the last successful search found. */
  readonly head: Head = { shape: 0, levelno: NO_LEVEL, logger: 0 };
  private readonly text: HeadReader;
  private readonly hasFormats: boolean;

  constructor(private readonly grammar: Grammar) {
    this.text = grammar.text.createReader();
    this.hasFormats = grammar.options.formats.length > 0;
  }

  /** Below a text record, a JSON object with neither level nor message is data that the record prints. */
  find(line: Line, isBelowText: boolean): boolean {
    const { bytes, start, end } = line;
    const { head, grammar } = this;
    if (bytes[start] === OPEN_BRACE) {
      if (grammar.json.scanLine(line, head)) return !isBelowText || grammar.json.lookedLikeRecord;
      if (bytes[start + 1] === QUOTE && line.rawEnd - line.rawStart >= MAX_RECORD_BYTES) {
        grammar.json.scanCut(bytes, start, end, head);
        return true;
      }
      const isPrintedDict = bytes[start + 1] === APOSTROPHE;
      if (isPrintedDict && isBelowText && !this.hasFormats) return false;
      if (!this.hasFormats && grammar.json.scanImitation(bytes, start, end, head)) return true;
    }
    if (this.hasFormats) return this.text.scan(bytes, start, end, head) || grammar.logfmt.scan(bytes, start, end, head);
    if (MAY_START_JSON[bytes[start]!] && isPieceOfJson(line)) return false;
    return grammar.logfmt.scan(bytes, start, end, head) || this.text.scan(bytes, start, end, head);
  }

  /** See `HeadReader.takeRepeats`. */
  takeRepeats(chunk: Chunk, { start, end }: Line, limit: number, taker: RunTaker): number {
    const { json } = this.grammar;
    if (this.head.shape === json.shapeId) return json.takeRun(chunk.bytes, end + 1, limit, taker);
    // Whether a line that opens with a key is logfmt depends on all of it.
    if (!this.text.takeRepeats || startsWithKey(chunk.bytes, start, end)) return end + 1;
    return this.text.takeRepeats(chunk, start, end, limit, this.head, taker);
  }

  /** Whether the head just found may have its level on the next line. */
  get awaitsSecondLine(): boolean {
    return this.head.levelno === NO_LEVEL && this.text.awaitsSecondLine === true;
  }

  levelOfSecondLine({ bytes, start, end }: Line): number {
    return this.text.levelOfSecondLine?.(bytes, start, end) ?? NO_LEVEL;
  }

  /** An object that is indented, in an array, or on several lines. */
  findJson(text: Buffer): boolean {
    return this.grammar.json.scan(text, 0, text.length, this.head);
  }

  /** Narrows a redrawn line to its last state, unless that would hide a graver record, or several different ones. */
  settleRedrawn(line: Line): void {
    const last = line.copy();
    last.keepLastState();
    const hidden = this.recordsBefore(line, last.start);
    const lastLevel = hidden.length > 0 && this.find(last, false) ? this.head.levelno : Number.NEGATIVE_INFINITY;
    const [first] = hidden;
    if (
      hidden.some(
        ({ levelno, logger }) => levelno > lastLevel || levelno !== first!.levelno || logger !== first!.logger,
      )
    ) {
      line.isRedrawn = false;
    } else {
      line.keepLastState();
      line.wrappers |= LAST_STATE;
    }
  }

  /** The heads among the states of a line that starts with one. A progress bar starts with a carriage return. */
  private recordsBefore(line: Line, end: number): Head[] {
    const heads: Head[] = [];
    const state = line.copy();
    for (let tried = 0; state.start < end && tried < MAX_STATES_TRIED; tried++, state.start = state.end + 1) {
      state.end = line.bytes.indexOf(CR, state.start);
      if (state.end > state.start && this.find(state, false)) heads.push({ ...this.head });
      else if (heads.length === 0) break;
    }
    return heads;
  }
}
