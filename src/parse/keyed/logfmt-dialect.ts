import type { FieldValue } from '../../record/log-record.ts';
import { APOSTROPHE, BACKSLASH, byteClass, EQUALS, QUOTE, SPACE } from '../ascii.ts';
import type { DialectContext, Head, Shape } from '../dialect.ts';
import type { FieldReader } from './field-reader.ts';
import { type KeyTrie, START } from './key-trie.ts';
import { bareValue, unescapeText } from './parse-json.ts';
import { LEVEL, LOGGER, MESSAGE, TIME } from './usual-keys.ts';
import { Verdicts } from './verdicts.ts';

const KEY_STARTS = byteClass(/[A-Za-z_@]/);
const KEY_BYTES = byteClass(/[\w.@/-]/);

/** Where the `=` is, if a key starts here; else -1. */
function keyEnd(bytes: Buffer, start: number, end: number): number {
  if (start >= end || !KEY_STARTS[bytes[start]!]) return -1;
  let at = start + 1;
  while (at < end && KEY_BYTES[bytes[at]!]) at++;
  return at < end && bytes[at] === EQUALS ? at : -1;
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

function pairValue(bytes: Buffer, start: number, end: number, isText: boolean): FieldValue {
  if (quotedEnd(bytes, start, end) === end) return unescapeText(bytes.toString('utf8', start + 1, end - 1));
  const text = bytes.toString('utf8', start, end);
  return isText ? text : bareValue(text);
}

function createShape(trie: KeyTrie, fieldReader: FieldReader): Shape {
  return {
    continuable: true,
    decode(text, record, now) {
      const lineEnd = text.indexOf('\n');
      const line = Buffer.from(lineEnd < 0 ? text : text.slice(0, lineEnd));
      const keys: string[] = [];
      const values: FieldValue[] = [];
      const seen = new Set<string>();
      visitPairs(line, 0, line.length, (bytes, keyStart, equals, valueEnd) => {
        const key = bytes.toString('latin1', keyStart, equals);
        const role = trie.roles[trie.after(START, key)];
        const value = pairValue(bytes, equals + 1, valueEnd, role === MESSAGE || role === LOGGER);
        // A key that comes again is part of an unquoted message, and must not pass for the record's own.
        keys.push(seen.has(key) ? `${key}#${keys.length}` : key);
        values.push(value);
        seen.add(key);
      });
      fieldReader.read({ keys, values }, record, now);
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
    this.verdicts = new Verdicts(context, trie, shape);
  }

  /** A line of pairs is a record if it has a level, or a message with a time or a logger. */
  scan(bytes: Buffer, start: number, end: number, head: Head): boolean {
    if (keyEnd(bytes, start, end) < 0) return false;
    this.verdicts.begin();
    this.pairs = 0;
    visitPairs(bytes, start, end, this.notePair);
    const { roles } = this.verdicts;
    const hasMessage = (roles & (1 << MESSAGE)) !== 0 && (roles & ((1 << TIME) | (1 << LOGGER))) !== 0;
    if (this.pairs < 2 || (roles >> LEVEL === 0 && !hasMessage)) return false;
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
