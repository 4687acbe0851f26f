const TOKEN = /"(?:[^"\\]|\\.)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s"{}[\],:]+/g;
const OPENING = /\{\s*"|\[\s*\{\s*"/g;
const MOST_TRIED = 20;
const DEEPEST_INDENT = 20;

/** Where the brackets that open at `start` close again, or -1. */
function endOfBrackets(text: string, start: number): number {
  let depth = 0;
  for (let index = start, isInString = false; index < text.length; index++) {
    const character = text[index]!;
    if (character === '"') isInString = !isInString;
    else if (isInString) index += character === '\\' ? 1 : 0;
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

/** A message with each JSON object in it, or list of objects, spread over lines. */
export function withJsonSpread(message: string): string {
  let [text, done, tried] = ['', 0, 0];
  for (const { index } of message.matchAll(OPENING)) {
    if (index < done) continue;
    if (++tried > MOST_TRIED) break;
    const json = message.slice(index, Math.max(index, endOfBrackets(message, index)));
    if (!isJson(json)) continue;
    text += message.slice(done, index) + indented(json);
    done = index + json.length;
  }
  return text + message.slice(done);
}
