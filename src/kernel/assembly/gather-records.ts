// Copies the records that go one way into one piece.
import { FLAGS, LEVELS, OUTPUT, STARTS } from '../memory-map';
import { copy, LF } from './bytes';

function isChosen(row: i32, leastLevel: u32, levelCount: u32): bool {
  return (load<u16>(LEVELS + 2 * row) - leastLevel < levelCount ? load<u8>(FLAGS + row) : 0) !== 0;
}

/** Takes the rows in a range of levels that have a flag. Returns the end of the output, or 0 if one has no line end. */
export function gatherRecords(base: i32, count: i32, leastLevel: u32, levelCount: u32): i32 {
  let out: i32 = OUTPUT;
  for (let row = 0; row < count; row++) {
    if (!inline.always(isChosen(row, leastLevel, levelCount))) continue;
    const start = base + load<i32>(STARTS + 4 * row);
    const end = base + load<i32>(STARTS + 4 * row, 4);
    if (load<u8>(end - 1) !== LF) return 0;
    out = inline.always(copy(out, start, end - start));
  }
  return out;
}
