/** The rules by which Python's `logging` takes a record from its logger to handlers. */
import { WARNING } from '../record/levels.ts';
import { loggerKey, ROOT_NAME } from '../record/logger-table.ts';
import type { FilterSetup, HandlerSetup, LoggerSetup, LoggingSetup } from '../record/logging-setup.ts';

export interface Link {
  readonly name: string;
  readonly logger: LoggerSetup;
}

/** A handler that may pass its records on, as a MemoryHandler or a QueueHandler does. */
export interface ChainedHandler extends HandlerSetup {
  readonly forwardsTo?: readonly ChainedHandler[];
  /** Whether the levels of the handlers that it forwards to count. */
  readonly respectsLevels?: boolean;
  /** Whether only the program's own code knows what it does with a record. */
  readonly isOpaque?: boolean;
}

export interface LoggerChain {
  readonly name: string;
  /** The logger itself, then those of its ancestors that exist, up to the root. */
  readonly lineage: readonly Link[];
  /** The part of the lineage whose handlers get the record: it ends where propagation does. */
  readonly reached: readonly Link[];
  /** The logger that the effective level comes from. */
  readonly levelFrom: Link;
}

export const UNCONFIGURED: LoggerSetup = { level: 0, handlers: [], filters: [], propagate: true, disabled: false };
export const DEFAULT_ROOT: LoggerSetup = { ...UNCONFIGURED, level: WARNING };

/** What Python uses when a record meets no handler at all. */
export const LAST_RESORT: HandlerSetup = {
  name: 'lastResort',
  className: 'StreamHandler',
  target: 'stderr',
  level: WARNING,
  filters: [],
};

export function chainOf(setup: LoggingSetup, loggerName: string): LoggerChain {
  const name = loggerKey(loggerName);
  // Going through the known loggers, not through the name's prefixes, keeps a name of 50,000 parts cheap.
  const lineage = [...setup.loggers]
    .map(([known, logger]) => ({ name: loggerKey(known), logger }))
    .filter((link) => link.name !== ROOT_NAME && isWithin(link.name, name))
    .sort((a, b) => b.name.length - a.name.length);
  lineage.push({ name: ROOT_NAME, logger: setup.loggers.get(ROOT_NAME) ?? DEFAULT_ROOT });
  if (lineage[0]!.name !== name) lineage.unshift({ name, logger: UNCONFIGURED });
  const last = lineage.findIndex((link) => !link.logger.propagate);
  return {
    name,
    lineage,
    reached: last < 0 ? lineage : lineage.slice(0, last + 1),
    levelFrom: lineage.find((link) => link.logger.level !== 0) ?? lineage.at(-1)!,
  };
}

function isWithin(subtree: string, name: string): boolean {
  return name.startsWith(subtree) && (name.length === subtree.length || name[subtree.length] === '.');
}

/** The first filter that rejects the records of a logger. One with code of its own is taken to pass. */
export function rejectingFilter(filters: readonly FilterSetup[], loggerName: string): FilterSetup | undefined {
  return filters.find(({ subtree }) => subtree && !isWithin(loggerKey(subtree), loggerKey(loggerName)));
}

/** The lowest level that the logger hands to handlers; infinite when it hands on nothing. */
export function thresholdOf(setup: LoggingSetup, chain: LoggerChain): number {
  const { disabled, filters } = chain.lineage[0]!.logger;
  if (disabled || rejectingFilter(filters, chain.name)) return Number.POSITIVE_INFINITY;
  return Math.max(chain.levelFrom.logger.level, setup.disabledUpTo + 1);
}

/** The handlers that are offered the logger's records, in order. One that is on two loggers comes twice. */
export function handlersOf(chain: LoggerChain): HandlerSetup[] {
  const handlers = chain.reached.flatMap((link) => link.logger.handlers);
  return handlers.length > 0 ? handlers : [LAST_RESORT];
}
