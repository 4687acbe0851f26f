// Layers that a record has as a whole, not line by line.
import { emptyRecord, type FieldValue, type LogRecord } from '../../record/log-record.ts';
import type { Shape } from '../dialect.ts';

/** What a layer said never replaces a field of the record's own. */
export function addOuterField(record: LogRecord, key: string, value: FieldValue): void {
  let freeKey = key;
  while (record.fields.has(freeKey)) freeKey = `_${freeKey}`;
  record.fields.set(freeKey, value);
}

/** A record whose message is another record. What the inner one states comes first. */
export function nestedShape(outer: Shape, inner: Shape): Shape {
  const decodeOuter = (text: string, now: number): LogRecord => {
    const around = emptyRecord('', 0);
    outer.decode(text, around, now);
    return around;
  };
  return {
    continuable: true,
    hasOwnHeader: true,
    describe: (line) => [
      ...outer.describe(line),
      'Its message is a record too.',
      ...inner.describe(decodeOuter(line, 0).message),
    ],
    decode(text, record, now) {
      const around = decodeOuter(text, now);
      const [first, ...further] = around.message.split('\n');
      inner.decode(first!, record, now);
      record.message = [record.message, ...further].join('\n');
      record.time ??= around.time;
      if (record.logger === null) record.logger = around.logger;
      else if (around.logger !== null && around.logger !== record.logger)
        addOuterField(record, 'outer_logger', around.logger);
      for (const [key, value] of around.fields) addOuterField(record, key, value);
    },
  };
}

/** A record with a blank in place of `opening`, the time of the record above. */
export function timeAboveShape(shape: Shape, opening: string, keepsTime: boolean): Shape {
  return {
    continuable: true,
    hasOwnHeader: true,
    describe: (line) => ['Its time is that of the record above.', ...shape.describe(opening + line.trimStart())],
    decode(text, record, now) {
      shape.decode(opening + text.trimStart(), record, now);
      if (!keepsTime) record.time = null;
    },
  };
}
