import type { LineValue } from '../parse/dialect.ts';
import { countedLevel } from '../record/levels.ts';
import type { Fields, LogRecord } from '../record/log-record.ts';
import type { Source } from '../record/source.ts';
import type { PrettyStream } from '../render/pretty-stream.ts';

// A character for private use stands in for each value.
const FIRST_STAND_IN = 0xe000;
const STAND_IN = /([\ue000-\uefff])/;

/** Null if there is no such field. */
function withField(fields: Fields, [key = '', ...deeper]: readonly string[], text: string): Fields | null {
  const old = fields.get(key);
  const value = deeper.length === 0 ? text : old instanceof Map ? withField(old, deeper, text) : null;
  return old === undefined || value === null ? null : new Map(fields).set(key, value);
}

/** A record's row as the text that stands around its values, and those values. Null if it is more than one row. */
export function rowAround(
  pretty: PrettyStream,
  record: LogRecord,
  source: Source,
  values: readonly LineValue[],
): Array<string | LineValue> | null {
  if (record.exception !== null || /[\n\ue000-\uefff]/.test(pretty.format(record, source))) return null;
  const probe = { ...record };
  const shown: Array<readonly [text: string, standIn: string]> = [];
  for (const [index, { part, path }] of values.entries()) {
    const standIn = String.fromCharCode(FIRST_STAND_IN + index);
    if (part === 'field') {
      const fields = withField(probe.fields, path, standIn);
      if (fields === null) return null;
      probe.fields = fields;
    } else if (part === 'message') {
      probe.message = standIn;
      shown.push([pretty.formatMessage(standIn, countedLevel(record.levelno))!, standIn]);
    } else if (record.time === null) return null;
    else shown.push([pretty.formatTime(record.time), standIn]);
  }
  const row = shown.reduce(
    (text, [value, standIn]) => text.replace(value, standIn),
    `${pretty.format(probe, source)}\n`,
  );
  return row
    .split(STAND_IN)
    .map((text, index) => (index % 2 === 0 ? text : values[text.charCodeAt(0) - FIRST_STAND_IN]!))
    .filter((part) => part !== '');
}
