// The taps on debug, and so on express. A namespace that logview has turned on is enabled, but prints nothing.
import { format as fillIn } from 'node:util';
import { DEBUG, OFF } from './level-scale.ts';
import type { NodeAgent, OutcomeStep } from './node-agent.ts';
import { expectParts, type Loaded, loggerName, type Private, standIn, withoutColours } from './tapping.ts';

/** What `enabled` is when only logview wants the records: true enough for debug, and yet not the program's `true`. */
const FOR_LOGVIEW = 1;
const OUTLETS = [{ name: 'debug', target: 'stderr', level: 0 }];

export function tapDebug(agent: NodeAgent, { exports: createDebug }: Loaded): void {
  const { enabled, init, formatArgs, formatters } = createDebug;
  expectParts('interface', [enabled, init, formatArgs].every((part) => typeof part === 'function') && formatters);
  const wanted = (namespace: unknown): boolean => agent.levels.want(loggerName(String(namespace)), DEBUG.number);
  let hasInlinedValues = false;

  createDebug.init = (instance: Private): void => {
    init(instance);
    const { namespace } = instance;
    const logger = loggerName(String(namespace));
    agent.addLogger(logger, () => ({
      library: 'debug',
      level: enabled(namespace) ? DEBUG.number : OFF,
      outlets: OUTLETS,
    }));
    // Before version 4.3 it is a plain property, which is set once.
    if (!Object.getOwnPropertyDescriptor(instance, 'enabled')?.configurable) return;
    let own = instance.enabled === FOR_LOGVIEW ? false : instance.enabled;
    Object.defineProperty(instance, 'enabled', {
      get: () => own || (agent.levels.want(logger, DEBUG.number) ? FOR_LOGVIEW : own),
      set: (value) => (own = value === FOR_LOGVIEW ? false : value),
    });
  };
  createDebug.enabled = (namespace: unknown): unknown => enabled(namespace) || (wanted(namespace) && FOR_LOGVIEW);
  // Each instance remembers its answer for as long as `namespaces` is the same value.
  const forgetAnswers = (): void => {
    createDebug.namespaces = Object(String(createDebug.namespaces ?? ''));
  };
  agent.levels.listeners.push(forgetAnswers);
  // Without DEBUG it is undefined, and then an instance never asks at all.
  if (agent.levels.areSet) forgetAnswers();

  // What a formatter throws must not reach a program that would never have run it.
  createDebug.formatters = new Proxy(formatters, {
    get(target, letter) {
      const formatter = target[letter];
      if (typeof formatter !== 'function') return formatter;
      return function (this: Private, value: unknown): unknown {
        hasInlinedValues = true;
        if (this?.enabled !== FOR_LOGVIEW) return formatter.call(this, value);
        return agent.pry(() => formatter.call(this, value)) ?? '<unprintable>';
      };
    },
  });

  // debug calls this, and then at once the instance's `log`.
  createDebug.formatArgs = function (this: Private, args: unknown[]): void {
    const [given, logger] = [[...args], loggerName(String(this.namespace))];
    const format =
      given.length > 1 && !hasInlinedValues && /%[a-zA-Z]/.test(String(given[0])) ? String(given[0]) : null;
    const describe = () => ({ level: DEBUG, logger, message: withoutColours(fillIn(...given)), format });
    hasInlinedValues = false;
    const key = agent.frames.nextKey();
    if (this.enabled === FOR_LOGVIEW || agent.isPrying) {
      if (!agent.isPrying) agent.sendRecord(key, describe, [['not-in-debug', this.namespace, '', '', 0, []]]);
      const restore = standIn(this, 'log', () => restore());
      return;
    }
    formatArgs.call(this, args);
    const log = this.log || createDebug.log;
    if (agent.frames.isClosed || typeof log !== 'function') return;
    const restore = standIn(this, 'log', function (this: unknown, ...call: unknown[]): void {
      restore();
      logOnce(agent, key, describe, ['written', logger, 'debug', 'stderr', 0, []], () => log.apply(this, call));
    });
  };
}

function logOnce(
  agent: NodeAgent,
  key: string,
  describe: Parameters<NodeAgent['sendRecord']>[1],
  step: OutcomeStep,
  log: () => void,
): void {
  let isSent = false;
  const before = agent.recordsSent;
  const stop = agent.listen((text) => {
    // A `log` that hands the text to pino or winston has made a record of it there.
    if (!isSent && agent.recordsSent === before) agent.sendRecord(key, describe, [step], text);
    isSent = true;
  });
  try {
    log();
  } finally {
    stop();
    if (!isSent && agent.recordsSent === before) agent.sendRecord(key, describe, [step]);
  }
}
