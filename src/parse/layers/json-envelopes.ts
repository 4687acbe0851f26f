import { type LevelNames, SYSLOG_LEVELS } from '../../record/levels.ts';
import type { Fields, FieldValue } from '../../record/log-record.ts';
import { textOf } from '../../record/text-of.ts';
import { fieldsOf } from '../keyed/members.ts';
import { parseJsonMembers } from '../keyed/parse-json.ts';
import { EXCEPTION, isDeciding, USUAL_KEYS } from '../keyed/usual-keys.ts';
import type { LayoutMatcher } from '../layout/layout-matcher.ts';
import { hasCapitalLevel, mayHoldRecord } from '../layout/line-hints.ts';
import type { Line } from '../line.ts';
import { PYTHON_HEADER_TEXT } from '../traces/trace-lines.ts';
import type { Carrier, Envelope, LineText } from './carrier.ts';

/** A JSON object that a log shipper writes around each line. `a.b` is `b` inside the object `a`. */
interface JsonEnvelope extends Omit<Carrier, 'peel'> {
  /** The key of the line inside. */
  readonly text: string;
  /** It has one of these keys too. */
  readonly marks: readonly string[];
  /** The first of each that it has is used. */
  readonly times: readonly string[];
  readonly writers: readonly string[];
  readonly levels?: readonly string[];
  readonly apart: readonly string[];
}

const JSON_ENVELOPES: readonly JsonEnvelope[] = [
  {
    name: "Docker's json-file or fluent-bit",
    text: 'log',
    marks: ['stream', 'date', 'time', '@timestamp', 'kubernetes', 'container_name', 'container_id'],
    times: ['time', '@timestamp', 'date'],
    writers: ['kubernetes.pod_name', 'container_name'],
    apart: ['stream', 'source', 'container_id', 'kubernetes.container_name'],
    timeField: 'container_time',
  },
  {
    name: "the journal's JSON",
    text: 'MESSAGE',
    marks: ['__REALTIME_TIMESTAMP', '__CURSOR'],
    times: ['__REALTIME_TIMESTAMP'],
    writers: ['SYSLOG_IDENTIFIER'],
    levels: ['PRIORITY'],
    apart: ['_PID', '_HOSTNAME'],
    timeField: '__REALTIME_TIMESTAMP',
    loggerField: 'SYSLOG_IDENTIFIER',
    carriesMessages: true,
  },
  {
    name: 'Loki',
    text: 'line',
    marks: ['labels', 'timestamp'],
    times: ['timestamp'],
    writers: ['labels.pod', 'labels.container', 'labels.app', 'labels.service_name', 'labels.job'],
    levels: ['labels.level'],
    apart: ['labels.stream', 'labels.container', 'labels.filename'],
    timeField: 'timestamp',
  },
  {
    name: 'CloudWatch',
    text: 'message',
    marks: ['ingestionTime', 'logStreamName'],
    times: ['timestamp'],
    writers: ['logStreamName'],
    apart: [],
    timeField: 'timestamp',
  },
];

/** A program's own records may look like these, so a source must first show that it has a log inside. */
const DOUBTFUL_ENVELOPES: readonly JsonEnvelope[] = [
  {
    name: "a shipper's JSON",
    text: 'message',
    marks: ['message'],
    times: ['timestamp', '@timestamp', 'time'],
    writers: ['kubernetes.pod_name', 'container_name', 'app_name'],
    apart: ['stream', 'type', 'file', 'log.file.path', 'host', 'process_id', 'logStream'],
    timeField: 'timestamp',
    carriesMessages: true,
  },
  {
    name: 'Google Cloud Logging',
    text: 'textPayload',
    marks: ['timestamp'],
    times: ['timestamp'],
    writers: ['resource.labels.pod_name', 'resource.labels.service_name'],
    levels: ['severity'],
    apart: ['logName', 'resource.labels.container_name'],
    timeField: 'timestamp',
    carriesMessages: true,
  },
];

/** A shipper that has parsed the line puts its keys beside it, and then the object is the record. */
const KEYS_OF_A_RECORD = ['msg', 'message', 'level', 'levelname', 'severity'];
const TELLING_KEYS = [
  ...KEYS_OF_A_RECORD,
  ...USUAL_KEYS.flatMap(([role, paths]) => (isDeciding(role) || role === EXCEPTION ? paths.split(/\s+/) : [])),
];
const MAY_CARRY_RECORD = /"(?:message|textPayload)": ?"(?:[[\d{]|[A-Z]{2}|Traceback)/;

export const MAY_BE_ENVELOPE = /"(?:log|line)": ?"|"(?:MESSAGE|ingestionTime|logStreamName)"/;

