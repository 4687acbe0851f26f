import type { Fields, FieldValue } from '../../record/log-record.ts';
import { valueToText } from '../../record/record-json.ts';
import { splitTrace } from '../traces/split-trace.ts';

const MAX_FILLED_LENGTH = 1 << 20;

/** Fills the holes of a Serilog message template, `Order {Id} placed`, from the event's properties. */
export function fillTemplate(template: string, event: Fields): string {
  const nested = event.get('Properties');
  const properties = nested instanceof Map ? nested : event;
  let added = 0;
  return template.replace(/\{\{|\}\}|\{[@$]?(\w+)(?:[,:][^{}]{0,40})?\}/g, (hole, name?: string) => {
    if (name === undefined) return hole[0]!;
    const value = properties.get(name);
    if (value === undefined || added > MAX_FILLED_LENGTH) return hole;
    const text = valueToText(value);
    added += text.length;
    return text;
  });
}

function textUnder(fields: Fields, ...keys: string[]): string | undefined {
  return keys.map((key) => fields.get(key)).find((value) => typeof value === 'string');
}

function describeFrame(frame: FieldValue): string {
  if (!(frame instanceof Map)) return `    at ${valueToText(frame)}`;
  const place = [textUnder(frame, 'filename', 'file', 'source'), frame.get('lineno') ?? frame.get('line')];
  const where = place.flatMap((part) => (part === undefined ? [] : valueToText(part))).join(':');
  return `    at ${textUnder(frame, 'name', 'method', 'function', 'func') ?? '?'} (${where})`;
}

function describeError(error: FieldValue | undefined): string | null {
  if (Array.isArray(error)) return error.flatMap((link) => describeError(link) ?? []).join('\n') || null;
  if (!(error instanceof Map)) return null;
  const type = textUnder(error, 'exc_type', 'class', 'className', 'type', 'name');
  if (type === undefined) return null;
  const frames = ['frames', 'trace', 'extendedStackTrace', 'stepArray']
    .map((key) => error.get(key))
    .find(Array.isArray);
  const summary = `${type}: ${textUnder(error, 'exc_value', 'message', 'value') ?? ''}`;
  return [summary, ...(frames ?? []).map(describeFrame)].join('\n');
}

function member(value: FieldValue | undefined, key: string): FieldValue | undefined {
  return value instanceof Map ? value.get(key) : undefined;
}

function traceInside(text: FieldValue | undefined): string | null {
  return typeof text === 'string' ? splitTrace(text.trimEnd().split('\n'), 0).exception : null;
}

function joinLines(lines: FieldValue | undefined): string | null {
  if (!Array.isArray(lines) || lines.length === 0 || !lines.every((line) => typeof line === 'string')) return null;
  return lines.map((line) => line.trimEnd()).join('\n');
}

function joinFrames(frames: FieldValue | undefined): string | null {
  const isStack = Array.isArray(frames) && frames.length > 0 && frames.every((frame) => member(frame, 'line'));
  return isStack ? frames.map(describeFrame).join('\n') : null;
}

/** Where libraries keep an exception as data, or inside other text. What it is made from stays among the fields. */
const INDIRECT_EXCEPTIONS = new Map<string, (value: FieldValue, fields: Fields) => string | null>([
  ['record', (record, fields) => (member(record, 'exception') ? traceInside(fields.get('text')) : null)], // loguru
  ['full_message', traceInside], // GELF
  ['exception', (error) => joinLines(error) ?? describeError(error)], // structlog's dict_tracebacks
  ['exc_info', joinLines], // python-json-logger's exc_info_as_array
  ['context', (context) => describeError(member(context, 'exception'))], // Monolog
  ['thrown', describeError], // Log4j 2
  ['throwable', describeError], // Logback
  ['stack', (stack) => joinLines(stack) ?? joinFrames(stack)], // zerolog
]);

export function indirectException(fields: Fields): string | null {
  for (const [key, read] of INDIRECT_EXCEPTIONS) {
    const value = fields.get(key);
    const exception = value ? read(value, fields) : null;
    if (exception !== null) return exception;
  }
  return null;
}
