import type { LevelNames } from '../../record/levels.ts';
import { BAR, byteClass, SPACE } from '../ascii.ts';
import type { PrefixJudge, Wrapper } from './wrapper.ts';

const NAME_BYTES = byteClass(/[\w.-]/);
const MAX_COLUMN = 100;
const MAX_NAMES = 1000;
const REPLICA_NAME = /^[^.]*[-_]\d{1,3}$|\.\d+\.\w+@/;

/** `web-1  | text`, from `docker compose`. */
export const composePrefix: Wrapper = {
  firstByte: /[a-z]/,
  peel(line, isPrefix) {
    const { bytes, start } = line;
    const limit = Math.min(line.end, start + MAX_COLUMN);
    let nameEnd = start;
    while (nameEnd < limit && NAME_BYTES[bytes[nameEnd]!]) nameEnd++;
    let bar = nameEnd;
    while (bar < limit && bytes[bar] === SPACE) bar++;
    if (bar === nameEnd || bar === limit || bytes[bar] !== BAR) return null;
    if (bar + 1 < line.end && bytes[bar + 1] !== SPACE) return null;
    const name = bytes.toString('latin1', start, nameEnd);
    const inside = Math.min(bar + 2, line.end);
    if (!isPrefix(name, bar - start, bytes.toString('latin1', inside, Math.min(line.end, inside + 80)))) return null;
    line.start = inside;
    return { fields: [['container', name]], origin: name, label: name };
  },
};

/**
 * Tells `web-1  | text` from the layout `shop.db | INFO | text` and from a table in a message. A replica's number
 * settles it. Any other name must line up with a known prefix, or be padded and have nothing else to belong to.
 */
export function createPrefixJudge(levelNames: LevelNames, isInsideRecord: () => boolean): PrefixJudge {
  const names = new Set<string>();
  const columns = new Set<number>();
  const isLevel = (word: string): boolean => word.length > 1 && levelNames.numberOf(word) !== null;
  const standsAlone = (name: string, column: number, rest: string): boolean =>
    column - name.length >= 2 &&
    !name.includes('.') &&
    !rest.includes(' | ') &&
    !isLevel(/^\w+(?= |$)/.exec(rest)?.[0] ?? '') &&
    !isInsideRecord();
  return (name, column, rest) => {
    if (names.has(name)) return true;
    const isLayout = column - name.length === 1 && isLevel(/^\w+(?= *\| )/.exec(rest)?.[0] ?? '');
    if (isLevel(name) || (isLayout && !columns.has(column))) return false;
    if (!REPLICA_NAME.test(name) && !columns.has(column) && !standsAlone(name, column, rest)) return false;
    if (names.size < MAX_NAMES) names.add(name);
    columns.add(column);
    return true;
  };
}
