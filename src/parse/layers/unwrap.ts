import { byteClass, startsWith } from '../ascii.ts';
import type { Line } from '../line.ts';
import { composePrefix } from './compose-prefix.ts';
import { addedTimestamp, dockerJsonLine, kubectlPrefix, runtimeLine } from './container-lines.ts';
import type { Envelope, PrefixJudge, Wrapper } from './wrapper.ts';

/** Outermost first. A wrapper's bit in `Line.wrappers` is its place here. */
const WRAPPERS: readonly Wrapper[] = [composePrefix, kubectlPrefix, dockerJsonLine, runtimeLine, addedTimestamp];

export const ALL_WRAPPERS = (1 << WRAPPERS.length) - 1;
/** Beside the wrappers' bits: the record starts in the last state of a line that was redrawn. */
export const LAST_STATE = 1 << WRAPPERS.length;

const WRAPPERS_BY_FIRST_BYTE = new Uint8Array(256);
WRAPPERS.forEach((wrapper, place) => {
  byteClass(wrapper.firstByte).forEach((isFirst, byte) => {
    WRAPPERS_BY_FIRST_BYTE[byte]! |= isFirst << place;
  });
});

/** Takes off those of the `wanted` wrappers that the line has. Null when it has none. */
export function unwrap(line: Line, wanted: number, isPrefix: PrefixJudge): Envelope[] | null {
  let envelopes: Envelope[] | null = null;
  let untried = wanted;
  while (line.start < line.end) {
    const possible = untried & WRAPPERS_BY_FIRST_BYTE[line.bytes[line.start]!]!;
    if (possible === 0) break;
    const bit = possible & -possible;
    untried &= -bit << 1;
    const envelope = WRAPPERS[31 - Math.clz32(bit)]!.peel(line, isPrefix);
    if (envelope === null) continue;
    line.wrappers |= bit;
    envelopes ??= [];
    envelopes.push(envelope);
  }
  return envelopes;
}

/** The file that a `==> app.log <==` line of `tail` or `head` names. */
export function fileOfHeader(line: Line): string | null {
  if (!startsWith(line.bytes, line.start, line.end, '==> ')) return null;
  return /^==> (.+) <==$/.exec(line.preview())?.[1] ?? null;
}
