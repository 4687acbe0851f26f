// Runs a line down a trie of patterns that the host has taught.
import {
  ANSWERS,
  BOUNDS,
  HANDED_OVER,
  KEY,
  LAST_PIECE,
  MOST_KEY_BYTES,
  NODE_ARG,
  NODE_CHILD,
  NODE_DATA,
  NODE_OP,
  NODE_SIBLING,
  OP_END,
  OP_ESCAPED_RUN,
  OP_FIXED,
  OP_LOOK_UP,
  OP_RUN,
  PATH,
} from '../memory-map';
import { CR, copyPadded, LF, runEnd } from './bytes';
import { recall, remember } from './memo';

const BACKSLASH: i32 = 0x5c;
const FAILED: i32 = 0;

/** What the last line that matched was taught to mean. */
export let answer: i32 = 0;

/** Of the last look-up that had no answer: the length of its key, and where in its line it was. */
let missedKeyBytes: i32 = 0;
let missedAt: i32 = 0;

/** Where a piece of the last line that matched starts. */
export function boundOf(piece: i32): i32 {
  return load<i32>(BOUNDS + 4 * piece);
}

function fitsRanges(at: i32, ranges: i32): bool {
  const excess = i8x16.sub_sat_u(i8x16.sub(v128.load(at), v128.load(ranges)), v128.load(ranges, 16));
  return !v128.any_true(excess);
}

function fixedEnd(node: i32, at: i32): i32 {
  const length = load<i32>(node, NODE_ARG);
  let done: i32 = 0;
  do {
    if (!inline.always(fitsRanges(at + done, node + NODE_DATA + 2 * done))) return FAILED;
    done += 16;
  } while (done < length);
  return at + length;
}

function escapedRunEnd(node: i32, start: i32): i32 {
  let at = inline.always(runEnd(start, node + NODE_DATA));
  while (load<u8>(at) === BACKSLASH && load<u8>(at, 1) >= 0x20) at = runEnd(at + 2, node + NODE_DATA);
  return at;
}

function lineEnd(node: i32, at: i32): i32 {
  const newline = load<u8>(at) === CR ? at + 1 : at;
  const isBarred = load<i32>(node, NODE_ARG) !== 0 && load<u64>(at - 8) === load<u64>(node, NODE_DATA);
  store<i32>(BOUNDS + 4 * LAST_PIECE, at);
  return load<u8>(newline) === LF && !isBarred ? newline + 1 : FAILED;
}

/** Writes the key of a look-up, each piece padded to whole vectors. Returns its length, or 0 if it would be too long. */
function keyOf(node: i32): i32 {
  store<u64>(KEY, load<u32>(node, NODE_ARG));
  let end: i32 = KEY + 8;
  for (let place = node + NODE_DATA; load<i32>(place) >= 0; place += 4) {
    const start = boundOf(load<i32>(place));
    const length = boundOf(load<i32>(place) + 1) - start;
    if (end + length >= KEY + MOST_KEY_BYTES) return 0;
    end = inline.always(copyPadded(end, start, length));
  }
  return end - KEY;
}

function lookUp(node: i32, at: i32): bool {
  const keyBytes = keyOf(node);
  answer = keyBytes === 0 ? 0 : recall(ANSWERS, keyBytes);
  if (answer !== 0) return true;
  missedKeyBytes = keyBytes;
  missedAt = at;
  return false;
}

function pieceEnd(node: i32, at: i32): i32 {
  const op = load<i32>(node, NODE_OP);
  if (op === OP_FIXED) return inline.always(fixedEnd(node, at));
  if (op === OP_ESCAPED_RUN) return inline.always(escapedRunEnd(node, at));
  if (op === OP_RUN) {
    const end = inline.always(runEnd(at, node + NODE_DATA));
    return end - at < load<i32>(node, NODE_ARG) ? FAILED : end;
  }
  if (op === OP_LOOK_UP) return lookUp(node, at) ? at : FAILED;
  return inline.always(lineEnd(node, at));
}

/** Where the next line starts, or 0 if no pattern with an answer fits this one. */
export function matchLine(root: i32, start: i32): i32 {
  let node = load<i32>(root, NODE_CHILD);
  let at = start;
  let depth: i32 = 0;
  while (node !== 0 || depth > 0) {
    if (node === 0) {
      depth--;
      node = load<i32>(load<i32>(PATH + 4 * depth), NODE_SIBLING);
      at = boundOf(depth);
      continue;
    }
    store<i32>(BOUNDS + 4 * depth, at);
    const end = inline.always(pieceEnd(node, at));
    if (end === FAILED) node = load<i32>(node, NODE_SIBLING);
    else if (load<i32>(node, NODE_OP) === OP_END) return end;
    else {
      store<i32>(PATH + 4 * depth++, node);
      node = load<i32>(node, NODE_CHILD);
      at = end;
    }
  }
  return FAILED;
}

/** Keeps the answer that was handed over, for a look-up whose pieces the host has put in BOUNDS. */
export function learn(node: i32, answerBytes: i32): void {
  const keyBytes = keyOf(node);
  if (keyBytes !== 0) remember(ANSWERS, keyBytes, HANDED_OVER, answerBytes);
}

/** For a line that is unknown only for its key: where it was looked up. 0 if it is known, and -1 if no pattern fits. */
export function missOf(root: i32, start: i32): i32 {
  missedKeyBytes = 0;
  if (matchLine(root, start) !== FAILED) return 0;
  return missedKeyBytes === 0 || answer !== 0 ? -1 : missedAt;
}

/** Keeps the answer that was handed over, for the key that `missOf` has just found missing. */
export function learnMissed(answerBytes: i32): void {
  remember(ANSWERS, missedKeyBytes, HANDED_OVER, answerBytes);
}
