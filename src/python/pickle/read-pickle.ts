import { MAX_FRAME_BYTES, MAX_NESTING } from '../../record/limits.ts';
import { ExactNumber, type Fields, type FieldValue } from '../../record/log-record.ts';
import { valueToText } from '../../record/record-json.ts';
import { textOf } from '../../record/text-of.ts';
import { floatRepr } from '../float-text.ts';
import { bytesRepr } from '../python-text.ts';
import { isStandardValue, standardContents, standardText } from './standard-types.ts';
import { unpickle } from './unpickle.ts';
import {
  PickleError,
  PyBytes,
  PyContainer,
  PyDict,
  PyFloat,
  PyList,
  PyName,
  PyObject,
  type PyValue,
  REPEATED,
  repeatAllowance,
} from './values.ts';

const CYCLE = '<cycle>';
// Each level of keys inside keys would double the backslashes of its text.
const LONGEST_COMPOUND_KEY = 1024;
// What a value costs beside its text, in characters: showing it takes time even when it is empty.
const SIZE_OF_VALUE = 4;
const SIZE_OF_CONTAINER = 16;
// Enough for a whole frame of bytes that take four characters each.
const MAX_SIZE = 5 * MAX_FRAME_BYTES;

/** A pickle's value as a field: a finite tree whose size is bounded by the pickle's. Throws PickleError. */
export function readPickle(bytes: Buffer): FieldValue {
  return new Expansion(repeatAllowance(bytes.length)).show(unpickle(bytes), 1);
}

function showScalar(value: Exclude<PyValue, PyContainer>): FieldValue {
  if (value instanceof PyFloat) return showFloat(value.value);
  if (value instanceof PyBytes) {
    return value.maybeText ? textOf(value.bytes, 0, value.bytes.length) : bytesRepr(value.bytes);
  }
  return value instanceof PyName ? shortName(value.name) : value;
}

function showFloat(value: number): FieldValue {
  if (!Number.isFinite(value)) return floatRepr(value);
  // Finding a float's digits is slow, and between these sizes JavaScript writes the same ones as Python.
  if (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e16) return new ExactNumber(floatRepr(value));
  return Number.isInteger(value) ? new ExactNumber(`${value}.0`) : value;
}

function shortName(name: string): string {
  return name.replace(/^builtins\./, '');
}

/** Keys that differ in Python can be the same as text, as 1 and '1' are. Both are kept. */
function addField(fields: Fields, key: string, value: FieldValue): void {
  fields.set(fields.has(key) ? `${key} (${fields.size + 1})` : key, value);
}

/** One walk over a value. Everything is shown once; a shared container is shown again while the allowance lasts. */
class Expansion {
  private repeatsOpen = 0;
  private size = 0;

  constructor(private repeatsLeft: number) {}

  show(value: PyValue, depth: number): FieldValue {
    if (typeof value !== 'object' || value === null) return this.counted(value);
    if (!(value instanceof PyContainer)) return this.counted(showScalar(value));
    const shown = this.inside(value, () => this.showContainer(value, depth));
    // A record's JSON line adds a level around its fields, and has the same limit as the pickle.
    return depth === MAX_NESTING ? valueToText(shown) : shown;
  }

  private counted(value: FieldValue): FieldValue {
    const text = value instanceof ExactNumber ? value.digits : value;
    const size = SIZE_OF_VALUE + (typeof text === 'string' ? text.length : 0);
    if (this.repeatsOpen > 0) this.repeatsLeft -= size;
    this.size += size;
    if (this.size > MAX_SIZE) throw new PickleError('it holds too many values');
    return value;
  }

  private inside(container: PyContainer, show: () => FieldValue): FieldValue {
    if (container.visit === 'open') return this.counted(CYCLE);
    const repeats = container.visit === 'done' ? 1 : 0;
    if (repeats && this.repeatsLeft <= 0) return REPEATED;
    this.repeatsLeft -= repeats * SIZE_OF_CONTAINER;
    this.repeatsOpen += repeats;
    container.visit = 'open';
    const shown = show();
    container.visit = 'done';
    this.repeatsOpen -= repeats;
    return shown;
  }

  private showContainer(container: PyContainer, depth: number): FieldValue {
    if (container instanceof PyObject) return this.showObject(container, depth);
    checkDepth(depth);
    if (container instanceof PyList) return container.items.map((item) => this.show(item, depth + 1));
    const { items } = container as PyDict;
    const fields: Fields = new Map();
    let mayCollide = false;
    for (let at = 0; at < items.length; at += 2) {
      const key = this.showKey(items[at]!, depth + 1);
      const value = this.show(items[at + 1]!, depth + 1);
      mayCollide ||= key !== items[at] || key === REPEATED;
      if (mayCollide) addField(fields, key, value);
      else fields.set(key, value);
    }
    return fields;
  }

  private showKey(key: PyValue, depth: number): string {
    const shown = this.show(key, depth);
    return typeof shown === 'string' ? shown : valueToText(shown).slice(0, LONGEST_COMPOUND_KEY);
  }

  private showObject(object: PyObject, depth: number): FieldValue {
    const contents = standardContents(object);
    if (contents) return this.show(contents, depth);
    // Many objects can share their arguments, so even reading those counts as showing them.
    if (isStandardValue(object)) {
      const text = this.inside(object.args, () => this.counted(standardText(object)));
      if (text !== null) return text;
    }
    checkDepth(depth);
    const fields: Fields = new Map([['__class__', this.counted(shortName(object.className))]]);
    if (object.args.items.length > 0) fields.set('args', this.show(object.args, depth + 1));
    if (object.contents) fields.set('items', this.show(object.contents, depth + 1));
    for (const state of partsOfState(object.state)) {
      const isFlat = state instanceof PyDict;
      const shown = isFlat ? this.inside(state, () => this.showContainer(state, depth)) : this.show(state, depth + 1);
      if (isFlat && shown instanceof Map) for (const [key, value] of shown) addField(fields, key, value);
      else addField(fields, 'state', shown);
    }
    return fields;
  }
}

function checkDepth(depth: number): void {
  if (depth > MAX_NESTING) throw new PickleError(`it is nested more than ${MAX_NESTING} deep`);
}

/** An object with `__slots__` has a pair for its state: its `__dict__`, or None, and the slots. */
function partsOfState(state: PyValue): PyValue[] {
  const isPair = state instanceof PyList && state.items.length === 2;
  const hasSlots = isPair && state.items[1] instanceof PyDict && (state.items[0] ?? state.items[1]) instanceof PyDict;
  return (hasSlots ? state.items : [state]).filter((part) => part !== null);
}
