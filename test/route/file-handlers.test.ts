import { mkdirSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import {
  enterScratch,
  logFilesIn,
  openRouter,
  read,
  record,
  route,
  saveConfig,
  withHandler,
} from './support/in-process.ts';

const fileConfig = (name, settings = {}) =>
  saveConfig(withHandler({ class: `logging.handlers.${name}`, filename: 'app.log', ...settings }));
const at = (time, message) => record('INFO', 'shop', message, { time });

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

describe('timed rotation', () => {
  const nightly = (settings) => fileConfig('TimedRotatingFileHandler', { when: 'midnight', ...settings });

  test('cuts a replayed log by its own times, whatever undated lines it holds', async () => {
    enterScratch();
    const lines = [
      at(null, 'banner'),
      at('2020-01-01T10:00:00Z', 'a'),
      at(null, 'print'),
      at('2020-01-03T10:00:00Z', 'b'),
    ];
    await route({ config: nightly() }, lines.join(''));
    expect(logFilesIn()).toEqual({ 'app.log.2020-01-01': 'banner\na\nprint\n', 'app.log': 'b\n' });
  });

  test('goes by the clock when records have no time', async () => {
    enterScratch();
    vi.setSystemTime('2026-03-01T23:59:00Z');
    const run = await openRouter({ config: nightly() });
    run.feed(at(null, 'before'));
    vi.setSystemTime('2026-03-02T00:00:00Z');
    run.feed(at(null, 'after'));
    expect(logFilesIn()).toEqual({ 'app.log.2026-03-01': 'before\n', 'app.log': 'after\n' });
  });

  test.each(['2021-06-05T10:00:00Z', '2019-01-01T10:00:00Z'])(
    'files an earlier run under its own day, given a record of %s',
    async (time) => {
      enterScratch();
      writeFileSync('app.log', 'old\n');
      utimesSync('app.log', new Date('2021-06-01T10:00:00Z'), new Date('2021-06-01T10:00:00Z'));
      await route({ config: nightly() }, at(time, 'new'));
      expect(logFilesIn()).toEqual({ 'app.log.2021-06-01': 'old\n', 'app.log': 'new\n' });
    },
  );

  test('never overwrites a backup, and deletes only its own', async () => {
    enterScratch();
    for (const suffix of ['2019-12-30', '2020-01-01', 'notes']) writeFileSync(`app.log.${suffix}`, 'kept\n');
    await route(
      { config: nightly({ backupCount: 2 }) },
      [1, 2, 3].map((day) => at(`2020-01-0${day}T10:00:00Z`, `${day}`)).join(''),
    );
    expect(logFilesIn()).toEqual({
      'app.log.notes': 'kept\n',
      'app.log.2020-01-01': 'kept\n',
      'app.log.2020-01-02': '1\n2\n',
      'app.log': '3\n',
    });
  });

  test.each([
    ['2025-03-30', '2025-03-29T23:00:00Z', '2025-03-30T22:00:00Z'],
    ['2025-10-26', '2025-10-25T22:00:00Z', '2025-10-26T23:00:00Z'],
  ])('keeps %s in one file although the clocks change', async (day, start, end) => {
    enterScratch();
    vi.stubEnv('TZ', 'Europe/Berlin');
    await route(
      { config: nightly() },
      at(start, 'first') + at(new Date(Date.parse(end) - 1).toISOString(), 'last') + at(end, 'next'),
    );
    expect(logFilesIn()).toEqual({ [`app.log.${day}`]: 'first\nlast\n', 'app.log': 'next\n' });
  });
});

test('rotation by size counts what the file already holds', async () => {
  enterScratch();
  writeFileSync('app.log', '12345678\n');
  await route(
    { config: fileConfig('RotatingFileHandler', { maxBytes: 11, backupCount: 1, mode: 'w' }) },
    at(null, 'x'),
  );
  expect(logFilesIn()).toEqual({ 'app.log.1': '12345678\n', 'app.log': 'x\n' });
});

test('a rotation that fails is reported once and loses nothing', async () => {
  enterScratch();
  mkdirSync('app.log.1/taken', { recursive: true });
  const config = fileConfig('RotatingFileHandler', { maxBytes: 6, backupCount: 1 });
  const { failures } = await route({ config }, at(null, 'one') + at(null, 'two') + at(null, 'three'));
  expect(failures).toEqual([expect.stringContaining('cannot rotate app.log')]);
  expect(read('app.log')).toBe('one\ntwo\nthree\n');
});

test('a watched file is opened again after it has been moved', async () => {
  enterScratch();
  const run = await openRouter({ config: fileConfig('WatchedFileHandler') });
  run.feed(at(null, 'before'));
  renameSync('app.log', 'app.log.old');
  run.feed(at(null, 'after'));
  expect(logFilesIn()).toEqual({ 'app.log.old': 'before\n', 'app.log': 'after\n' });
});

test('a character that the encoding lacks is escaped rather than lost', async () => {
  enterScratch();
  await route({ config: fileConfig('WatchedFileHandler', { encoding: 'latin-1' }) }, at(null, 'café ☕'));
  expect(logFilesIn()).toEqual({ 'app.log': 'café \\u2615\n' });
});

test('/dev/stdout as a file name is the console', async () => {
  enterScratch();
  const config = fileConfig('WatchedFileHandler', { filename: '/dev/stdout' });
  expect((await route({ config }, at(null, 'x'))).stdout).toBe('x\n');
});
