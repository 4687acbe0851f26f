import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { deliveriesOf } from '../../explain/deliveries.ts';
import { findMistakes } from '../../explain/find-mistakes.ts';
import { chainOf, DEFAULT_ROOT, UNCONFIGURED } from '../../explain/logger-chain.ts';
import type { Parser } from '../../parse/parser.ts';
import type { LevelNames } from '../../record/levels.ts';
import { loggerKey, ROOT_NAME } from '../../record/logger-table.ts';
import type { LoggerSetup, LoggingSetup } from '../../record/logging-setup.ts';
import { nearest } from '../../record/nearest.ts';
import { describeError, UsageError } from '../../record/problems.ts';
import { valueToJson } from '../../record/record-json.ts';
import { fileIdentity } from '../outlets/file-identity.ts';
import type { Outlets, Place } from '../outlets/outlets.ts';
import type { WrittenFile } from '../protect-inputs.ts';
import { parseConfigDocument } from './config-document.ts';
import { type ConfigDocument, ConfigNode } from './config-node.ts';
import { Dispatcher } from './dispatcher.ts';
import { readFormatter } from './read-formatter.ts';
import { type ConfiguredHandler, filtersOf, readFilter, readHandlers } from './read-handlers.ts';

/** A Python logging configuration, checked but with nothing opened. */
export interface Configuration {
  readonly setup: LoggingSetup;
  readonly files: readonly WrittenFile[];
  readonly sockets: readonly string[];
  readonly warnings: readonly string[];
  findings(): string[];
  /** Those that some logger's records reach. */
  places(): Place[];
  open(outlets: Outlets, parser: Parser): Dispatcher;
}

type Handlers = ReadonlyMap<string, ConfiguredHandler>;

const MAX_CONFIG_BYTES = 4 * 1024 * 1024;
const TOP_KEYS = [
  'version',
  'formatters',
  'filters',
  'handlers',
  'loggers',
  'root',
  'incremental',
  'disable_existing_loggers',
];
// `qualname` means nothing in a dictConfig, but gunicorn's has it, and many were copied from there.
const LOGGER_KEYS = ['level', 'handlers', 'filters', 'propagate', 'qualname'];
const LOGGERS_DISABLED =
  'disable_existing_loggers is left on, so a logger that is made first, as at import, is silenced unless the ' +
  'configuration names it or an ancestor: set it to false';

export async function loadConfiguration(file: string, levelNames: LevelNames): Promise<Configuration> {
  const bytes = await buffer(createReadStream(file, { end: MAX_CONFIG_BYTES })).catch((error) => {
    throw new UsageError(`cannot read the configuration ${file}: ${describeError(error)}`);
  });
  if (bytes.length > MAX_CONFIG_BYTES) throw new UsageError(`${file} is too large for a configuration: is it the log?`);
  return interpret(await parseConfigDocument(file, bytes), levelNames);
}

export function interpret(document: ConfigDocument, levelNames: LevelNames): Configuration {
  const warnings = new Map<string, string>();
  const mistakes = new Set<string>();
  const top = new ConfigNode({ document, levelNames, warnings, mistakes }, [], document.root);
  checkTopLevel(top);
  const incremental = top.get('incremental').flag();
  if (incremental) {
    top
      .get('handlers')
      .members()[0]
      ?.fail('an incremental configuration only changes handlers that exist: remove incremental');
  } else {
    top.get('formatters').members().forEach(readFormatter);
    top.get('filters').members().forEach(readFilter);
  }
  const handlers = readHandlers(top.get('handlers'), document.isIni);
  const setup = { loggers: readLoggers(top, incremental ? null : handlers, document.isIni), disabledUpTo: 0 };
  const disabling = top.get('disable_existing_loggers');
  // For an INI file this is an argument of fileConfig, which the file does not show.
  const disablesLoggers = !document.isIni && !incremental && (disabling.value === undefined || disabling.flag());
  return {
    setup,
    files: [...handlers.values()].flatMap((handler) => handler.plan.file ?? []),
    sockets: [...handlers.values()].flatMap((handler) => handler.plan.socket ?? []),
    warnings: [...warnings.values()],
    findings: () => [
      ...mistakes,
      ...[
        ...findMistakes(setup, levelNames),
        ...sharedRotations(handlers),
        ...(disablesLoggers ? [LOGGERS_DISABLED] : []),
      ].map((finding) => `${document.file}: ${finding}`),
    ],
    places: () => placesOf(setup, handlers),
    open: (outlets, parser) => new Dispatcher(setup, [...handlers.values()], outlets, parser),
  };
}

