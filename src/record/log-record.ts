/** A number whose digits a JavaScript number would change: `12345678901234567890`, `1.0`, `1e3`. */
export class ExactNumber {
  constructor(readonly digits: string) {}
}

/** Keeps a JSON number digit for digit, as a plain number where that is enough. */
export function exactNumber(digits: string): number | ExactNumber {
  const value = Number(digits);
  return String(value) === digits ? value : new ExactNumber(digits);
}

export type FieldValue = string | number | boolean | null | ExactNumber | FieldValue[] | Fields;

/** A Map keeps the keys' order, and `__proto__` is a key like any other. */
export type Fields = Map<string, FieldValue>;

/** Microseconds since 1970, UTC. */
export type Micros = number;

export interface LogRecord {
  time: Micros | null;
  level: string | null;
  levelno: number | null;
  logger: string | null;
  message: string;
  exception: string | null;
  fields: Fields;
  /** The fields that were picked out of the message, and so are not shown beside it. */
  quotedFields?: readonly string[];
  source: string;
  /** Where the record starts in its source, from 1; for framed input, its number there. */
  line: number;
}

export function emptyRecord(source: string, line: number): LogRecord {
  return {
    time: null,
    level: null,
    levelno: null,
    logger: null,
    message: '',
    exception: null,
    fields: new Map(),
    source,
    line,
  };
}
