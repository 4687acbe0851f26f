import { ExactNumber } from '../../record/log-record.ts';
import { floatRepr } from '../float-text.ts';
import { shortText } from './calls.ts';
import { PyBytes, PyDict, PyFloat, PyList, PyObject, type PyValue } from './values.ts';

/** Gives null when the object is not laid out as expected; it is then shown like any other. */
type Show = (args: readonly PyValue[], state: PyValue) => string | null;

const SECONDS_A_DAY = 86_400;

const SHOW_BY_CLASS = new Map<string, Show>([
  ['datetime.date', ([packed]) => unpack(packed, 4, dateText)],
  ['datetime.time', ([packed, zone]) => unpack(packed, 6, (bytes) => timeText(bytes) + zoneText(zone))],
  [
    'datetime.datetime',
    ([packed, zone]) =>
      unpack(packed, 10, (bytes) => `${dateText(bytes)} ${timeText(bytes.subarray(4))}${zoneText(zone)}`),
  ],
  ['datetime.timedelta', durationText],
  ['decimal.Decimal', ([digits]) => textIn(digits)],
  ['uuid.UUID', (_, state) => uuidText(state)],
  ['builtins.complex', complexText],
  ...['pathlib.', 'pathlib.Pure', 'pathlib._local.', 'pathlib._local.Pure'].flatMap((prefix): [string, Show][] => [
    [`${prefix}PosixPath`, (parts) => pathText(parts, '/')],
    [`${prefix}WindowsPath`, (parts) => pathText(parts, '\\')],
  ]),
]);

export function isStandardValue({ className }: PyObject): boolean {
  return SHOW_BY_CLASS.has(className);
}

/** What `str()` gives for one of the standard library's value types. */
export function standardText({ className, args, state }: PyObject): string | null {
  return SHOW_BY_CLASS.get(className)?.(args.items, state) ?? null;
}

const padded = (value: number, width = 2): string => String(value).padStart(width, '0');
const fraction = (micros: number): string => (micros === 0 ? '' : `.${padded(micros, 6)}`);
const isInteger = (value: PyValue | undefined): value is number => typeof value === 'number';

function textIn(value: PyValue | undefined): string | null {
  return typeof value === 'string' ? value : shortText(value);
}

function unpack(packed: PyValue | undefined, length: number, show: (bytes: Buffer) => string): string | null {
  return packed instanceof PyBytes && packed.bytes.length === length ? show(packed.bytes) : null;
}

// The top bit of a datetime's month, and of a time's hour, is its `fold`.
function dateText(bytes: Buffer): string {
  return `${padded(bytes.readUInt16BE(0), 4)}-${padded(bytes[2]! & 0x7f)}-${padded(bytes[3]!)}`;
}

function timeText(bytes: Buffer): string {
  return `${padded(bytes[0]! & 0x7f)}:${padded(bytes[1]!)}:${padded(bytes[2]!)}${fraction(bytes.readUIntBE(3, 3))}`;
}

function clockText(seconds: number): string {
  return `${Math.floor(seconds / 3600)}:${padded(Math.floor(seconds / 60) % 60)}:${padded(seconds % 60)}`;
}

function offsetText(seconds: number): string {
  return (seconds < 0 ? '-' : '+') + clockText(Math.abs(seconds)).padStart(8, '0').replace(/:00$/, '');
}

/** An offset where the pickle states one, and otherwise the zone's name in brackets. */
function zoneText(zone: PyValue | undefined): string {
  if (!(zone instanceof PyObject)) return '';
  const [first, second] = zone.args.items;
  if (zone.className === 'pytz._UTC' || zone.className === 'dateutil.tz.tz.tzutc') return offsetText(0);
  if (zone.className === 'pytz._p' && isInteger(second)) return offsetText(second);
  if (zone.className === 'datetime.timezone' && first instanceof PyObject) {
    const [days, seconds] = first.args.items;
    if (isInteger(days) && isInteger(seconds)) return offsetText(days * SECONDS_A_DAY + seconds);
  }
  return `[${shortText(first) ?? zone.className}]`;
}

function durationText([days, seconds, micros]: readonly PyValue[]): string | null {
  if (!isInteger(days) || !isInteger(seconds) || !isInteger(micros)) return null;
  const wholeDays = days === 0 ? '' : `${days} day${Math.abs(days) === 1 ? '' : 's'}, `;
  return wholeDays + clockText(seconds) + fraction(micros);
}

function uuidText(state: PyValue): string | null {
  if (!(state instanceof PyDict) || state.items.length > 4) return null;
  const keyIndex = state.items.findIndex((key) => shortText(key) === 'int');
  const value = keyIndex < 0 ? null : state.items[keyIndex + 1];
  const digits = value instanceof ExactNumber ? value.digits : isInteger(value) ? String(value) : '';
  if (!/^\d{1,39}$/.test(digits)) return null;
  const hex = BigInt(digits).toString(16).padStart(32, '0');
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function complexText([real, imaginary]: readonly PyValue[]): string | null {
  if (!(real instanceof PyFloat && imaginary instanceof PyFloat)) return null;
  const [left, right] = [real, imaginary].map(({ value }) => floatRepr(value).replace(/\.0$/, ''));
  return left === '0' ? `${right}j` : `(${left}${right!.startsWith('-') ? '' : '+'}${right}j)`;
}

function pathText(args: readonly PyValue[], separator: string): string | null {
  const parts = args.map(textIn);
  if (parts.includes(null)) return null;
  const [first, ...rest] = parts as string[];
  if (first === undefined) return '.';
  const isAnchor = first.endsWith(separator) || (separator === '\\' && first.endsWith(':'));
  return isAnchor ? first + rest.join(separator) : parts.join(separator);
}

const PLAIN_COLLECTIONS = /^(?:builtins\.(?:frozen)?set|collections\.(?:OrderedDict|defaultdict|Counter|deque))$/;

/** What one of the standard library's collections holds, or null for any other object. */
export function standardContents({ className, args, contents }: PyObject): PyList | PyDict | null {
  if (!PLAIN_COLLECTIONS.test(className)) return null;
  const [first] = args.items;
  if (contents) return contents;
  if (first instanceof PyList || first instanceof PyDict) return first;
  return /dict$/i.test(className) ? new PyDict([]) : new PyList([]);
}
