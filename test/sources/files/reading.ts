import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createParser, DEFAULT_PARSE_OPTIONS } from '../../../src/parse/create-parser.ts';
import type { Batch } from '../../../src/record/batch.ts';
import { createFilesInput, type FilesOptions } from '../../../src/sources/files/files-input.ts';
import { createIntake } from '../../../src/sources/intake.ts';
import { scratch, until } from '../../support/run.ts';

/** Starts a files input in this process, with a consumer that can be held up. */
export function startReading(paths: string[], options: Partial<FilesOptions> = {}) {
  const parser = createParser(DEFAULT_PARSE_OPTIONS);
  const input = createFilesInput({ paths, merge: true, follow: false, tail: null, encoding: null, ...options });
  const batches: Batch[] = [];
  const notes: string[] = [];
  const failures: string[] = [];
  let backlog: Promise<void> | undefined;
  const done = input.read(
    createIntake(parser, {
      wholeRecords: true,
      deliver: (batch) => batches.push(batch),
      backlog: () => backlog,
      note: (message) => notes.push(message),
      fail: (message) => failures.push(message),
    }),
  );
  onTestFinished(() => {
    input.stop();
    return done;
  });
  const text = () =>
    batches.map(({ bytes, starts, count }) => bytes.toString('utf8', starts[0], starts[count])).join('');
  return {
    input,
    batches,
    notes,
    failures,
    done,
    text,
    records: () => batches.flatMap((batch) => Array.from({ length: batch.count }, (_, at) => parser.decode(batch, at))),
    /** Waits until the text ends so. */
    reaches: (end: string) =>
      until(
        () => text().endsWith(end),
        () => `${end.slice(-200)} after ${text().slice(-400)}`,
      ),
    says: (status: string) => until(() => input.status().text === status),
    /** Returns a function that lets the consumer go on. */
    holdUp() {
      let resume = () => {};
      backlog = new Promise((resolve) => {
        resume = resolve;
      });
      return () => {
        backlog = undefined;
        resume();
      };
    },
  };
}

export async function readAll(paths: string[], options: Partial<FilesOptions> = {}) {
  const reading = startReading(paths, options);
  await reading.done;
  return reading;
}

/** Writes files into a new folder, and returns their paths. */
export function filesWith(contents: Record<string, string | Buffer>) {
  const folder = scratch();
  return Object.entries(contents).map(([name, content]) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  });
}

/** A record so many seconds after noon. */
export function record(seconds: number, message = `at ${seconds}`) {
  const time = new Date(Date.UTC(2026, 2, 1, 12, 0, seconds)).toISOString().slice(0, 19).replace('T', ' ');
  return `${time},000 INFO app: ${message}\n`;
}

export const records = (from: number, to: number) =>
  Array.from({ length: to - from }, (_, index) => record(from + index)).join('');

export const TRACE = 'Traceback (most recent call last):\n  File "db.py", line 8, in query\n    run()\nKeyError: 1\n';
