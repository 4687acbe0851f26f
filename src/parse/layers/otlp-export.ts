import { exactNumber, type Fields, type FieldValue } from '../../record/log-record.ts';
import { valueToJson, valueToText } from '../../record/record-json.ts';
import { textOf } from '../../record/text-of.ts';
import { startsWith } from '../ascii.ts';
import { fieldsOf } from '../keyed/members.ts';
import { parseJsonMembers } from '../keyed/parse-json.ts';
import type { Line } from '../line.ts';
import type { Carrier, LineText } from './carrier.ts';
import { type LinePiece, visitObjects } from './line-pieces.ts';

/** A log record lies inside an export, a resource and a scope. */
const RECORD_DEPTH = 3;
const EXPORT_OPENING = '{"resourceLogs"';
const RECORDS_KEY = /"logRecords" ?: ?\[ ?(?=\{)/;
const MAX_SCOPES = 5000;
const SEVERITIES = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL'];

const listOf = (value: FieldValue | undefined): FieldValue[] => (Array.isArray(value) ? value : []);
const member = (value: FieldValue | undefined, key: string): FieldValue | undefined =>
  value instanceof Map ? value.get(key) : undefined;

function objectAt(bytes: Buffer, start: number, end: number): Fields | null {
  const members = parseJsonMembers(textOf(bytes, start, end));
  return members && fieldsOf(members);
}

/** What an `AnyValue` holds. */
function plainValue(value: FieldValue | undefined): FieldValue {
  if (!(value instanceof Map)) return value ?? null;
  const [kind, inner] = [...value][0] ?? ['', null];
  if (kind === 'arrayValue') return listOf(member(inner, 'values')).map(plainValue);
  if (kind === 'kvlistValue') return attributesOf(member(inner, 'values'));
  return kind === 'intValue' && /^-?\d+$/.test(String(inner)) ? exactNumber(String(inner)) : inner;
}

function attributesOf(list: FieldValue | undefined): Fields {
  return new Map(listOf(list).map((pair) => [String(member(pair, 'key')), plainValue(member(pair, 'value'))]));
}

/** Finds the record in a piece of an export, and writes it as a flat object. Its attributes cannot pass for its own keys. */
function peelRecord(line: LineText): Fields | null {
  const { bytes, end } = line;
  // Only the first piece has anything before its record.
  const isFirst = startsWith(bytes, line.start, end, EXPORT_OPENING);
  const key = isFirst ? RECORDS_KEY.exec(bytes.toString('latin1', line.start, end)) : null;
  const start = line.start + (key ? key.index + key[0].length : 0);
  let record: Fields | null = null;
  visitObjects(bytes, start, end, (from, to) => {
    if (from === start) record = objectAt(bytes, from, to);
  });
  if (record === null) return null;
  const flat: Fields = new Map([...(record as Fields)].filter(([, value]) => value !== '' && value !== '0'));
  const attributes = attributesOf(flat.get('attributes'));
  const trace = attributes.get('exception.stacktrace');
  if (typeof trace === 'string' && attributes.delete('exception.stacktrace')) flat.set('exception', trace);
  flat.delete('attributes');
  // Protobuf's own printer writes the number by its name.
  const [, name = '', step] = /^SEVERITY_NUMBER_([A-Z]+)([2-4])?$/.exec(String(flat.get('severityNumber'))) ?? [];
  if (SEVERITIES.includes(name)) flat.set('severityNumber', 4 * SEVERITIES.indexOf(name) + Number(step ?? 1));
  flat.set('body', valueToText(plainValue(flat.get('body')) ?? ''));
  const text = Buffer.from(valueToJson(flat));
  line.setText(text, 0, text.length);
  return attributes;
}

/** Cuts the lines of OTLP's JSON files into their records. Each scope is a carrier, which knows what stood before it. */
export class OtlpExports {
  private readonly scopes = new Map<string, Carrier>();

  cut(line: Line): LinePiece[] {
    const { bytes, start, end } = line;
    if (!startsWith(bytes, start, end, EXPORT_OPENING)) return [];
    const resources = listOf(objectAt(bytes, start, end)?.get('resourceLogs'));
    const carriers = resources.flatMap((resource) =>
      listOf(member(resource, 'scopeLogs')).flatMap((scope) => {
        const carrier = this.carrierOf(
          attributesOf(member(member(resource, 'resource'), 'attributes')),
          member(member(scope, 'scope'), 'name'),
        );
        return listOf(member(scope, 'logRecords')).map(() => carrier);
      }),
    );
    if (carriers.length === 0) return [];
    // A record opens its scope's list, or follows one that does.
    const starts: number[] = [];
    let lastEnd = -1;
    visitObjects(bytes, start, end, (from, to, depth) => {
      if (depth !== RECORD_DEPTH) return;
      const before = bytes.toString('latin1', Math.max(start, from - 20), from + 1);
      if (!(from - lastEnd <= 2 && lastEnd > 0) && !RECORDS_KEY.test(before)) return;
      starts.push(from);
      lastEnd = to;
    });
    if (starts.length !== carriers.length) return [];
    return carriers.map((carrier, at) => ({ carrier, end: starts[at + 1] ?? line.rawEnd }));
  }

  private carrierOf(resource: Fields, scope: FieldValue | undefined): Carrier {
    const isRoomy = this.scopes.size < MAX_SCOPES;
    const logger = typeof scope === 'string' && scope !== '' ? scope : undefined;
    const key = `${logger} ${valueToJson(resource)}`;
    const carrier: Carrier = this.scopes.get(key) ?? {
      name: 'an OTLP export',
      peel(line) {
        const attributes = peelRecord(line);
        return attributes && { fields: () => [...attributes, ...resource], logger };
      },
    };
    if (isRoomy) this.scopes.set(key, carrier);
    return carrier;
  }
}
