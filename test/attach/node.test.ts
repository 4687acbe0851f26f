import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { membersOf } from '../../src/attach/node/agent/json-members.ts';
import { explainRecord } from '../../src/explain/explain-record.ts';
import { LevelNames } from '../../src/record/levels.ts';
import { jsonLines, PROJECT, runLogview, until } from '../support/run.ts';
import { project, runBothWays, startAttached } from './support.ts';

function nodeProject(files: Record<string, string>) {
  const cwd = project(files);
  symlinkSync(join(PROJECT, 'node_modules'), join(cwd, 'node_modules'));
  return cwd;
}

async function run(code: string, options: string[] = [], { file = 'app.cjs', env = {} } = {}) {
  const cwd = nodeProject({ [file]: code });
  const result = await runLogview(['--attach', '-o', 'json', ...options, '--', 'node', file], { cwd, env });
  const records = jsonLines(result.stdout);
  return { ...result, records, shown: records.map(({ logger, message }) => `${logger} ${message}`) };
}

const PINO = `const pino = require('pino');\n`;
const WINSTON = `const { createLogger, format, transports, loggers } = require('winston');\n`;

describe('pino', () => {
  test('records arrive whole, in order with prints, and bindings make the names', async () => {
    const { records, shown, stdout, stderr } = await run(`${PINO}const log = pino({ name: 'shop' });
log.child({ module: 'db' }).child({ reqId: 1, name: 'Ana' }).warn({ big: 12345678901234567890n, level: 'mine' }, 'slow %d', 5);
console.log('print'); log.error(new Error('broken')); pino({ messageKey: 'text' }).info('x'.repeat(9000));`);
    expect([shown, stderr]).toEqual([['shop.db slow 5', 'null print', 'shop broken', `root ${'x'.repeat(9000)}`], '']);
    expect(records[0]).toMatchObject({ level: 'WARNING', fields: { reqId: 1, name: 'Ana', level: 'mine' } });
    expect(stdout).toContain('"big":12345678901234567890');
    expect(records[2].exception).toMatch(/^Error: broken\n {4}at /);
  });

  test('a level brings out what it drops, redacted, also after the program has changed its own', async () => {
    const code = `import pino from 'pino';
const hooks = { streamWrite: (line) => line.replace('token', '***') };
const log = pino({ name: 'shop', redact: ['password'], hooks });
const db = log.child({ module: 'db' });
db.debug({ password: 'secret' }, 'one token'); db.trace('too low'); log.debug('another logger');
db.level = 'silent'; if (db.isLevelEnabled('info')) db.info('two'); log.info('three token');`;
    const { shown, records } = await run(code, ['-l', 'shop.db=debug'], { file: 'app.mjs' });
    expect(shown).toEqual(['shop.db one ***', 'shop.db two', 'shop three ***']);
    expect(records[0]).toMatchObject({ level: 'DEBUG', fields: { password: '[Redacted]' } });
  });

  test.each([
    ['a pretty transport', `{ transport: { target: 'pino-pretty' } }`],
    ['a pretty stream', `require('pino-pretty')()`],
    ['a file transport to stdout', `{ transport: { target: 'pino/file' } }`],
    ['a buffered destination', 'pino.destination({ sync: false, minLength: 4096 })'],
    ['several streams', `{}, pino.multistream([process.stdout, pino.destination('app.log')])`],
    ['a file', `pino.destination('app.log')`],
  ])('each record shows once with %s', async (_name, setUp) => {
    const { shown } = await run(
      `${PINO}const log = pino(${setUp});\nfor (let n = 0; n < 200; n++) log.info({ n }, 'same');`,
    );
    expect(shown).toEqual(Array(200).fill('root same'));
  });

  test("through npm run and a pipe to pino-pretty, without npm's own loggers", async () => {
    const cwd = nodeProject({
      'package.json': '{ "scripts": { "dev": "node app.cjs | pino-pretty" } }',
      'app.cjs': `${PINO}const log = pino({ name: 'shop' }); log.debug('one'); log.info('two');`,
    });
    const { stdout, stderr } = await runLogview(['--attach', '-l', 'trace', '--', 'npm', 'run', '-s', 'dev'], { cwd });
    expect([jsonLines(stdout).map(({ message }) => message), stderr.replace(/.*not attached.*\n/, '')]).toEqual([
      ['one', 'two'],
      '',
    ]);
  });

  test("fastify's requests are fields, and not loggers", async () => {
    const code = `const app = require('fastify')({ logger: true });
app.get('/', (request, reply) => { request.log.debug('inside'); reply.send('ok'); });
app.inject('/').then(() => app.inject('/'));`;
    const { records } = await run(code, ['-l', 'debug', '-q', 'reqId=req-2']);
    expect(records.map(({ logger, message }) => `${logger} ${message}`)).toEqual(
      ['incoming request', 'inside', 'request completed'].map((message) => `root ${message}`),
    );
  });

  test('a line is split into its members, each as it was written', () => {
    const property = fc.property(fc.dictionary(fc.string(), fc.jsonValue()), (object) => {
      const expected = Object.entries(object).map((entry) => entry.map((part) => JSON.stringify(part)));
      expect([...membersOf(JSON.stringify(object))]).toEqual(expected);
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });
});

describe('winston', () => {
  test("a call's own label and timestamp are fields", async () => {
    const code = `${WINSTON}createLogger({ transports: [new transports.Console()] }).info('one', { label: 'urgent', timestamp: 5 });`;
    expect((await run(code)).records).toMatchObject([{ logger: 'root', fields: { label: 'urgent', timestamp: 5 } }]);
  });

  test('each record shows once, as its formats have left it', async () => {
    const { shown, records } = await run(`${WINSTON}
const mask = format((info) => Object.assign(info, info.password && { password: '***' }));
const text = format.combine(format.splat(), mask(), format.colorize({ all: true }), format.simple());
const log = createLogger({
  format: format.combine(format.label({ label: 'shop' }), format.errors({ stack: true })),
  transports: [new transports.Console({ format: text }), new transports.File({ filename: 'app.log' })],
});
log.child({ module: 'db' }).warn('slow', { password: 'secret', name: 'Ana' }); log.info('took %d ms', 5);
log.debug('dropped'); log.error(new Error('broken'));
loggers.add('mail', { transports: [new transports.Console()] }).info('sent');`);
    expect(shown).toEqual(['shop.db slow', 'shop took 5 ms', 'shop broken', 'mail sent']);
    expect(records[0]).toMatchObject({ level: 'WARNING', fields: { password: '***', name: 'Ana' } });
    expect(records[2].exception).toMatch(/^Error: broken\n/);
  });

  test('a level brings out what it drops', async () => {
    const code = `import winston from 'winston';
const log = winston.createLogger({ defaultMeta: { name: 'shop' }, transports: [new winston.transports.Console()] });
const db = log.child({ component: 'db' });
db.debug('one'); db.verbose('two'); db.silly('too low'); log.debug('another logger');
if (db.isDebugEnabled()) db.debug('three'); log.silent = true; db.error('four');`;
    const { shown } = await run(code, ['-l', 'shop.db=debug'], { file: 'app.mjs' });
    expect(shown).toEqual(['one', 'two', 'three', 'four'].map((message) => `shop.db ${message}`));
  });
});

describe('debug', () => {
  test('namespaces are loggers, whether DEBUG or a level turns them on', async () => {
    const code = `import debug from 'debug';
debug('shop:db')('one %o', { a: 1 }); debug('shop').extend('mail')('two\\nlines'); debug('shop:other')('off');`;
    const { shown } = await run(code, ['-l', 'shop.db=debug'], {
      file: 'app.mjs',
      env: { DEBUG: 'shop:mail', DEBUG_COLORS: '1' },
    });
    expect(shown).toEqual(['shop.db one { a: 1 }', 'shop.mail two\nlines']);
  });

  test('without DEBUG', async () => {
    const { shown } = await run(`require('debug')('shop:db')('one');`, ['-l', 'debug'], { env: { DEBUG: undefined } });
    expect(shown).toEqual(['shop.db one']);
  });

  test("express's own, in an older version of it", async () => {
    const { shown } = await run(`require('express')().get('/orders', () => {});`, ['-l', 'express.router.route=debug']);
    expect(shown).toEqual(["express.router.route new '/orders'", "express.router.route get '/orders'"]);
  });
});

test('the program writes the same, stack traces too', async () => {
  const code = `module.paths.push(${JSON.stringify(join(PROJECT, 'node_modules'))});
${PINO}${WINSTON}const debug = require('debug');
let count = 0;
const caller = () => new Error().stack.split('\\n').slice(1, 7).join();
const log = pino({ base: null, timestamp: false, mixin: () => ({ n: count++, from: caller() }) }, pino.destination({ sync: true }));
log.debug('one'); log.info('two'); log.debug({ get bad() { throw new Error('getter'); } }, 'lost');
log.debug({ toLog: { toJSON() { log.error('from a value'); } } }, 'three');
const other = createLogger({ format: format.printf((info) => info.message + caller()), transports: [new transports.Console()] });
other.debug('four'); other.info('five');
debug.inspectOpts.hideDate = true; debug.formatters.z = () => { throw new Error('formatter'); };
debug.enable('on'); debug('on')('six'); debug('off')('seven %z', 1);
require('./failing.cjs');`;
  const files = { 'app.cjs': code, 'failing.cjs': 'throw new Error("at the top");' };
  const { alone, attached, records } = await runBothWays(files, 'node app.cjs', ['-l', 'trace']);
  expect(attached).toEqual(alone);
  expect(alone['stderr.txt']).toMatch(/^on six\n.*Error: at the top/s);
  expect(records.map(({ message }) => message).join()).toBe('one,two,three,four,five,six,seven <unprintable>');
});

test('levels change while it runs, and its loggers are in the tree and explained', async () => {
  const cwd = nodeProject({
    'app.cjs': `${PINO}${WINSTON}
const logs = [
  pino({ name: 'a' }), { debug: require('debug')('b:c') },
  createLogger({ level: 'warn', defaultMeta: { label: 'd' }, transports: [new transports.Console()] }),
];
setInterval(() => { for (const log of logs) log.debug('tick %d', 1); console.log('round'); }, 20);`,
  });
  const { program, records, formats, text, command } = startAttached(['node', join(cwd, 'app.cjs')]);
  await until(() => program.setup()?.loggers.has('d'));
  expect(['a', 'b.c', 'd'].map((name) => program.setup()!.loggers.get(name)?.level)).toEqual([20, 0xffff, 30]);
  const explained = (name: string) => explainRecord(program.setup()!, name, 10, new LevelNames()).join('\n');
  expect(['a', 'b', 'b.c'].map(explained)).toEqual([
    'a logs with pino. The program lets INFO and above through, so DEBUG is dropped.\n  pino writes INFO and above to stdout.',
    'b is no logger itself: it holds the loggers below it.',
    'b.c logs with debug, and the program has it turned off.',
  ]);
  expect(text()).not.toContain('tick');
  program.setLevels(new Map([['root', 10]]));
  await until(() => records.some(({ logger }) => logger === 'd'));
  const first = records.findIndex(({ logger }) => logger === 'a');
  expect(formats.slice(first, first + 2)).toEqual(['tick %d', 'tick %d']);
  expect(records.slice(first, first + 3).flatMap((record) => program.explainRecord(record))).toEqual([
    "Only logview has this record: it is below the program's own level, INFO, which is set on the pino logger.",
    "Only logview has this record: the program's DEBUG variable does not name b:c.",
    "The handler Console on d dropped it: it is below the handler's level, WARNING.",
  ]);
  program.setLevels(new Map());
  await until(() => text().endsWith('round\n'.repeat(3)));
  expect(command.status().text).toBe('running, attached');
});

test('worker threads and child processes are attached too', async () => {
  const code = `${PINO}const { Worker, isMainThread } = require('node:worker_threads');
const name = process.argv[2] ?? (isMainThread ? 'main' : 'thread');
const log = pino({ name }); log.debug('low'); log.info('kept');
if (name === 'main') { new Worker(__filename); require('node:child_process').fork(__filename, ['child']); }`;
  const { shown } = await run(code, ['-l', 'debug']);
  expect(shown.sort()).toEqual(['child', 'main', 'thread'].flatMap((name) => [`${name} kept`, `${name} low`]));
});

test('a stalled logview does not block it, and counts what was lost', async () => {
  const cwd = nodeProject({
    'app.cjs': `${PINO}const log = pino();
for (let n = 0; n < 5000; n++) log.debug('record'.repeat(1000));
require('node:fs').writeFileSync(__dirname + '/done', '');`,
  });
  let stall: Promise<void> | undefined = until(() => existsSync(join(cwd, 'done'))).then(() => {
    stall = undefined;
  });
  const { ended, records, notes } = startAttached(['node', join(cwd, 'app.cjs')], { root: 10 }, () => stall);
  await ended;
  expect(notes.at(-1)).toContain(`records were lost (${(5000 - records.length).toLocaleString('en')}`);
});

test('a flood of records does not cost the program its last words', async () => {
  const code = `${PINO}const log = pino(); for (let n = 0; n < 5000; n++) { log.debug('x'.repeat(200)); console.log(n); } process.exit(3);`;
  const { records, status } = await run(code, ['-l', 'debug']);
  expect([records.length, status]).toEqual([10_000, 3]);
});

test('a printed tree calls a namespace that is off by that word', async () => {
  const cwd = nodeProject({ 'app.cjs': `require('debug')('shop');` });
  expect((await runLogview(['--attach', '--tree', '--', 'node', 'app.cjs'], { cwd })).stdout).toMatch(/shop +0 +off /);
});

test('without any of them, the text is read, and logview says so', async () => {
  const { shown, stderr } = await run('console.log("hello")');
  expect([shown, stderr]).toEqual([['null hello'], expect.stringContaining('none of pino, winston and debug')]);
});
