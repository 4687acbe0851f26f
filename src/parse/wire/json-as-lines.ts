const [QUOTE, BACKSLASH, COMMA, NEWLINE, SPACE] = Buffer.from('"\\,\n ');
const OPENING = [...Buffer.from('{[')];
const CLOSING = [...Buffer.from('}]')];

/**
 * A body that is one JSON document as JSON lines: an array of objects gives a line for each, and an indented object
 * one line. Only white space changes, so numbers keep their digits. Null for any other body.
 */
export function jsonAsLines(body: Buffer): Buffer | null {
  const opening = body.toString('latin1', 0, 256);
  const isArray = /^\s*\[\s*\{/.test(opening);
  if (!isArray && !/^\s*\{[ \t]*\r?\n/.test(opening)) return null;
  const lines = Buffer.allocUnsafe(body.length);
  const recordDepth = isArray ? 1 : 0;
  let [length, depth, inString] = [0, 0, false];
  for (let at = 0; at < body.length; at++) {
    const byte = body[at]!;
    if (inString) {
      lines[length++] = byte;
      if (byte === BACKSLASH && at + 1 < body.length) lines[length++] = body[++at]!;
      else inString = byte !== QUOTE;
      continue;
    }
    if (byte <= SPACE!) continue;
    if (depth === 0 && length > 0) return null;
    if (CLOSING.includes(byte)) depth--;
    if (depth >= recordDepth) lines[length++] = byte === COMMA && depth === recordDepth ? NEWLINE! : byte;
    if (OPENING.includes(byte)) depth++;
    inString = byte === QUOTE;
  }
  return depth === 0 ? lines.subarray(0, length) : null;
}
