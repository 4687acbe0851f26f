import { ExactNumber } from '../../record/log-record.ts';
import { describeCall, nameIn, withKeywords } from './calls.ts';
import { Cursor } from './cursor.ts';
import { Opcode } from './opcodes.ts';
import { readScalar } from './scalars.ts';
import {
  PickleError,
  PyBytes,
  PyDict,
  PyList,
  PyName,
  PyObject,
  type PyValue,
  REPEATED,
  repeatAllowance,
} from './values.ts';

const HIGHEST_PROTOCOL = 5;
// One byte of pickle can ask for a hundred of memory, so a frame's size is no bound. These are in words of memory.
const MAX_COST = 8_000_000;
const COST_OF_SCALAR = 2;
const COST_OF_OBJECT = 12;
const ALWAYS_REPEATED_LENGTH = 16;

/** Reads a pickle of protocol 0 to 5 as plain data: nothing is imported or called. Throws PickleError. */
export function unpickle(bytes: Buffer): PyValue {
  return new Machine(bytes).run();
}

function lengthOf(value: PyValue): number {
  if (typeof value === 'string') return value.length;
  if (value instanceof PyBytes) return value.bytes.length;
  return value instanceof ExactNumber ? value.digits.length : 0;
}

class Machine {
  private readonly cursor: Cursor;
  private readonly stack: PyValue[] = [];
  private readonly marks: number[] = [];
  private readonly memo: PyValue[] = [];
  /** Entries that would leave a gap in `memo`, which an index of four billion must not be able to stretch. */
  private scatteredMemo: Map<number, PyValue> | undefined;
  private cost = 0;
  private repeatsLeft: number;

  constructor(bytes: Buffer) {
    this.cursor = new Cursor(bytes);
    this.repeatsLeft = repeatAllowance(bytes.length);
  }

  run(): PyValue {
    const { cursor, stack } = this;
    while (this.cost <= MAX_COST) {
      const opcode: Opcode = cursor.uint8();
      if (opcode === Opcode.BINPUT) this.remember(cursor.uint8());
      else if (opcode === Opcode.STOP) return this.pop();
      else {
        const scalar = readScalar(opcode, cursor);
        if (scalar === undefined) this.step(opcode);
        else stack.push(scalar);
        this.cost += scalar instanceof PyBytes ? COST_OF_OBJECT : COST_OF_SCALAR;
      }
    }
    throw new PickleError('it holds too many values');
  }

  private step(opcode: Opcode): unknown {
    const { cursor } = this;
    switch (opcode) {
      case Opcode.MARK:
        return this.marks.push(this.stack.length);
      case Opcode.MEMOIZE:
        return this.remember(this.memo.length + (this.scatteredMemo?.size ?? 0));
      case Opcode.LONG_BINPUT:
        return this.remember(cursor.uint32());
      case Opcode.PUT:
        return this.remember(Number(cursor.line()));
      case Opcode.BINGET:
        return this.recall(cursor.uint8());
      case Opcode.LONG_BINGET:
        return this.recall(cursor.uint32());
      case Opcode.GET:
        return this.recall(Number(cursor.line()));
      case Opcode.DUP:
        return this.pushAgain(this.top());
      case Opcode.POP:
        return this.marks.at(-1) === this.stack.length ? this.marks.pop() : this.pop();
      case Opcode.POP_MARK:
        return this.popToMark();
      case Opcode.SETITEMS:
        return this.addTo(PyDict, this.popToMark());
      case Opcode.SETITEM:
        return this.addTo(PyDict, this.popMany(2));
      case Opcode.APPENDS:
      case Opcode.ADDITEMS:
        return this.addTo(PyList, this.popToMark());
      case Opcode.APPEND:
        return this.addTo(PyList, this.popMany(1));
      case Opcode.BUILD:
        return this.setState(this.pop());
      case Opcode.PROTO:
        if (cursor.uint8() > HIGHEST_PROTOCOL) throw new PickleError(`its protocol is above ${HIGHEST_PROTOCOL}`);
        return;
      case Opcode.FRAME:
        return cursor.skip(8);
      case Opcode.READONLY_BUFFER:
        return;
      default:
        this.cost += COST_OF_OBJECT;
        return this.stack.push(this.create(opcode));
    }
  }