/** Other keys are allowed at the top, to be pointed at with `cfg://`, but not one that stands in for a missing section. */
function checkTopLevel(top: ConfigNode): void {
  const missing = TOP_KEYS.filter((key) => top.get(key).value === undefined);
  const whole = valueToJson(top.value!);
  for (const key of top.keys().filter((each) => !TOP_KEYS.includes(each) && !whole.includes(`cfg://${each}`))) {
    const likely = nearest(key, missing);
    if (likely) top.get(key).fail(`a configuration has no such key: did you mean "${likely}"?`);
  }
  const version = top.get('version');
  if (version.isAbsent) version.fail('it is missing: add it, with the value 1');
  if (version.value !== 1) version.fail(`${version.quoted} is not a version that Python knows: write 1`);
}

/** With null for the handlers, the configuration is incremental: only levels and propagation count. */
function readLoggers(top: ConfigNode, handlers: Handlers | null, isIni: boolean): Map<string, LoggerSetup> {
  const loggers = new Map([[ROOT_NAME, DEFAULT_ROOT]]);
  const root = top.get('root');
  for (const node of [...top.get('loggers').members(), ...(root.keys().length > 0 ? [root] : [])]) {
    node.expectOnly(LOGGER_KEYS, 'a logger');
    if (isIni && node.get('handlers').isAbsent)
      node.get('handlers').refusedByPython('it is missing', 'add it, even empty');
    const name = loggerKey(node.key);
    // The root can be configured twice: as `root`, and as the logger with the empty name.
    const before = loggers.get(name) ?? UNCONFIGURED;
    const attached = handlers
      ? node
          .get('handlers')
          .items()
          .map((item) => handlers.get(item.definitionIn('handlers').key)!)
      : [];
    loggers.set(name, {
      level: node.get('level').given?.level() ?? before.level,
      handlers: [...new Set(attached)],
      filters: handlers ? [...before.filters, ...filtersOf(node)] : [],
      propagate: name === ROOT_NAME || (node.get('propagate').given?.flag() ?? true),
      disabled: false,
    });
  }
  return loggers;
}

function placesOf(setup: LoggingSetup, handlers: Handlers): Place[] {
  // A filter may let a logger through that is named nowhere else.
  const subtrees = [...handlers.values()].flatMap(({ filters }) => filters.flatMap(({ subtree }) => subtree || []));
  const deliveries = [...setup.loggers.keys(), ...subtrees].flatMap((name) => deliveriesOf(chainOf(setup, name)));
  return deliveries.map(({ handler }): Place => {
    // The one that is not configured is Python's last resort.
    const { file, target } = handlers.get(handler.name)?.plan ?? { target: 'stderr' };
    if (file) return file;
    return target === 'stdout' || target === 'stderr' ? { stream: target } : { socket: target };
  });
}

function sharedRotations(handlers: Handlers): string[] {
  const byFile = new Map<string, ConfiguredHandler[]>();
  for (const handler of handlers.values()) {
    const identity = handler.plan.file && fileIdentity(handler.plan.file.path);
    if (identity) byFile.set(identity, [...(byFile.get(identity) ?? []), handler]);
  }
  return [...byFile.values()]
    .filter((sharers) => sharers.length > 1 && sharers.some((handler) => handler.plan.file?.ownsBackup))
    .map(
      (sharers) =>
        `the handlers ${sharers.map((handler) => handler.name).join(' and ')} share ${sharers[0]!.target}, and rotating it ` +
        'under one another loses records: use one handler on all their loggers, or give each a file of its own',
    );
}
