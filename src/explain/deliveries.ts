import { type ChainedHandler, LAST_RESORT, type Link, type LoggerChain, rejectingFilter } from './logger-chain.ts';

/** One way in which a logger's records get written. */
export interface Delivery {
  readonly handler: ChainedHandler;
  /** The logger whose handler took the record. */
  readonly owner: Link;
  /** The lowest level that the handlers on the way accept. */
  readonly level: number;
  /** Whether a filter with code of its own stands on the way. */
  readonly uncertain: boolean;
}

export function writesNothing(handler: ChainedHandler): boolean {
  return handler.className.endsWith('NullHandler') || handler.forwardsTo?.length === 0;
}

/** Where records that have passed their logger end up, whatever their level. */
export function deliveriesOf(chain: LoggerChain): Delivery[] {
  const follow = (delivery: Delivery): Delivery[] => {
    const { handler, owner, level } = delivery;
    if (writesNothing(handler) || rejectingFilter(handler.filters, chain.name)) return [];
    const uncertain = delivery.uncertain || handler.filters.some((filter) => filter.subtree === null);
    if (!handler.forwardsTo) return [{ ...delivery, uncertain }];
    return handler.forwardsTo.flatMap((next) =>
      follow({ handler: next, owner, level: Math.max(level, handler.respectsLevels ? next.level : 0), uncertain }),
    );
  };
  const start = (handler: ChainedHandler, owner: Link): Delivery[] =>
    follow({ handler, owner, level: handler.level, uncertain: false });
  if (chain.reached.every((link) => link.logger.handlers.length === 0))
    return start(LAST_RESORT, chain.reached.at(-1)!);
  return chain.reached.flatMap((link) => link.logger.handlers.flatMap((handler) => start(handler, link)));
}

/** The pairs that write one record to one place twice, the nearer to the logger first. */
export function repeatsAmong(deliveries: readonly Delivery[]): Array<readonly [Delivery, Delivery]> {
  const certain = deliveries.filter((delivery) => !delivery.uncertain);
  return certain.flatMap((second, index) => {
    const first = certain.slice(0, index).findLast(({ handler }) => samePlace(handler, second.handler));
    return first ? [[first, second] as const] : [];
  });
}

function samePlace(a: ChainedHandler, b: ChainedHandler): boolean {
  // Nobody can see where a running program's queues lead.
  const isKnown = a.target !== '' && !a.className.includes('Queue');
  return a.name === b.name || (isKnown && a.target === b.target);
}

/** Why a pair of deliveries repeats a line, and the change that stops it. */
export function describeRepeat([first, second]: readonly [Delivery, Delivery]): string {
  const [inner, outer] = [first.owner.name, second.owner.name];
  const [near, far] = [first.handler.name, second.handler.name];
  if (inner === outer) return `by the handlers ${near} and ${far} on ${inner}: remove one of them`;
  const how = `by the handler ${near} on ${inner} and again by ${far} on ${outer}`;
  return `${how}: remove ${near} from ${inner}, or set propagate to false on ${inner}`;
}
