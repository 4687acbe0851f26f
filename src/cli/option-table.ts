import { parseLevel, parseLevelSpecs } from '../filter/level-spec.ts';
import { parseMoment, parseTypedTime, type TypedTime } from '../filter/typed-time.ts';
import type { LevelNames } from '../record/levels.ts';
import { loggerKey } from '../record/logger-table.ts';
import {
  checkAddresses,
  checkFieldName,
  checkOutputForm,
  parseCount,
  parseFieldList,
  parseKeys,
  parseLevelDefinitions,
  parsePids,
  parseSize,
  parseZoneChoices,
} from './option-values.ts';

/** What the reading of a value may depend on. */
export interface ValueContext {
  readonly flag: string;
  readonly now: number;
  readonly utc: boolean;
  readonly levelNames: LevelNames;
}

export interface OptionSpec {
  readonly long: string;
  readonly short?: string;
  /** The name of its value in the help. A flag has none. */
  readonly value?: string;
  readonly valueIsOptional?: boolean;
  readonly repeats?: boolean;
  /** The only values that it takes. */
  readonly choices?: readonly string[];
  /** What a shell offers for its value, beside any `choices`. */
  readonly completes?: 'file' | readonly string[];
  readonly help: string;
  /** Turns the last value given into its field of Settings, as plain data, or throws a UsageError. */
  readonly read?: (text: string, context: ValueContext) => unknown;
  /** The same for all the values of an option that repeats, of which there may be none. */
  readonly readAll?: (texts: readonly string[], context: ValueContext) => unknown;
}

export interface OptionGroup {
  readonly title: string;
  readonly options: readonly OptionSpec[];
}

const LEVELS = ['debug', 'info', 'warning', 'error', 'critical'];

const readCount = (text: string, { flag }: ValueContext): number => parseCount(flag, text);
const readMoment = (text: string, { flag, now, utc }: ValueContext): number => parseMoment(flag, text, now, utc);
const readTypedTime = (text: string, { flag }: ValueContext): TypedTime => parseTypedTime(flag, text);
const readField = (text: string, { flag }: ValueContext): string => checkFieldName(flag, text);
const readLevel = (text: string, { levelNames }: ValueContext): number => parseLevel(text, levelNames);
const readLevels = (texts: readonly string[], { levelNames }: ValueContext): Array<[string, number]> => [
  ...parseLevelSpecs(texts, levelNames),
];
const readTexts = (texts: readonly string[]): string[] => [...new Set(texts)].filter(Boolean);
const readNames = (lists: readonly string[]): string[] => readTexts(lists.flatMap(parseFieldList));
const readLoggers = (texts: readonly string[]): string[] => texts.map(loggerKey);

export const SUMMARY = 'view, filter and route logs by logger, level and text';
export const USAGE = ['[OPTIONS] [FILE...]', '[OPTIONS] -- COMMAND [ARGS...]'];

export const EXAMPLES: ReadonlyArray<readonly [command: string, meaning: string]> = [
  ['myapp 2>&1 | logview', 'view a program live'],
  ['logview app.log worker.log.gz', 'view files, merged by time'],
  ['logview -- python app.py', 'run a program and view it'],
  ['logview --tree --attach -- python app.py', 'turn its loggers up and down'],
  ['logview --tree --pid 1234', 'the same, with no restart'],
  ['myapp 2>&1 | logview --split', 'WARNING and above to stderr'],
  ['logview -p -l warning,app.db=debug app.log', 'filter and print'],
  ['logview --patterns app.log', 'see what is frequent'],
  ['logview --top path --stats ms app.log', 'see what is slow'],
  ['logview --demo', 'try the viewer; ? lists the keys'],
];

export const EXIT_STATUSES: ReadonlyArray<readonly [status: string, meaning: string]> = [
  ['0', 'success, or the reader of the output went away'],
  ['1', 'an input or a destination failed, or --check found a mistake'],
  ['2', 'a wrong option, query or configuration'],
  ['other', 'with a command, its status: 128 + N after signal N, 127 if it is not found'],
];

