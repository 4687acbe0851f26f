import type { ChainedHandler } from '../../explain/logger-chain.ts';
import type { FilterSetup } from '../../record/logging-setup.ts';
import { DEFAULT_FORMAT, type EntryFormat, type HandlerClass, type HandlerPlan } from '../handlers/handler.ts';
import { HANDLER_CLASSES } from '../handlers/handler-classes.ts';
import { standInPlan } from '../handlers/stream-handler.ts';
import { classNameIn, lastPartOf, lookUpClass } from './class-name.ts';
import type { ConfigNode } from './config-node.ts';
import { readFormatter } from './read-formatter.ts';

/** A handler as configured: what `--explain` tells of it, and how to open it. */
export interface ConfiguredHandler extends ChainedHandler {
  readonly forwardsTo?: readonly ConfiguredHandler[];
  readonly format: EntryFormat;
  readonly plan: HandlerPlan;
}

const COMMON_KEYS = ['class', '()', 'level', 'formatter', 'filters', '.'];
const FILTER_CLASSES = new Map([['logging.Filter', true]]);

export function readFilter(node: ConfigNode): FilterSetup {
  const factory = node.get('()').given;
  if (factory && !lookUpClass(factory, FILTER_CLASSES, 'this filter passes everything')) {
    return { name: node.key, subtree: null };
  }
  node.expectOnly(['name', '()', '.'], 'a filter without "()"');
  return { name: node.key, subtree: node.get('name').given?.text() ?? '' };
}

/** The `filters` of a logger or a handler. */
export function filtersOf(owner: ConfigNode): FilterSetup[] {
  return owner
    .get('filters')
    .items()
    .map((item) => readFilter(item.definitionIn('filters')));
}

function planOf(node: ConfigNode, named: ConfigNode): HandlerPlan {
  const kind: HandlerClass | null = lookUpClass(named, HANDLER_CLASSES, 'this handler writes to stderr instead');
  if (!kind) return standInPlan();
  const owner = lastPartOf(classNameIn(named));
  node.allowOnly([...kind.parameters, ...COMMON_KEYS], owner);
  for (const property of node.get('.').members()) {
    if (!kind.properties?.includes(property.key))
      property.warn(`logview does not imitate this property of ${owner}: it is ignored`);
  }
  return kind.plan(node);
}

/** Every handler by name, in the order in which Python would make them: they are closed in the opposite one. */
export function readHandlers(section: ConfigNode, inFileOrder: boolean): Map<string, ConfiguredHandler> {
  const handlers = new Map<string, ConfiguredHandler>();
  const begun = new Set<string>();

  const read = (node: ConfigNode): ConfiguredHandler => {
    if (handlers.has(node.key)) return handlers.get(node.key)!;
    if (begun.has(node.key)) node.fail('it passes records on to itself: point it at another handler');
    begun.add(node.key);
    const named = node.get('()').given ?? node.get('class');
    if (named.isAbsent) node.expectOnly([...node.keys().filter((key) => !/^[ck]l/i.test(key)), 'class'], 'a handler');
    const plan = planOf(node, named);
    const formatter = node.get('formatter');
    const handler: ConfiguredHandler = {
      name: node.key,
      className: lastPartOf(classNameIn(named)),
      target: plan.isStandIn ? '' : plan.target,
      isOpaque: plan.isStandIn,
      level: node.get('level').given?.level() ?? 0,
      filters: filtersOf(node),
      forwardsTo: plan.forwardsTo?.map(read),
      respectsLevels: plan.respectsLevels,
      format: formatter.value ? readFormatter(formatter.definitionIn('formatters')) : DEFAULT_FORMAT,
      plan,
    };
    handlers.set(node.key, handler);
    return handler;
  };

  const names = inFileOrder ? section.keys() : section.keys().sort();
  const all = names.map((name) => read(section.get(name)));
  // dictConfig puts off a handler whose target does not exist yet.
  const made = new Set<ConfiguredHandler>();
  for (const handler of all)
    if (inFileOrder || (handler.forwardsTo ?? []).every((next) => made.has(next))) made.add(handler);
  return new Map([...made, ...all].map((handler) => [handler.name, handler]));
}
