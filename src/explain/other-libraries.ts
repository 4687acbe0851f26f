import { type LevelNames, OFF } from '../record/levels.ts';
import type { LoggerSetup } from '../record/logging-setup.ts';

/** For a logger of loguru, pino and the like, to which Python's rules of inheritance and propagation do not apply. */
export function explainOtherLibrary(
  name: string,
  logger: LoggerSetup,
  levelno: number | null,
  levelNames: LevelNames,
): string[] {
  const { library, level, disabled, handlers } = logger;
  const range = (least: number): string => (least === OFF ? 'nothing' : `${levelNames.nameOf(least)} and above`);
  if (!library) return [`${name} is no logger itself: it holds the loggers below it.`];
  if (disabled || level === OFF) return [`${name} logs with ${library}, and the program has it turned off.`];
  const verdict =
    levelno === null ? '' : `, so ${levelNames.nameOf(levelno)} ${levelno < level ? 'is dropped' : 'passes'}`;
  return [
    `${name} logs with ${library}. The program lets ${range(level)} through${verdict}.`,
    ...handlers.map(
      (each) => `  ${each.name} writes ${range(Math.max(each.level, level))}${each.target && ` to ${each.target}`}.`,
    ),
  ];
}
