// The taps on pino, and so on fastify. None is on the stack while pino runs a mixin, which may look for its caller.
import { basename } from 'node:path';
import { hex } from './frame-writer.ts';
import { membersOf } from './json-members.ts';
import { LEVELS_BY_NAME, type Level, levelNamed, OFF } from './level-scale.ts';
import type { NodeAgent, NodeRecord, OutcomeStep } from './node-agent.ts';
import {
  expectParts,
  fstatSync,
  type Loaded,
  type Naming,
  namingOf,
  type Private,
  setHidden,
  UNNAMED,
} from './tapping.ts';

const OWN_LABELS = new Set(['trace', 'debug', 'info', 'warn', 'error', 'fatal']);
const SYMBOLS = 'asJson setLevel levelVal chindings stream hooks mixin time write lsCache messageKey';
const NAMING = Symbol('logview.naming');

/** The latest message that was made from a format and arguments. */
const formatted = { message: '' as unknown, format: '' };

export function tapPinoFormat(_agent: NodeAgent, loaded: Loaded): void {
  const format = loaded.exports;
  expectParts('formatter', typeof format === 'function');
  loaded.exports = (text: unknown, args: unknown[], options: unknown): unknown => {
    const message = format(text, args, options);
    formatted.message = message !== text && typeof text === 'string' ? message : null;
    formatted.format = text as string;
    return message;
  };
}

export function tapPino(agent: NodeAgent, loaded: Loaded): void {
  const [symbols, tools] = [loaded.require('./symbols'), loaded.require('./tools')];
  const prototype = Object.getPrototypeOf(loaded.exports());
  expectParts(
    'list of symbols',
    SYMBOLS.split(' ').every((name) => typeof symbols[`${name}Sym`] === 'symbol'),
  );
  expectParts(
    'prototype',
    [symbols.asJsonSym, symbols.setLevelSym, 'child', 'isLevelEnabled'].every((key) => prototype[key]),
  );
  expectParts('list of tools', typeof tools.noop === 'function' && typeof tools.genLog === 'function');
  new PinoTaps(agent, symbols, tools).install(prototype);
}

/** pino-pretty runs on another thread or in another process, and prints records that logview has already. */
export function tapPinoPretty(agent: NodeAgent, loaded: Loaded): void {
  const pretty = loaded.exports;
  expectParts('pretty', typeof pretty === 'function');
  loaded.exports = function (this: unknown, input: unknown): unknown {
    const key = agent.pry(() => keyOf(typeof input === 'string' ? JSON.parse(input) : input));
    const text = pretty.call(this, input);
    if (key !== undefined && typeof text === 'string') agent.announceEcho(key, text);
    return text;
  };
}

/** The same for a record wherever its line is parsed. */
function keyOf(record: unknown): string {
  const text = JSON.stringify(record);
  let [one, other] = [0x811c9dc5, text.length];
  for (let at = 0; at < text.length; at++) {
    one = Math.imul(one ^ text.charCodeAt(at), 0x01000193);
    other = Math.imul(other, 31) + (one >>> 11);
  }
  return hex(one >>> 0, 8) + hex(other >>> 0, 8);
}

/** A level of the program's own keeps its place among pino's, which go from 10 for TRACE and 20 for DEBUG to 60. */
function levelOf(logger: Private, value: number): Level {
  const label: string = logger.levels.labels[value];
  if (OWN_LABELS.has(label)) return LEVELS_BY_NAME.get(label)!;
  if (!Number.isFinite(value)) return levelNamed('OFF', OFF);
  return levelNamed(String(label).toUpperCase(), Math.max(Math.round(value > 20 ? value - 10 : value / 2), 1));
}

interface Destination {
  readonly target: string;
  /** `direct` is logview's FIFO; what goes `elsewhere` may still turn up there, as it is or made pretty. */
  readonly way: 'direct' | 'file' | 'elsewhere';
}

class PinoTaps {
  private readonly destinations = new WeakMap<object, Destination>();
  private readonly droppers = new Map<number, unknown>();
  private write: unknown;
  /** Waits for the line as the program's `streamWrite` hook leaves it. */
  private awaitingHook: ((line: string) => void) | null = null;

