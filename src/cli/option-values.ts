import type { KeyName, ParseOptions } from '../parse/parse-options.ts';
import type { ZoneChoice } from '../parse/time/time-zone.ts';
import { formatStyleOf } from '../python/format-string.ts';
import { MAX_LEVEL } from '../record/levels.ts';
import { UsageError } from '../record/problems.ts';

const KEY_NAMES: readonly KeyName[] = ['time', 'level', 'logger', 'message'];

export function parseCount(flag: string, text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new UsageError(`${flag} takes a whole number, not "${text}": write ${flag} 100, say`);
}

/** Null stands for a `--pid` without a number. `pgrep` gives several, on lines or with commas. */
export function parsePids(texts: readonly string[]): ReadonlyArray<number | null> {
  return texts.flatMap((text): Array<number | null> => {
    if (text === '') return [null];
    const words = text.trim().split(/[\s,]+/);
    if (words.every((word) => /^[1-9]\d{0,8}$/.test(word))) return words.map(Number);
    throw new UsageError(`--pid takes a process's number, not "${text}": write --pid 1234, or --pid alone to pick one`);
  });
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

export function parseZoneChoices(texts: readonly string[]): ZoneChoice[] {
  return texts.map((text) => {
    const sign = text.lastIndexOf('=');
    return { file: sign < 0 ? null : text.slice(0, sign), zone: text.slice(sign + 1) };
  });
}

export function checkFieldName(flag: string, text: string): string {
  if (text !== '') return text;
  throw new UsageError(`${flag} takes the name of a field: write ${flag} status, say`);
}

/** `a,b`. A `+` at the start is for the whole list, and `req.*` is `req`, which covers what is nested in it. */
export function parseFieldList(list: string): string[] {
  const names = list.split(',').map((name) => name.trim().replace(/\.\*$/, ''));
  return names[0]!.startsWith('+') ? names.map((name) => name.replace(/^(?=[^+])/, '+')) : names;
}
