import { PickleError, PyBytes, PyDict, PyList, PyName, PyObject, type PyValue } from './values.ts';

const LONGEST_NAME = 256;
// Protocols 0 to 2 use Python 2's names.
const RENAMED_MODULES = new Map([
  ['__builtin__', 'builtins'],
  ['exceptions', 'builtins'],
  ['copy_reg', 'copyreg'],
]);
const RENAMED_TYPES = new Map([
  ['builtins.long', 'builtins.int'],
  ['builtins.unicode', 'builtins.str'],
  ['builtins.xrange', 'builtins.range'],
]);

/** A `str` of Python 3 or 2 that is short enough to be a name or a setting; otherwise null. */
export function shortText(value: PyValue | undefined): string | null {
  if (typeof value === 'string') return value.length <= LONGEST_NAME ? value : null;
  const isShort = value instanceof PyBytes && value.maybeText && value.bytes.length <= LONGEST_NAME;
  return isShort ? value.bytes.toString('latin1') : null;
}

export function nameIn(module: PyValue, name: PyValue): PyName {
  if (typeof module !== 'string' || typeof name !== 'string') throw new PickleError('a class name in it is not text');
  const prefix = module.slice(0, LONGEST_NAME);
  const dotted = `${RENAMED_MODULES.get(prefix) ?? prefix}.${name.slice(0, LONGEST_NAME)}`;
  return new PyName(RENAMED_TYPES.get(dotted) ?? dotted);
}

function classNameOf(callable: PyValue | undefined): string {
  if (callable instanceof PyName) return callable.name;
  if (callable instanceof PyObject) return callable.className;
  throw new PickleError('it calls something that is not a class');
}

/** Describes a call without making it, seeing through the helpers that pickle itself uses to spell a value. */
export function describeCall(callable: PyValue, args: PyValue): PyValue {
  if (!(args instanceof PyList)) throw new PickleError('the arguments of a call in it are not a tuple');
  const className = classNameOf(callable);
  const [first, second, third] = args.items;
  switch (className) {
    case 'copyreg._reconstructor':
      return subclassInstance(classNameOf(first), classNameOf(second), third ?? null);
    case 'copyreg.__newobj__':
      return new PyObject(classNameOf(first), new PyList(args.items.slice(1)));
    case 'builtins.getattr': {
      const attribute = shortText(second);
      if (first instanceof PyName && attribute !== null) return nameIn(first.name, attribute);
      break;
    }
    case '_codecs.encode':
    case 'builtins.bytes':
    case 'builtins.bytearray':
      if (first === undefined) return new PyBytes(Buffer.alloc(0));
      if (first instanceof PyBytes) return new PyBytes(first.bytes);
      if (typeof first === 'string' && /^latin-?1$/.test(shortText(second) ?? '')) {
        return new PyBytes(Buffer.from(first, 'latin1'));
      }
  }
  return new PyObject(className, args);
}

/** Protocols 0 and 1 spell an object as its built-in base class and the value of that. */
function subclassInstance(className: string, baseName: string, base: PyValue): PyObject {
  if (baseName === 'builtins.tuple' && base instanceof PyList) return new PyObject(className, base);
  const isCollection = base instanceof PyList || base instanceof PyDict;
  const object = new PyObject(className, new PyList(isCollection || base === null ? [] : [base]));
  if (isCollection) object.contents = base;
  return object;
}

/** Arguments by position and by keyword, as one list. */
export function withKeywords(args: PyValue, keywords: PyValue): PyValue {
  const hasKeywords = keywords instanceof PyDict && keywords.items.length > 0;
  return hasKeywords && args instanceof PyList ? new PyList([...args.items, keywords]) : args;
}
