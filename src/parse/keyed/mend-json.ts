import { MAX_NESTING } from '../../record/limits.ts';
import { parseJsonMembers, unescapeText } from './parse-json.ts';

const MAX_IMITATION_LENGTH = 8192;
const PYTHON_STRING = /'((?:[^'\\]|\\.)*)'|"(?:[^"\\]|\\.)*"/g;
const LOOSE_STRING_VALUE = /(": ?)"(.*?)(?:"(?=, ?"[\w.@-]+":|\}$)|$)/g;

/** Makes whole the start of a JSON object: keeps its complete members, and a string value as far as it goes. */
export function closeCutJson(text: string): string {
  const closers: string[] = [];
  let [wholeEnd, wholeDepth, isValue] = [0, 0, false];
  for (let at = 0; at < text.length && closers.length <= MAX_NESTING; at++) {
    const character = text[at];
    if (character === '"') {
      for (at++; at < text.length && text[at] !== '"'; ) at += text[at] === '\\' ? 2 : 1;
      if (at < text.length) continue;
      if (isValue) return `${at > text.length ? text.slice(0, -1) : text}"${closers.reverse().join('')}`;
    } else if (character === ':') isValue = true;
    else if (character === ',') [wholeEnd, wholeDepth, isValue] = [at, closers.length, false];
    else if (character === '{' || character === '[') {
      closers.push(character === '{' ? '}' : ']');
      [wholeEnd, wholeDepth, isValue] = [at + 1, closers.length, false];
    } else if (character === '}' || character === ']') {
      closers.pop();
      [wholeEnd, wholeDepth] = [at + 1, closers.length];
    }
  }
  return text.slice(0, wholeEnd) + closers.slice(0, wholeDepth).reverse().join('');
}

/**
 * Makes JSON of a line that only imitates it: a printed Python dict, or a format string in the shape of JSON, which
 * leaves the quotes in a message unescaped. Null when that does not explain the line.
 */
export function mendImitationJson(text: string): string | null {
  if (text.length > MAX_IMITATION_LENGTH || !text.endsWith('}')) return null;
  const mended = text.startsWith("{'")
    ? text.replace(PYTHON_STRING, (whole, body?: string) =>
        body === undefined ? whole : JSON.stringify(unescapeText(body)),
      )
    : text.replace(LOOSE_STRING_VALUE, (_, colon: string, body: string) => colon + JSON.stringify(body));
  const keys = parseJsonMembers(mended)?.keys;
  // Repeated keys mean a record that was cut short and the next one, on the same line.
  return keys && new Set(keys).size === keys.length ? mended : null;
}
