import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { PROJECT, PYTHON, runProcess } from '../support/run.ts';
import { enterScratch, openRouter, read, record, route, saveConfig, withHandler } from './support/in-process.ts';

const JSON_FORMATTER = 'pythonjsonlogger.jsonlogger.JsonFormatter';
const input =
  record('INFO', 'shop', 'café ☕', { fields: { ms: 2.5, tags: ['a', {}], _own: 1 } }) +
  record('CRITICAL', 'shop.db', 'down', { exception: 'KeyError: 1' });
const withLibraries = [PYTHON, '/usr/bin/python3'].find(
  (python) => spawnSync(python, ['-c', 'import colorlog, pythonjsonlogger']).status === 0,
);

const configWith = (f) =>
  saveConfig(withHandler({ class: 'logging.StreamHandler', formatter: 'f' }, { formatters: { f } }), 'dict.json');

beforeEach(() => void vi.stubEnv('NO_COLOR', undefined).stubEnv('FORCE_COLOR', undefined));
afterEach(() => void vi.unstubAllEnvs());

test.for([
  { class: JSON_FORMATTER },
  { class: JSON_FORMATTER, format: '%(asctime) %(levelname) %(message)', datefmt: '%H:%M' },
  { class: JSON_FORMATTER, format: '%(asctime)s %(levelname)s %(absent)s %(created)f %(message)s', datefmt: '%H:%M' },
  {
    '()': JSON_FORMATTER,
    format: '%(levelname)s %(message)s',
    rename_fields: { levelname: 'severity' },
    timestamp: true,
  },
  { '()': JSON_FORMATTER, json_indent: 2, json_ensure_ascii: false, prefix: '@cee: ' },
  { '()': 'colorlog.ColoredFormatter' },
  {
    class: 'colorlog.ColoredFormatter',
    format: '{log_color}{levelname:8}{reset} {bold_blue}{message}{reset}',
    style: '{',
  },
  {
    '()': 'colorlog.ColoredFormatter',
    format: '%(log_color)s%(name)s %(message_log_color)s%(message)s',
    log_colors: { CRITICAL: 'light_red,bg_white' },
    secondary_log_colors: { message: { INFO: 'fg_208' } },
    reset: false,
  },
  { '()': 'colorlog.ColoredFormatter', stream: 'ext://sys.stderr' },
  { '()': 'colorlog.LevelFormatter', fmt: { INFO: '%(message)s', CRITICAL: '%(log_color)s! %(message)s' } },
])('writes what the library writes: %j', async (formatter, { skip }) => {
  if (!withLibraries) skip('colorlog and python-json-logger are not installed');
  const folder = enterScratch();
  const config = configWith(formatter);
  writeFileSync('input.jsonl', input);
  await runProcess(withLibraries, [join(PROJECT, 'test/route/support/oracle.py'), folder]);
  expect(read('stderr.log')).toContain('down');
  expect((await route({ config }, input)).stderr).toBe(read('stderr.log'));
});

test("python-json-logger's newer name and arguments", async () => {
  enterScratch();
  const config = configWith({
    '()': 'pythonjsonlogger.json.JsonFormatter',
    format: ['name'],
    static_fields: { app: 'shop' },
    defaults: { ms: 0 },
  });
  expect((await route({ config }, input)).stderr).toBe(
    '{"ms": 2.5, "name": "shop", "app": "shop", "tags": ["a", {}]}\n{"ms": 0, "name": "shop.db", "app": "shop", "exc_info": "KeyError: 1"}\n',
  );
});

test("a terminal gets the formatter's colours and none of the log's control sequences", async () => {
  enterScratch();
  const config = configWith({ '()': 'colorlog.ColoredFormatter', format: '%(log_color)s%(name)s %(a.b)s %(message)s' });
  const run = await openRouter({ config }, { terminal: true });
  run.feed(record('INFO', 'a\x07', '\x1b]0;title\x07', { exception: '\x9b2J', fields: { a: { b: '\x1b[2J' } } }));
  expect(run.seen.stderr).toBe('\x1b[32ma\\x07 \\x1b[2J \\x1b]0;title\\x07\x1b[0m\n\\x9b2J\n');
});
