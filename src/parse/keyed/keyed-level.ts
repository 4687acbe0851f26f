import { CRITICAL, DEBUG, ERROR, INFO, type LevelNames, SYSLOG_LEVELS, TRACE, WARNING } from '../../record/levels.ts';
import { ExactNumber, type FieldValue } from '../../record/log-record.ts';
import type { ParseOptions } from '../parse-options.ts';

export type Scale = ParseOptions['levelScale'] | 'otel';

const OTEL_LEVELS = [TRACE, DEBUG, INFO, WARNING, ERROR, CRITICAL];
const MONOLOG_LEVELS: Readonly<Record<number, number>> = {
  100: DEBUG,
  200: INFO,
  250: 25,
  300: WARNING,
  400: ERROR,
  500: CRITICAL,
  550: CRITICAL,
  600: CRITICAL,
};
const MAX_NAME_LENGTH = 64;

const SCALES: Readonly<Record<Scale, (number: number) => number | null>> = {
  python: (number) => number,
  // Hundreds are Monolog's.
  pino: (number) => MONOLOG_LEVELS[number] ?? (number < 20 ? Math.floor(number / 2) : number - 10),
  syslog: (number) => SYSLOG_LEVELS[number] ?? null,
  otel: (number) => OTEL_LEVELS[(number - 1) >> 2] ?? null,
};

/** A whole number that could be a level, also when it is written as a string. */
export function levelNumberIn(value: FieldValue): number | null {
  const isDigits = typeof value === 'string' && value.charCodeAt(0) <= 0x39 && /^\d{1,9}$/.test(value);
  const number = isDigits ? Number(value) : value instanceof ExactNumber ? Number(value.digits) : value;
  return typeof number === 'number' && Number.isInteger(number) && number >= 0 && number < 1e9 ? number : null;
}

export function isLevelName(value: FieldValue): value is string {
  return typeof value === 'string' && value.length <= MAX_NAME_LENGTH && value.trim() !== '';
}

export function onPythonScale(number: number, scale: Scale): number | null {
  return SCALES[scale](number);
}

export interface NamedLevel {
  readonly level: string;
  readonly levelno: number | null;
}

/** Reads a name that may be padded or coloured (winston), or have a step added (slog's `INFO+2`, OpenTelemetry's `INFO2`). */
export function namedLevel(written: string, levelNames: LevelNames): NamedLevel {
  const name = written.replace(/\x1b\[[\d;]*m/g, '').trim();
  const levelno = levelNames.numberOf(name);
  if (levelno !== null) return { level: levelNames.canonical(name), levelno };
  // MongoDB's depths of debugging.
  if (/^D[1-5]$/.test(name)) return { level: levelNames.nameOf(DEBUG), levelno: DEBUG };
  const [, base, step] = /^([A-Z]{4,5})(?:([+-]\d)|[2-4])$/.exec(name) ?? [];
  const baseNumber = base === undefined ? null : levelNames.numberOf(base);
  return { level: name, levelno: baseNumber === null ? null : Math.max(baseNumber + Number(step ?? 0), 0) };
}
