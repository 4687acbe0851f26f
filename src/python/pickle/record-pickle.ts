import type { FieldValue, LogRecord } from '../../record/log-record.ts';
import { attributesOf } from '../logging/record-attributes.ts';
import { pythonNumber } from '../python-value.ts';

const scratch = Buffer.alloc(8);

/** The first `length` bytes of the scratch buffer, a character for each. */
const scratchText = (length: number): string => scratch.toString('latin1', 0, length);

/** A value in pickle protocol 1, as text with a character for each byte. */
function pickle(value: FieldValue): string {
  if (typeof value === 'string') {
    const bytes = /[^\x00-\x7f]/.test(value) ? Buffer.from(value).toString('latin1') : value;
    return `X${scratchText(scratch.writeUInt32LE(bytes.length))}${bytes}`;
  }
  if (value === null) return 'N';
  if (typeof value === 'boolean') return value ? 'I01\n' : 'I00\n';
  if (Array.isArray(value)) return `](${value.map(pickle).join('')}e`;
  if (value instanceof Map) return `}(${[...value].map(([key, member]) => pickle(key) + pickle(member)).join('')}u`;
  const number = pythonNumber(value)!;
  if (typeof number === 'number') return `G${scratchText(scratch.writeDoubleBE(number))}`;
  return BigInt.asIntN(32, number) === number
    ? `J${scratchText(scratch.writeInt32LE(Number(number)))}`
    : `L${number}L\n`;
}

/** What SocketHandler and DatagramHandler send: a length, then a dict of plain values for `makeLogRecord`. */
export function recordToPickleFrame(record: LogRecord): Buffer {
  const attributes = attributesOf(record);
  // On the receiver's record, a field of this name would hide the method.
  attributes.delete('getMessage');
  const body = `${pickle(attributes)}.`;
  return Buffer.from(scratchText(scratch.writeUInt32BE(body.length)) + body, 'latin1');
}