  private create(opcode: Opcode): PyValue {
    const { cursor } = this;
    switch (opcode) {
      case Opcode.EMPTY_DICT:
        return new PyDict([]);
      case Opcode.DICT:
        return new PyDict(this.inPairs(this.popToMark()));
      case Opcode.EMPTY_LIST:
      case Opcode.EMPTY_TUPLE:
      case Opcode.EMPTY_SET:
        return new PyList([]);
      case Opcode.LIST:
      case Opcode.TUPLE:
      case Opcode.FROZENSET:
        return new PyList(this.popToMark());
      case Opcode.TUPLE1:
      case Opcode.TUPLE2:
      case Opcode.TUPLE3:
        return new PyList(this.popMany(opcode - Opcode.TUPLE1 + 1));
      case Opcode.GLOBAL:
        return nameIn(cursor.line('utf8'), cursor.line('utf8'));
      case Opcode.STACK_GLOBAL: {
        const name = this.pop();
        return nameIn(this.pop(), name);
      }
      case Opcode.EXT1:
        return new PyName(`extension ${cursor.uint8()}`);
      case Opcode.EXT2:
        return new PyName(`extension ${cursor.uint16()}`);
      case Opcode.EXT4:
        return new PyName(`extension ${cursor.int32()}`);
      case Opcode.REDUCE:
      case Opcode.NEWOBJ: {
        const args = this.pop();
        return this.call(this.pop(), args);
      }
      case Opcode.NEWOBJ_EX: {
        const [callable, args, keywords] = this.popMany(3);
        return this.call(callable!, withKeywords(args!, keywords!));
      }
      case Opcode.INST:
        return this.call(nameIn(cursor.line(), cursor.line()), new PyList(this.popToMark()));
      case Opcode.OBJ: {
        const [callable = null, ...args] = this.popToMark();
        return this.call(callable, new PyList(args));
      }
      case Opcode.PERSID:
        return new PyObject('persistent id', new PyList([cursor.line()]));
      case Opcode.BINPERSID:
        return new PyObject('persistent id', new PyList([this.pop()]));
      default:
        throw new PickleError('it has an unknown opcode');
    }
  }

  private call(callable: PyValue, args: PyValue): PyValue {
    const result = describeCall(callable, args);
    // Arguments can be shared, so what a call copies out of them is not bounded by the frame's size.
    this.cost += result instanceof PyObject ? result.args.items.length : lengthOf(result) / 4;
    return result;
  }

  private top(): PyValue {
    const value = this.stack[this.stack.length - 1];
    if (value === undefined) throw new PickleError('it uses a value that is not there');
    return value;
  }

  private pop(): PyValue {
    const value = this.top();
    this.stack.pop();
    return value;
  }

  private popMany(count: number): PyValue[] {
    if (count < 0 || count > this.stack.length) throw new PickleError('it uses a value that is not there');
    return this.stack.splice(this.stack.length - count, count);
  }

  private popToMark(): PyValue[] {
    const mark = this.marks.pop();
    if (mark === undefined) throw new PickleError('it uses a mark that is not there');
    return this.popMany(this.stack.length - mark);
  }

  private remember(index: number): void {
    const { memo } = this;
    // Python 2 counts from 1.
    if (index === 1 && memo.length === 0) memo.push(null);
    if (index <= memo.length && index === index >>> 0) {
      memo[index] = this.top();
      return;
    }
    this.scatteredMemo ??= new Map();
    this.scatteredMemo.set(index, this.top());
    this.cost += COST_OF_OBJECT;
  }

  private recall(index: number): void {
    const value = index < this.memo.length ? this.memo[index] : this.scatteredMemo?.get(index);
    if (value === undefined) throw new PickleError('it uses a value that is not there');
    this.pushAgain(value);
  }

  /** Shared text is rationed here, since nothing later can tell it from a copy. Containers are when they are shown. */
  private pushAgain(value: PyValue): void {
    const length = lengthOf(value);
    const isRationed = length > ALWAYS_REPEATED_LENGTH;
    if (isRationed) this.repeatsLeft -= length;
    this.stack.push(isRationed && this.repeatsLeft < 0 ? REPEATED : value);
  }

  private addTo(kind: typeof PyList | typeof PyDict, items: PyValue[]): void {
    let target = this.top();
    if (target instanceof PyObject) {
      target.contents ??= new kind([]);
      target = target.contents;
    }
    if (!(target instanceof kind)) throw new PickleError('it adds to something that holds no items');
    if (kind === PyDict) this.inPairs(items);
    if (target.items.length === 0) target.items = items;
    else for (const item of items) target.items.push(item);
  }

  private setState(state: PyValue): void {
    const target = this.top();
    if (target instanceof PyObject) target.state = state;
  }

  private inPairs(items: PyValue[]): PyValue[] {
    if (items.length % 2 !== 0) throw new PickleError('a key in it has no value');
    this.cost += (items.length / 2) * COST_OF_OBJECT;
    return items;
  }
}
