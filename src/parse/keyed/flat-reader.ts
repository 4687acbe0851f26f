import type { FieldValue } from '../../record/log-record.ts';
import { FlatLayouts, MAX_FLAT_LENGTH } from './flat-layouts.ts';
import type { Members } from './members.ts';
import { bareValue, parseJsonMembers, unescapeText } from './parse-json.ts';

/** Gives what `parseJsonMembers` does, faster where layouts repeat. */
export function createMembersReader(): (text: string) => Members | null {
  const layouts = new FlatLayouts((members) => ({
    keys: members.map(({ key }) => key),
    areQuoted: members.map(({ quote }) => quote !== ''),
    pattern: new RegExp(
      `^${members.map(({ before, value, quote }) => `${before}${quote}(${value})${quote}`).join('')}\\}$`,
    ),
  }));
  return (text) => {
    if (text.length > MAX_FLAT_LENGTH) return parseJsonMembers(text);
    for (let index = 0; index < layouts.list.length; index++) {
      const { keys, areQuoted, pattern } = layouts.list[index]!;
      const match = pattern.exec(text);
      if (match === null) continue;
      layouts.promote(index);
      const values = new Array<FieldValue>(keys.length);
      const hasEscapes = text.includes('\\');
      for (let place = 0; place < keys.length; place++) {
        const written = match[place + 1]!;
        if (!areQuoted[place]) values[place] = bareValue(written);
        else values[place] = hasEscapes && written.includes('\\') ? unescapeText(written) : written;
      }
      return { keys, values };
    }
    const members = parseJsonMembers(text);
    if (members) layouts.learn(text, 0, text.length);
    return members;
  };
}
