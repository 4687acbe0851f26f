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

/** One query and time range. It remembers its answers, so that a change of level does not search again. */
export class BlockSearch {
  /** How often records were passed over because a regular expression took too long on them. */
  timeouts = 0;
  private readonly answers = new WeakMap<Block, Uint8Array>();

  private constructor(
    private readonly store: RecordStore,
    private readonly matcher: Matcher,
  ) {}

  /** Null when there is nothing to search for. */
  static create(store: RecordStore, parser: Parser, query: Query, range?: TimeRange): BlockSearch | null {
    const limit = { milliseconds: REGEX_MS_A_BLOCK, onGiveUp: (): void => void search!.timeouts++ };
    const matcher = createMatcher(query, parser, limit, range);
    const search: BlockSearch | null = matcher && new BlockSearch(store, matcher);
    return search;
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
