import type { Parser } from '../parse/parser.ts';
import type { RoutePlan, RouteRequest } from '../route/route-plan.ts';
import type { Arguments } from './arguments.ts';
import { inputPaths, listenAddresses } from './inputs.ts';

type ReadPlaces = Pick<RouteRequest, 'inputPaths' | 'listening'>;

/** Reads and checks `--tee`, `--route` and `--config`, and opens no destination. None may be one of `readPlaces`. */
export async function readRoutes(args: Arguments, parser: Parser, readPlaces: ReadPlaces): Promise<RoutePlan> {
  const { planRoutes } = await import('../route/route-plan.ts');
  const form = args.value('output');
  const output = form === 'raw' || form === 'json' ? form : null;
  return planRoutes(
    { tees: args.values('tee'), routes: args.values('route'), config: args.value('config'), output, ...readPlaces },
    parser,
  );
}

/** The routes of a run that reads its inputs, or null when it has none. */
export async function planRoutesOf(args: Arguments, parser: Parser): Promise<RoutePlan | null> {
  if (!args.has('tee') && !args.has('route') && !args.has('config')) return null;
  const { parseAddresses, urlOf } = await import('../sources/listen/listen-address.ts');
  const addresses = listenAddresses(args);
  const listening = addresses ? parseAddresses(addresses).flat().map(urlOf) : [];
  return readRoutes(args, parser, { inputPaths: inputPaths(args), listening });
}
