import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { enterScratch, plan, saveConfig } from '../route/support/in-process.ts';
import { fixture, runLogview } from '../support/run.ts';

test('--check finds each classic mistake, exits 1 and opens nothing', async () => {
  const cwd = enterScratch();
  const { stdout, status } = await runLogview(['--check', '-c', fixture('configs/mistakes.yaml')], { cwd });
  expect(stdout.trimEnd().split('\n')).toEqual(
    [
      'lines from shop are printed twice to stderr',
      'the handler debug_file is set to DEBUG but never gets a record below WARNING',
      'the logger shop.worker has propagate set to false and no handler',
      'the handlers audit_file and debug_file share app.log',
      'disable_existing_loggers is left on',
    ].map((text) => expect.stringContaining(text)),
  );
  expect([status, readdirSync(cwd)]).toEqual([1, []]);
});

test.each(['json', 'yaml', 'toml', 'ini'])('a sound configuration in %s has no findings', async (extension) => {
  expect((await plan({ config: fixture(`configs/shop.${extension}`) })).findings()).toEqual([]);
});

test('what only looks like a mistake is left alone', async () => {
  enterScratch();
  const config = saveConfig(`
version: 1
disable_existing_loggers: false
filters: {only_web: {name: web}}
handlers:
  console: {class: logging.StreamHandler, level: DEBUG}
  web_only: {class: logging.StreamHandler, filters: [only_web]}
  file: {class: logging.FileHandler, filename: a.log}
  none: {class: logging.NullHandler}
loggers:
  db: {level: DEBUG, handlers: [file, web_only]}
  own: {handlers: [console], propagate: false}
  quiet: {handlers: [none], propagate: false}
root: {level: WARNING, handlers: [console]}`);
  expect((await plan({ config })).findings()).toEqual([]);
});

test('of a class that it does not know, logview claims no place, and keeps a plain format', async () => {
  const cwd = enterScratch();
  const config = saveConfig(`
version: 1
disable_existing_loggers: false
formatters:
  plain: {(): shop.Formatter, fmt: '{levelname}! {message}', style: '{'}
  special: {(): shop.Access, fmt: '%(client)s %(status)s'}
handlers:
  own: {class: shop.Buffer, target: file, formatter: plain}
  file: {class: logging.FileHandler, filename: a.log}
  console: {class: logging.StreamHandler, formatter: special}
root: {handlers: [own, console]}`);
  expect((await runLogview(['-c', config, '--explain', 'shop:ERROR'], { cwd })).stdout).toContain(
    'goes to own (Buffer, logview cannot know where that writes) and stderr (handler console).',
  );
  expect((await plan({ config })).findings()).toEqual([]);
  const { stderr } = await runLogview(['-c', config], { cwd, input: 'ERROR:shop:down\n' });
  expect(stderr).toMatch(/\nERROR! down\ndown\n$/);
});

const rotating = (settings, kind = 'Rotating') => `
version: 1
disable_existing_loggers: false
handlers: {h: {class: logging.handlers.${kind}FileHandler, filename: a.log, ${settings}}}
root: {handlers: [h]}`;

test.each([
  [rotating("maxBytes: '1024'"), 'maxBytes: "1024" is read as text, which Python refuses: write 1024'],
  [rotating('maxBytes: 1e6'), 'write 1000000'],
  [rotating("maxBytes: 9, backupCount: '3'"), 'backupCount'],
  [rotating('when: midnight, atTime: "02:30"', 'TimedRotating'), 'atTime: "02:30" is no datetime.time'],
  ['[loggers]\nkeys=root\n[handlers]\nkeys=\n[formatters]\nkeys=\n[logger_root]\nlevel=INFO', '[logger_root] handlers'],
  [rotating('level: SUCCESS').replace('root: {', 'root: {level: DEBUG, '), '--define-level SUCCESS=25'],
  [rotating('mode: ab'), 'binary mode'],
  [rotating("delay: 'false'"), 'takes for true'],
  [rotating('maxBytes: 1_000_000'), null],
  [rotating('maxBytes: 1.0e+6'), null],
  ['[loggers]\nkeys=root\n[handlers]\nkeys=\n[formatters]\nkeys=\n[logger_root]\nhandlers=', null],
  [
    `version = 1
disable_existing_loggers = false
handlers.h = {class = "logging.handlers.TimedRotatingFileHandler", filename = "a", when = "midnight", atTime = 02:30:00}`,
    null,
  ],
])('what logview can run and Python cannot is a finding: %#', async (text, finding) => {
  enterScratch();
  const findings = (await plan({ config: saveConfig(text, 'logging') })).findings();
  expect(findings).toEqual(finding ? [expect.stringContaining(finding)] : []);
});
