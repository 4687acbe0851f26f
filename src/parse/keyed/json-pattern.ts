// Which other objects would be read just as this one is: those with the same keys, and values of the same kinds.
import { ByteSet, LinePattern } from '../../kernel/line-pattern.ts';
import type { Fields, FieldValue, LogRecord } from '../../record/log-record.ts';
import type { Dissection, LineValue } from '../dialect.ts';
import { DEAD, type KeyTrie, NO_ROLE, START } from './key-trie.ts';
import { BARE_VALUE } from './parse-json.ts';
import { EXCEPTION, isDeciding, MARKER, MESSAGE, TIME } from './usual-keys.ts';

const IN_QUOTES = new ByteSet(/[^"\\]/);
const BARE = new ByteSet(BARE_VALUE);
const TOKEN = new RegExp(String.raw`"((?:[^"\\]|\\.)*)"([ \t]*:)?|${BARE_VALUE.source}+|[[\]{}]`, 'gs');

/** A value that is no object, with the keys that lead to it. */
interface Leaf extends Omit<LineValue, 'part'> {
  readonly state: number;
  readonly isKeyed: boolean;
}

export interface ObjectPattern {
  /** It lacks its look-up and its end. */
  readonly pattern: LinePattern;
  readonly leaves: readonly Leaf[];
  /** The same for objects whose known keys are the same. */
  readonly knownKeys: string;
}

function addScalar(pattern: LinePattern, start: number, text: string): { from: number; to: number } {
  const quote = Number(text[0] === '"');
  const from = pattern.cutAt(start + quote);
  if (quote) pattern.escapedRun(start + 1, start + text.length - 1, IN_QUOTES);
  else pattern.run(start, start + text.length, BARE);
  return { from, to: from + 1 };
}

/** `line` is a valid object. Null if it has a control character, or an escape in a key. */
export function patternOfObject(line: Buffer, trie: KeyTrie): ObjectPattern | null {
  const pattern = new LinePattern(line.toString('latin1'));
  if (/[\0-\x08\n-\x1f]/.test(pattern.example)) return null;
  const leaves: Leaf[] = [];
  const objects: Array<{ readonly state: number; readonly path: readonly string[] }> = [];
  let [path, state, knownKeys]: [readonly string[], number, string] = [[], DEAD, ''];
  let [arrayDepth, arrayFrom] = [0, 0];

  for (const { 0: text, 1: inside, 2: colon, index } of pattern.example.matchAll(TOKEN)) {
    const role = trie.roles[state]!;
    if (text === '[') arrayFrom = arrayDepth++ === 0 ? pattern.cutAt(index) : arrayFrom;
    else if (text === ']') {
      if (--arrayDepth === 0)
        leaves.push({ path, state, from: arrayFrom, to: pattern.cutAt(index + 1), form: 'json', isKeyed: false });
    } else if (arrayDepth > 0) {
      if (!colon && text !== '{' && text !== '}') addScalar(pattern, index, text);
    } else if (text === '{') objects.push({ state: objects.length === 0 ? START : trie.inside(state), path });
    else if (text === '}') objects.pop();
    else if (colon) {
      if (inside!.includes('\\')) return null;
      const key = line.toString('utf8', index + 1, index + 1 + inside!.length);
      [path, state] = [[...objects.at(-1)!.path, key], trie.after(objects.at(-1)!.state, key)];
      if (trie.roles[state] !== NO_ROLE) knownKeys += ` ${state}`;
    } else {
      const form = inside === undefined ? 'bare' : 'escaped';
      // Without quotes, `None` is a string and `null` is not.
      const isKeyed = isDeciding(role) || (form === 'bare' && role !== NO_ROLE && role !== TIME);
      leaves.push({ path, state, ...addScalar(pattern, index, text), form, isKeyed });
      if (isKeyed) pattern.keyLast();
      if (role !== NO_ROLE) knownKeys += form;
    }
  }
  return arrayDepth === 0 ? { pattern, leaves, knownKeys } : null;
}

function isField(fields: Fields, path: readonly string[]): boolean {
  return (
    path.reduce<FieldValue | undefined>((value, key) => (value instanceof Map ? value.get(key) : undefined), fields) !==
    undefined
  );
}

/** Finds where each value of the object went in its record. Null if other values could go elsewhere. */
export function dissectObject(line: Buffer, trie: KeyTrie, record: LogRecord): Dissection | null {
  const found = patternOfObject(line, trie);
  if (found === null || new Set(found.leaves.map(({ path }) => path.join('\n'))).size < found.leaves.length)
    return null;
  const free = found.leaves.filter(({ isKeyed }) => !isKeyed);
  const bestTime = Math.min(
    ...free.filter(({ state }) => trie.roles[state] === TIME).map(({ state }) => trie.ranks[state]!),
  );
  const values: LineValue[] = [];
  for (const leaf of free) {
    const role = trie.roles[leaf.state];
    const isTime = role === TIME && trie.ranks[leaf.state] === bestTime;
    const part = isTime ? 'time' : isField(record.fields, leaf.path) ? 'field' : 'message';
    const isUnderstood = part === 'time' ? !isField(record.fields, leaf.path) : part === 'field' || role === MESSAGE;
    if (!isUnderstood || role === EXCEPTION || role === MARKER) return null;
    values.push({ ...leaf, part });
  }
  // Any other message was made from a template.
  if (
    values.filter(({ part }) => part === 'message').length !==
    Number(free.some(({ state }) => trie.roles[state] === MESSAGE))
  )
    return null;
  // What follows the last value may be a field too, as an empty object is.
  found.pattern.cutAt(line.length);
  found.pattern.lookUp();
  return { pattern: found.pattern.end(), values };
}
