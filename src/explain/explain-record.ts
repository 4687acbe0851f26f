import type { LevelNames } from '../record/levels.ts';
import type { FilterSetup, LoggingSetup } from '../record/logging-setup.ts';
import { type Delivery, deliveriesOf, describeRepeat, repeatsAmong, writesNothing } from './deliveries.ts';
import {
  type ChainedHandler,
  chainOf,
  handlersOf,
  LAST_RESORT,
  type LoggerChain,
  rejectingFilter,
  thresholdOf,
} from './logger-chain.ts';
import { explainOtherLibrary } from './other-libraries.ts';

/** A line of the explanation, with the change that would let the record past this point if it stops here. */
interface Step {
  readonly text: string;
  readonly fix?: string;
}

/** Where a record of that logger and level goes, and why. With a null level, what becomes of each level. */
export function explainRecord(
  setup: LoggingSetup,
  logger: string,
  levelno: number | null,
  levelNames: LevelNames,
): string[] {
  const chain = chainOf(setup, logger);
  const own = chain.lineage[0]!.logger;
  if (own.library !== undefined) return explainOtherLibrary(chain.name, own, levelno, levelNames);
  return new Explanation(setup, chain, levelno, levelNames).lines();
}

const indented = (step: Step): Step => ({ ...step, text: `  ${step.text}` });

class Explanation {
  private readonly threshold: number;
  /** Whether the logger itself drops the record, so that the handlers only would get it. */
  private readonly stopped: boolean;
  private readonly deliveries: readonly Delivery[];

  constructor(
    private readonly setup: LoggingSetup,
    private readonly chain: LoggerChain,
    private readonly levelno: number | null,
    private readonly levelNames: LevelNames,
  ) {
    this.threshold = thresholdOf(setup, chain);
    this.stopped = levelno === null ? !Number.isFinite(this.threshold) : levelno < this.threshold;
    this.deliveries = deliveriesOf(chain).filter(({ level }) => !this.isBelow(level));
  }

  lines(): string[] {
    const [atLogger, atHandlers] = [this.loggerSteps(), this.handlerSteps()];
    const loggerFixes = atLogger.flatMap((step) => step.fix ?? []);
    const handlerFixes = this.deliveries.length > 0 ? [] : atHandlers.flatMap((step) => step.fix ?? []);
    const fixes = [...loggerFixes, ...(handlerFixes.length > 0 ? [[...new Set(handlerFixes)].join(', or ')] : [])];
    const advice = [
      ...fixes.map((fix, index) => `${index === 0 ? 'To let it through:' : 'Also'} ${fix}.`),
      ...(this.stopped ? [] : repeatsAmong(this.deliveries)).map(
        (pair) => `It is written twice, ${describeRepeat(pair)}.`,
      ),
    ];
    return [
      this.verdict(),
      '',
      'At the logger:',
      ...atLogger.map((step) => indented(step).text),
      this.stopped ? 'If it got past the logger:' : 'On the way to root:',
      ...atHandlers.map((step) => indented(step).text),
      ...(advice.length > 0 ? ['', ...advice] : []),
    ];
  }

  private isBelow(level: number): boolean {
    return this.levelno !== null && this.levelno < level;
  }

  private named(level: number): string {
    return this.levelNames.nameOf(level);
  }

  /** The record's level, for advice. */
  private get wanted(): string {
    return this.levelno === null ? 'a lower level' : this.named(this.levelno);
  }

  private range(level: number): string {
    const { disabledUpTo } = this.setup;
    if (level !== disabledUpTo + 1) return `${this.named(level)} and above`;
    return disabledUpTo > 0 ? `above ${this.named(disabledUpTo)}` : 'every level';
  }

  private verdict(): string {
    const subject = `${this.levelno === null ? 'A record' : this.wanted} from ${this.chain.name}`;
    if (this.stopped) return `${subject} is dropped by its logger.`;
    if (this.deliveries.length === 0) return `${subject} is dropped: no handler writes it.`;
    const places = this.deliveries.map(({ handler, level, uncertain }) => {
      const notes = [handler.target ? `handler ${handler.name}` : handler.className];
      if (this.levelno === null) notes.push(this.range(Math.max(level, this.threshold)));
      if (uncertain) notes.push('if its filter agrees');
      if (handler.isOpaque) notes.push('logview cannot know where that writes');
      return `${handler.target || handler.name} (${notes.join(', ')})`;
    });
    const list = places.length > 1 ? `${places.slice(0, -1).join(', ')} and ${places.at(-1)}` : places[0];
    return `${subject} goes to ${list}.`;
  }

