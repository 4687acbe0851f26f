// Makes DEBUG calls that LIBRARY drops, and writes what one cost, in microseconds, to FILE.
const CALLS = 100_000;
const ROUNDS = 15;

/** @type {Record<string, () => { debug(message: string, value: unknown): void }>} */
const LOGGERS = {
  pino: () => require('pino')({ name: 'shop' }).child({ module: 'db' }),
  winston() {
    const { createLogger, transports } = require('winston');
    return createLogger({ transports: [new transports.Console()] }).child({ module: 'db' });
  },
  // @ts-expect-error: the package has no types
  debug: () => ({ debug: require('debug')('shop:db') }),
};

const [library = '', path = ''] = process.argv.slice(2);
const logger = LOGGERS[library]?.();
// winston's streams start to flow on a later turn.
setImmediate(() => {
  const times = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    for (let call = 0; call < CALLS; call++) logger?.debug('order %d shipped', call);
    return performance.now() - start;
  });
  require('node:fs').writeFileSync(path, String((Math.min(...times) / CALLS) * 1000));
});
