import { ExactNumber } from '../../record/log-record.ts';
import { parseFloatText, unescapeLiteral, unescapeRawUnicode } from '../python-text.ts';
import type { Cursor } from './cursor.ts';
import { Opcode } from './opcodes.ts';
import { PickleError, PyBytes, PyFloat, type PyValue } from './values.ts';

// Working out decimal digits takes more than linear time, so a longer integer is shown in hexadecimal.
const LONGEST_DECIMAL_BYTES = 8192;

/** The value of an opcode that needs neither the stack nor the memo, or undefined for any other opcode. */
export function readScalar(opcode: Opcode, cursor: Cursor): PyValue | undefined {
  switch (opcode) {
    case Opcode.BINUNICODE:
      return cursor.text(cursor.uint32());
    case Opcode.SHORT_BINUNICODE:
      return cursor.text(cursor.uint8());
    case Opcode.NONE:
      return null;
    case Opcode.BININT1:
      return cursor.uint8();
    case Opcode.BININT2:
      return cursor.uint16();
    case Opcode.BININT:
      return cursor.int32();
    case Opcode.BINFLOAT:
      return new PyFloat(cursor.double());
    case Opcode.INT:
    case Opcode.LONG:
      return textInteger(cursor.line());
    case Opcode.LONG1:
      return binaryInteger(cursor.slice(cursor.uint8()));
    case Opcode.LONG4:
      return binaryInteger(cursor.slice(cursor.uint32()));
    case Opcode.NEWTRUE:
      return true;
    case Opcode.NEWFALSE:
      return false;
    case Opcode.FLOAT:
      return textFloat(cursor.line());
    case Opcode.UNICODE:
      return unescapeRawUnicode(cursor.line());
    case Opcode.BINUNICODE8:
      return cursor.text(cursor.uint64());
    case Opcode.SHORT_BINBYTES:
      return new PyBytes(cursor.slice(cursor.uint8()));
    case Opcode.BINBYTES:
      return new PyBytes(cursor.slice(cursor.uint32()));
    case Opcode.BINBYTES8:
    case Opcode.BYTEARRAY8:
      return new PyBytes(cursor.slice(cursor.uint64()));
    case Opcode.SHORT_BINSTRING:
      return new PyBytes(cursor.slice(cursor.uint8()), true);
    case Opcode.BINSTRING:
      return new PyBytes(cursor.slice(cursor.uint32()), true);
    case Opcode.STRING:
      return new PyBytes(Buffer.from(unescapeLiteral(cursor.line().slice(1, -1)), 'latin1'), true);
    case Opcode.NEXT_BUFFER:
      return '<out-of-band buffer>';
    default:
      return undefined;
  }
}

function integerOf(digits: string): number | ExactNumber {
  const value = Number(digits);
  return Number.isSafeInteger(value) ? value : new ExactNumber(digits);
}

function textInteger(line: string): PyValue {
  // Before protocol 2, this is how False and True are written.
  if (line === '00' || line === '01') return line === '01';
  if (!/^(?:0|-?[1-9]\d*)L?$/.test(line)) throw new PickleError('a number in it is malformed');
  return integerOf(line.endsWith('L') ? line.slice(0, -1) : line);
}

function textFloat(line: string): PyFloat {
  const value = parseFloatText(line);
  if (value === null) throw new PickleError('a number in it is malformed');
  return new PyFloat(value);
}

/** Little-endian two's complement. */
function binaryInteger(bytes: Buffer): PyValue {
  if (bytes.length <= 6) return bytes.length === 0 ? 0 : bytes.readIntLE(0, bytes.length);
  const value = BigInt.asIntN(bytes.length * 8, BigInt(`0x${Buffer.from(bytes).reverse().toString('hex')}`));
  if (bytes.length <= LONGEST_DECIMAL_BYTES) return integerOf(value.toString());
  return value < 0n ? `-0x${(-value).toString(16)}` : `0x${value.toString(16)}`;
}