  private loggerSteps(): Step[] {
    const { name, lineage } = this.chain;
    const { disabled, filters } = lineage[0]!.logger;
    const steps: Step[] = [];
    if (disabled) {
      steps.push({
        text: `${name} is disabled, so it drops everything. A configuration disables the loggers made before it.`,
        fix: `set disable_existing_loggers to false, or name ${name} in the configuration`,
      });
    }
    if (this.setup.disabledUpTo > 0) {
      const limit = this.named(this.setup.disabledUpTo);
      steps.push({
        text: `logging.disable(${limit}) is in force: every logger drops ${limit} and below.`,
        fix: this.isBelow(this.setup.disabledUpTo + 1) ? 'call logging.disable(logging.NOTSET)' : undefined,
      });
    }
    steps.push(...this.levelSteps(), ...filters.map((filter) => this.filterStep(filter, name)));
    for (const ancestor of lineage.slice(1).filter((link) => link.logger.filters.length > 0)) {
      steps.push({
        text: `The filters on ${ancestor.name} do not apply: they see only what is logged on it directly.`,
      });
    }
    return steps;
  }

  private levelSteps(): Step[] {
    const { name, levelFrom } = this.chain;
    const level = this.named(levelFrom.logger.level);
    const inherits = levelFrom.name !== name;
    const text = inherits
      ? `${name} has no level of its own. Its effective level is ${level}, inherited from ${levelFrom.name}.`
      : `${name} has the effective level ${level}, set on ${name} itself.`;
    if (this.levelno === null) return [{ text }];
    if (!this.isBelow(levelFrom.logger.level)) return [{ text }, { text: `${this.wanted} passes that level.` }];
    const wider = inherits ? ` (or that of ${levelFrom.name}, for all that inherit it)` : '';
    const fix = `set the level of ${name} to ${this.wanted}${wider}`;
    return [{ text }, { text: `${this.wanted} is below ${level}, so it stops here.`, fix }];
  }

  private filterStep(filter: FilterSetup, owner: string): Step {
    const subject = `The filter ${filter.name} on ${owner}`;
    if (filter.subtree === null) return { text: `${subject} runs code of its own, which may drop it.` };
    if (!rejectingFilter([filter], this.chain.name)) return { text: `${subject} passes it.` };
    return {
      text: `${subject} drops it: it passes only ${filter.subtree} and the loggers under it.`,
      fix: `remove the filter ${filter.name} from ${owner}`,
    };
  }

  private handlerSteps(): Step[] {
    const { reached, lineage } = this.chain;
    const steps = reached.flatMap(({ name, logger: { handlers } }): Step[] => [
      { text: handlers.length > 0 ? `${name}:` : `${name} has no handlers.` },
      ...handlers.flatMap((handler) => this.stepsAt(handler, true)).map(indented),
    ]);
    const last = reached.at(-1)!.name;
    const beyond = lineage.slice(reached.length);
    if (beyond.length > 0) {
      const missed = beyond.flatMap(({ name, logger }) => logger.handlers.map((each) => `${each.name} on ${name}`));
      steps.push({
        text: `${last} has propagate set to false, so it never reaches ${missed.join(', ') || beyond[0]!.name}.`,
        fix: missed.length > 0 ? `set propagate to true on ${last}` : undefined,
      });
    }
    if (handlersOf(this.chain)[0] === LAST_RESORT) {
      steps.push({
        text: "With no handler on the way, Python's lastResort prints the bare message of WARNING and above to stderr.",
        fix: `add a handler to ${last}${last === lineage.at(-1)!.name ? ', as logging.basicConfig() does' : ''}`,
      });
    }
    return steps;
  }

  private stepsAt(handler: ChainedHandler, levelCounts: boolean): Step[] {
    const { name, className, target, level, filters, forwardsTo } = handler;
    const subject = `${name} (${className}${target && !forwardsTo ? ` to ${target}` : ''})`;
    if (writesNothing(handler)) {
      return [
        { text: `${subject} discards it.`, fix: `add a handler that writes to ${this.chain.reached.at(-1)!.name}` },
      ];
    }
    if (levelCounts && this.isBelow(level)) {
      const text = `${subject} drops it: ${this.wanted} is below the handler's level, ${this.named(level)}.`;
      return [{ text, fix: `set the level of the handler ${name} to ${this.wanted}` }];
    }
    const filterSteps = filters.map((filter) => indented(this.filterStep(filter, name)));
    if (rejectingFilter(filters, this.chain.name)) return [{ text: `${subject} does not write it.` }, ...filterSteps];
    const object = this.levelno === null && levelCounts && level > 0 ? `${this.named(level)} and above` : 'it';
    const action = forwardsTo ? `passes ${object} on` : `${handler.isOpaque ? 'takes' : 'writes'} ${object}`;
    const onward = (forwardsTo ?? []).flatMap((next) => this.stepsAt(next, handler.respectsLevels === true));
    const text = `${subject} ${action}${this.levelRemark(level, levelCounts)}.`;
    const caveat = handler.isOpaque ? [{ text: "What becomes of it there is up to the program's own code." }] : [];
    return [{ text }, ...filterSteps, ...[...onward, ...caveat].map(indented)];
  }

  private levelRemark(level: number, levelCounts: boolean): string {
    if (level === 0) return ': it has no level of its own';
    if (!levelCounts) return `: its level, ${this.named(level)}, is not checked for records that are passed on to it`;
    return this.levelno === null ? '' : `: its level is ${this.named(level)}`;
  }
}
