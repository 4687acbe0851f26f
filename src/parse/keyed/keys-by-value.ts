import type { LevelNames } from '../../record/levels.ts';
import { emptyRecord, type Fields, type FieldValue, type LogRecord } from '../../record/log-record.ts';
import type { ParseOptions } from '../parse-options.ts';
import { namedLevel } from './keyed-level.ts';
import { keyedTime } from './keyed-time.ts';

type Keys = ParseOptions['keys'];
type Column = readonly [path: string, values: readonly FieldValue[]];

const MAX_DEPTH = 2;
/** A record's own key is in nearly all records. */
const LEAST_SHARE = 0.8;
const LEVEL_KEY = /sev|lev|lvl|prio|^s$/i;
const QUIET_LEVEL = /^(I|D\d?|W|info|debug|warn(ing)?|notice)$/i;
const MESSAGE_KEY = /(^|\.)(message|msg|content|text)$/i;
const TIME_KEY = /time|date|stamp|when|(^|_)(ts|at)$|At$/i;
const OTHER_TIME_KEY = /expir|dead|until|due|next|last|birth|start|end|since|updat|modif/i;

function leavesOf(fields: Fields, above = '', depth = 0): Array<readonly [string, FieldValue]> {
  return [...fields].flatMap(([key, value]) =>
    value instanceof Map
      ? depth < MAX_DEPTH
        ? leavesOf(value, `${above}${key}.`, depth + 1)
        : []
      : [[above + key, value] as const],
  );
}

function columnsOf(records: readonly LogRecord[]): Column[] {
  const columns = new Map<string, FieldValue[]>();
  for (const [path, value] of records.flatMap(({ fields }) => leavesOf(fields)))
    columns.set(path, [...(columns.get(path) ?? []), value]);
  return [...columns].filter(([, values]) => values.length >= records.length * LEAST_SHARE);
}

function shareOf([, values]: Column, test: (text: string) => boolean): number {
  return values.filter((value) => typeof value === 'string' && test(value)).length / values.length;
}

/** `"result": "error"` and `"grade": "F"` are data, so the key or a quiet level has to bear the column out. */
function holdsLevels(column: Column, levelNames: LevelNames): boolean {
  if (shareOf(column, (text) => namedLevel(text, levelNames).levelno !== null) < 1) return false;
  const isLetters = shareOf(column, (text) => text.length <= 2) === 1;
  if (isLetters && shareOf(column, (text) => /^[IWEFD]\d?$/.test(text)) < 1) return false;
  return (
    LEVEL_KEY.test(column[0]) || shareOf(column, (text) => (isLetters ? text === 'I' : QUIET_LEVEL.test(text))) > 0
  );
}

function holdsTimes([path, values]: Column, { dateFormats }: ParseOptions): boolean {
  const isTime = (value: FieldValue): boolean =>
    (typeof value === 'string' && /\d:\d\d/.test(value) ? value.length > 12 : TIME_KEY.test(path)) &&
    keyedTime(value, 0, dateFormats) !== null;
  return !OTHER_TIME_KEY.test(path) && values.every(isTime);
}

function bestOf(columns: readonly Column[], test: (text: string) => boolean, least = 0.5): string | undefined {
  const shares = columns.map((column) => shareOf(column, test));
  const best = Math.max(...shares);
  return best > least ? columns[shares.indexOf(best)]![0] : undefined;
}

/**
 * Where some objects keep what the usual keys did not find, judged by the values there. Objects that state their level
 * in a usual way are from a library whose keys we know, so only their time is looked for. A table is from none.
 */
export function keysByValue(
  texts: readonly string[],
  decode: (text: string, record: LogRecord) => void,
  options: ParseOptions,
  isTable: boolean,
): Keys {
  const records = texts.map((text) => {
    const record = emptyRecord('', 0);
    decode(text, record);
    return record;
  });
  const time = columnsOf(records.filter((record) => record.time === null)).find((column) =>
    holdsTimes(column, options),
  )?.[0];
  const unlevelled = records.filter((record) => record.level === null);
  const foreign = isTable ? records : unlevelled;
  const columns = columnsOf(foreign).filter(([path]) => path !== time);
  const level = columnsOf(unlevelled).find((column) => holdsLevels(column, options.levelNames))?.[0];
  const rest = columns.filter(([path]) => path !== level);
  const message = foreign.some((record) => record.message !== '')
    ? null
    : (bestOf(
        rest.filter(([path]) => MESSAGE_KEY.test(path)),
        () => true,
      ) ??
      // A table of records has its message somewhere, however short most are.
      bestOf(rest, (text) => /\p{L}\S* +\S/u.test(text), isTable && time !== undefined ? 0 : 0.5));
  const isLog = time !== undefined || message !== undefined || foreign.some((record) => record.time !== null);
  if ((level === undefined && unlevelled.length === foreign.length) || !isLog) return { time };
  const names = foreign.some((record) => record.logger !== null)
    ? []
    : rest.filter(([path]) => !/host|file|addr|url|user/i.test(path));
  const logger =
    bestOf(names, (text) => /^[A-Za-z_]\w*((\.|::)[A-Za-z_]\w*)+$/.test(text)) ??
    bestOf(names.slice(0, 1), (text) => /^[A-Z_]{2,}$|^-$/.test(text));
  return { time, level, logger, message: message ?? undefined };
}
