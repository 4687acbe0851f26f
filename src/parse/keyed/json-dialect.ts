import type { DialectContext, Head, Shape } from '../dialect.ts';
import { textOf } from '../text-of.ts';
import type { FieldReader } from './field-reader.ts';
import type { KeyTrie } from './key-trie.ts';
import { readOwnJson } from './own-json.ts';
import { closeCutJson, parseJsonObject } from './parse-json.ts';
import { JsonScan } from './scan-json.ts';
import { LEVEL, MESSAGE } from './usual-keys.ts';
import { judgeByDecoding, Verdicts } from './verdicts.ts';

/** Records that are JSON objects. It learns nothing from one line about the next, so all sources share it. */
export class JsonDialect {
  readonly shapeId: number;
  readonly cutShapeId: number;
  private readonly cutShape: Shape;
  private readonly verdicts: Verdicts;
  private readonly syntax: JsonScan;

  constructor(
    private readonly context: DialectContext,
    trie: KeyTrie,
    fieldReader: FieldReader,
  ) {
    const shape: Shape = {
      continuable: false,
      decode(text, record, now) {
        const object = parseJsonObject(text);
        if (object === null) record.message = text;
        else if (!readOwnJson(object, record, now)) fieldReader.read(object, record, now);
      },
    };
    this.cutShape = { continuable: false, decode: (text, ...rest) => shape.decode(closeCutJson(text), ...rest) };
    this.shapeId = context.shapeId('json', () => shape)!;
    this.cutShapeId = context.shapeId('cut json', () => this.cutShape)!;
    this.verdicts = new Verdicts(context, trie, shape);
    this.syntax = new JsonScan(trie, this.verdicts);
  }

  scan(bytes: Buffer, start: number, end: number, head: Head): boolean {
    if (!this.syntax.accepts(bytes, start, end)) return false;
    this.verdicts.judge(bytes, start, end, head);
    head.shape = this.shapeId;
    return true;
  }

  /** Scans the start of an object that goes on past the size limit. */
  scanCut(bytes: Buffer, start: number, end: number, head: Head): void {
    judgeByDecoding(this.context, this.cutShape, textOf(bytes, start, end), head);
    head.shape = this.cutShapeId;
  }

  /** Whether the object just scanned has a key for a level or a message, as data that was only printed has not. */
  get lookedLikeRecord(): boolean {
    return this.verdicts.roles >> LEVEL !== 0 || (this.verdicts.roles & (1 << MESSAGE)) !== 0;
  }
}
