import type { LevelNames } from '../record/levels.ts';
import { ROOT_NAME } from '../record/logger-table.ts';
import type { HandlerSetup, LoggingSetup } from '../record/logging-setup.ts';
import { deliveriesOf, describeRepeat, repeatsAmong } from './deliveries.ts';
import { chainOf, type Link, type LoggerChain } from './logger-chain.ts';

/** The classic mistakes in how loggers and handlers are joined, each with its fix. */
export function findMistakes(setup: LoggingSetup, levelNames: LevelNames): string[] {
  const chains = [...setup.loggers.keys()].map((name) => chainOf(setup, name));
  return [...repeatedLines(chains), ...starvedHandlers(chains, levelNames), ...deadEnds(setup)];
}

function repeatedLines(chains: readonly LoggerChain[]): Set<string> {
  return new Set(
    chains
      .flatMap((chain) => repeatsAmong(deliveriesOf(chain)))
      .map(
        (pair) =>
          `lines from ${pair[0].owner.name} are printed twice${pair[0].handler.target && ` to ${pair[0].handler.target}`}, ${describeRepeat(pair)}`,
      ),
  );
}

/** Handlers that ask for a level which none of the loggers that feed them lets through. */
function starvedHandlers(chains: readonly LoggerChain[], levelNames: LevelNames): string[] {
  const mostVerbose = new Map<HandlerSetup, Link>();
  for (const { reached, levelFrom } of chains) {
    for (const handler of reached.flatMap((link) => link.logger.handlers)) {
      const known = mostVerbose.get(handler);
      if (!known || levelFrom.logger.level < known.logger.level) mostVerbose.set(handler, levelFrom);
    }
  }
  return [...mostVerbose]
    .filter(([handler, { logger }]) => handler.level > 0 && handler.level < logger.level)
    .map(([handler, { name, logger }]) => {
      const [asked, allowed] = [levelNames.nameOf(handler.level), levelNames.nameOf(logger.level)];
      const problem = `the handler ${handler.name} is set to ${asked} but never gets a record below ${allowed}, the level of the logger ${name}`;
      return `${problem}: set the level of ${name} to ${asked}, or that of the handler to ${allowed}`;
    });
}

function deadEnds(setup: LoggingSetup): string[] {
  return [...setup.loggers]
    .filter(([name, logger]) => name !== ROOT_NAME && !logger.propagate && logger.handlers.length === 0)
    .map(
      ([name]) =>
        `the logger ${name} has propagate set to false and no handler, so its warnings go bare to stderr and the rest is lost: ` +
        'give it a handler (a NullHandler to silence it), or set propagate to true',
    );
}
