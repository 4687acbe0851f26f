/** Levels on Python's scale, and the names that other loggers use for them. */
export const TRACE = 5;
export const DEBUG = 10;
export const INFO = 20;
export const WARNING = 30;
export const ERROR = 40;
export const CRITICAL = 50;

/** The highest number that a level column holds. */
export const MAX_LEVEL = 0xfffe;
/** A threshold that no record reaches. */
export const OFF = 0xffff;

/** The thresholds that the user has set, by `loggerKey`. A logger that is absent inherits; OFF hides everything. */
export type LevelSettings = ReadonlyMap<string, number>;

const STANDARD_NAMES = new Map<number, string>([
  [0, 'NOTSET'],
  [TRACE, 'TRACE'],
  [DEBUG, 'DEBUG'],
  [INFO, 'INFO'],
  [25, 'NOTICE'],
  [WARNING, 'WARNING'],
  [ERROR, 'ERROR'],
  [CRITICAL, 'CRITICAL'],
]);

const ALIASES: ReadonlyArray<readonly [number, string]> = [
  [0, 'NOTSET'],
  [TRACE, 'TRACE VERBOSE FINER FINEST SILLY TRC VRB TRAC TRCE VERB T V'],
  [DEBUG, 'DEBUG FINE DBG DEB DEBU DBUG D'],
  [INFO, 'INFO LOG INFORMATION INFORMATIONAL CONFIG INF I'],
  [25, 'NOTICE SUCCESS NOTI NOTIC SUCC SUCCE N'],
  [WARNING, 'WARNING WARN WRN WAR WARNI WARNIN W'],
  [ERROR, 'ERROR ERR SEVERE ERRO EROR EXCEPTION E'],
  [
    CRITICAL,
    'CRITICAL FATAL PANIC DPANIC ALERT EMERG EMERGENCY CRIT CRI CRITI CRITIC CRITICA CRT FTL FATA PANI PNC C F',
  ],
];

const KNOWN_NUMBERS = new Map(ALIASES.flatMap(([levelno, names]) => names.split(' ').map((name) => [name, levelno])));

/** Syslog severities 0 to 7 on Python's scale. */
export const SYSLOG_LEVELS: readonly number[] = [CRITICAL, CRITICAL, CRITICAL, ERROR, WARNING, 25, INFO, DEBUG];

/** The name that Python would print for a number. */
export function levelName(levelno: number): string {
  return STANDARD_NAMES.get(levelno) ?? `Level ${levelno}`;
}

/** What a record counts as in a filter: INFO when it has no number, and within the range of a level column. */
export function countedLevel(levelno: number | null): number {
  return levelno === null ? INFO : Math.min(Math.max(Math.trunc(levelno), 0), MAX_LEVEL);
}

/** Most names are so already, and `toUpperCase` is slow enough to show in decoding a record. */
function inCapitals(name: string): string {
  return KNOWN_NUMBERS.has(name) ? name : name.toUpperCase();
}

/** The level names of one run: the built-in ones and those of `--define-level`. */
export class LevelNames {
  private readonly custom: ReadonlyMap<string, number>;

  constructor(custom: Iterable<readonly [string, number]> = []) {
    this.custom = new Map([...custom].map(([name, levelno]) => [name.toUpperCase(), levelno]));
  }

  /** The number for a name in any case, an alias or `Level 35`; null for an unknown name. */
  numberOf(name: string): number | null {
    const upper = inCapitals(name);
    const known = this.custom.get(upper) ?? KNOWN_NUMBERS.get(upper);
    if (known !== undefined) return known;
    return /^LEVEL \d{1,9}$/.test(upper) ? Number(upper.slice(6)) : null;
  }

  /** The name that a record carries: an alias becomes Python's name, and any other name is kept. */
  canonical(name: string): string {
    const upper = inCapitals(name);
    if (this.custom.has(upper) || upper === 'SUCCESS') return upper;
    const levelno = KNOWN_NUMBERS.get(upper);
    return levelno === undefined ? name : levelName(levelno);
  }

  /** Whether `--define-level` gave this name. */
  defines(name: string): boolean {
    return this.custom.has(name.toUpperCase());
  }

  nameOf(levelno: number): string {
    for (const [name, number] of this.custom) if (number === levelno) return name;
    return levelName(levelno);
  }

  /** The names worth suggesting to someone who mistyped one. */
  get suggestions(): string[] {
    return [...STANDARD_NAMES.values(), ...this.custom.keys()];
  }
}
