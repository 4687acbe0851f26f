// Python's levels, onto which each library's are mapped.

/** As in record/levels.ts, which the agent does not load. */
export const OFF = 0xffff;

export interface Level {
  readonly name: string;
  /** On Python's scale. */
  readonly number: number;
}

export const levelNamed = (name: string, number: number): Level => ({ name, number });
const TRACE = levelNamed('TRACE', 5);
export const DEBUG = levelNamed('DEBUG', 10);
export const INFO = levelNamed('INFO', 20);
const WARNING = levelNamed('WARNING', 30);
const ERROR = levelNamed('ERROR', 40);
export const CRITICAL = levelNamed('CRITICAL', 50);

/** By the names that pino, winston and syslog use. */
export const LEVELS_BY_NAME: ReadonlyMap<unknown, Level> = new Map([
  ...['emerg', 'alert', 'crit', 'fatal', 'critical'].map((name) => [name, CRITICAL] as const),
  ['error', ERROR],
  ['warn', WARNING],
  ['warning', WARNING],
  ['notice', levelNamed('NOTICE', 25)],
  ['info', INFO],
  // Between INFO and DEBUG, as in winston, so that asking for DEBUG brings them too.
  ['http', levelNamed('HTTP', 17)],
  ['verbose', levelNamed('VERBOSE', 15)],
  ['debug', DEBUG],
  ['trace', TRACE],
  ['silly', TRACE],
]);
