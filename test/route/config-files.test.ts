import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parsePythonLiteral } from '../../src/python/config-literal.ts';
import { check, seeds } from '../fuzz/config.target.ts';
import { fixture, runLogview } from '../support/run.ts';
import { enterScratch, logFilesIn, plan, read, record, route, saveConfig, withHandler } from './support/in-process.ts';

const input =
  record('INFO', 'shop', 'café') + record('DEBUG', 'shop.db', 'select') + record('INFO', 'urllib3', 'quiet');
const shop = (extension) => read(fixture(`configs/shop.${extension}`));
const STREAM = { class: 'logging.StreamHandler' };

describe.each(['json', 'yaml', 'toml', 'ini'])('a configuration in %s', (extension) => {
  const text = shop(extension);
  test.each([
    ['as it is', `logging.${extension}`, text],
    ['with a byte-order mark and CRLF', `logging.${extension}`, `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', `logging.${extension}`, Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['in big-endian UTF-16 without a mark', `logging.${extension}`, Buffer.from(text, 'utf16le').swap16()],
    ['with the extension .conf', 'logging.conf', text],
    ['with the extension .json', 'logging.json', text],
    ['with no extension', 'logging', text],
  ])('is read %s', async (_, name, content) => {
    enterScratch();
    expect(await route({ config: saveConfig(content, name) }, input)).toMatchObject({
      stdout: 'INFO     shop: café\n',
      warnings: [],
    });
    expect(read('queries.log')).toBe('2026-03-01 12:00:00,123 DEBUG shop.db select\n');
  });
});

test.each([
  [{ handlers: {} }, 'version: it is missing'],
  [{ version: 2 }, 'version: 2 is not a version'],
  [{ version: 1, handler: {} }, 'handler: a configuration has no such key: did you mean "handlers"?'],
  [{ version: 1, root: { level: 'debug' } }, 'root.level: "debug" is not a level: did you mean "DEBUG"?'],
  [
    { version: 1, loggers: { a: { propogate: false } } },
    'loggers.a.propogate: a logger has no such setting: did you mean "propagate"?',
  ],
  [withHandler(STREAM, { root: { handlers: 'h' } }), 'root.handlers: "h" is not a list: write ["h"]'],
  [
    { version: 1, handlers: { console: STREAM }, root: { handlers: ['consol'] } },
    '"consol" is not among the handlers: did you mean "console"?',
  ],
  [
    withHandler({ ...STREAM, formatter: 'breif' }, { formatters: { brief: {} } }),
    'handlers.h.formatter: "breif" is not among the formatters: did you mean "brief"?',
  ],
  [
    withHandler({ clas: 'logging.StreamHandler' }),
    'handlers.h.clas: a handler has no such setting: did you mean "class"?',
  ],
  [withHandler({ level: 'INFO' }), 'handlers.h.class: it is missing'],
  [withHandler({ class: 'logging.RotatingFileHandler' }), 'did you mean "logging.handlers.RotatingFileHandler"?'],
  [
    withHandler({ class: 'logging.handlers.RotatingFileHandler', filename: 'a', maxbytes: 1 }),
    'did you mean "maxBytes"?',
  ],
  [
    withHandler({ class: 'logging.handlers.RotatingFileHandler', filename: 'a', maxBytes: '1MB' }),
    '"1MB" does not fit: write a number',
  ],
  [
    withHandler({ class: 'logging.handlers.TimedRotatingFileHandler', filename: 'a', when: 'midnigth' }),
    'did you mean "MIDNIGHT"?',
  ],
  [withHandler({ class: 'logging.FileHandler' }), 'handlers.h.filename: it is missing'],
  [withHandler({ class: 'logging.FileHandler', filename: 'a', encoding: 'uft-8' }), 'did you mean "utf-8"?'],
  [withHandler({ class: 'logging.FileHandler', filename: 'ext://settings.LOG' }), 'cannot look up settings.LOG'],
  [withHandler({ class: 'logging.FileHandler', filename: 'cfg://path.log' }, { paths: {} }), 'did you mean "paths"?'],
  [withHandler({ class: 'logging.FileHandler', filename: 'cfg://loop' }, { loop: 'cfg://loop' }), 'refers to itself'],
  [withHandler({ ...STREAM, stream: 'sys.stdout' }), 'did you mean "ext://sys.stdout"?'],
  [withHandler({ class: 'logging.handlers.MemoryHandler', capacity: 1, target: 'h' }), 'passes records on to itself'],
  [withHandler(STREAM, { incremental: true }), 'only changes handlers that exist'],
  [
    { version: 1, formatters: { f: { format: '{message}' } } },
    'formatters.f.format: "{message}" has no placeholder in % style: set style to "{"',
  ],
  [{ version: 1, formatters: { f: { format: '%(message)' } } }, 'formatters.f.format: the "%" at column 1'],
  [{ app: { logging: { version: 1, root: { level: 'LOUD' } } } }, 'app.logging.root.level: "LOUD" is not a level'],
  ['{\n"version": 1,\n}', 'line 3: this is not valid JSON'],
  [
    'version: 1\nformatters:\n  f:\n    format: %(message)s',
    /line 4: this is not valid YAML.*put the format in quotes/,
  ],
  ['version = 1\n[root\n', 'line 2: this is not valid TOML'],
  ['a: &a [*a]', 'contains itself'],
  ['', 'it holds no logging configuration'],
  [
    shop('ini').replace('level = DEBUG', 'level = DEBGU'),
    '[logger_db] level: "DEBGU" is not a level: did you mean "DEBUG"?',
  ],
  [
    shop('ini').replace('propagate', 'propogate'),
    '[logger_db] propogate: a logger has no such setting: did you mean "propagate"?',
  ],
  [
    shop('ini').replace('[handler_console]', '[handler_consle]'),
    'there is no [handler_console] section: add it, or correct [handler_consle]',
  ],
  [shop('ini').replace('(sys.stdout,)', '(sys.stdout)'), '[handler_console] args: it is not a tuple'],
  [shop('ini').replace('%(query_log)s', '%(logdir)s'), '[handler_queries] args: %(logdir)s has no value'],
])('mistake %# names the file, the key and the fix', async (config, message) => {
  enterScratch();
  const planned = plan({ config: saveConfig(config, 'my.config') });
  await expect(planned).rejects.toThrow(message);
  await expect(planned).rejects.toThrow(/^my\.config: [^\n]+$/);
});

test('a mistake exits 2 before any file is made', async () => {
  const cwd = enterScratch();
  const config = saveConfig(shop('toml').replace('"WARNING"', '"WARNIGN"'), 'pyproject.toml');
  expect(await runLogview(['-c', config, '--tee', 'all.log'], { input, cwd })).toMatchObject({
    status: 2,
    stdout: '',
    stderr:
      'logview: pyproject.toml: tool.logging.loggers.urllib3.level: "WARNIGN" is not a level: did you mean "WARNING"?\n',
  });
  expect(logFilesIn()).toEqual({});
});

test('nothing in a configuration is executed', async () => {
  enterScratch();
  const ini = shop('ini').replace('(sys.stdout,)', "(__import__('os').system('touch ran'),)");
  await expect(plan({ config: saveConfig(ini) })).rejects.toThrow('logview reads only literals');
  await route({ config: saveConfig(`${shop('yaml')}x: !!python/object/apply:os.system [touch ran]`) }, input);
  await route({ config: saveConfig(withHandler({ '()': 'os.system', command: 'touch ran' })) }, input);
  expect(existsSync('ran')).toBe(false);
});

test('an unknown class gets one warning and a fallback that loses nothing', async () => {
  enterScratch();
  const config = {
    version: 1,
    formatters: { own: { '()': 'shop.Formatter', colour: true }, plain: { format: '%(name)s: %(message)s' } },
    filters: { own: { '()': 'shop.Filter', rate: 3 } },
    handlers: {
      a: { class: 'logging.StreamHandler', stream: 'ext://sys.stdout', formatter: 'own', filters: ['own'] },
      b: { class: 'logging.handlers.NTEventLogHandler', appname: 'shop', formatter: 'plain', filters: ['own'] },
      c: { class: 'logging.handlers.NTEventLogHandler', appname: 'unused' },
    },
    root: { level: 'INFO', handlers: ['a', 'b'] },
  };
  const { stdout, stderr, warnings } = await route({ config: saveConfig(config) }, record('INFO', 'shop', 'kept'));
  expect([stdout, stderr]).toEqual(['kept\n', 'shop: kept\n']);
  expect(warnings.map((warning) => /know (\S+)/.exec(warning)[1])).toEqual([
    'shop.Formatter',
    'shop.Filter',
    'logging.handlers.NTEventLogHandler',
  ]);
});

test('references, factories, properties and defaults', async () => {
  enterScratch();
  const config = `
version: 1
files: [first.log, second.log]
base: &base {formatter: f, level: ext://logging.INFO}
formatters:
  f:
    (): logging.Formatter
    fmt: "%(asctime)s %(user)s %(message)s"
    defaults: {user: nobody}
    .: {default_time_format: "%H:%M", default_msec_format: "%s.%03d", converter: ext://time.gmtime}
handlers:
  file: {<<: *base, (): logging.FileHandler, filename: "cfg://files[1]", .: {terminator: ";"}}
  queue: {class: logging.handlers.QueueHandler, handlers: [cfg://handlers.file]}
root: {level: 15, handlers: [queue]}`;
  await route({ config: saveConfig(config) }, input + record('INFO', 'shop', 'hello', { fields: { user: 'ann' } }));
  expect(read('second.log')).toBe('12:00.123 nobody café;12:00.123 nobody quiet;12:00.123 ann hello;');
});

test.each([
  [false, 'E: a\nE: b\n'],
  [true, 'E: b\n'],
])('a queue with respect_handler_level %s', async (respects, stderr) => {
  enterScratch();
  const handlers = {
    h: { class: 'logging.handlers.QueueHandler', handlers: ['errors'], respect_handler_level: respects },
    errors: { ...STREAM, level: 'ERROR', formatter: 'f' },
  };
  const config = saveConfig(withHandler(null, { handlers, formatters: { f: { format: 'E: %(message)s' } } }));
  expect(await route({ config }, record('INFO', 'x', 'a') + record('ERROR', 'x', 'b'))).toMatchObject({ stderr });
});

test('an incremental configuration sets only levels', async () => {
  enterScratch();
  const config = saveConfig({
    version: 1,
    incremental: true,
    loggers: { shop: { level: 'ERROR', handlers: ['gone'] } },
  });
  const result = await route({ config }, record('WARNING', 'shop', 'no') + record('WARNING', 'other', 'yes'));
  expect(result.stderr).toBe('yes\n');
});

test("filters hide records from console handlers, and not from a configuration's files", async () => {
  const cwd = enterScratch();
  expect(await runLogview(['-c', fixture('configs/shop.ini'), '-l', 'error'], { input, cwd })).toMatchObject({
    stdout: '',
    stderr: '',
  });
  expect(read('queries.log')).toContain('select');
});

test('loggers of any name or depth are routed', async () => {
  enterScratch();
  const config = saveConfig('{"version": 1, "loggers": {"__proto__": {"level": "ERROR"}, "a.a": {"level": "ERROR"}}}');
  const names = ['__proto__', 'a::a::b', Array(50_000).fill('a').join('.'), 'constructor'];
  expect(
    (await route({ config }, names.map((name, index) => record('WARNING', name, `${index}`)).join(''))).stderr,
  ).toBe('3\n');
});

test.each([
  ["('a' \"b\", r'c\\n', 'd\\n\\x41', )", ['ab', 'c\\n', 'd\nA']],
  ['(2 + 3 * 4, 2 ** 3 ** 2, 1 << 10, -1_000, (5), 0x10)  # sizes', [14, 512, 1024, -1000, 5, 16]],
  ["(('localhost', handlers.SYSLOG_UDP_PORT), handlers.SysLogHandler.LOG_LOCAL0)", [['localhost', 514], 16]],
  ["{'a': [None, True, ERROR, sys.stderr]}", new Map([['a', [null, true, 40, 'ext://sys.stderr']]])],
  ['()', []],
])('the INI literal %s', (source, value) => {
  expect(parsePythonLiteral(source)).toEqual(value);
});

test('a damaged configuration is accepted or refused, and never crashes', async () => {
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(12),
    fc.constantFrom('', '\n', '[', '{', '"', '%', ':', '= ', 'null', '[]', '0', 'cfg://root'),
  );
  const damaged = fc
    .tuple(fc.constantFrom(...seeds), fc.array(edit, { maxLength: 3 }))
    .map(([seed, edits]) =>
      edits.reduce(
        (text, [at, cut, put]) => text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut),
        seed.toString(),
      ),
    );
  await fc.assert(
    fc.asyncProperty(damaged, (text) => check(Buffer.from(text))),
    { seed: 6, numRuns: 500, unbiased: true },
  );
});
