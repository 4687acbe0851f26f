import { APOSTROPHE, BACKSLASH, byteClass, EQUALS, QUOTE, SPACE } from '../ascii.ts';
import type { DialectContext, Head, Shape } from '../dialect.ts';
import type { FieldReader } from './field-reader.ts';
import { type KeyTrie, NO_ROLE, START } from './key-trie.ts';
import { bareValue, unescapeText } from './parse-json.ts';
import { includesLevel, isDeciding, LOGGER, MESSAGE, TIME } from './usual-keys.ts';
import { Verdicts } from './verdicts.ts';

const KEY_STARTS = byteClass(/[A-Za-z_@]/);
const KEY_BYTES = byteClass(/[\w.@/-]/);
const WORD_THEN_REST = /^(Level \d+|[^ ,;|]*)([ ,;|]*(?:- )?)(.*)$/s;

/** Where the `=` is, if a key starts here; else -1. */
function keyEnd(bytes: Buffer, start: number, end: number): number {
  if (start >= end || !KEY_STARTS[bytes[start]!]) return -1;
  let at = start + 1;
  while (at < end && KEY_BYTES[bytes[at]!]) at++;
  return at < end && bytes[at] === EQUALS ? at : -1;
}

export function startsWithKey(bytes: Buffer, start: number, end: number): boolean {
  return keyEnd(bytes, start, end) >= 0;
}

/** Where a value in quotes ends, if one starts here; else -1. */
function quotedEnd(bytes: Buffer, start: number, end: number): number {
  const quote = bytes[start];
  if (quote !== QUOTE && quote !== APOSTROPHE) return -1;
  for (let at = start + 1; at < end; at++) {
    if (bytes[at] === BACKSLASH) at++;
    else if (bytes[at] === quote && (at + 1 === end || bytes[at + 1] === SPACE)) return at + 1;
  }
  return -1;
}

type PairVisitor = (bytes: Buffer, keyStart: number, equals: number, valueEnd: number) => void;

/** A value runs up to the next key, since format strings such as `msg=%(message)s` quote nothing. */
function visitPairs(bytes: Buffer, start: number, end: number, visit: PairVisitor): void {
  let mayBeQuoted = true;
  for (let keyStart = start, equals = keyEnd(bytes, start, end); equals >= 0; ) {
    const closed: number = mayBeQuoted ? quotedEnd(bytes, equals + 1, end) : -1;
    // One quote that never closes has been searched to the line's end; a second search would make that quadratic.
    if (closed < 0 && (bytes[equals + 1] === QUOTE || bytes[equals + 1] === APOSTROPHE)) mayBeQuoted = false;
    let next = Math.max(closed, equals + 1);
    let nextEquals = -1;
    while (next < end && nextEquals < 0) if (bytes[next++] === SPACE) nextEquals = keyEnd(bytes, next, end);
    let valueEnd = next;
    while (valueEnd > equals + 1 && bytes[valueEnd - 1] === SPACE) valueEnd--;
    visit(bytes, keyStart, equals, valueEnd);
    keyStart = next;
    equals = nextEquals;
  }
}

interface Pair {
  readonly key: string;
  readonly role: number;
  /** Where the value starts in the line. */
  readonly start: number;
  readonly isQuoted: boolean;
  text: string;
}

function pairsOf(line: Buffer, trie: KeyTrie): Pair[] {
  const pairs: Pair[] = [];
  const seen = new Set<string>();
  visitPairs(line, 0, line.length, (bytes, keyStart, equals, end) => {
    const written = bytes.toString('latin1', keyStart, equals);
    // A key that comes again must neither replace the first nor pass for the record's own.
    const key = seen.has(written) ? `${written}#${pairs.length}` : written;
    seen.add(written);
    const start = equals + 1;
    const isQuoted = quotedEnd(bytes, start, end) === end;
    const text = isQuoted
      ? unescapeText(bytes.toString('utf8', start + 1, end - 1))
      : bytes.toString('utf8', start, end);
    pairs.push({ key, role: trie.roles[trie.after(START, key)]!, start, isQuoted, text });
  });
  return pairs;
}

