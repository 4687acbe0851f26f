const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/y;

/** The members of a JSON object on one line, each value as it is written, so that no number loses a digit. */
export function membersOf(json: string): Map<string, string> {
  const members = new Map<string, string>();
  let [depth, keyStart, valueStart] = [0, 0, 0];
  for (let at = 0; at < json.length; at++) {
    const character = json[at];
    if (character === '"') {
      STRING.lastIndex = at;
      if (!STRING.test(json)) throw new SyntaxError('a string does not end');
      at = STRING.lastIndex - 1;
    } else if (character === '{' || character === '[') {
      if (++depth === 1) keyStart = at + 1;
    } else if (character === ':' && depth === 1) valueStart = at + 1;
    else if (character === ',' || character === '}' || character === ']') {
      if (depth === 1 && valueStart > keyStart) {
        members.set(json.slice(keyStart, valueStart - 1).trim(), json.slice(valueStart, at).trim());
        keyStart = at + 1;
      }
      if (character !== ',') depth--;
    }
  }
  return members;
}
