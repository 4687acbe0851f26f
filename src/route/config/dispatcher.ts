import { chainOf, handlersOf, LAST_RESORT, rejectingFilter, thresholdOf } from '../../explain/logger-chain.ts';
import type { Parser } from '../../parse/parser.ts';
import { type Batch, CONTINUES, OVERFLOW } from '../../record/batch.ts';
import type { HandlerSetup, LoggingSetup } from '../../record/logging-setup.ts';
import { DEFAULT_FORMAT, type HandledRecord, type Handler } from '../handlers/handler.ts';
import { consolePlan } from '../handlers/stream-handler.ts';
import type { Outlets } from '../outlets/outlets.ts';
import type { ConfiguredHandler } from './read-handlers.ts';

/** What the configuration means for one logger, worked out when its first record comes. */
interface Path {
  readonly logger: string;
  /** Below this level no handler wants the record, so it is never decoded. */
  readonly threshold: number;
  readonly handlers: readonly Handler[];
}

/** Treats each record as if it had been logged on the logger of its name. */
export class Dispatcher {
  private readonly opened = new Map<HandlerSetup, Handler>();
  private readonly paths = new Map<number, Path>();

  constructor(
    private readonly setup: LoggingSetup,
    private readonly configured: readonly ConfiguredHandler[],
    private readonly outlets: Outlets,
    private readonly parser: Parser,
  ) {
    // So that they keep their own ids when the log has more loggers than the table takes.
    for (const name of setup.loggers.keys()) parser.loggers.declare(name);
    for (const handler of configured) this.open(handler);
    this.opened.set(LAST_RESORT, this.open({ ...LAST_RESORT, format: DEFAULT_FORMAT, plan: consolePlan('stderr') }));
  }

  accept(batch: Batch, shown: Uint8Array | null): void {
    for (let index = 0; index < batch.count; index++) {
      const { logger, threshold, handlers } = this.pathOf(batch.loggers[index]!);
      const levelno = batch.levels[index]!;
      const flags = batch.flags[index]!;
      if (levelno < threshold || flags & OVERFLOW) continue;
      const entry: HandledRecord = {
        record: this.parser.decode(batch, index),
        logger,
        levelno,
        isShown: shown?.[index] !== 0,
        isLate: (flags & CONTINUES) !== 0,
      };
      for (const handler of handlers) if (levelno >= handler.level) handler.handle(entry);
    }
  }

  /** Like `logging.shutdown`, the last made first. */
  close(): void {
    for (const handler of this.configured.toReversed()) this.opened.get(handler)!.close();
  }

  private open(configured: ConfiguredHandler): Handler {
    const known = this.opened.get(configured);
    if (known) return known;
    const { level, filters, format, plan, forwardsTo = [] } = configured;
    const emitter = plan.open({ outlets: this.outlets, format, targets: forwardsTo.map((next) => this.open(next)) });
    const handler: Handler = {
      level,
      handle(entry) {
        if (filters.length === 0 || !rejectingFilter(filters, entry.logger)) emitter.emit(entry);
      },
      close: () => emitter.close?.(),
    };
    this.opened.set(configured, handler);
    return handler;
  }

  private pathOf(id: number): Path {
    let path = this.paths.get(id);
    if (!path) {
      const chain = chainOf(this.setup, this.parser.loggers.nameOf(id));
      const handlers = handlersOf(chain).map((handler) => this.opened.get(handler)!);
      const lowest = Math.min(...handlers.map((handler) => handler.level));
      path = { logger: chain.name, threshold: Math.max(thresholdOf(this.setup, chain), lowest), handlers };
      this.paths.set(id, path);
    }
    return path;
  }
}
