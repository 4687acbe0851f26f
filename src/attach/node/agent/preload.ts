// logview's agent for Node, which NODE_OPTIONS loads before the program. It copies the records of pino, winston and
// debug to logview, and brings out the ones that logview asks for. It does nothing until one of those is loaded.
import Module from 'node:module';
import { basename } from 'node:path';
import { tapDebug } from './debug-taps.ts';
import { NodeAgent } from './node-agent.ts';
import { tapPino, tapPinoFormat, tapPinoPretty } from './pino-taps.ts';
import { type Loaded, notify } from './tapping.ts';
import { tapWinston } from './winston-taps.ts';

type Tap = (agent: NodeAgent, loaded: Loaded) => void;

/** By the end of a file's path. Each copy of a library is tapped, since a program often has several. */
const TAPS = new Map<string, readonly [library: string, tap: Tap]>([
  ['pino/lib/proto.js', ['pino', tapPino]],
  ['quick-format-unescaped/index.js', ['pino', tapPinoFormat]],
  ['pino-pretty/lib/pretty.js', ['pino-pretty', tapPinoPretty]],
  ['winston/lib/winston.js', ['winston', tapWinston]],
  ['debug/src/node.js', ['debug', tapDebug]],
]);
const IN_PACKAGE = '/node_modules/';
/** These use debug themselves, and their loggers are not the program's. */
const PACKAGE_MANAGER = /^(npm|npx|pnpm|pnpx|yarn|yarnpkg|corepack)(-cli)?(\.[cm]?js)?$/;

function tapFor(path: unknown): readonly [string, Tap] | undefined {
  return typeof path === 'string' ? TAPS.get(path.slice(path.lastIndexOf(IN_PACKAGE) + IN_PACKAGE.length)) : undefined;
}

function watchLoading(folder: string, mark: string): void {
  const prototype = Module.prototype as unknown as { load: (this: Loaded, path: string) => unknown };
  let { load } = prototype;
  let agent: NodeAgent | undefined;
  const tapped = new WeakSet<Loaded>();

  function loadAndTap(this: Loaded, path: string): unknown {
    const result = load.call(this, path);
    const [library, tap] = tapFor(path) ?? [];
    if (tap === undefined || tapped.has(this)) return result;
    tapped.add(this);
    try {
      agent ??= new NodeAgent(folder, mark);
      tap(agent, this);
      notify(folder, 'attached');
    } catch (error) {
      notify(folder, 'untapped', `${library}: ${(error as Error).message}`);
    }
    return result;
  }

  // A getter, so that only these few files load through the agent, and the program's stack traces stay as they are.
  Object.defineProperty(prototype, 'load', {
    configurable: true,
    enumerable: true,
    get(this: Loaded) {
      return tapFor(this.id) ? loadAndTap : load;
    },
    set(value) {
      if (this === prototype) load = value;
      else Object.defineProperty(this, 'load', { value, writable: true, configurable: true, enumerable: true });
    },
  });
}

try {
  const { LOGVIEW_ATTACH: folder, LOGVIEW_MARK: mark } = process.env;
  if (folder && mark && !PACKAGE_MANAGER.test(basename(process.argv[1] ?? ''))) {
    notify(folder, 'node');
    watchLoading(folder, mark);
  }
} catch {
  // Whatever goes wrong here, the program must run.
}
