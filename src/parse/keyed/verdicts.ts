import { countedLevel } from '../../record/levels.ts';
import { emptyRecord, type LogRecord } from '../../record/log-record.ts';
import { textOf } from '../../record/text-of.ts';
import { ByteCache, MISSING } from '../byte-cache.ts';
import { type DialectContext, type Head, NO_LEVEL, type Shape } from '../dialect.ts';
import type { FieldReader } from './field-reader.ts';
import { type KeyTrie, NO_ROLE } from './key-trie.ts';
import { EXCEPTION, isDeciding, MARKER } from './usual-keys.ts';

const MAX_SUMMARY_BYTES = 1000;
const MAX_VERDICTS = 50_000;
const MAY_HOLD_EXCEPTION = (1 << EXCEPTION) | (1 << MARKER);

/** Decodes a line to learn its level and logger. */
export function judgeByDecoding(context: DialectContext, shape: Shape, text: string, head: Head): void {
  const record = emptyRecord('', 0);
  shape.decode(text, record, 0);
  judgeRecord(context, record, head);
}

/** Fills in the level and logger that a scan must give for this record. */
export function judgeRecord(context: DialectContext, { levelno, logger }: LogRecord, head: Head): void {
  head.levelno = levelno === null ? NO_LEVEL : countedLevel(levelno);
  head.logger = context.loggerIdOf(logger);
  head.isNamed = logger !== null;
}

/**
 * Gives a scan the answers of `decode` at a fraction of the cost. The scan sums a line up by its known keys and the
 * values that decide level and logger; only a line with a new summary is decoded, so the two cannot disagree.
 */
export class Verdicts {
  /** One bit for each role that the line has a key of. */
  roles = 0;
  /** Whether the last answer holds for every line with the same summary. */
  isGeneral = false;
  private readonly summary = new Uint8Array(MAX_SUMMARY_BYTES);
  private length = 0;
  private cache = new ByteCache();
  private heads: Head[] = [];

  constructor(
    private readonly context: DialectContext,
    private readonly trie: KeyTrie,
    private readonly shape: Shape,
    private readonly fieldReader: FieldReader,
  ) {}

  begin(): void {
    this.roles = 0;
    this.length = 0;
  }

  /** The summary cannot stand for this line, which will be decoded. */
  distrust(): void {
    this.length = MAX_SUMMARY_BYTES;
  }

  /** Notes a member whose key led to `state`. */
  note(state: number, bytes: Buffer, start: number, end: number): void {
    const role = this.trie.roles[state]!;
    if (role === NO_ROLE) return;
    this.roles |= 1 << role;
    const { summary } = this;
    const last = isDeciding(role) ? end : start;
    let { length } = this;
    if (length + 3 + last - start >= MAX_SUMMARY_BYTES) {
      this.distrust();
      return;
    }
    summary[length++] = state >> 8;
    summary[length++] = state;
    for (let at = start; at < last; at++) summary[length++] = bytes[at]!;
    summary[length++] = 0x0a;
    this.length = length;
  }

  /** Fills in the level and logger of the line that was summed up. */
  judge(bytes: Buffer, start: number, end: number, head: Head): void {
    const isTrusted = this.length < MAX_SUMMARY_BYTES;
    const index = isTrusted ? this.cache.get(this.summary, 0, this.length) : MISSING;
    this.isGeneral = index !== MISSING;
    if (index !== MISSING) {
      head.levelno = this.heads[index]!.levelno;
      head.logger = this.heads[index]!.logger;
      head.isNamed = this.heads[index]!.isNamed;
      return;
    }
    judgeByDecoding(this.context, this.shape, textOf(bytes, start, end), head);
    // Without a level of its own, a record's level depends on its exception, which the summary leaves out.
    if (!isTrusted || (this.roles & MAY_HOLD_EXCEPTION && !this.fieldReader.wasLevelStated)) return;
    this.isGeneral = true;
    if (this.heads.length === MAX_VERDICTS) [this.cache, this.heads] = [new ByteCache(), []];
    this.cache.set(this.summary, 0, this.length, this.heads.push({ ...head }) - 1);
  }
}
