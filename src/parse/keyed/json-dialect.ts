import type { LevelNames } from '../../record/levels.ts';
import type { FieldValue } from '../../record/log-record.ts';
import type { DialectContext, Head, Shape } from '../dialect.ts';
import type { Line } from '../line.ts';
import { textOf } from '../text-of.ts';
import type { FieldReader } from './field-reader.ts';
import { type FlatLayout, FlatLayouts } from './flat-layouts.ts';
import { type KeyTrie, NO_ROLE, START } from './key-trie.ts';
import type { Members } from './members.ts';
import { readOwnJson } from './own-json.ts';
import { closeCutJson, parseJsonMembers, scalarValue } from './parse-json.ts';
import { JsonScan } from './scan-json.ts';
import { FIRST_DECIDING_ROLE, LEVEL, MESSAGE } from './usual-keys.ts';
import { judgeByDecoding, Verdicts } from './verdicts.ts';

const WINDOW_BYTES = 64 * 1024;
const MAX_BRANCHES = 20_000;
const MAX_BRANCH_KEY_LENGTH = 200;

/** The verdicts on one layout's lines, by each deciding value in turn. */
interface Branch {
  head: Head | null;
  readonly next: Map<string, Branch>;
}

interface JudgedLayout extends FlatLayout {
  /** One bit for each role that it has a key of. */
  readonly roles: number;
  readonly root: Branch;
  branches: number;
}

function createShape(fieldReader: FieldReader, levelNames: LevelNames): Shape {
  const layouts = new FlatLayouts(
    () => true,
    (layout) => layout,
  );
  const membersOf = (text: string): Members | null => {
    const match = layouts.match(text, 0, text.length);
    if (match === null) {
      const members = parseJsonMembers(text);
      if (members) layouts.learn(text, 0, text.length);
      return members;
    }
    const values = new Array<FieldValue>(match.length - 1);
    for (let place = 0; place < values.length; place++) values[place] = scalarValue(match[place + 1]!);
    return { keys: layouts.matched!.keys, values };
  };
  return {
    continuable: false,
    decode(text, record, now) {
      const members = membersOf(text);
      if (members === null) record.message = text;
      else if (!readOwnJson(members, record, now, levelNames)) fieldReader.read(members, record, now);
    },
  };
}

/** Records that are JSON objects. What it learns changes only its speed, so all sources share it. */
export class JsonDialect {
  readonly shapeId: number;
  private readonly cutShapeId: number;
  private readonly verdicts: Verdicts;
  private readonly syntax: JsonScan;
  private readonly layouts: FlatLayouts<JudgedLayout>;
  private roles = 0;
  /** Part of a buffer as a string, one character a byte. */
  private window = '';
  private windowBytes: Buffer | null = null;
  private windowStart = 0;

  constructor(
    private readonly context: DialectContext,
    trie: KeyTrie,
    fieldReader: FieldReader,
  ) {
    const shape = createShape(fieldReader, context.options.levelNames);
    this.shapeId = context.shapeId('json', () => shape)!;
    this.cutShapeId = context.shapeId('cut json', () => ({
      continuable: false,
      decode: (text, record, now) => shape.decode(closeCutJson(text), record, now),
    }))!;
    this.verdicts = new Verdicts(context, trie, shape);
    this.syntax = new JsonScan(trie, this.verdicts);
    const roleOf = (key: string): number => trie.roles[trie.after(START, key)]!;
    this.layouts = new FlatLayouts<JudgedLayout>(
      (key) => roleOf(key) >= FIRST_DECIDING_ROLE,
      ({ keys, pattern }) => {
        const roles = keys.map(roleOf).reduce((bits, role) => (role === NO_ROLE ? bits : bits | (1 << role)), 0);
        return { keys, pattern, roles, root: { head: null, next: new Map() }, branches: 0 };
      },
    );
  }

  /** Whether the object just scanned has a key for a level or a message, as data that was only printed has not. */
  get lookedLikeRecord(): boolean {
    return this.roles >> LEVEL !== 0 || (this.roles & (1 << MESSAGE)) !== 0;
  }

  scan(bytes: Buffer, start: number, end: number, head: Head): boolean {
    if (!this.syntax.accepts(bytes, start, end)) return false;
    this.verdicts.judge(bytes, start, end, head);
    this.roles = this.verdicts.roles;
    head.shape = this.shapeId;
    return true;
  }

  /** The same as `scan`, and faster over many lines of one buffer. The buffer must never change. */
  scanLine({ bytes, start, end }: Line, head: Head): boolean {
    if (bytes !== this.windowBytes || start < this.windowStart || end > this.windowStart + this.window.length) {
      if (end - start > WINDOW_BYTES) return this.scan(bytes, start, end, head);
      this.window = bytes.toString('latin1', start, start + WINDOW_BYTES);
      this.windowBytes = bytes;
      this.windowStart = start;
    }
    const { window, windowStart } = this;
    const match = this.layouts.match(window, start - windowStart, end - windowStart);
    if (match === null) {
      const isJson = this.scan(bytes, start, end, head);
      if (isJson) this.layouts.learn(window, start - windowStart, end - windowStart);
      return isJson;
    }
    const layout = this.layouts.matched!;
    let branch: Branch | undefined = layout.root;
    for (let index = 1; branch && index < match.length; index++) {
      branch = branch.next.get(match[index]!) ?? grow(layout, branch, match[index]!);
    }
    if (!branch?.head) {
      const isJson = this.scan(bytes, start, end, head);
      if (branch && isJson) branch.head = { ...head };
      return isJson;
    }
    head.levelno = branch.head.levelno;
    head.logger = branch.head.logger;
    head.shape = this.shapeId;
    this.roles = layout.roles;
    return true;
  }

  /** Scans the start of an object that goes on past the size limit. */
  scanCut(bytes: Buffer, start: number, end: number, head: Head): void {
    judgeByDecoding(this.context, this.context.shapeOf(this.cutShapeId), textOf(bytes, start, end), head);
    head.shape = this.cutShapeId;
  }
}

function grow(layout: JudgedLayout, parent: Branch, value: string): Branch | undefined {
  if (layout.branches === MAX_BRANCHES || value.length > MAX_BRANCH_KEY_LENGTH) return undefined;
  const branch: Branch = { head: null, next: new Map() };
  layout.branches++;
  // A slice would keep the whole chunk that it was cut from in memory.
  parent.next.set(Buffer.from(value, 'latin1').toString('latin1'), branch);
  return branch;
}
