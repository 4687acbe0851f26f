import { type LevelNames, OFF } from '../record/levels.ts';

type Verdict =
  | 'written'
  | 'taken'
  | 'offered'
  | 'processor-dropped'
  | 'not-in-debug'
  | 'discarded'
  | 'below-level'
  | 'filtered'
  | 'failed'
  | 'last-resort'
  | 'no-handler'
  | 'logger-filtered'
  | 'logger-disabled'
  | 'logging-disabled'
  | 'not-enabled';

/** As the agents write it. */
type EncodedStep = [Verdict, string | null, string, string, number, string[]];

interface Step {
  readonly verdict: Verdict;
  /** Null for a handler that got the record from a queue or a buffer. */
  readonly logger: string | null;
  readonly handler: string;
  readonly target: string;
  /** Those of the handler, or else of the logger. */
  readonly level: number;
  readonly filters: readonly string[];
}

const ONLY_HERE = 'Only logview has this record:';

/** What the program's handlers did with one record, in sentences. */
export function explainOutcomes(outcomes: readonly string[], levelNames: LevelNames): string[] {
  const steps = outcomes
    .flatMap((json): EncodedStep[] => JSON.parse(json))
    .map(([verdict, logger, handler, target, level, filters]): Step => {
      return { verdict, logger, handler, target, level, filters };
    })
    .sort((one, other) => Number(one.logger === null) - Number(other.logger === null));
  return [...steps.map((step) => describeStep(step, levelNames.nameOf(step.level))), ...describeRepeats(steps)];
}

function describeStep(step: Step, level: string): string {
  const { logger, target, filters } = step;
  const handler = `The handler ${placeOf(step)}`;
  const filter =
    filters.length > 1 ? `one of its filters (${filters.join(', ')})` : ['its filter', ...filters].join(' ');
  switch (step.verdict) {
    case 'written':
      return target ? `${handler} wrote it to ${target}.` : `${handler} took it.`;
    case 'taken':
      return `${handler} was given it.`;
    case 'offered':
      return `${handler} was given it, if its filter agreed.`;
    case 'processor-dropped':
      return `${ONLY_HERE} one of structlog's processors dropped it.`;
    case 'not-in-debug':
      return `${ONLY_HERE} the program's DEBUG variable does not name ${logger}.`;
    case 'discarded':
      return `${handler} discarded it, as a NullHandler does.`;
    case 'below-level':
      if (step.level === OFF) return `${handler} dropped it: it is silenced.`;
      return `${handler} dropped it: it is below the handler's level, ${level}.`;
    case 'filtered':
      return `${handler} dropped it: ${filter} refused it.`;
    case 'failed':
      return `${handler} failed with an exception while it handled it.`;
    case 'last-resort':
      return `No handler is on the way from ${logger}, so Python's lastResort printed it to stderr.`;
    case 'no-handler':
      return `${ONLY_HERE} no handler is on the way from ${logger}.`;
    case 'logger-filtered':
      return `${ONLY_HERE} ${logger} dropped it, because ${filter} refused it.`;
    case 'logger-disabled':
      return `${ONLY_HERE} the program has disabled ${logger}.`;
    case 'logging-disabled':
      return `${ONLY_HERE} the program has called logging.disable for this level.`;
    case 'not-enabled':
      if (step.level === OFF) return `${ONLY_HERE} the program has silenced ${logger}.`;
      return `${ONLY_HERE} it is below the program's own level, ${level}, which is set on ${logger}.`;
  }
}

function placeOf({ handler, logger }: Step): string {
  return logger === null ? `${handler} (behind a queue or a buffer)` : `${handler} on ${logger}`;
}

function describeRepeats(steps: readonly Step[]): string[] {
  const byPlace = new Map<string, Step[]>();
  for (const step of steps) {
    if (step.verdict !== 'written' || !step.target) continue;
    const place = step.target === 'stdout' || step.target === 'stderr' ? 'the console' : step.target;
    byPlace.set(place, [...(byPlace.get(place) ?? []), step]);
  }
  return [...byPlace]
    .filter(([, writers]) => writers.length > 1)
    .map(([place, writers]) => {
      const times = writers.length === 2 ? 'twice' : `${writers.length} times`;
      const { logger } = writers[0]!;
      const propagates = writers.some((writer) => writer.logger !== null && writer.logger !== logger);
      const remedy = propagates ? `set propagate to False on ${logger}, or keep one handler` : 'keep one handler';
      return `It went to ${place} ${times}, by ${writers.map(placeOf).join(' and ')}: ${remedy}.`;
    });
}
