import type { LinePattern } from '../../kernel/line-pattern.ts';
import { newFamily } from '../../kernel/pattern-trie.ts';
import type { LevelNames } from '../../record/levels.ts';
import type { LogRecord } from '../../record/log-record.ts';
import { textOf } from '../../record/text-of.ts';
import { CLOSE_BRACE, OPEN_BRACE } from '../ascii.ts';
import type { HeadTeacher } from '../dialect.ts';
import { type DialectContext, type Head, NO_LEVEL, type Shape } from '../dialect.ts';
import type { FieldReader } from './field-reader.ts';
import { dissectObject, patternOfObject } from './json-pattern.ts';
import type { KeyTrie } from './key-trie.ts';
import { keyedTime } from './keyed-time.ts';
import { closeCutJson, mendImitationJson } from './mend-json.ts';
import { readOwnJson } from './own-json.ts';
import { parseJsonMembers } from './parse-json.ts';
import { JsonScan } from './scan-json.ts';
import { includesLevel, MESSAGE } from './usual-keys.ts';
import { judgeByDecoding, judgeRecord, Verdicts } from './verdicts.ts';

const MAX_FAMILIES = 1000;
const NO_HEAD: Head = { shape: 0, levelno: NO_LEVEL, logger: 0, isNamed: false };

function createShape(fieldReader: FieldReader, levelNames: LevelNames): Shape {
  return {
    continuable: false,
    isWhole: true,
    describe: () => [`It is a JSON object. ${fieldReader.describeKeys()}`],
    decode(text, record, now) {
      const members = parseJsonMembers(text);
      if (members === null) record.message = text;
      else if (!readOwnJson(members, record, now, levelNames)) fieldReader.read(members, record, now);
    },
  };
}

/** Records that are JSON objects. What it learns changes only its speed, so all sources share it. */
export class JsonDialect {
  readonly shapeId: number;
  private readonly cutShapeId: number;
  private readonly imitationShapeId: number;
  private readonly verdicts: Verdicts;
  private readonly general: JsonScan;
  /** Objects with the same known keys share the kernel's answers, as they do verdicts. */
  private readonly families = new Map<string, number>();

  constructor(
    private readonly context: DialectContext,
    private readonly trie: KeyTrie,
    fieldReader: FieldReader,
    name: string,
  ) {
    const shape = createShape(fieldReader, context.options.levelNames);
    this.shapeId = context.shapeId(`json ${name}`, () => ({
      ...shape,
      dissect: (line, record) => dissectObject(line, trie, record),
      timeOf: (value, now) => keyedTime(value, now, context.options.dateFormats, fieldReader.dateOrder),
    }))!;
    this.cutShapeId = context.shapeId(`cut json ${name}`, () => ({
      ...shape,
      decode: (text, record, now) => shape.decode(closeCutJson(text), record, now),
    }))!;
    this.imitationShapeId = context.shapeId(`imitation of json ${name}`, () => ({
      ...shape,
      decode: (text, record, now) => shape.decode(mendImitationJson(text) ?? text, record, now),
    }))!;
    this.verdicts = new Verdicts(context, trie, shape, fieldReader);
    this.general = new JsonScan(trie, this.verdicts);
  }

  /** Whether the object just scanned has a key for a level, or for a message. Data that was only printed has neither. */
  get hadLevel(): boolean {
    return includesLevel(this.verdicts.roles);
  }

  get hadMessage(): boolean {
    return (this.verdicts.roles & (1 << MESSAGE)) !== 0;
  }

  scan(bytes: Buffer, start: number, end: number, head: Head): boolean {
    if (!this.general.accepts(bytes, start, end)) return false;
    this.judge(bytes, start, end, head);
    return true;
  }

  /** One for each source, whose objects may be envelopes where another's are not. */
  createTeacher(): HeadTeacher {
    const { families } = this;
    const patternOf = (line: Buffer): LinePattern | null => {
      const isGeneral =
        line[0] === OPEN_BRACE && this.scan(line, 0, line.length, { ...NO_HEAD }) && this.verdicts.isGeneral;
      const found = isGeneral ? patternOfObject(line, this.trie) : null;
      if (found === null) return null;
      if (families.size === MAX_FAMILIES) families.clear();
      if (!families.has(found.knownKeys)) families.set(found.knownKeys, newFamily());
      found.pattern.lookUp(families.get(found.knownKeys));
      return found.pattern.end();
    };
    return { shape: this.shapeId, takesTraces: false, patternOf, looksUpAt: () => this.verdicts.isGeneral };
  }

  /** What a scan would make of the record's JSON line. */
  headOf(record: LogRecord): Head {
    const head: Head = { ...NO_HEAD, shape: this.shapeId };
    judgeRecord(this.context, record, head);
    return head;
  }

  /** Scans the start of an object that goes on past the size limit. */
  scanCut(bytes: Buffer, start: number, end: number, head: Head): void {
    judgeByDecoding(this.context, this.context.shapeOf(this.cutShapeId), textOf(bytes, start, end), head);
    head.shape = this.cutShapeId;
  }

  /** Scans a line that is not valid JSON, and accepts it if it can be mended and then states a level. */
  scanImitation(bytes: Buffer, start: number, end: number, head: Head): boolean {
    if (bytes[end - 1] !== CLOSE_BRACE) return false;
    judgeByDecoding(this.context, this.context.shapeOf(this.imitationShapeId), textOf(bytes, start, end), head);
    head.shape = this.imitationShapeId;
    return head.levelno !== NO_LEVEL;
  }

  private judge(bytes: Buffer, start: number, end: number, head: Head): void {
    this.verdicts.judge(bytes, start, end, head);
    head.shape = this.shapeId;
  }
}