/** The one list of options: `Settings`, the help, the completions and the manual page are all made from it. */
// biome-ignore format: one row an option
const TABLE = [
  {
    title: 'Choose what to read',
    options: [
      { long: 'follow', short: 'f', help: 'keep reading files as they grow or rotate; the viewer always does' },
      { long: 'tail', short: 'n', value: 'N', read: readCount, help: 'start from the last N records of each file' },
      { long: 'no-merge', help: 'read files one after another, not merged by time' },
      { long: 'listen', value: 'ADDR', valueIsOptional: true, repeats: true, readAll: checkAddresses, help: 'receive records on PORT, HOST:PORT, tcp://, udp:// or unix://; alone, on TCP 9020 and UDP 9021' },
      { long: 'run', value: 'NAME=COMMAND', repeats: true, help: 'run a service with the shell; repeat it for several' },
      { long: 'procfile', value: 'FILE', valueIsOptional: true, completes: 'file', help: "run a Procfile's services; alone, those of ./Procfile" },
      { long: 'demo', help: 'read a generated live stream' },
    ],
  },
  {
    title: 'Choose what to show',
    options: [
      { long: 'level', short: 'l', value: 'SPEC', repeats: true, completes: [...LEVELS, 'off'], readAll: readLevels, help: 'set levels: warning, app.db=debug, urllib3=off; commas join them' },
      { long: 'logger', short: 'L', value: 'NAME', repeats: true, readAll: readLoggers, help: 'show only this logger and those under it' },
      { long: 'exclude', short: 'x', value: 'NAME', repeats: true, readAll: readLoggers, help: 'hide this logger and those under it' },
      { long: 'grep', short: 'g', value: 'TEXT', repeats: true, help: 'show records with this text; case counts if it has a capital' },
      { long: 'query', short: 'q', value: 'QUERY', repeats: true, help: 'filter by words, "phrases", /regex/, -not, or, level>=warn, logger:app, ms>250' },
      { long: 'since', value: 'TIME', read: readMoment, help: 'show records from 10m, 2h, 14:30, 2026-03-01 or an ISO 8601 time on' },
      { long: 'until', value: 'TIME', read: readMoment, help: 'show records up to such a time' },
      { long: 'mute', value: 'PATTERN', repeats: true, help: 'hide the records of a pattern, as --patterns prints it' },
      { long: 'context', short: 'C', value: 'N', read: readCount, help: 'also show N records around each that matches' },
      { long: 'before-context', short: 'B', value: 'N', read: readCount, help: 'also show N records before each' },
      { long: 'after-context', short: 'A', value: 'N', read: readCount, help: 'also show N records after each' },
    ],
  },
  {
    title: 'Sum up the records instead of showing them',
    options: [
      { long: 'patterns', help: 'group messages by what stays the same, the most frequent first' },
      { long: 'new-since', value: 'TIME', read: readTypedTime, help: 'with --patterns: only those that never occurred before this time' },
      { long: 'top', value: 'FIELD', read: readField, help: "count a field's values, the most frequent first" },
      { long: 'stats', value: 'FIELD', read: readField, help: 'min, median, p95, max and mean of a field; with --top, for each value' },
    ],
  },
  {
    title: 'View or print',
    options: [
      { long: 'tree', short: 't', help: 'start in the logger tree; in a stream, print the tree with counts' },
      { long: 'print', short: 'p', help: 'print the records instead of opening the viewer' },
      { long: 'output', short: 'o', value: 'FORM', completes: ['raw', 'pretty', 'json'], read: checkOutputForm, help: 'print as raw, pretty, json or a Python format string' },
      { long: 'color', value: 'WHEN', choices: ['auto', 'always', 'never'], help: 'use colour: auto, always or never' },
      { long: 'theme', value: 'NAME', choices: ['dark', 'light'], help: 'colours for a dark or a light background' },
      { long: 'highlight', value: 'TEXT', repeats: true, readAll: readTexts, help: 'mark this text in a colour of its own' },
      { long: 'fields', value: 'A,B', repeats: true, readAll: readNames, help: 'show only these fields; +A shows one more, and * all' },
      { long: 'hide-fields', value: 'A,B', repeats: true, readAll: readNames, help: 'leave these fields out' },
      { long: 'view', value: 'NAME', help: 'start from a view that was saved with S' },
      { long: 'utc', help: 'show times in UTC' },
      { long: 'keep', value: 'SIZE', read: parseSize, help: 'how much streamed input the viewer keeps (default 2GiB)' },
    ],
  },
  {
    title: 'Route records',
    options: [
      { long: 'split', help: 'below WARNING to stdout, the rest to stderr' },
      { long: 'split-at', value: 'LEVEL', completes: LEVELS, read: readLevel, help: 'split at another level' },
      { long: 'tee', value: 'FILE', repeats: true, completes: 'file', help: 'append every record to a file, unchanged' },
      { long: 'route', value: 'ROUTE', repeats: true, help: "'QUERY -> DEST': to a file, stdout, stderr, tcp://, udp://, syslog:// or otlp+http(s)://" },
      { long: 'config', short: 'c', value: 'FILE', completes: 'file', help: 'route by a Python logging configuration: JSON, YAML, TOML or INI' },
      { long: 'explain', value: 'LOGGER[:LEVEL]', help: 'with --config: say where such a record goes, and why' },
      { long: 'check', help: 'with --config: look for the usual mistakes' },
    ],
  },
  {
    title: 'Change the levels of a running program',
    options: [
      { long: 'attach', help: 'with a command: let levels bring out records that it would drop' },
      { long: 'pid', value: 'PID', valueIsOptional: true, repeats: true, readAll: parsePids, help: 'the same for a Python process that is running, and its workers; alone, pick one' },
      { long: 'control', value: 'HOST:PORT', help: 'send levels to a program that runs logging.config.listen' },
    ],
  },
  {
    title: 'Describe a log that is misread',
    options: [
      { long: 'format', value: 'FORMAT', repeats: true, help: "the input's Python format string, in any of the three styles" },
      { long: 'datefmt', value: 'FORMAT', repeats: true, help: "the input's date format, as for strftime" },
      { long: 'key', value: 'NAME=PATH', repeats: true, readAll: parseKeys, help: 'where JSON or logfmt keeps time, level, logger or message' },
      { long: 'define-level', value: 'NAME=N', repeats: true, readAll: parseLevelDefinitions, help: "a custom level's number" },
      { long: 'level-scale', value: 'SCALE', choices: ['pino', 'python', 'syslog'], help: 'what a bare number under "level" means: pino (default), python or syslog' },
      { long: 'multiline', value: 'RULE', choices: ['auto', 'indented'], help: 'auto, or indented: only indented lines and stack traces continue a record' },
      { long: 'timezone', value: '[FILE=]ZONE', repeats: true, readAll: parseZoneChoices, help: 'the zone of times that state none, for all input or one file: Europe/Berlin, UTC, +05:30' },
      { long: 'encoding', value: 'NAME', help: "the input's encoding" },
    ],
  },
  {
    title: 'About logview',
    options: [
      { long: 'completions', value: 'SHELL', choices: ['bash', 'zsh', 'fish'], help: 'print completions for bash, zsh or fish' },
      { long: 'help', short: 'h', help: 'print this help' },
      { long: 'version', short: 'V', help: 'print the version' },
    ],
  },
] as const satisfies readonly OptionGroup[];

export type OptionRow = (typeof TABLE)[number]['options'][number];
export const OPTION_GROUPS: readonly OptionGroup[] = TABLE;
export const OPTIONS: readonly OptionSpec[] = OPTION_GROUPS.flatMap((group) => group.options);

export function flagsOf({ short, long }: OptionSpec): string[] {
  return short ? [`-${short}`, `--${long}`] : [`--${long}`];
}

/** `-n, --tail N` */
export function synopsisOf(option: OptionSpec): string {
  const value = option.valueIsOptional ? `[${option.value}]` : option.value;
  return [flagsOf(option).join(', '), ...(value ? [value] : [])].join(' ');
}
