const DEEPEST = 20;
const MOST_VALUES = 100_000;

/** Like JSON.stringify, but it takes cycles, big integers and errors, and never throws. */
export function valueJson(root: unknown): string {
  const open: object[] = [];
  let valuesLeft = MOST_VALUES;

  function encodeObject(value: object): string {
    if (open.includes(value) || open.length >= DEEPEST || valuesLeft <= 0) return '"…"';
    open.push(value);
    try {
      if (Array.isArray(value)) return `[${Array.from(value, encode).join(',')}]`;
      const own = value instanceof Error ? { name: value.name, message: value.message, ...(value as object) } : value;
      const members = Object.entries(own).filter(([, member]) => member !== undefined && typeof member !== 'function');
      return `{${members.map(([key, member]) => `${JSON.stringify(key)}:${encode(member)}`).join(',')}}`;
    } finally {
      open.pop();
    }
  }

  function encode(given: unknown): string {
    valuesLeft--;
    try {
      const { toJSON } = Object(given);
      const value: unknown = typeof toJSON === 'function' ? toJSON.call(given) : given;
      if (typeof value === 'bigint') return String(value);
      return typeof value === 'object' && value !== null ? encodeObject(value) : (JSON.stringify(value) ?? 'null');
    } catch {
      return '"<unprintable>"';
    }
  }

  return encode(root);
}
