import type { FieldValue } from '../../record/log-record.ts';
import { FlatLayouts, MAX_FLAT_LENGTH } from './flat-layouts.ts';
import type { Members } from './members.ts';
import { parseJsonMembers, scalarValue } from './parse-json.ts';

/** Gives what `parseJsonMembers` does, faster where layouts repeat. */
export function createMembersReader(): (text: string) => Members | null {
  const layouts = new FlatLayouts((members) => ({
    keys: members.map(({ key }) => key),
    pattern: new RegExp(`^${members.map(({ before, value }) => `${before}(${value})`).join('')}\\}$`),
  }));
  return (text) => {
    if (text.length > MAX_FLAT_LENGTH) return parseJsonMembers(text);
    for (let index = 0; index < layouts.list.length; index++) {
      const { keys, pattern } = layouts.list[index]!;
      const match = pattern.exec(text);
      if (match === null) continue;
      layouts.promote(index);
      const values = new Array<FieldValue>(keys.length);
      for (let place = 0; place < keys.length; place++) values[place] = scalarValue(match[place + 1]!);
      return { keys, values };
    }
    const members = parseJsonMembers(text);
    if (members) layouts.learn(text, 0, text.length);
    return members;
  };
}
