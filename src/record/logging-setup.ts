import type { LevelSettings } from './levels.ts';
import { loggerKey } from './logger-table.ts';

/** How a program's `logging` is arranged, as told by a configuration or by the running program. */
export interface LoggingSetup {
  /** By name; the root is `root`. Loggers that nobody configured or created are absent. */
  readonly loggers: ReadonlyMap<string, LoggerSetup>;
  /** The level given to `logging.disable`, or 0. */
  readonly disabledUpTo: number;
}

export interface LoggerSetup {
  /** 0 is NOTSET: the logger inherits. */
  readonly level: number;
  readonly handlers: readonly HandlerSetup[];
  readonly filters: readonly FilterSetup[];
  readonly propagate: boolean;
  readonly disabled: boolean;
  /** For a logger that is not `logging`'s: `loguru`, `pino`. Empty for a name that only holds such loggers. */
  readonly library?: string;
}

export interface HandlerSetup {
  /** Unique among the handlers: the same name on two loggers is the same handler. */
  readonly name: string;
  readonly className: string;
  /** Where it writes, in a word or two: `stderr`, `app.log`, `localhost:9020`. */
  readonly target: string;
  readonly level: number;
  readonly filters: readonly FilterSetup[];
}

export interface FilterSetup {
  readonly name: string;
  /** The subtree that a plain `logging.Filter` passes (empty for all), or null for a filter with code of its own. */
  readonly subtree: string | null;
}

/** The levels that a setup sets. */
export function configuredLevels(setup: LoggingSetup | null): LevelSettings {
  const set = [...(setup?.loggers ?? [])].filter(([, logger]) => logger.level > 0);
  return new Map(set.map(([name, logger]) => [loggerKey(name), logger.level]));
}
