import { homedir } from 'node:os';
import { Continuations } from '../filter/continuations.ts';
import { createMatcher, type Matcher } from '../filter/matcher.ts';
import { parseQuery, type Query } from '../filter/query.ts';
import { type SearchLimit, streamLimit } from '../filter/regex/bounded-search.ts';
import type { ConsoleStream } from '../output/console.ts';
import type { Parser } from '../parse/parser.ts';
import type { Batch } from '../record/batch.ts';
import { UsageError } from '../record/problems.ts';
import type { Destination, LineForm } from './destination.ts';
import { fileDestination } from './file-destination.ts';
import type { Outlets, Place } from './outlets/outlets.ts';

/** Everything that goes to one place. A record that matches several of the queries goes there once. */
interface Route<Target> {
  readonly place: Target;
  readonly queries: Query[];
}

export type Accept = (batch: Batch, shown: Uint8Array | null) => void;

const EVERYTHING: Query = { kind: 'and', terms: [] };
const CONSOLE_NAMES = new Map<string, ConsoleStream>([
  ['stdout', 'stdout'],
  ['-', 'stdout'],
  ['/dev/stdout', 'stdout'],
  ['stderr', 'stderr'],
  ['/dev/stderr', 'stderr'],
]);
const URL_START = /^[a-z][a-z\d+]+:\/\//i;

/** The routes of `--tee` and `--route`. */
export class QuickRoutes {
  readonly filePaths: string[] = [];
  private readonly routes = new Map<string, Route<Destination>>();
  private readonly consoleRoutes = new Map<string, Route<ConsoleStream>>();

  constructor(private readonly parser: Parser) {}

  get claimedStreams(): ConsoleStream[] {
    return [...this.consoleRoutes.values()].map((route) => route.place);
  }

  get sockets(): string[] {
    return [...this.routes.values()].flatMap((route) => route.place.socket ?? []);
  }

  get places(): Place[] {
    return [
      ...this.claimedStreams.map((stream) => ({ stream })),
      ...this.filePaths.map((path) => ({ path })),
      ...this.sockets.map((socket) => ({ socket })),
    ];
  }

  addTee(path: string): void {
    if (path === '' || path === '-' || URL_START.test(path)) {
      throw new UsageError(`--tee takes a file, not "${path}": for anything else use --route '-> DESTINATION'`);
    }
    this.addFile(path, 'raw', EVERYTHING);
  }

  async addRoute(text: string, form: LineForm): Promise<void> {
    // The last arrow, so that the query may search for one.
    const arrow = text.lastIndexOf('->');
    const where = text.slice(arrow + 2).trim();
    if (arrow < 0 || where === '') {
      throw new UsageError(
        `the route "${text}" has no destination: write it like 'level>=error -> errors.log', in quotes`,
      );
    }
    const terms = text.slice(0, arrow).trim();
    const query = terms === '' || terms === '*' ? EVERYTHING : parseQuery(terms, this.parser.levelNames);
    const stream = CONSOLE_NAMES.get(where);
    if (stream) join(this.consoleRoutes, stream, stream, query);
    else if (URL_START.test(where)) {
      const { networkDestination } = await import('./network/network-destination.ts');
      const destination = networkDestination(where, form);
      join(this.routes, destination.key, destination, query);
    } else {
      // Inside quotes the shell has left the tilde alone.
      this.addFile(where.replace(/^~(?=\/)/, homedir), form, query);
    }
  }

  open(outlets: Outlets): Accept[] {
    const limit = streamLimit(outlets.reporter);
    const accepts = [...this.routes.values()].map(({ place, queries }): Accept => {
      const write = place.open(outlets, this.parser);
      const select = this.selector(queries, limit);
      return (batch) => {
        const mask = select(batch);
        for (let from = mask.indexOf(1); from >= 0; ) {
          const gap = mask.indexOf(0, from);
          const to = gap < 0 ? batch.count : gap;
          write(batch, from, to);
          from = mask.indexOf(1, to);
        }
      };
    });
    const { console } = outlets;
    if (!console || this.consoleRoutes.size === 0) return accepts;
    const streams = [...this.consoleRoutes.values()].map(({ place, queries }) => ({
      place,
      select: this.selector(queries, limit),
    }));
    // Record by record, since stdout and stderr may be one place.
    const toConsole: Accept = (batch, shown) => {
      const selections = streams.map(({ place, select }) => ({ place, mask: select(batch) }));
      for (let index = 0; index < batch.count; index++) {
        if (shown && !shown[index]) continue;
        for (const { place, mask } of selections) if (mask[index]) console.writeRecord(place, batch, index);
      }
    };
    return [...accepts, toConsole];
  }

  private addFile(path: string, form: LineForm, query: Query): void {
    const destination = fileDestination(path, form);
    this.filePaths.push(path);
    join(this.routes, destination.key, destination, query);
  }

  private selector(queries: readonly Query[], limit: SearchLimit): (batch: Batch) => Uint8Array {
    const query: Query = queries.length === 1 ? queries[0]! : { kind: 'or', terms: queries };
    const match: Matcher | null = createMatcher(query, this.parser, limit);
    const continuations = new Continuations();
    return (batch) => {
      const mask = new Uint8Array(batch.count).fill(1);
      if (!match) return mask;
      match(batch, mask);
      continuations.apply(batch, mask);
      return mask;
    };
  }
}

function join<Target>(routes: Map<string, Route<Target>>, key: string, place: Target, query: Query): void {
  if (!routes.has(key)) routes.set(key, { place, queries: [] });
  routes.get(key)!.queries.push(query);
}