  constructor(
    private readonly agent: NodeAgent,
    private readonly symbols: Private,
    private readonly tools: Private,
  ) {}

  install(prototype: Private): void {
    const taps = this;
    const { agent } = this;
    const { asJsonSym, setLevelSym, hooksSym, writeSym } = this.symbols;
    const { child, isLevelEnabled, [asJsonSym]: asJson, [setLevelSym]: setLevel, [writeSym]: write } = prototype;

    prototype[setLevelSym] = function (this: Private, level: unknown): void {
      setLevel.call(this, level);
      agent.pry(() => taps.afterLevelChange(this));
    };
    prototype.child = function (this: Private, bindings: Private, options: unknown): Private {
      const made = child.call(this, bindings, options);
      agent.pry(() => taps.name(made, namingOf(this[NAMING] ?? UNNAMED, bindings)));
      return made;
    };
    prototype.isLevelEnabled = function (this: Private, label: string): boolean {
      if (isLevelEnabled.call(this, label)) return true;
      const value = this.levels.values[label];
      return Number.isFinite(value) && agent.levels.want(taps.loggerOf(this), levelOf(this, value).number);
    };
    prototype[asJsonSym] = function (
      this: Private,
      object: unknown,
      message: unknown,
      value: number,
      time: string,
    ): string {
      const format = message === formatted.message ? formatted.format : null;
      const line: string = asJson.call(this, object, message, value, time);
      if (agent.isPrying || agent.frames.isClosed) return line;
      const send = (text: string): void => taps.sendWritten(this, text, value, time, format);
      if (this[hooksSym]?.streamWrite) taps.awaitingHook = send;
      else send(line);
      return line;
    };
    // Without a wrapper, which would be on the stack.
    let ownWrite = write;
    Object.defineProperty(prototype, writeSym, {
      configurable: true,
      enumerable: true,
      get: () => (agent.isPrying ? this.tools.noop : ownWrite),
      set(this: object, value: unknown) {
        if (this === prototype) ownWrite = value;
        else Object.defineProperty(this, writeSym, { value, writable: true, configurable: true, enumerable: true });
      },
    });
    this.write = write;
  }

  private loggerOf(logger: Private): string {
    return (logger[NAMING] as Naming | undefined)?.logger ?? UNNAMED.logger;
  }

  /** pino has just put its `noop` in the place of each method below the level. */
  private afterLevelChange(logger: Private): void {
    for (const [label, value] of Object.entries<number>(logger.levels.values)) {
      if (logger[label] === this.tools.noop) logger[label] = this.dropperFor(value);
    }
    if (logger[NAMING] !== undefined) return;
    const { chindingsSym, hooksSym } = this.symbols;
    this.name(logger, namingOf({ ...UNNAMED }, JSON.parse(`{${logger[chindingsSym].slice(1)}}`)));
    const streamWrite = logger[hooksSym]?.streamWrite;
    if (typeof streamWrite !== 'function') return;
    const watchedWrite = (line: string): string => {
      const send = this.awaitingHook;
      this.awaitingHook = null;
      const result = streamWrite(line);
      send?.(String(result));
      return result;
    };
    logger[hooksSym] = { ...logger[hooksSym], streamWrite: watchedWrite };
  }

  private name(logger: Private, naming: Naming): void {
    if (naming === logger[NAMING]) return;
    const describe = () => ({
      library: 'pino',
      level: levelOf(logger, logger[this.symbols.levelValSym]).number,
      outlets: [{ name: 'pino', target: this.destinationOf(logger).target, level: 0 }],
    });
    // The first of a name stands for it, and not each short-lived child that has it too.
    if (this.agent.hasLogger(naming.logger) || this.agent.addLogger(naming.logger, describe))
      setHidden(logger, NAMING, naming);
  }

  private dropperFor(value: number): unknown {
    const taps = this;
    const { levels } = this.agent;
    function noop(this: Private, ...args: unknown[]): void {
      // A method that has been taken off its logger cannot log.
      if (!levels.areSet || this?.[NAMING] === undefined) return;
      if (levels.want(this[NAMING].logger, levelOf(this, value).number)) taps.bringOut(this, value, args);
    }
    if (!this.droppers.has(value)) this.droppers.set(value, noop);
    return this.droppers.get(value);
  }

