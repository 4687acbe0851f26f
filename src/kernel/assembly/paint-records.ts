// Writes records as rows, by the strokes that the host has taught for their patterns.
import {
  MOST_PAINTED_BYTES,
  OUTPUT,
  OUTPUT_PAUSE_BYTES,
  SET_BYTES,
  STARTS,
  STROKE_ARG,
  STROKE_DATA,
  STROKE_FROM,
  STROKE_OP,
  STROKE_STOP,
  STROKE_TEXT,
  STROKE_TIME,
  STROKE_TO,
} from '../memory-map';
import { copy, runEnd } from './bytes';
import { answer, boundOf, matchLine } from './match-line';
import { DECLINED, paintTime, paintValue } from './paint-value';

let written: i32 = OUTPUT;

export function outputEnd(): i32 {
  return written;
}

function paintRow(to: i32, valueFamily: i32, timeFamily: i32): i32 {
  let out = to;
  for (let stroke = answer; out !== DECLINED && load<i32>(stroke, STROKE_OP) !== STROKE_STOP; ) {
    const op = load<i32>(stroke, STROKE_OP);
    const arg = load<i32>(stroke, STROKE_ARG);
    const start = boundOf(load<i32>(stroke, STROKE_FROM));
    const end = boundOf(load<i32>(stroke, STROKE_TO));
    stroke += STROKE_DATA;
    if (op === STROKE_TEXT) {
      out = inline.always(copy(out, stroke, arg));
      stroke += arg;
    } else if (op === STROKE_TIME) out = paintTime(out, timeFamily, arg, load<u8>(stroke++), start, end);
    else {
      const isPlain = end > start && inline.always(runEnd(start, stroke)) >= end;
      out = isPlain ? inline.always(copy(out, start, end - start)) : paintValue(out, valueFamily, arg, start, end);
      stroke += SET_BYTES;
    }
  }
  return out;
}

/** Paints the first of the records in STARTS, up to one that it cannot or until the output is full. Returns how many. */
export function paintRecords(root: i32, base: i32, count: i32, valueFamily: i32, timeFamily: i32): i32 {
  written = OUTPUT;
  let row = 0;
  for (; row < count && written < OUTPUT + OUTPUT_PAUSE_BYTES; row++) {
    const start = base + load<i32>(STARTS + 4 * row);
    const end = base + load<i32>(STARTS + 4 * row, 4);
    if (end - start > MOST_PAINTED_BYTES || matchLine(root, start) !== end) break;
    const out = paintRow(written, valueFamily, timeFamily);
    if (out === DECLINED) break;
    written = out;
  }
  return row;
}
