import type { Fields, FieldValue } from '../../record/log-record.ts';

/** The outermost keys and values of a record, in order. Lists cost less than a Map, and a key may come twice. */
export interface Members {
  readonly keys: readonly string[];
  readonly values: readonly FieldValue[];
}

export function fieldsOf({ keys, values }: Members): Fields {
  const fields: Fields = new Map();
  for (let place = 0; place < keys.length; place++) fields.set(keys[place]!, values[place]!);
  return fields;
}

export function valueUnder({ keys, values }: Members, key: string): FieldValue | undefined {
  return values[keys.lastIndexOf(key)];
}