  /**
   * Logs through a shadow of the logger that has another stream, so that serializers and `redact` apply. The mixin, the
   * `logMethod` hook and the clock are left out: one that counts its calls would change the program's own records.
   */
  private bringOut(logger: Private, value: number, args: unknown[]): void {
    const { agent, symbols } = this;
    if (agent.isPrying) return;
    let line = '';
    const shadow = Object.create(logger, {
      [symbols.streamSym]: { value: { write: (text: string) => (line = text) } },
      [symbols.mixinSym]: { value: undefined },
      [symbols.timeSym]: { value: () => '' },
      [symbols.writeSym]: { value: this.write },
    });
    agent.pry(() => this.tools.genLog(value).apply(shadow, args));
    const format = formatted.message === null ? null : formatted.format;
    const own = levelOf(logger, logger[symbols.levelValSym]).number;
    const step: OutcomeStep = ['not-enabled', 'the pino logger', '', '', own, []];
    if (line === '') agent.frames.countAsLost();
    else agent.sendRecord(agent.frames.nextKey(), () => this.recordOf(logger, line, value, '', format), [step]);
  }

  private sendWritten(logger: Private, line: string, value: number, time: string, format: string | null): void {
    const { agent } = this;
    const { target, way } = this.destinationOf(logger);
    const key = (way === 'elsewhere' && agent.pry(() => keyOf(JSON.parse(line)))) || agent.frames.nextKey();
    const step: OutcomeStep = ['written', this.loggerOf(logger), 'pino', target, 0, []];
    agent.sendRecord(key, () => this.recordOf(logger, line, value, time, format), [step], way === 'file' ? '' : line);
  }

  private recordOf(logger: Private, line: string, value: number, time: string, format: string | null): NodeRecord {
    const { lsCacheSym, messageKeySym, errorKeySym } = this.symbols;
    // The level and the time come first, under any keys and in any form. A later `level` or `time` is the program's.
    const head = `${logger[lsCacheSym][value]}${time}`;
    const members = membersOf(line.startsWith(head) ? `{${line.slice(head.length).replace(/^,/, '')}` : line);
    const take = (key: string): unknown => {
      const json = members.get(JSON.stringify(key));
      members.delete(JSON.stringify(key));
      return json?.startsWith('"') ? JSON.parse(json) : json;
    };
    const name = this.loggerOf(logger);
    if (members.get('"name"') === JSON.stringify(logger[NAMING]?.name)) take('name');
    const message = String(take(logger[messageKeySym]) ?? '');
    const error = members.get(JSON.stringify(logger[errorKeySym] ?? 'err'));
    const stack = error?.startsWith('{') ? membersOf(error) : undefined;
    const trace = stack?.get('"stack"');
    if (stack && trace?.startsWith('"') && stack.delete('"stack"')) {
      members.set(JSON.stringify(logger[errorKeySym] ?? 'err'), `{${joined(stack)}}`);
    }
    const exception = trace?.startsWith('"') ? JSON.parse(trace) : null;
    return { level: levelOf(logger, value), logger: name, message, exception, fields: joined(members), format };
  }

  private destinationOf(logger: Private): Destination {
    const stream = logger[this.symbols.streamSym];
    let destination = this.destinations.get(stream);
    if (destination === undefined) {
      const { fd, file } = stream;
      const target = fd === 1 ? 'stdout' : fd === 2 ? 'stderr' : typeof file === 'string' ? basename(file) : '';
      const isFile = this.agent.pry(() => fstatSync(fd).isFile());
      destination = { target, way: this.agent.frames.carries(fd) ? 'direct' : isFile ? 'file' : 'elsewhere' };
      // A file that is still being opened has no descriptor yet.
      if (fd !== -1) this.destinations.set(stream, destination);
    }
    return destination;
  }
}

function joined(members: ReadonlyMap<string, string>): string {
  let text = '';
  for (const [key, value] of members) text += `${text && ','}${key}:${value}`;
  return text;
}
