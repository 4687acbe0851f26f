import { FlatLayouts, type FlatMember, MAX_FLAT_LENGTH } from './flat-layouts.ts';
import { type KeyTrie, NO_ROLE, START } from './key-trie.ts';
import { type JsonScan, scalarEnd } from './scan-json.ts';
import { isDeciding } from './usual-keys.ts';
import type { Verdicts } from './verdicts.ts';

const WINDOW_BYTES = 64 * 1024;

/** A layout, cut at the values that decide level and logger, so that finding those needs no capture and no string. */
interface CutLayout {
  /** Each pattern leads up to a deciding value, under the key with this state in the trie. */
  readonly steps: ReadonlyArray<{ readonly pattern: RegExp; readonly state: number }>;
  readonly rest: RegExp;
  /** The states of its other known keys. */
  readonly otherStates: readonly number[];
}

function cutLayout(members: readonly FlatMember[], trie: KeyTrie): CutLayout {
  const steps: Array<CutLayout['steps'][number]> = [];
  const otherStates: number[] = [];
  let source = '';
  for (const { key, before, value, quote } of members) {
    const state = trie.after(START, key);
    if (isDeciding(trie.roles[state]!)) {
      steps.push({ pattern: new RegExp(source + before, 'y'), state });
      source = '';
    } else {
      source += before + quote + value + quote;
      if (trie.roles[state] !== NO_ROLE) otherStates.push(state);
    }
  }
  return { steps, rest: new RegExp(`${source}\\}`, 'y'), otherStates };
}

/** Does what a JsonScan does, faster over many lines of one buffer whose layouts repeat. */
export class FlatScan {
  private readonly layouts: FlatLayouts<CutLayout>;
  /** Part of a buffer as a string, one character a byte. */
  private window = '';
  private windowBytes: Buffer | null = null;
  private windowStart = 0;

  constructor(
    trie: KeyTrie,
    private readonly verdicts: Verdicts,
    private readonly general: JsonScan,
  ) {
    this.layouts = new FlatLayouts((members) => cutLayout(members, trie));
  }

  /** Where the line that starts here ends, if that is in the part of the buffer that it has at hand; else -1. */
  lineEndAt(bytes: Buffer, start: number): number {
    if (bytes !== this.windowBytes || start < this.windowStart) return -1;
    const index = this.window.indexOf('\n', start - this.windowStart);
    return index < 0 ? index : index + this.windowStart;
  }

  /** The bytes must never change. */
  accepts(bytes: Buffer, start: number, end: number): boolean {
    if (end - start > MAX_FLAT_LENGTH) return this.general.accepts(bytes, start, end);
    if (bytes !== this.windowBytes || start < this.windowStart || end > this.windowStart + this.window.length) {
      this.window = bytes.toString('latin1', start, start + WINDOW_BYTES);
      this.windowBytes = bytes;
      this.windowStart = start;
    }
    const { layouts } = this;
    for (let index = 0; index < layouts.list.length; index++) {
      if (!this.matches(layouts.list[index]!, bytes, start, end)) continue;
      layouts.promote(index);
      return true;
    }
    const isJson = this.general.accepts(bytes, start, end);
    if (isJson) layouts.learn(this.window, start - this.windowStart, end - this.windowStart);
    return isJson;
  }

  private matches({ steps, rest, otherStates }: CutLayout, bytes: Buffer, start: number, end: number): boolean {
    const { window, windowStart, verdicts } = this;
    verdicts.begin();
    let at = start;
    for (let index = 0; index < steps.length; index++) {
      const { pattern, state } = steps[index]!;
      pattern.lastIndex = at - windowStart;
      if (!pattern.test(window)) return false;
      const valueStart = pattern.lastIndex + windowStart;
      at = scalarEnd(bytes, valueStart, end);
      if (at >= end) return false;
      verdicts.note(state, bytes, valueStart, at);
    }
    rest.lastIndex = at - windowStart;
    if (!rest.test(window) || rest.lastIndex + windowStart !== end) return false;
    for (let index = 0; index < otherStates.length; index++) verdicts.note(otherStates[index]!, bytes, end, end);
    return true;
  }
}
