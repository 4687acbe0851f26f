import { INFO, levelName } from '../../record/levels.ts';
import type { Fields, FieldValue, LogRecord, Micros } from '../../record/log-record.ts';
import { ROOT_NAME } from '../../record/logger-table.ts';
import { pythonFloat } from '../python-value.ts';

/** Reads one attribute of Python's LogRecord; undefined when the record lacks it. */
export type AttributeReader = (record: LogRecord) => FieldValue | undefined;

/** A record without a time is stamped as it is handled, as one logged now would be. */
export function timeOf(record: LogRecord): Micros {
  return record.time ?? Date.now() * 1000;
}

export function millisecondOf(time: Micros): number {
  return Math.floor(time / 1000) - Math.floor(time / 1e6) * 1000;
}

export function levelNameOf(record: LogRecord): string {
  return record.level ?? levelName(record.levelno ?? INFO);
}

function fileNameOf({ fields }: LogRecord): FieldValue | undefined {
  const path = fields.get('pathname');
  return fields.get('filename') ?? (typeof path === 'string' ? path.split(/[/\\]/).at(-1) : undefined);
}

function moduleOf(record: LogRecord): FieldValue | undefined {
  const file = fileNameOf(record);
  return record.fields.get('module') ?? (typeof file === 'string' ? file.replace(/(?<=.)\.[^.]*$/, '') : undefined);
}

function field(name: string): AttributeReader {
  return ({ fields }) => fields.get(name);
}

/** The attributes of every LogRecord, in the order of its `__dict__`. */
const STANDARD = new Map<string, AttributeReader>([
  ['name', (record) => record.logger || ROOT_NAME],
  ['msg', (record) => record.message],
  ['args', () => null],
  ['levelname', levelNameOf],
  ['levelno', (record) => record.levelno ?? INFO],
  ['pathname', field('pathname')],
  ['filename', fileNameOf],
  ['module', moduleOf],
  ['exc_info', () => null],
  ['exc_text', (record) => record.exception],
  ['stack_info', ({ fields }) => fields.get('stack_info') ?? null],
  ['lineno', field('lineno')],
  ['funcName', field('funcName')],
  ['created', (record) => pythonFloat(timeOf(record) / 1e6)],
  ['msecs', (record) => pythonFloat(millisecondOf(timeOf(record)))],
  ['relativeCreated', field('relativeCreated')],
  ['thread', field('thread')],
  ['threadName', field('threadName')],
  ['processName', field('processName')],
  ['process', ({ fields }) => fields.get('process') ?? fields.get('pid')],
  ['taskName', ({ fields }) => fields.get('taskName') ?? null],
]);

export const STANDARD_ATTRIBUTES: readonly string[] = [...STANDARD.keys(), 'message', 'asctime'];

export function attributeReader(name: string): AttributeReader {
  return STANDARD.get(name === 'message' ? 'msg' : name) ?? field(name);
}

/** The record's `__dict__`: the standard attributes that it has, then its other fields. */
export function attributesOf(record: LogRecord): Fields {
  const attributes: Fields = new Map();
  for (const [name, read] of STANDARD) {
    const value = read(record);
    if (value !== undefined) attributes.set(name, value);
  }
  for (const [name, value] of record.fields) {
    if (!attributes.has(name) && name !== 'message') attributes.set(name, value);
  }
  return attributes;
}
