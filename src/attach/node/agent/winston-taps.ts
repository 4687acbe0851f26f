// The taps on winston, which runs a logger's formats at every level and leaves the dropping to its transports. So a
// record is taken after those formats, with their redaction, and no tap is on the stack while they run.
import { basename } from 'node:path';
import { CRITICAL, INFO, LEVELS_BY_NAME, type Level, levelNamed, OFF } from './level-scale.ts';
import type { LibraryOutlet, NodeAgent, NodeRecord, OutcomeStep } from './node-agent.ts';
import {
  expectParts,
  type Loaded,
  type Naming,
  namingOf,
  type Private,
  setHidden,
  UNNAMED,
  withoutColours,
} from './tapping.ts';
import { valueJson } from './value-json.ts';

const LEVEL = Symbol.for('level');
const SPLAT = Symbol.for('splat');
const NAMING = Symbol('logview.naming');
const NOT_FIELDS = new Set(['level', 'message']);
const COMPARED_WORDS = 6;

/** One record on its way through the transports. */
interface Passage {
  /** As the latest format has left it. */
  info: Private;
  /** Sends it if that is still to do, and says that this text is about to be printed for it. */
  announce(text: string): void;
}

export function tapWinston(agent: NodeAgent, loaded: Loaded): void {
  const logger = loaded.require('./winston/logger').prototype;
  const transport = loaded.require('winston-transport').prototype;
  expectParts(
    'Logger',
    ['push', '_transform', 'child', 'configure', 'isLevelEnabled'].every((name) => logger[name]),
  );
  expectParts('Transport', typeof transport._write === 'function');
  const taps = new WinstonTaps(agent);
  taps.tapNames(logger, loaded.require('./winston/container').prototype);
  taps.tapRecords(logger);
  taps.tapTransports(
    transport,
    ['console', 'file'].map((name) => loaded.require(`./winston/transports/${name}`).prototype),
  );
}

class WinstonTaps {
  /** The values that loggers were made with. A `name` in a single call is data. */
  private readonly declared = new Set<unknown>();
  private readonly namings = new Map<string, Naming>();
  private readonly passages = new WeakMap<object, Passage>();
  private writing: Passage | undefined;

  constructor(private readonly agent: NodeAgent) {}

  tapNames(prototype: Private, container: Private): void {
    const taps = this;
    const { child, configure, isLevelEnabled } = prototype;
    const { add } = container;
    prototype.configure = function (this: Private, ...call: unknown[]): void {
      configure.apply(this, call);
      // winston makes a default logger of its own, which most programs never use.
      taps.declare(this, UNNAMED, this.defaultMeta ?? {}, this.transports.length > 0);
    };
    prototype.child = function (this: Private, values: unknown): Private {
      const made = child.call(this, values);
      taps.declare(made, this[NAMING] ?? UNNAMED, values ?? {}, true);
      return made;
    };
    container.add = function (this: Private, id: unknown, options: unknown): Private {
      const made = add.call(this, id, options);
      if (made[NAMING]?.name === undefined) taps.declare(made, made[NAMING] ?? UNNAMED, { name: id }, true);
      return made;
    };
    prototype.isLevelEnabled = function (this: Private, level: string): boolean {
      if (isLevelEnabled.call(this, level)) return true;
      return (
        level in this.levels && taps.agent.levels.want((this[NAMING] ?? UNNAMED).logger, levelOf(this, level).number)
      );
    };
  }

