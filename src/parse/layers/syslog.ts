import { emptyRecord, type Fields, type LogRecord } from '../../record/log-record.ts';
import { ROOT, ROOT_NAME } from '../../record/logger-table.ts';
import { textOf } from '../../record/text-of.ts';
import { COLON, DOT, SPACE } from '../ascii.ts';
import { type Head, type HeadReader, NO_LEVEL, type Shape } from '../dialect.ts';
import { layoutOfTemplate } from '../formats/template.ts';
import type { Layout } from '../layout/layout.ts';
import type { Entry, LayoutCatalog } from '../layout/layout-catalog.ts';
import { byteAt, isUpperCase } from '../time/byte-runs.ts';

const PRIORITY = '<{priority:priority}>';
const TAGS = ['{name:token}[{process:number}]: ', '{name:token}: '];
const RFC_3164 = TAGS.map((tag) => `{:time} {host:word} ${tag}`);
const RFC_5424 = '{host:token} {name:token} {process:token} {msgid:token} {structuredData:structuredData} ';
const FACILITIES = `kern user mail daemon auth syslog lpr news uucp cron authpriv ftp ntp audit alert clock
  local0 local1 local2 local3 local4 local5 local6 local7`.split(/\s+/);

function envelopes(headers: readonly string[]): Layout[] {
  return headers.map((header) => layoutOfTemplate({ name: 'syslog', header }));
}

/** The last is what Python's SysLogHandler sends: a priority, and then whatever its formatter wrote. */
const WITH_PRIORITY = envelopes(
  [
    `1 {:time} ${RFC_5424}`,
    `1 - ${RFC_5424}`,
    ...RFC_3164.map((header) => `{:padding}${header}`),
    ...TAGS.map((tag) => `{:time} ${tag}`),
    '{name:word}[{process:number}]: ',
    '',
  ].map((rest) => PRIORITY + rest),
);
const WITHOUT_PRIORITY = envelopes(RFC_3164);
const WITH_PID_ONLY = WITHOUT_PRIORITY.slice(0, 1);

/** The envelopes that a line could have, judged by where a syslog daemon puts the punctuation of its time. */
function possibleEnvelopes(bytes: Buffer, start: number, end: number): readonly Layout[] | null {
  if (bytes[start] === 0x3c) return WITH_PRIORITY;
  if (end - start < 20) return null;
  if (isUpperCase(bytes[start]!))
    return bytes[start + 3] === SPACE && bytes[start + 9] === COLON ? WITHOUT_PRIORITY : null;
  if (bytes[start + 10] !== 0x54) return null;
  return bytes[start + 19] === DOT && byteAt(bytes, start + 29, end) === COLON ? WITHOUT_PRIORITY : WITH_PID_ONLY;
}

export function mayBeSyslog(bytes: Buffer, start: number, end: number): boolean {
  return possibleEnvelopes(bytes, start, end) !== null;
}

