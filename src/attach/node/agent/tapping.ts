// What the taps of all libraries share.
import fs from 'node:fs';

/** A library's private parts, for which there are no types. */
// biome-ignore lint/suspicious/noExplicitAny: each tap checks what it relies on before it changes anything
export type Private = any;

/** A CommonJS module that has just been run. */
export interface Loaded {
  readonly id: string;
  exports: Private;
  require(name: string): Private;
}

// Taken before the program runs, since tests and tracers replace them.
export const { closeSync, constants, fstatSync, openSync, readFileSync, statSync, writeSync } = fs;
export const { now } = Date;
export const RealDate = Date;
export const repeat = setInterval;

/** Tells logview something through the file `notices`, which works when the FIFO does not. */
export function notify(folder: string, kind: string, detail = ''): void {
  try {
    const fd = openSync(`${folder}/notices`, constants.O_WRONLY | constants.O_APPEND);
    writeSync(fd, `${kind} ${process.pid} ${detail.replace(/\n/g, ' ')}\n`);
    closeSync(fd);
  } catch {
    // logview has left.
  }
}

export function expectParts(what: string, isAsExpected: unknown): void {
  if (!isAsExpected) throw new Error(`its ${what} is not as expected`);
}

/** Sets a property that is not listed, so that a program that prints the object prints the same. */
export function setHidden(owner: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(owner, key, { value, writable: true, configurable: true });
}

/** Gives an object a method of its own until the result is called. */
export function standIn(owner: Private, name: string, method: unknown): () => void {
  const own = Object.getOwnPropertyDescriptor(owner, name);
  setHidden(owner, name, method);
  return () => void (own ? Object.defineProperty(owner, name, own) : Reflect.deleteProperty(owner, name));
}

export function withoutColours(text: string): string {
  return text.includes('\x1b') ? text.replace(/\x1b\[[\d;]*m/g, '') : text;
}

/** What a program has called a logger, and the parts of the program that its children stand for. */
export interface Naming {
  readonly name?: string;
  readonly module?: string;
  readonly component?: string;
  /** Its name in the tree. */
  readonly logger: string;
}

export const UNNAMED: Naming = { logger: 'root' };

const REQUEST_KEYS = ['reqId', 'req', 'requestId', 'request_id', 'req_id', 'traceId', 'trace_id', 'id'];

/** The tree is split at dots, and these libraries' users write `shop:db` too. */
export function loggerName(text: string): string {
  return text.replace(/:+/g, '.');
}

/** A child for each request has bindings too, among which a `name` is somebody's, and not the logger's. */
export function namingOf(parent: Naming, bindings: Private): Naming {
  const text = (key: string): string | undefined => (typeof bindings[key] === 'string' && bindings[key]) || undefined;
  const given = text('logger') ?? text('name');
  const own = [
    given && !REQUEST_KEYS.some((key) => key in bindings) ? given : undefined,
    text('module'),
    text('component'),
  ];
  if (own.every((part) => part === undefined)) return parent;
  const [name = parent.name, module = parent.module, component = parent.component] = own;
  const parts = [name, module, component].filter((part) => part !== undefined).map(loggerName);
  const logger = parts.reduce((whole, part) => (`${part}.`.startsWith(`${whole}.`) ? part : `${whole}.${part}`));
  return { name, module, component, logger };
}
