import { ExactNumber, type Fields, type FieldValue, type LogRecord } from '../../record/log-record.ts';
import { exactCount } from '../../render/counts.ts';

export interface Allowance {
  readonly lineLength: number;
  readonly lines: number;
  readonly characters: number;
  readonly fields: number;
}

const NAME_LENGTH = 1000;
const LINE_END_KEPT = 100;

function omission(count: number, what: string): string {
  return `… ${exactCount(count)} more ${what} …`;
}

/** V8 keeps a whole text alive for any piece that was cut from it, and a record's pieces may come from megabytes. */
function copyOf(text: string): string {
  return Buffer.from(text).toString();
}

function abridgeLine(line: string, start: number, end = LINE_END_KEPT): string {
  if (line.length <= start + end + LINE_END_KEPT) return line;
  return `${line.slice(0, start)} ${omission(line.length - start - end, 'characters')} ${line.slice(-end)}`;
}

/** Keeps the start and the end of a text that is too long, and says how much is missing between them. */
export function abridgeText(text: string, { lineLength, lines, characters }: Allowance): string {
  if (text.length <= Math.min(lineLength, lines)) return text;
  if (!text.includes('\n')) return abridgeLine(text, lineLength);
  const all = abridgeLine(text, characters / 2, characters / 2).split('\n');
  const half = Math.floor(lines / 2);
  const kept =
    all.length > lines + 1
      ? [...all.slice(0, half), omission(all.length - 2 * half, 'lines'), ...all.slice(-half)]
      : all;
  return kept.map((line) => abridgeLine(line, lineLength)).join('\n');
}

/** A record cut down to what can be laid out within a frame. */
export function abridgeRecord(record: LogRecord, allowance: Allowance): LogRecord {
  let [fieldsLeft, charactersLeft] = [allowance.fields, allowance.characters];
  const hasRoom = (): boolean => fieldsLeft-- > 0 && charactersLeft > 0;
  const shorten = (text: string, length: number): string => {
    const short = copyOf(abridgeLine(text, length));
    charactersLeft -= short.length;
    return short;
  };
  const abridgeFields = (fields: Fields): Fields => {
    const kept: Fields = new Map();
    for (const [key, value] of fields) {
      if (!hasRoom()) return kept.set('…', omission(fields.size - kept.size, 'fields'));
      kept.set(shorten(key, NAME_LENGTH), abridgeValue(value));
    }
    return kept;
  };
  const abridgeValue = (value: FieldValue): FieldValue => {
    if (typeof value === 'string') return shorten(value, allowance.lineLength);
    if (value instanceof Map) return abridgeFields(value);
    if (value instanceof ExactNumber) return new ExactNumber(shorten(value.digits, allowance.lineLength));
    if (!Array.isArray(value)) return value;
    const kept: FieldValue[] = [];
    for (const item of value) {
      if (!hasRoom()) return [...kept, omission(value.length - kept.length, 'items')];
      kept.push(abridgeValue(item));
    }
    return kept;
  };
  return {
    ...record,
    level: record.level && shorten(record.level, NAME_LENGTH),
    logger: record.logger && shorten(record.logger, NAME_LENGTH),
    message: copyOf(abridgeText(record.message, allowance)),
    exception: record.exception && copyOf(abridgeText(record.exception, allowance)),
    fields: abridgeFields(record.fields),
  };
}
