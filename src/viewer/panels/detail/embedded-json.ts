import { itemsOf } from '../../../python/read-repr.ts';

const TOKEN = /"(?:[^"\\]|\\.)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s"{}[\],:]+/g;
const OPENING = /(?:\[\s*)?\{\s*["']/g;
const PYTHON_KEY = /^(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[\w.-]+): /;
const MOST_TRIED = 20;
const DEEPEST_INDENT = 20;

/** Where the brackets that open at `start` close again, or -1. */
function endOfBrackets(text: string, start: number): number {
  let depth = 0;
  for (let index = start, quote = ''; index < text.length; index++) {
    const character = text[index]!;
    if (character === quote) quote = '';
    else if (quote) index += character === '\\' ? 1 : 0;
    else if (`"'`.includes(character)) quote = character;
    else if ('{['.includes(character)) depth++;
    else if ('}]'.includes(character) && --depth === 0) return index + 1;
  }
  return -1;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Only the space between tokens changes, so long numbers, escapes and repeated keys stay as they were written. */
function indented(json: string): string {
  let [text, depth] = ['', 0];
  const lineBreak = (): string => `\n${'  '.repeat(Math.min(depth, DEEPEST_INDENT))}`;
  for (const [token] of json.matchAll(TOKEN)) {
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') {
      depth--;
      text += lineBreak();
    }
    text += token === ':' ? ': ' : token;
    if (token === '{' || token === '[' || token === ',') text += lineBreak();
  }
  return text;
}

/** The repr of a dict or a list, laid out as JSON is. Null for any other text; inside one, that stays as it is. */
function indentedRepr(repr: string, depth = 0): string | null {
  const isDict = /^\{.+\}$/s.test(repr);
  const items = isDict || /^\[.+\]$/s.test(repr) ? itemsOf(`[${repr.slice(1, -1)}]`) : null;
  if (!items || depth >= DEEPEST_INDENT || (isDict && !items.every((item) => PYTHON_KEY.test(item)))) return null;
  const margin = '  '.repeat(depth);
  const lines = items.map((item) => {
    const key = isDict ? PYTHON_KEY.exec(item)![0] : '';
    const value = item.slice(key.length);
    return `${margin}  ${key}${indentedRepr(value, depth + 1) ?? value}`;
  });
  const lastComma = repr.slice(0, -1).trimEnd().endsWith(',') ? ',' : '';
  return `${repr[0]}\n${lines.join(',\n')}${lastComma}\n${margin}${repr.at(-1)}`;
}

/** A message with each JSON object or Python dict in it, or list of those, spread over lines. */
export function withJsonSpread(message: string): string {
  let [text, done, tried] = ['', 0, 0];
  for (const { index } of message.matchAll(OPENING)) {
    if (index < done) continue;
    if (++tried > MOST_TRIED) break;
    const json = message.slice(index, Math.max(index, endOfBrackets(message, index)));
    const spread = isJson(json) ? indented(json) : indentedRepr(json);
    if (spread === null) continue;
    text += message.slice(done, index) + spread;
    done = index + json.length;
  }
  return text + message.slice(done);
}
