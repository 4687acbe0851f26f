import type { RecordConsole } from '../output/console.ts';
import type { Parser } from '../parse/parser.ts';
import type { LoggingSetup } from '../record/logging-setup.ts';
import type { Reporter } from '../record/problems.ts';
import type { Configuration } from './config/configuration.ts';
import type { LineForm } from './destination.ts';
import { Outlets } from './outlets/outlets.ts';
import { protectInputs, protectListeners } from './protect-inputs.ts';
import { QuickRoutes } from './quick-routes.ts';
import type { Router } from './router.ts';

export interface RouteRequest {
  readonly tees: readonly string[];
  readonly routes: readonly string[];
  readonly config: string | null;
  /** `-` is stdin. */
  readonly inputPaths: readonly string[];
  /** Whether a folder or a glob among the inputs would take in this file. */
  readonly wouldFind?: (path: string) => boolean;
  /** Where `--listen` listens: `tcp://HOST:PORT`, `udp://HOST:PORT` or `unix://PATH`. */
  readonly listening?: readonly string[];
  readonly output: LineForm | null;
}

export interface RoutePlan {
  readonly setup: LoggingSetup | null;
  readonly warnings: readonly string[];
  /** The files that it writes, each of which is kept open. */
  readonly filePaths: readonly string[];
  /** The mistakes that `--check` reports. */
  findings(): string[];
  /** The console is null under the viewer. */
  open(console: RecordConsole | null, reporter: Reporter, onDestinationEnded?: () => void): Promise<Router>;
}

/** Checks `--tee`, `--route` and `--config`, and opens nothing. */
export async function planRoutes(request: RouteRequest, parser: Parser): Promise<RoutePlan> {
  const quick = new QuickRoutes(parser);
  for (const path of request.tees) quick.addTee(path);
  for (const route of request.routes) await quick.addRoute(route, request.output ?? 'raw');
  let configuration: Configuration | null = null;
  if (request.config !== null) {
    const { loadConfiguration } = await import('./config/configuration.ts');
    configuration = await loadConfiguration(request.config, parser.levelNames);
  }
  const files = [...quick.filePaths.map((path) => ({ path })), ...(configuration?.files ?? [])];
  protectInputs(
    files,
    request.config === null ? request.inputPaths : [...request.inputPaths, request.config],
    request.wouldFind,
  );
  protectListeners([...quick.sockets, ...(configuration?.sockets ?? [])], request.listening ?? []);
  const setup = configuration?.setup ?? null;
  return {
    setup,
    warnings: configuration?.warnings ?? [],
    filePaths: [...new Set(files.map(({ path }) => path))],
    findings: () => configuration?.findings() ?? [],
    async open(console, reporter, onDestinationEnded = () => {}) {
      const outlets = new Outlets(console, reporter, onDestinationEnded);
      const dispatcher = configuration?.open(outlets, parser);
      const accepts = quick.open(outlets);
      const places = [...quick.places, ...(configuration?.places() ?? [])];
      let closed: Promise<void> | undefined;
      return {
        setup,
        wholeRecords: request.routes.length > 0 || configuration !== null,
        claimedStreams: new Set(configuration ? (['stdout', 'stderr'] as const) : quick.claimedStreams),
        accept(batch, shown) {
          if (closed) return;
          for (const accept of accepts) accept(batch, shown);
          dispatcher?.accept(batch, shown);
          outlets.flush();
        },
        backlog: () => outlets.backlog(),
        hasDestination: () => places.some((place) => outlets.isLive(place)),
        writesFiles: places.some((place) => 'path' in place),
        reopen: () => outlets.reopen(),
        hurry: () => outlets.hurry(),
        close() {
          if (!closed) dispatcher?.close();
          closed ??= outlets.close();
          return closed;
        },
      };
    },
  };
}