function valueAt(fields: Fields, path: string): FieldValue | undefined {
  return path
    .split('.')
    .reduce<FieldValue | undefined>((value, key) => (value instanceof Map ? value.get(key) : undefined), fields);
}

/** The journal writes a message with control characters as a list of its bytes. */
function bytesOf(value: FieldValue | undefined): Buffer | null {
  if (typeof value === 'string') return Buffer.from(value);
  return Array.isArray(value) && value.every((byte) => typeof byte === 'number') ? Buffer.from(value) : null;
}

let parsed: { readonly bytes: Buffer; readonly start: number; readonly fields: Fields | null } | undefined;

/** Each envelope is tried on the same line, which is parsed once. */
function objectOf({ bytes, start, end }: LineText): Fields | null {
  if (parsed?.bytes !== bytes || parsed.start !== start) {
    const members = parseJsonMembers(textOf(bytes, start, end));
    parsed = { bytes, start, fields: members && fieldsOf(members) };
  }
  return parsed.fields;
}

function peel(
  line: LineText,
  envelope: JsonEnvelope,
  keysOfRecord: readonly string[],
  levelNames: LevelNames,
): Envelope | null {
  const object = objectOf(line);
  const inside = object && bytesOf(object.get(envelope.text));
  if (!inside || !envelope.marks.some((key) => object.has(key))) return null;
  if (keysOfRecord.some((key) => object.has(key) || (key.includes('.') && valueAt(object, key) !== undefined)))
    return null;
  const firstOf = (paths: readonly string[] = []): string | undefined =>
    paths.find((path) => valueAt(object, path) != null);
  const textAt = (path: string | undefined): string | undefined =>
    path === undefined ? undefined : String(valueAt(object, path) ?? '');
  const [timeKey, writerKey, levelKey] = [firstOf(envelope.times), firstOf(envelope.writers), firstOf(envelope.levels)];
  const [label, level] = [textAt(writerKey), textAt(levelKey)];
  const taken = [envelope.text, timeKey, levelKey, envelope.loggerField];
  // Docker cuts a long line into parts without line ends. Shippers add keys of their own, and many strip the line end.
  const isFromDocker = object.has('stream') && object.has('time') && object.size === (object.has('attrs') ? 4 : 3);
  line.setText(inside, 0, inside.length);
  line.dropColours();
  return {
    fields: () => [...object].filter(([key]) => !taken.includes(key)),
    origin: [label, ...envelope.apart.map(textAt)].join(' '),
    label,
    time: timeKey === undefined ? undefined : object.get(timeKey),
    levelno:
      level === undefined ? undefined : (SYSLOG_LEVELS[Number(level)] ?? levelNames.numberOf(level) ?? undefined),
    logger: envelope.loggerField === undefined ? undefined : label,
    isPartial: isFromDocker && inside.at(-1) !== 0x0a,
  };
}

function carriersOf(envelopes: readonly JsonEnvelope[], keysOfRecord: readonly string[], names: LevelNames): Carrier[] {
  return envelopes.map((envelope) => {
    const otherKeys = keysOfRecord.filter((key) => key !== envelope.text && !envelope.levels?.includes(key));
    return { ...envelope, peel: (line) => peel(line, envelope, otherKeys, names) };
  });
}

export function jsonCarriers(levelNames: LevelNames): Carrier[] {
  return carriersOf(JSON_ENVELOPES, KEYS_OF_A_RECORD, levelNames);
}

export function doubtfulJsonCarriers(levelNames: LevelNames): Carrier[] {
  return carriersOf(DOUBTFUL_ENVELOPES, TELLING_KEYS, levelNames);
}

/** Whether a doubtful carrier finds a line of another log in this one, which has no level under a key of its own. */
export function provesCarrier(carrier: Carrier, line: Line, { levels, levelNames }: LayoutMatcher): boolean {
  if (!MAY_CARRY_RECORD.test(line.text().toString('latin1'))) return false;
  const inner = line.copy();
  const envelope = carrier.peel(inner);
  // pm2 calls stderr `err`.
  const statesLevel = ([key, value]: readonly [string, FieldValue]): boolean =>
    typeof value === 'string' && key !== 'type' && levelNames.numberOf(value) !== null;
  if (envelope === null || [...envelope.fields()].some(statesLevel)) return false;
  const { bytes, start, end } = inner;
  const text = inner.preview();
  return (
    text.startsWith(PYTHON_HEADER_TEXT) ||
    /^\{.*"(?:level|levelname|severity)"/.test(text) ||
    (mayHoldRecord(levels, bytes, start, end) && hasCapitalLevel(levels, bytes, start, end))
  );
}
