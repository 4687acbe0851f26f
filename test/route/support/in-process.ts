import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createParser, DEFAULT_PARSE_OPTIONS } from '../../../src/parse/create-parser.ts';
import { rawBytesOf } from '../../../src/record/batch.ts';
import { planRoutes } from '../../../src/route/route-plan.ts';
import { scratch } from '../../support/run.ts';

/** Makes a new folder the working one, since configurations name files relative to it. */
export function enterScratch() {
  const [before, folder] = [process.cwd(), scratch()];
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
  return folder;
}

export function plan(request, parser = createParser(DEFAULT_PARSE_OPTIONS)) {
  return planRoutes({ tees: [], routes: [], config: null, inputPaths: [], output: null, ...request }, parser);
}

export function saveConfig(config, name = 'logging.json') {
  writeFileSync(name, typeof config === 'string' || Buffer.isBuffer(config) ? config : JSON.stringify(config));
  return name;
}

/** A configuration whose root has one handler, `h`, and takes every level. */
export const withHandler = (handler, more = {}) => ({
  version: 1,
  handlers: { h: handler },
  root: { level: 'NOTSET', handlers: ['h'] },
  ...more,
});

/** An open router behind the real parser. `feed` ends with a pause, so lines fed after it are late. */
export async function openRouter(request, { viewer = false, terminal = false } = {}) {
  const parser = createParser(DEFAULT_PARSE_OPTIONS);
  const seen = { stdout: '', stderr: '', notes: [], failures: [] };
  const write = (stream, text) => {
    seen[stream] += text;
  };
  const console = {
    writeRecord: (stream, batch, index) => write(stream, rawBytesOf(batch, index).toString()),
    writeOwnText: write,
    isTerminal: () => terminal,
    hasEnded: () => false,
  };
  const reporter = { note: (text) => seen.notes.push(text), fail: (text) => seen.failures.push(text) };
  const planned = await plan(request, parser);
  const router = await planned.open(viewer ? null : console, reporter);
  onTestFinished(() => router.close());
  const scanner = parser.createScanner(
    { name: 'stdin' },
    { wholeRecords: true, emit: (batch) => router.accept(batch, null) },
  );
  return {
    seen,
    router,
    feed(text) {
      scanner.write(Buffer.from(text));
      scanner.flush();
    },
    async finish() {
      scanner.end();
      await router.close();
      return { ...seen, warnings: planned.warnings };
    },
  };
}

export async function route(request, input) {
  const run = await openRouter(request);
  run.feed(input);
  return run.finish();
}

/** One record as logview's own JSON. */
export function record(level, logger, message, more = {}) {
  const levelno = { DEBUG: 10, INFO: 20, WARNING: 30, ERROR: 40, CRITICAL: 50 }[level];
  const time = '2026-03-01T12:00:00.123Z';
  const whole = { time, level, levelno, logger, message, exception: null, fields: {}, source: 'app.log', line: 1 };
  return `${JSON.stringify({ ...whole, ...more })}\n`;
}

export const read = (path) => readFileSync(path, 'utf8');

/** The log files in a folder by name, a character for each byte. */
export function logFilesIn(folder = '.') {
  const names = readdirSync(folder).filter((name) => name.includes('.log'));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'latin1')]));
}