  tapRecords(prototype: Private): void {
    const taps = this;
    const { agent } = this;
    const { push, _transform: transform } = prototype;
    setHidden(prototype, 'push', function (this: Private, info: Private): unknown {
      const send = typeof info === 'object' && info !== null && !agent.isPrying ? taps.follow(this, info) : null;
      if (send === null) return push.call(this, info);
      try {
        return push.call(this, info);
      } finally {
        send();
      }
    });
    function takeAlone(this: Private, info: Private, _encoding: unknown, done: () => void): void {
      if (!agent.isPrying) taps.follow(this, info)?.();
      done();
    }
    let ownTransform = transform;
    Object.defineProperty(prototype, '_transform', {
      configurable: true,
      get(this: Private) {
        return agent.isPrying || (agent.levels.areSet && this.silent) ? takeAlone : ownTransform;
      },
      set(this: object, value: unknown) {
        if (this === prototype) ownTransform = value;
        else setHidden(this, '_transform', value);
      },
    });
  }

  tapTransports(base: Private, [terminal, file]: Private[]): void {
    const taps = this;
    const { _write: write } = base;
    base._write = function (this: Private, info: Private, encoding: unknown, done: unknown): unknown {
      const passage = taps.passages.get(info);
      if (passage === undefined) return write.call(this, info, encoding, done);
      const outer = taps.writing;
      taps.writing = passage;
      // Another transport may print things of its own too.
      const isConsole = Object.prototype.isPrototypeOf.call(terminal, this);
      const stop = taps.agent.listen((text) => {
        if (taps.writing === passage && (isConsole || resembles(text, passage.info.message))) passage.announce(text);
      });
      try {
        return write.call(this, info, encoding, done);
      } finally {
        stop();
        taps.writing = outer;
      }
    };
    for (const prototype of [terminal, file]) {
      const { log } = prototype;
      setHidden(prototype, 'log', function (this: unknown, info: unknown, done: unknown): unknown {
        if (taps.writing !== undefined) taps.writing.info = info;
        return log.call(this, info, done);
      });
    }
  }

  private declare(logger: Private, parent: Naming, values: Private, isListed: boolean): void {
    this.agent.pry(() => {
      const naming = namingOf(parent, typeof values.label === 'string' ? { name: values.label, ...values } : values);
      if (isListed && !this.list(logger, naming.logger)) return;
      setHidden(logger, NAMING, naming);
      for (const part of [naming.name, naming.module, naming.component])
        if (part !== undefined) this.declared.add(part);
    });
  }

  private list(logger: Private, name: string): boolean {
    const describe = () => {
      const outlets = outletsOf(logger);
      return { library: 'winston', level: Math.min(...outlets.map(({ level }) => level), OFF), outlets };
    };
    return this.agent.hasLogger(name) || this.agent.addLogger(name, describe);
  }

  /** A child's values have been merged into the record by now, and a `label` may have come from a format. */
  private namingIn(logger: Private, info: Private): Naming {
    const own: Naming = logger[NAMING] ?? UNNAMED;
    const known = (value: unknown): string =>
      value !== undefined && this.declared.has(value) ? (value as string) : '';
    const label = typeof info.label === 'string' && !isOfCall(info, 'label') ? info.label : known(info.label);
    const name = known(info.logger) || known(info.name) || label;
    const [module, component] = [known(info.module), known(info.component)];
    if (!name && !module && !component) return own;
    const key = `${own.logger}\n${name}\n${module}\n${component}`;
    let naming = this.namings.get(key);
    if (naming === undefined) {
      naming = namingOf(own, { name, module, component });
      if (!this.list(logger, naming.logger)) return own;
      this.namings.set(key, naming);
    }
    return naming;
  }

  /** Null when neither the program nor logview wants the record. Else what sends it, unless its echo has done that. */
  private follow(logger: Private, info: Private): (() => void) | null {
    const { agent } = this;
    const label = info[LEVEL] ?? info.level;
    const isTaken = !logger.silent && pipesOf(logger).some((transport) => takes(logger, transport, info, label));
    if (agent.frames.isClosed || (!isTaken && !agent.levels.areSet)) return null;
    const [naming, level] = [this.namingIn(logger, info), levelOf(logger, label)];
    if (!isTaken && !agent.levels.want(naming.logger, level.number)) return null;
    this.list(logger, naming.logger);
    const key = agent.frames.nextKey();
    let isSent = false;
    const announce = (text: string): void => {
      if (!isSent)
        agent.sendRecord(key, () => recordOf(passage.info, level, naming), stepsOf(logger, info, label, naming), text);
      else if (text !== '') agent.announceEcho(key, text);
      isSent = true;
    };
    const passage: Passage = { info, announce };
    this.passages.set(info, passage);
    return () => announce('');
  }
}

