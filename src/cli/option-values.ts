import type { KeyName, ParseOptions } from '../parse/parse-options.ts';
import { formatStyleOf } from '../python/format-string.ts';
import { MAX_LEVEL } from '../record/levels.ts';
import { localOffset, offsetOfReading } from '../record/local-zone.ts';
import type { Micros } from '../record/log-record.ts';
import { UsageError } from '../record/problems.ts';

const KEY_NAMES: readonly KeyName[] = ['time', 'level', 'logger', 'message'];
const UNIT_MS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };
const DURATION_PART = /(\d+(?:\.\d+)?) ?(s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:ours?)?|d(?:ays?)?|w(?:eeks?)?) ?/gy;
const MOMENT =
  /^(?<date>\d{4}-\d\d-\d\d)?(?:(?:^|[T ])(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)? ?(?<zone>Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

export function parseCount(flag: string, text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new UsageError(`${flag} takes a whole number, not "${text}": write ${flag} 100, say`);
}

/** `500M`, `2GiB`, `64kb`: every unit is a power of 1024. */
export function parseSize(text: string): number {
  const [, digits, unit = ''] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i.exec(text) ?? [];
  const bytes = Math.round(Number(digits) * 1024 ** (unit ? 'kmgt'.indexOf(unit.toLowerCase()) + 1 : 0));
  if (bytes > 0) return bytes;
  throw new UsageError(`--keep takes a size, not "${text}": write 500MiB or 2GiB, say`);
}

export function checkAddresses(texts: readonly string[]): readonly string[] {
  const file = texts.find((address) => !/^\d*$|:/.test(address));
  if (file === undefined) return texts;
  throw new UsageError(
    `--listen takes an address, and "${file}" is not one: write a PORT, or put a file before --listen`,
  );
}

export function checkOutputForm(text: string): string {
  if (['raw', 'pretty', 'json'].includes(text) || formatStyleOf(text) !== null) return text;
  throw new UsageError(
    `--output takes raw, pretty, json or a Python format string, not "${text}": to write a file, use > FILE or --tee FILE`,
  );
}

export function parseLevelDefinitions(texts: readonly string[]): Array<[string, number]> {
  return texts.map(parseLevelDefinition);
}

function parseLevelDefinition(text: string): [string, number] {
  const [, name, digits] = /^(.*\D.*)=(\d+)$/.exec(text) ?? [];
  if (name !== undefined && Number(digits) <= MAX_LEVEL) return [name, Number(digits)];
  throw new UsageError(`--define-level takes NAME=N, not "${text}": write --define-level AUDIT=35, say`);
}

export function parseKeys(texts: readonly string[]): ParseOptions['keys'] {
  const entries = texts.map((text) => {
    const [, name, path] = /^(\w+)=(.+)$/.exec(text) ?? [];
    if (KEY_NAMES.includes(name as KeyName)) return [name, path];
    throw new UsageError(
      `--key takes time, level, logger or message, then =PATH, not "${text}": write --key level=log.sev, say`,
    );
  });
  return Object.fromEntries(entries);
}

function millisAgo(text: string): number | null {
  const duration = text.toLowerCase().replace(/^-| ?ago$/g, '');
  const parts = [...duration.matchAll(DURATION_PART)];
  if (parts.length === 0 || parts.map(([part]) => part).join('') !== duration) return null;
  return parts.reduce((sum, [, amount, unit]) => sum + Number(amount) * UNIT_MS[unit![0]!]!, 0);
}

function absoluteTime(text: string, now: number, utc: boolean): Micros {
  const groups = text === '' ? undefined : MOMENT.exec(text)?.groups;
  if (!groups) return Number.NaN;
  const today = new Date(now + (utc ? 0 : localOffset(now / 1000) * 1000)).toISOString().slice(0, 10);
  const { date = today, hour = '0', minute = '00', second = '00', fraction = '', zone = utc ? 'Z' : '' } = groups;
  // Date.parse would turn 30 February into a day in March.
  if (new Date(date).getUTCDate() !== Number(date.slice(8))) return Number.NaN;
  const offset = zone
    .toUpperCase()
    .replace(/^([+-]\d\d):?(\d\d)?$/, (_, hours, minutes = '00') => `${hours}:${minutes}`);
  const written = Date.parse(`${date}T${hour.padStart(2, '0')}:${minute}:${second}${offset || 'Z'}`);
  const millis = offset ? written : written - offsetOfReading(written / 1000) * 1000;
  return millis * 1000 + Number(fraction.padEnd(6, '0').slice(0, 6));
}

/** `--since` and `--until`. A time of day is today's, and one without a zone is local, or UTC under `--utc`. */
export function parseMoment(flag: string, text: string, now: number, utc: boolean): Micros {
  const ago = millisAgo(text);
  const time = ago === null ? absoluteTime(text, now, utc) : Math.round((now - ago) * 1000);
  if (Math.abs(time) < 8e18) return time;
  throw new UsageError(
    `${flag} cannot read "${text}" as a time: write 10m, 2h, 14:30, 2026-03-01 or 2026-03-01T14:30:00Z`,
  );
}
