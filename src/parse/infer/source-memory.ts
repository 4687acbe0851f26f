import type { DateOrder } from '../time/resolve-time.ts';
import type { Token } from './tokens.ts';

/** What the earlier heads that began in one way have shown. */
export class Beginning {
  /** How many began so. */
  seen = 0;
  /** How many of those looked like a header this far on their own. */
  telling = 0;
  /** How many had a level, a time, a dotted name, a file or a thread here. */
  strong = 0;
  /** How often the same text stood here before a different word. A message's start seldom does that. */
  constant = 0;
  text = '';
  readonly followers = new Set<string>();
}

/** What the earlier heads with one whole header have shown. */
export class KnownHeader {
  seen = 0;
  /** Where their first token ended, at the least. A field that is aligned to the right never ends before its width. */
  firstTokenEnd = Number.POSITIVE_INFINITY;
  /** The fewest spaces before a message. Any more than that are the message's own. */
  gap = Number.POSITIVE_INFINITY;
  levelSpelling = 0;
  readonly trailers = new Map<string, { count: number; tokens: readonly Token[] }>();
  /** By trailer: the role of each token, where a line has made it plain. */
  readonly roles = new Map<string, string[]>();
}

/** A map that forgets its oldest key when full, so that no input makes it grow without end. */
class BoundedMap<Value> extends Map<string, Value> {
  obtain(key: string, create: () => Value): Value {
    if (!this.has(key)) {
      if (this.size >= MAX_ENTRIES) this.delete(this.keys().next().value!);
      this.set(key, create());
    }
    return this.get(key)!;
  }
}

const MAX_ENTRIES = 1024;
const MAX_NAME_LENGTH = 100;

/** What one source's earlier lines have shown, to settle what a single line leaves open. */
export class SourceMemory {
  heads = 0;
  /** Heads with a time or a level. */
  anchoredHeads = 0;
  lastLevelno = 0;
  /** Where the level stood in the last head that began with a time. */
  levelColumn = -1;
  dateOrder: DateOrder = 'unknown';
  readonly beginnings = new BoundedMap<Beginning>();
  readonly headers = new BoundedMap<KnownHeader>();
  private readonly loggers = new BoundedMap<true>();

  /** Whether the source's heads are known by a time or a level, rather than by names alone. */
  get isAnchored(): boolean {
    return this.anchoredHeads * 2 > this.heads;
  }

  /** Notes a head that was recognised without inference. */
  noteForeignHead(): void {
    this.heads++;
    this.anchoredHeads++;
  }

  /** Notes a name that is surely a logger's, and with it the top of its hierarchy. */
  noteLogger(name: string): void {
    const top = /^[^.:]*/.exec(name)![0];
    if (top.length <= MAX_NAME_LENGTH) this.loggers.obtain(top, () => true);
  }

  knowsLogger(word: string): boolean {
    return this.loggers.has(word);
  }
}