/** Whether the call itself gave this value, and no format. */
function isOfCall(info: Private, key: string): boolean {
  return info[SPLAT]?.[0]?.[key] === info[key];
}

/** `logger.transports` makes a new list each time. */
function pipesOf(logger: Private): Private[] {
  const pipes = logger._readableState?.pipes;
  return Array.isArray(pipes) ? pipes : pipes ? [pipes] : [];
}

function takes(logger: Private, transport: Private, info: Private, label: string): boolean {
  if (transport.silent || (info.exception === true && !transport.handleExceptions)) return false;
  const least = transport.level || logger.level;
  return !least || logger.levels[least] >= logger.levels[label];
}

/** A level of the program's own lies just below the known one above it. */
function levelOf(logger: Private, label: unknown): Level {
  const known = LEVELS_BY_NAME.get(label);
  if (known !== undefined) return known;
  const rank = logger.levels[label as string];
  const above = Object.keys(logger.levels).filter((name) => LEVELS_BY_NAME.has(name) && logger.levels[name] < rank);
  const number =
    rank === undefined
      ? INFO.number
      : Math.min(...above.map((name) => LEVELS_BY_NAME.get(name)!.number - 1), CRITICAL.number);
  return levelNamed(String(label).toUpperCase(), number);
}

function outletsOf(logger: Private): LibraryOutlet[] {
  return pipesOf(logger).map((transport) => ({
    name: String(transport.constructor?.name),
    target:
      typeof transport.filename === 'string'
        ? basename(transport.filename)
        : transport.name === 'console'
          ? 'stdout'
          : '',
    level: logger.silent || transport.silent ? OFF : levelOf(logger, transport.level || logger.level).number,
  }));
}

function stepsOf(logger: Private, info: Private, label: string, { logger: name }: Naming): OutcomeStep[] {
  const outlets = outletsOf(logger);
  return pipesOf(logger).map((transport, index) => {
    const { name: handler, target, level } = outlets[index]!;
    const verdict = !logger.silent && takes(logger, transport, info, label) ? 'written' : 'below-level';
    return [
      verdict,
      name,
      handler,
      target === 'stdout' && transport.stderrLevels?.[label] ? 'stderr' : target,
      level,
      [],
    ];
  });
}

function recordOf(info: Private, level: Level, naming: Naming): NodeRecord {
  const failure = [info, info.message, info.error, info.err].find((value) => typeof value?.stack === 'string');
  const text = info.message instanceof Error ? info.message.message : (info.message ?? '');
  const isSaid = (key: string): boolean =>
    NOT_FIELDS.has(key) ||
    (key === 'timestamp' && !isOfCall(info, key)) ||
    (key === 'stack' && failure === info) ||
    (/^(label|name|logger)$/.test(key) && info[key] === naming.name);
  const fields = Object.keys(info).filter((key) => !isSaid(key) && info[key] !== undefined);
  return {
    level,
    logger: naming.logger,
    message: typeof text === 'string' ? withoutColours(text) : valueJson(text),
    exception: failure?.stack,
    fields: fields.map((key) => `${JSON.stringify(key)}:${valueJson(info[key])}`).join(','),
  };
}

/** A format may wrap, escape or colour a message, so half of its first words are enough. */
function resembles(text: string, message: unknown): boolean {
  const words =
    (typeof message === 'string' ? message.slice(0, 200).match(/\w{1,8}/g) : null)?.slice(0, COMPARED_WORDS) ?? [];
  return words.length > 0 && 2 * words.filter((word) => text.includes(word)).length >= words.length;
}
