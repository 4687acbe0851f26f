import { appendFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonLines, runLogview, runShell, startLogview, until } from '../../support/run.ts';
import { filesWith, readAll, record, records, startReading, TRACE } from './reading.ts';

const named = (contents: string[]) => Object.fromEntries(contents.map((content, index) => [`f${index}.log`, content]));

test('is a stable sort of sorted files, with each trace and timeless record behind its predecessor', () => {
  const entry = fc.record({ second: fc.nat(12), extra: fc.constantFrom('', '', TRACE, '{"msg":"no time"}\n') });
  return fc.assert(
    fc.asyncProperty(fc.array(fc.array(entry, { maxLength: 12 }), { minLength: 2, maxLength: 5 }), async (files) => {
      const texts = files.map((entries, file) =>
        entries
          .toSorted((one, other) => one.second - other.second)
          .map(({ second, extra }, index) => ({ second, text: record(second, `file ${file} #${index}`) + extra })),
      );
      const join = (entries: Array<{ text: string }>) => entries.map(({ text }) => text).join('');
      const merged = await readAll(filesWith(named(texts.map(join))));
      expect(merged.text()).toBe(join(texts.flat().toSorted((one, other) => one.second - other.second)));
    }),
    { seed: 4, numRuns: 60 },
  );
});

test("never changes a file's own order", async () => {
  const merged = await readAll(filesWith(named([record(1) + record(9) + record(2), record(5)])));
  expect(merged.text()).toBe(record(1) + record(5) + record(9) + record(2));
});

test('merges hundreds of files, and files of many chunks', async () => {
  for (const [count, total] of [
    [300, 3000],
    [3, 30_000],
  ]) {
    const contents = Array<string>(count).fill('');
    for (let second = 0; second < total; second++) contents[(second * 7) % count] += record(second);
    expect((await readAll(filesWith(named(contents)))).text() === records(0, total)).toBe(true);
  }
});

test('puts a rotated log in order even where its parts meet within a second', async () => {
  const [newest, middle, oldest] = ['c', 'b', 'a'].map((message) => record(1, message));
  const paths = filesWith({ 'app.log': newest, 'app.log.1': middle, 'app.log.2.gz': gzipSync(oldest) });
  expect((await readAll(paths)).text()).toBe(oldest + middle + newest);
});

test('keeps source and line, filters by time across zones, and --no-merge reads in turn', async () => {
  const [path] = filesWith({
    'a.log': record(1) + TRACE + record(4),
    'b.jsonl': '{"time":"2026-03-01T14:00:02+02:00","level":"info","msg":"at 2"}',
  });
  const run = async (...args: string[]) => {
    const { stdout } = await runLogview(['-o', 'json', 'a.log', 'b.jsonl', ...args], { cwd: dirname(path) });
    return jsonLines(stdout).map(({ source, line }) => `${source}:${line}`);
  };
  expect(await run()).toEqual(['a.log:1', 'b.jsonl:1', 'a.log:6']);
  expect(await run('--no-merge')).toEqual(['a.log:1', 'a.log:6', 'b.jsonl:1']);
  expect(await run('--since', '2026-03-01T12:00:02Z', '--until', '2026-03-01T12:00:03Z')).toEqual(['b.jsonl:1']);
});

test('waits for pipes that are poured from files', async () => {
  const [path] = filesWith({ a: record(1) + record(4), b: record(2) + record(5), c: record(0) + record(3) });
  expect((await runShell('cat c | logview a <(cat b) -', { cwd: dirname(path) })).stdout).toBe(records(0, 6));
});

test.each([
  ['silent', () => {}],
  ['chatty', (stdin: NodeJS.WritableStream) => stdin.write('{"msg":"no time"}\n')],
])('a %s live pipe does not hold the files back', async (_, poke) => {
  const { child, output } = startLogview(['-', ...filesWith({ 'a.log': records(0, 3) })]);
  await until(() => {
    poke(child.stdin);
    return output().stdout.includes(record(2));
  });
  child.stdin.write(record(1, 'late'));
  await until(() => output().stdout.includes('late'));
});

test.each([true, false])('goes on to follow all the files (merge: %s)', async (merge) => {
  const paths = filesWith({ 'a.log': record(1) + record(3), 'b.log': record(2), 'c.gz': gzipSync(record(4)) });
  const reading = startReading(paths, { follow: true, merge });
  await until(() => reading.records().length === 4);
  await reading.says('following');
  appendFileSync(paths[1], record(5));
  await reading.reaches(record(5));
  appendFileSync(paths[0], record(6));
  await reading.reaches(record(5) + record(6));
  expect(reading.records()).toHaveLength(6);
});
