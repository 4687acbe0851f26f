import type { Parser } from '../parse/parser.ts';
import type { RoutePlan, RouteRequest } from '../route/route-plan.ts';
import { requireDescriptorsFor } from '../sources/files/descriptor-limit.ts';
import type { Settings } from './settings.ts';
import { inputPaths, listenAddresses } from './source-table.ts';

type ReadPlaces = Pick<RouteRequest, 'inputPaths' | 'wouldFind' | 'listening'>;

/** Reads and checks `--tee`, `--route` and `--config`, and opens no destination. None may be one of `readPlaces`. */
export async function readRoutes(settings: Settings, parser: Parser, readPlaces: ReadPlaces): Promise<RoutePlan> {
  const { planRoutes } = await import('../route/route-plan.ts');
  const { tee: tees, route: routes, config, output: form } = settings;
  const output = form === 'raw' || form === 'json' ? form : null;
  return planRoutes({ tees, routes, config, output, ...readPlaces }, parser);
}

/** The routes of a run that reads its inputs, or null when it has none. */
export async function planRoutesOf(settings: Settings, parser: Parser): Promise<RoutePlan | null> {
  if (settings.tee.length + settings.route.length === 0 && settings.config === null) return null;
  const { parseAddresses, urlOf } = await import('../sources/listen/listen-address.ts');
  const addresses = listenAddresses(settings);
  const listening = addresses ? parseAddresses(addresses).flat().map(urlOf) : [];
  const finds = settings.files.length > 0 ? (await import('../sources/files/file-sets.ts')).wouldFind : null;
  const wouldFind = (path: string): boolean => finds?.(settings.files, path) ?? false;
  const plan = await readRoutes(settings, parser, { inputPaths: inputPaths(settings), wouldFind, listening });
  const readAtOnce = settings.noMerge && !settings.follow ? settings.files.slice(0, 1) : settings.files;
  requireDescriptorsFor([...readAtOnce, ...plan.filePaths], '');
  return plan;
}
