import type { Filters } from '../filter/filters.ts';
import { parseQuery, quoteText } from '../filter/query.ts';
import { sharedKernel } from '../kernel/kernel.ts';
import type { ParseOptions } from '../parse/parse-options.ts';
import { LevelNames, OFF } from '../record/levels.ts';
import type { Arguments } from './arguments.ts';
import { OPTIONS, type OptionRow, type OptionSpec, type ValueContext } from './option-table.ts';
import { parseLevelDefinitions } from './option-values.ts';

type CamelCase<Name> = Name extends `${infer Head}-${infer Rest}` ? `${Head}${Capitalize<CamelCase<Rest>>}` : Name;

type OneValue<Row> = Row extends { read: (...args: never[]) => infer Value }
  ? Value
  : Row extends { choices: readonly (infer Choice)[] }
    ? Choice
    : string;

type FieldOf<Row> = Row extends { repeats: true }
  ? Row extends { readAll: (...args: never[]) => infer Value }
    ? Value
    : readonly string[]
  : Row extends { value: string }
    ? OneValue<Row> | null
    : boolean;

/**
 * All that a run was asked to do, read and checked, as plain data that survives JSON. Each row of the option table
 * gives one field: `--split-at` is `splitAt`. A flag is a boolean, an option that was not given is null, and one that
 * repeats is a list.
 */
export type Settings = { readonly [Row in OptionRow as CamelCase<Row['long']>]: FieldOf<Row> } & {
  readonly files: readonly string[];
  /** What follows `--`, or null without one. */
  readonly command: readonly string[] | null;
};

function readField(spec: OptionSpec, texts: readonly string[], context: ValueContext): unknown {
  if (spec.value === undefined) return texts.length > 0;
  if (spec.repeats) return spec.readAll ? spec.readAll(texts, context) : texts;
  const last = texts.at(-1);
  if (last === undefined) return null;
  return spec.read ? spec.read(last, context) : last;
}

/** Throws a UsageError for a wrong value. */
export function readSettings({ given, files, command }: Arguments, now: number): Settings {
  const levelNames = new LevelNames(parseLevelDefinitions(given.get('define-level') ?? []));
  const fields = OPTIONS.map((spec) => [
    spec.long.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
    readField(spec, given.get(spec.long) ?? [], { flag: `--${spec.long}`, now, utc: given.has('utc'), levelNames }),
  ]);
  return { ...Object.fromEntries(fields), files, command };
}

export function parseOptionsOf(settings: Settings): ParseOptions {
  return {
    levelNames: new LevelNames(settings.defineLevel),
    formats: settings.format,
    dateFormats: settings.datefmt,
    keys: settings.key,
    levelScale: settings.levelScale ?? 'pino',
    multiline: settings.multiline ?? 'auto',
    zones: settings.timezone,
    utc: settings.utc,
    kernel: sharedKernel,
  };
}

export function filtersOf(settings: Settings): Filters {
  const { level, exclude, logger, query, grep, since, until } = settings;
  return {
    levels: new Map([...level, ...exclude.map((name): [string, number] => [name, OFF])]),
    subtrees: logger,
    query: joinQueries([...query, ...grep.map(quoteText)], new LevelNames(settings.defineLevel)),
    since,
    until,
    mutes: [...new Set(settings.mute)],
    context: {
      before: settings.beforeContext ?? settings.context ?? 0,
      after: settings.afterContext ?? settings.context ?? 0,
    },
  };
}

/** The loggers and services that the filters name. */
export function namedLoggers({ level, exclude, logger }: Settings): string[] {
  return [...level.map(([name]) => name), ...exclude, ...logger];
}

function joinQueries(queries: readonly string[], levelNames: LevelNames): string {
  const grouped = queries.map((query) => (parseQuery(query, levelNames).kind === 'or' ? `(${query})` : query));
  return queries.length === 1 ? queries[0]! : grouped.join(' ');
}
