/** ExportLogsServiceRequest in OTLP's JSON encoding: 64-bit integers are strings, and trace ids are hex. */

import { pythonNumber } from '../../python/python-value.ts';
import { CRITICAL, DEBUG, ERROR, INFO, TRACE, WARNING } from '../../record/levels.ts';
import type { Fields, FieldValue, LogRecord, Micros } from '../../record/log-record.ts';

/** One encoded log record, with the logger that becomes its instrumentation scope. */
export interface ScopedRecord {
  readonly scope: string;
  readonly json: string;
}

const SEVERITY_NUMBERS: ReadonlyArray<readonly [levelno: number, severity: number]> = [
  [CRITICAL, 21],
  [ERROR, 17],
  [WARNING, 13],
  [25, 10],
  [INFO, 9],
  [DEBUG, 5],
  [TRACE, 1],
];

// A collector refuses a whole batch for one lone surrogate; the trip through UTF-8 replaces it.
const wellFormed = (text: string): string => (/\p{Cs}/u.test(text) ? Buffer.from(text).toString() : text);

function anyValue(value: FieldValue): object {
  if (typeof value === 'string') return { stringValue: wellFormed(value) };
  if (typeof value === 'boolean') return { boolValue: value };
  if (value === null) return {};
  if (Array.isArray(value)) return { arrayValue: { values: value.map(anyValue) } };
  if (value instanceof Map) return { kvlistValue: { values: keyValues(value) } };
  const number = pythonNumber(value)!;
  if (typeof number === 'number') return { doubleValue: Number.isFinite(number) ? number : String(number) };
  return BigInt.asIntN(64, number) === number ? { intValue: String(number) } : { stringValue: String(number) };
}

function keyValues(fields: Fields): object[] {
  return [...fields].map(([key, value]) => ({ key: wellFormed(key), value: anyValue(value) }));
}

function nanoseconds(time: Micros | null): string | undefined {
  if (time === null || time < 0) return undefined;
  const nanos = BigInt(Math.floor(time)) * 1000n;
  return BigInt.asUintN(64, nanos) === nanos ? String(nanos) : undefined;
}

function hexId(fields: Fields, names: readonly string[], length: number): string | undefined {
  return names
    .map((name) => fields.get(name))
    .find((id): id is string => typeof id === 'string' && id.length === length && /^(?!0+$)[\da-f]+$/i.test(id));
}

export function encodeLogRecord(record: LogRecord, observed: Micros): ScopedRecord {
  const { fields, levelno, level, exception } = record;
  const json = JSON.stringify({
    timeUnixNano: nanoseconds(record.time),
    observedTimeUnixNano: nanoseconds(observed),
    severityNumber: levelno === null ? undefined : (SEVERITY_NUMBERS.find(([least]) => levelno >= least)?.[1] ?? 1),
    severityText: level === null ? undefined : wellFormed(level),
    body: anyValue(record.message),
    attributes: keyValues(exception === null ? fields : new Map(fields).set('exception.stacktrace', exception)),
    traceId: hexId(fields, ['trace_id', 'traceId', 'otelTraceID'], 32),
    spanId: hexId(fields, ['span_id', 'spanId', 'otelSpanID'], 16),
  });
  return { scope: wellFormed(record.logger ?? ''), json };
}

/** Each run of records from one logger is a scope of its own, which keeps the input's order. */
export function encodeExportRequest(resource: Fields, records: readonly ScopedRecord[]): string {
  const runs: Array<{ scope: string; members: string[] }> = [];
  for (const { scope, json } of records) {
    if (runs.at(-1)?.scope === scope) runs.at(-1)!.members.push(json);
    else runs.push({ scope, members: [json] });
  }
  const scopeLogs = runs.map(
    ({ scope, members }) => `{"scope":{"name":${JSON.stringify(scope)}},"logRecords":[${members}]}`,
  );
  return `{"resourceLogs":[{"resource":${JSON.stringify({ attributes: keyValues(resource) })},"scopeLogs":[${scopeLogs}]}]}`;
}