function addStructuredData(text: string, fields: Fields): void {
  for (const [, id, parameters] of text.matchAll(/\[([^\s\]"]+)((?:[^\]"]|"(?:[^"\\]|\\.)*")*)\]/gy)) {
    const pairs = [...parameters!.matchAll(/ ([^\s="]+)="((?:[^"\\]|\\.)*)"/g)];
    fields.set(id!, new Map(pairs.map(([, key, value]) => [key!, value!.replace(/\\(["\\\]])/g, '$1')])));
  }
}

const MAX_STRUCTURED_DATA = 64 * 1024;

/** An envelope around text that may be a record in its own right. What that text states comes first. */
class SyslogShape implements Shape {
  readonly continuable: boolean;

  constructor(
    private readonly envelope: Shape,
    private readonly inner: Shape | null,
  ) {
    this.continuable = inner?.continuable ?? true;
  }

  decode(text: string, record: LogRecord, now: number): void {
    const outer: LogRecord = { ...record, fields: new Map() };
    this.envelope.decode(text.endsWith('\0') ? text.slice(0, -1) : text, outer, now);
    const message = outer.message.replace(/^\ufeff/, '');
    if (this.inner === null) record.message = message;
    else this.inner.decode(message, record, now);
    record.time ??= outer.time;
    if (record.levelno === null && outer.levelno !== null) {
      record.level ??= outer.level;
      record.levelno = outer.levelno;
    }
    const tag = outer.logger === '-' ? null : outer.logger;
    if (!record.logger) record.logger = tag ?? record.logger;
    else if (tag !== null) outer.fields.set('tag', tag);
    for (const [name, value] of outer.fields) {
      if (name === 'priority') record.fields.set('facility', FACILITIES[Number(value) >> 3]!);
      else if (name === 'structuredData' && String(value).length < MAX_STRUCTURED_DATA)
        addStructuredData(String(value), record.fields);
      else if (!record.fields.has(name)) record.fields.set(name, value);
    }
  }
}

/** Reads syslog lines of RFC 3164 and RFC 5424, with or without a priority, and the records inside them. */
export class SyslogReader implements HeadReader {
  private readonly shapes = new Map<number, number | null>();
  private innerReaders: readonly HeadReader[] | undefined;

  constructor(
    private readonly catalog: LayoutCatalog,
    private readonly createInnerReaders: () => readonly HeadReader[],
  ) {}

  scan(bytes: Buffer, start: number, lineEnd: number, head: Head): boolean {
    const layouts = possibleEnvelopes(bytes, start, lineEnd);
    if (layouts === null) return false;
    const end = bytes[lineEnd - 1] === 0 ? lineEnd - 1 : lineEnd;
    for (const layout of layouts) {
      if (!this.catalog.matcher.match(layout, bytes, start, end) || !this.hasPlainNames(layout, bytes)) continue;
      const envelope = this.catalog.entryOf(layout);
      return envelope !== null && this.readInside(envelope, bytes, end, head);
    }
    return false;
  }

  /** A level where the host or the tag would be shows a program's own layout that merely has syslog's time. */
  private hasPlainNames({ steps }: Layout, bytes: Buffer): boolean {
    const { levels, starts, ends } = this.catalog.matcher;
    return steps.every(({ role }, index) => {
      if (role !== 'host' && role !== 'name') return true;
      const [start, end] = [starts[index]!, ends[index]!];
      return bytes[start] !== 0x5b && bytes[end - 1] !== COLON && !levels.isCapitalLevelAt(bytes, start, end);
    });
  }

  private readInside(envelope: Entry, bytes: Buffer, end: number, head: Head): boolean {
    const { matcher, context } = this.catalog;
    const { levelno, messageStart } = matcher;
    const { loggerStep } = envelope.layout;
    const [tagStart, tagEnd] = loggerStep === -1 ? [0, 0] : [matcher.starts[loggerStep]!, matcher.ends[loggerStep]!];
    const hasMark = bytes[messageStart] === 0xef && bytes[messageStart + 1] === 0xbb && messageStart + 3 <= end;
    const start = hasMark ? messageStart + 3 : messageStart;
    this.innerReaders ??= this.createInnerReaders();
    const hasInner = start < end && this.innerReaders.some((reader) => reader.scan(bytes, start, end, head));
    const shape = this.shapeOf(envelope.shape, hasInner ? head.shape : -1);
    if (shape === null) return false;
    const namesLogger = hasInner && (head.logger !== ROOT || this.namesRoot(head.shape, bytes.subarray(start, end)));
    head.shape = shape;
    if (!hasInner || head.levelno === NO_LEVEL) head.levelno = levelno;
    const hasTag = tagEnd > tagStart + 1 || (tagEnd > tagStart && bytes[tagStart] !== 0x2d);
    if (!namesLogger) head.logger = hasTag ? context.loggerIdOfBytes(bytes, tagStart, tagEnd) : ROOT;
    return true;
  }

  /** A scan gives `root` and no name at all the same id, and only the second leaves the place to the tag. */
  private namesRoot(shape: number, inner: Buffer): boolean {
    if (!inner.includes(ROOT_NAME)) return false;
    const record = emptyRecord('', 0);
    this.catalog.context.shapeOf(shape).decode(textOf(inner, 0, inner.length), record, 0);
    return record.logger === ROOT_NAME;
  }

  private shapeOf(envelope: number, inner: number): number | null {
    const { context } = this.catalog;
    const pair = envelope * 0x10000 + inner;
    if (!this.shapes.has(pair)) {
      const create = (): Shape =>
        new SyslogShape(context.shapeOf(envelope), inner === -1 ? null : context.shapeOf(inner));
      this.shapes.set(pair, context.shapeId(`syslog ${envelope} ${inner}`, create));
    }
    return this.shapes.get(pair)!;
  }
}
