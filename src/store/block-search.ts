import { termsOf } from '../filter/describe-query.ts';
import type { TimeRange } from '../filter/match-time.ts';
import { createMatcher, type Matcher } from '../filter/matcher.ts';
import type { Query } from '../filter/query.ts';
import type { Parser } from '../parse/parser.ts';
import type { Batch } from '../record/batch.ts';
import type { Block } from './block.ts';
import type { RecordStore } from './record-store.ts';

const UNTESTED = 0;
const MATCHES = 1;
const DIFFERS = 2;

const REGEX_MS_A_BLOCK = 200;
const FEWEST_RECORDS_A_STEP = 64;
const STEP_MS = 20;

/** One query and time range. It remembers its answers, so that a change of level does not search again. */
export class BlockSearch {
  /** How often records were passed over because a regular expression took too long on them. */
  timeouts = 0;
  private readonly answers = new WeakMap<Block, Uint8Array>();
  private recordsAStep = FEWEST_RECORDS_A_STEP;

  private constructor(
    private readonly store: RecordStore,
    private readonly matcher: Matcher,
    /** Whether one block may take too long to keep a key waiting for it. */
    readonly mayBeSlow: boolean,
  ) {}

  /** Null when there is nothing to search for. */
  static create(store: RecordStore, parser: Parser, query: Query, range?: TimeRange): BlockSearch | null {
    const limit = { milliseconds: REGEX_MS_A_BLOCK, onGiveUp: (): void => void search!.timeouts++ };
    const matcher = createMatcher(query, parser, limit, range);
    const search: BlockSearch | null =
      matcher &&
      new BlockSearch(
        store,
        matcher,
        termsOf(query).some(({ kind }) => kind === 'regex'),
      );
    return search;
  }

  /** Answers for the masked records in short steps, ahead of `narrow`. False if the deadline came first. */
  prepare(block: Block, mask: Uint8Array, deadline: number): boolean {
    for (let from = 0; ; ) {
      const answers = this.answers.get(block);
      while (from < mask.length && (!mask[from] || answers?.[from])) from++;
      if (from === mask.length) return true;
      const started = performance.now();
      const step = new Uint8Array(mask.length);
      step.set(mask.subarray(from, from + this.recordsAStep), from);
      this.narrow(block, step);
      const now = performance.now();
      const wanted = now - started < STEP_MS ? Math.min(this.recordsAStep, mask.length) * 2 : this.recordsAStep >> 1;
      this.recordsAStep = Math.max(FEWEST_RECORDS_A_STEP, wanted);
      if (now >= deadline) return false;
    }
  }

  /** Zeroes the mask of the records that do not match. */
  narrow(block: Block, mask: Uint8Array): void {
    const answers = this.answers.get(block) ?? new Uint8Array(mask.length);
    this.answers.set(block, answers);
    const asked = new Uint8Array(mask.length);
    for (let index = 0; index < mask.length; index++) asked[index] = answers[index] === UNTESTED ? mask[index]! : 0;
    const matched = asked.includes(1) ? this.match(this.store.peek(block), asked) : asked;
    for (let index = 0; index < mask.length; index++) {
      if (asked[index]) answers[index] = matched[index] ? MATCHES : DIFFERS;
      mask[index]! &= answers[index]!;
    }
  }

  private match(batch: Batch | null, asked: Uint8Array): Uint8Array {
    const matched = asked.slice();
    if (!batch) return matched.fill(0);
    this.matcher(batch, matched);
    return matched;
  }
}