/**
 * Format strings write pairs more loosely than logfmt does: with punctuation between them, and with a message that is
 * not in quotes or has no key. Such a message runs to the end of the line.
 */
function mendLoosePairs(pairs: Pair[], line: Buffer): void {
  const lastKnown = pairs.findLastIndex(({ role }) => role === TIME || role === MESSAGE || isDeciding(role));
  for (const [place, pair] of pairs.entries()) {
    if (pair.isQuoted || pair.role === NO_ROLE) continue;
    if (pair.role === TIME) pair.text = pair.text.replace(/ ?[,;|]$/, '');
    const [, word, gap, rest] = (isDeciding(pair.role) && WORD_THEN_REST.exec(pair.text)) || [];
    if (word !== undefined) pair.text = word;
    if (rest) {
      const start = pair.start + Buffer.byteLength(word! + gap!);
      const hasMessage = pairs.some(({ role }) => role === MESSAGE);
      const isLast = place === lastKnown && !hasMessage;
      if (isLast) pairs.length = place + 1;
      const text = isLast ? line.toString('utf8', start) : rest;
      pairs.push({ key: hasMessage ? `${pair.key}#rest` : 'msg', role: MESSAGE, start, isQuoted: true, text });
    } else if (pair.role === MESSAGE && place === lastKnown && pair.text.includes(' ')) {
      pair.text = line.toString('utf8', pair.start);
      pairs.length = place + 1;
    }
  }
}

function createShape(trie: KeyTrie, fieldReader: FieldReader): Shape {
  return {
    continuable: true,
    hasOwnHeader: true,
    describe: () => [`It is logfmt. ${fieldReader.describeKeys()}`],
    decode(text, record, now) {
      const lineEnd = text.indexOf('\n');
      const line = Buffer.from(lineEnd < 0 ? text : text.slice(0, lineEnd));
      const pairs = pairsOf(line, trie);
      mendLoosePairs(pairs, line);
      const values = pairs.map(({ role, isQuoted, text }) =>
        isQuoted || role === MESSAGE || role === LOGGER ? text : bareValue(text),
      );
      fieldReader.read({ keys: pairs.map(({ key }) => key), values }, record, now);
      if (lineEnd >= 0) record.message += text.slice(record.message === '' ? lineEnd + 1 : lineEnd);
    },
  };
}

/** Records that are `key=value` pairs. */
export class LogfmtDialect {
  private readonly shapeId: number;
  private readonly verdicts: Verdicts;
  private pairs = 0;

  constructor(
    context: DialectContext,
    private readonly trie: KeyTrie,
    fieldReader: FieldReader,
  ) {
    const shape = createShape(trie, fieldReader);
    this.shapeId = context.shapeId('logfmt', () => shape)!;
    this.verdicts = new Verdicts(context, trie, shape, fieldReader);
  }

  /** A line of pairs is a record if it has a level, or a message with a time or a logger. */
  scan(bytes: Buffer, start: number, end: number, head: Head): boolean {
    if (!startsWithKey(bytes, start, end)) return false;
    this.verdicts.begin();
    this.pairs = 0;
    visitPairs(bytes, start, end, this.notePair);
    const { roles } = this.verdicts;
    const hasMessage = (roles & (1 << MESSAGE)) !== 0 && (roles & ((1 << TIME) | (1 << LOGGER))) !== 0;
    if (this.pairs < 2 || (!includesLevel(roles) && !hasMessage)) return false;
    this.verdicts.judge(bytes, start, end, head);
    head.shape = this.shapeId;
    return true;
  }

  private readonly notePair: PairVisitor = (bytes, keyStart, equals, valueEnd) => {
    let state = START;
    for (let at = keyStart; at < equals; at++) state = this.trie.next[(state << 8) | bytes[at]!]!;
    this.verdicts.note(state, bytes, equals + 1, valueEnd);
    this.pairs++;
  };
}
