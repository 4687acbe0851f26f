import { appendFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { runLogview, startLogview, until } from '../../support/run.ts';
import { filesWith, readAll, record, records, startReading, TRACE } from './reading.ts';

const entries = Array.from({ length: 15_000 }, (_, second) => record(second) + (second % 3 === 2 ? TRACE : ''));
const lastOf = (count: number) => entries.slice(Math.max(0, entries.length - count)).join('');

describe.each([
  ['a plain file', (text: string) => Buffer.from(text)],
  ['an archive', (text: string) => gzipSync(text)],
  ['UTF-16', (text: string) => Buffer.from(text, 'utf16le')],
])('%s', (_, encode) => {
  test.each([0, 1, 5, 9000, 20_000])('gives its last %i records, with their lines', async (tail) => {
    const all = entries.join('');
    const reading = await readAll(filesWith({ log: encode(all) }), { tail });
    expect(reading.text() === lastOf(tail)).toBe(true);
    const linesBefore = all.slice(0, all.length - lastOf(tail).length).split('\n').length - 1;
    expect(reading.batches[0]?.lines[0]).toBe(tail === 0 ? undefined : linesBefore + 1);
  });
});

test('takes a record whole that is longer than the first piece looked at', async () => {
  const long = record(2) + 'one more line of the message\n'.repeat(40_000);
  const reading = await readAll(filesWith({ log: records(0, 2) + long + record(3) }), { tail: 2 });
  expect(reading.text() === long + record(3)).toBe(true);
});

test('counts lines where no record has a level, and a last line without its end', async () => {
  const reading = await readAll(filesWith({ log: `${'plain words\n'.repeat(50_000)}one\ntwo` }), { tail: 2 });
  expect(reading.records().map(({ message, line }) => `${line} ${message}`)).toEqual(['50001 one', '50002 two']);
});

test('is for each file', async () => {
  const paths = filesWith({ a: record(1) + record(2) + record(6), b: records(3, 6) });
  expect((await readAll(paths, { tail: 2 })).text()).toBe(record(2) + records(4, 7));
});

test.each([
  [0, 'utf8', records(0, 3), ''],
  [1, 'utf8', records(0, 3), record(2)],
  [1, 'utf16le', records(0, 3), record(2)],
  [1, 'utf8', '', ''],
] as const)('leaves out nothing that is written later (%i, %s)', async (tail, encoding, before, kept) => {
  const [path] = filesWith({ log: Buffer.from(before, encoding) });
  const reading = startReading([path], { tail, follow: true });
  await reading.says('following');
  appendFileSync(path, records(3, 7), encoding);
  await reading.reaches(record(6));
  expect(reading.text()).toBe(kept + records(3, 7));
});

test('waits for the end of a pipe, or under --follow for a pause', async () => {
  expect((await runLogview(['-n', '2'], { input: entries.join('') })).stdout).toBe(lastOf(2));
  const { child, output } = startLogview(['-f', '-n', '1']);
  child.stdin.write(records(0, 3));
  await until(() => output().stdout === record(2));
  child.stdin.write(records(3, 6));
  await until(() => output().stdout === records(2, 6));
});
