import { existsSync, linkSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { jsonLines, runLogview, runShell, startLogview, until } from '../support/run.ts';
import {
  enterScratch,
  logFilesIn,
  openRouter,
  plan,
  read,
  record,
  route,
  saveConfig,
  withHandler,
} from './support/in-process.ts';

const INFO = 'INFO:shop:started\n';
const ERROR =
  'ERROR:shop.db:failed\nTraceback (most recent call last):\n  File "db.py", line 8, in query\nKeyError: 1\n';
const WARNING = 'WARNING:urllib3:retrying\r\n';
const input = INFO + ERROR + WARNING;

test('a tee and routes get their records whatever the filters show', async () => {
  const cwd = enterScratch();
  const routes = ['--route', 'logger:shop.db -> db.log', '--route', 'KeyError or started->some.log'];
  const { stdout, status } = await runLogview(['--tee', 'all.log', ...routes, '-L', 'urllib3'], { input, cwd });
  expect({ stdout, status }).toEqual({ stdout: WARNING, status: 0 });
  expect(logFilesIn()).toEqual({ 'all.log': input, 'db.log': ERROR, 'some.log': INFO + ERROR });
});

test('a route to the console claims its stream, and heeds the filters', async () => {
  const result = await runLogview(['--route', 'level>=warning -> stdout', '-x', 'urllib3'], { input });
  expect(result).toMatchObject({ stdout: ERROR, stderr: '' });
});

test('a tee keeps every byte, and starts on a line of its own', async () => {
  enterScratch();
  writeFileSync('all.log', 'unfinished');
  await route({ tees: ['all.log'] }, Buffer.from('caf\xe9 \x00\xff\nlast', 'latin1'));
  expect(logFilesIn()).toEqual({ 'all.log': 'unfinished\ncaf\xe9 \x00\xff\nlast' });
});

test('routes to one file keep the order, and write a record once', async () => {
  enterScratch();
  await route({ routes: ['level>=warning -> a.log', 'logger:shop -> ./a.log'] }, input);
  expect(read('a.log')).toBe(input);
});

test('a route writes JSON when that is the output, and a tee stays raw', async () => {
  enterScratch();
  await route({ tees: ['raw.log'], routes: ['level>=error -> json.log'], output: 'json' }, input);
  expect(read('raw.log')).toBe(input);
  expect(jsonLines(read('json.log'))).toMatchObject([{ logger: 'shop.db', message: 'failed' }]);
});

test('late lines follow their record, and get no header of their own', async () => {
  enterScratch();
  const formatters = { f: { format: '[%(levelname)s] %(message)s' } };
  const config = saveConfig(
    withHandler({ class: 'logging.FileHandler', filename: 'h.log', formatter: 'f' }, { formatters }),
  );
  const run = await openRouter({ config, routes: ['failed -> failed.log', 'late -> late.log'] });
  run.feed('ERROR:shop:failed\n');
  run.feed('  a late line\n\nand another\n');
  await run.finish();
  expect(logFilesIn()).toEqual({
    'failed.log': 'ERROR:shop:failed\n  a late line\n\nand another\n',
    'h.log': '[ERROR] failed\n  a late line\n\nand another\n',
    'late.log': '',
  });
});

test('a record past the size limit is whole in a raw file and cut under a formatter', async () => {
  enterScratch();
  const huge = `ERROR:shop:${'x'.repeat(17 * 1024 * 1024)}\n`;
  const config = saveConfig(withHandler({ class: 'logging.FileHandler', filename: 'h.log' }));
  await route({ config, routes: ['level>=error -> raw.log'] }, huge + INFO);
  expect(read('raw.log') === huge).toBe(true);
  expect(read('h.log').length).toBeLessThan(16.1 * 1024 * 1024);
  expect(read('h.log').split('\n').at(-2)).toBe('started');
});

test('under the viewer only files are written', async () => {
  enterScratch();
  const config = saveConfig(withHandler({ class: 'logging.StreamHandler' }));
  const run = await openRouter({ config, routes: ['-> stderr', '-> all.log'] }, { viewer: true });
  run.feed(input);
  expect(await run.finish()).toMatchObject({ stdout: '', stderr: '' });
  expect(read('all.log')).toBe(input);
});

test.each([
  ['level>=error', 'has no destination'],
  ['level>=error -> ', 'has no destination'],
  ['level>=eror1 -> a.log', 'ERROR'],
  ['-> tpc://localhost:1', 'did you mean tcp://'],
  ['-> http://localhost:1', 'did you mean otlp+http://'],
  ['-> tcp://localhost', 'write tcp://HOST:PORT'],
  ['-> udp://localhost:99999', 'write udp://HOST:PORT'],
])('the route "%s" is refused', async (text, message) => {
  await expect(plan({ routes: [text] })).rejects.toThrow(message);
});

describe('a destination that is also an input', () => {
  test.each(['in.log', './in.log', 'soft.log', 'hard.log'])('is refused as %s', async (name) => {
    enterScratch();
    writeFileSync('in.log', input);
    symlinkSync('in.log', 'soft.log');
    linkSync('in.log', 'hard.log');
    const config = saveConfig(withHandler({ class: 'logging.FileHandler', filename: name, mode: 'w' }));
    for (const request of [{ tees: [name] }, { routes: [`-> ${name}`] }, { config }]) {
      await expect(plan({ ...request, inputPaths: ['in.log'] })).rejects.toThrow('both an input and a destination');
    }
  });

  test('is refused on stdin, before anything is opened', async () => {
    const cwd = enterScratch();
    writeFileSync('in.log', input);
    expect(await runShell('logview --tee other.log --tee in.log <in.log', { cwd })).toMatchObject({
      status: 2,
      stdout: '',
    });
    expect(logFilesIn()).toEqual({ 'in.log': input });
  });

  test('is refused when it is where logview listens', async () => {
    enterScratch();
    const config = saveConfig(withHandler({ class: 'logging.handlers.SocketHandler', host: 'localhost', port: 1 }));
    for (const request of [{ config }, { routes: ['-> syslog+tcp://127.0.0.1:1'] }]) {
      await expect(plan({ ...request, listening: ['tcp://127.0.0.1:1'] })).rejects.toThrow(
        'both an input and a destination',
      );
      await expect(plan({ ...request, listening: ['udp://127.0.0.1:1'] })).resolves.toBeDefined();
    }
  });

  test('is refused when rotation would replace it', async () => {
    enterScratch();
    const rotating = {
      class: 'logging.handlers.RotatingFileHandler',
      filename: 'app.log',
      maxBytes: 9,
      backupCount: 2,
    };
    const config = saveConfig(withHandler(rotating));
    await expect(plan({ config, inputPaths: ['app.log.2'] })).rejects.toThrow('rotating app.log would replace it');
    await expect(plan({ config, inputPaths: ['app.log.3'] })).resolves.toBeDefined();
  });
});

describe('a file that fails', () => {
  test.runIf(existsSync('/dev/full'))('is reported once while the others carry on', async () => {
    const cwd = enterScratch();
    const many = input.repeat(5000);
    const result = await runLogview(['--tee', '/dev/full', '--tee', 'no/such.log', '--tee', 'good.log'], {
      input: many,
      cwd,
    });
    expect(result.stderr.split('\n')).toEqual([
      'logview: cannot open no/such.log: no such file or directory: create its folder',
      'logview: cannot write to /dev/full: no space left on device: other destinations carry on',
      '',
    ]);
    expect([result.status, result.stdout === many, read('good.log') === many]).toEqual([1, true, true]);
  });
});

test('a signal flushes what a MemoryHandler holds', async () => {
  const cwd = enterScratch();
  const handlers = {
    h: { class: 'logging.handlers.MemoryHandler', capacity: 100, target: 'file' },
    file: { class: 'logging.FileHandler', filename: 'held.log' },
  };
  const { child, finished } = startLogview(['-c', saveConfig(withHandler(null, { handlers })), '--tee', 'all.log'], {
    cwd,
  });
  child.stdin.write(record('INFO', 'shop', 'held back'));
  await until(() => existsSync('all.log') && read('all.log') !== '');
  expect(read('held.log')).toBe('');
  child.kill('SIGTERM');
  await finished;
  expect(read('held.log')).toBe('held back\n');
});
