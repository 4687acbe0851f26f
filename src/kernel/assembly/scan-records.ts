// Fills a batch's columns.
import {
  FLAGS,
  HEAD_BELOW,
  HEAD_FLAGS,
  HEAD_LEVEL,
  HEAD_LOGGER,
  HEAD_MAY_END,
  HEAD_SHAPE,
  LEVELS,
  LINES,
  LOGGERS,
  MOST_RECORDS_A_CALL,
  SHAPES,
  STARTS,
} from '../memory-map';
import { answer, matchLine } from './match-line';

function fillRow(row: i32, head: i32, start: i32, line: f64): void {
  store<i32>(STARTS + 4 * row, start);
  store<f64>(LINES + 8 * row, line);
  store<i32>(LOGGERS + 4 * row, load<i32>(head, HEAD_LOGGER));
  store<u16>(LEVELS + 2 * row, load<u16>(head, HEAD_LEVEL));
  store<u16>(SHAPES + 2 * row, load<u16>(head, HEAD_SHAPE));
  store<u8>(FLAGS + row, load<u8>(head, HEAD_FLAGS));
}

/**
 * Takes known lines from `start` on, and returns how many records it is sure of. Only the next head shows that a record
 * is over, so the row after those has the start and the line of the first one that it leaves to the host.
 */
export function scanRecords(root: i32, start: i32, limit: i32, firstOffset: i32, firstLine: f64): i32 {
  let rows = 0;
  let at = start;
  let below: i32 = 0;
  let mayEnd = true;
  for (let line = firstLine; rows < MOST_RECORDS_A_CALL; line++) {
    let next = mayEnd ? matchLine(root, at) : 0;
    const isHead = next !== 0;
    if (!isHead && below !== 0) next = matchLine(below, at);
    if (next === 0 || next > limit) break;
    if (isHead) fillRow(rows++, answer, firstOffset + at - start, line);
    below = load<i32>(answer, HEAD_BELOW);
    mayEnd = load<bool>(answer, HEAD_MAY_END);
    at = next;
  }
  return max(rows - 1, 0);
}
