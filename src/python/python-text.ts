/** How Python writes bytes as text, and how it reads string literals and floats. */

const NAMED_ESCAPES: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
  "'": "'",
  '"': '"',
  '\n': '',
};

/** Undoes the backslash escapes of a string literal. One that Python does not know stays as it is. */
export function unescapeLiteral(body: string): string {
  return body.replace(/\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-7]{1,3}|.)/gs, (sequence) => {
    if (/^\\[0-7]/.test(sequence)) return String.fromCharCode(Number.parseInt(sequence.slice(1), 8));
    return sequence.length === 2 ? (NAMED_ESCAPES[sequence[1]!] ?? sequence) : fromHexEscape(sequence);
  });
}

/** Python's `raw-unicode-escape`, in which only `\u` and `\U` mean anything. */
export function unescapeRawUnicode(body: string): string {
  return body.replace(/\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8}/g, fromHexEscape);
}

function fromHexEscape(sequence: string): string {
  const code = Number.parseInt(sequence.slice(2), 16);
  return code <= 0x10ffff ? String.fromCodePoint(code) : sequence;
}

const BYTE_ESCAPES = Array.from({ length: 256 }, (_, byte) => {
  const named = { 9: '\\t', 10: '\\n', 13: '\\r', 92: '\\\\' }[byte];
  return named ?? (byte < 0x20 || byte > 0x7e ? `\\x${byte.toString(16).padStart(2, '0')}` : String.fromCharCode(byte));
});

/** `repr()` of bytes: `b'GIF\x00'`. */
export function bytesRepr(bytes: Buffer): string {
  const quote = bytes.includes("'") && !bytes.includes('"') ? '"' : "'";
  const quoteByte = quote.charCodeAt(0);
  const body = Buffer.allocUnsafe(bytes.length * 4);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const shown = bytes[at] === quoteByte ? `\\${quote}` : BYTE_ESCAPES[bytes[at]!]!;
    for (let index = 0; index < shown.length; index++) body[length++] = shown.charCodeAt(index);
  }
  return `b${quote}${body.toString('latin1', 0, length)}${quote}`;
}

/** `float()` of a text, or null when it is not one. */
export function parseFloatText(text: string): number | null {
  if (/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text)) return Number(text);
  if (/^[+-]?inf$/.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  return text === 'nan' ? Number.NaN : null;
}
