import { appendFileSync, readFileSync, renameSync, truncateSync, utimesSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { runLogview, runShell, scratch, startLogview, until } from '../../support/run.ts';
import { openTerminal } from '../../support/terminal.ts';
import { filesWith, readAll, record, records, startReading } from './reading.ts';

describe('stdin', () => {
  const log = records(0, 20_000);

  test.each([
    'cat app.log | logview',
    'logview < app.log',
    'cat app.log | logview /dev/stdin',
    'cat app.log | logview - -',
    'logview < app.log.gz',
    'cat app.log.gz | logview',
    'logview <(cat app.log)',
    'logview -f <(cat app.log.gz)',
    'mkfifo fifo; cat app.log > fifo & logview fifo',
    'mkfifo fifo; (sleep 0.5; cat app.log > fifo) & logview fifo',
    '(read -r first; echo "$first"; logview) < app.log',
  ])('%s', async (script) => {
    const [path] = filesWith({ 'app.log': log, 'app.log.gz': gzipSync(log) });
    const { stdout, stderr, status } = await runShell(script, { cwd: dirname(path) });
    expect({ isWhole: stdout === log, stderr, status }).toEqual({ isWhole: true, stderr: '', status: 0 });
  });

  test('is never refused as binary', async () => {
    const input = readFileSync(process.execPath).subarray(0, 100_000);
    const { stdoutBytes, stderr, status } = await runLogview([], { input });
    expect({ isWhole: stdoutBytes.equals(input), stderr, status }).toEqual({ isWhole: true, stderr: '', status: 0 });
  });

  test('gives a first short line while the pipe stays open', async () => {
    const { child, output } = startLogview([]);
    child.stdin.write('B\n');
    await until(() => output().stdout === 'B\n');
  });

  test('may be a terminal, or empty', async () => {
    const terminal = openTerminal('logview - | tr a-z A-Z; logview --print < /dev/null');
    terminal.press('typed by hand\r\x04');
    await terminal.waitFor('TYPED BY HAND');
    expect(await terminal.exited()).toBe(0);
  });
});

describe('inputs that cannot be read', () => {
  test('each gets one line, and the others are still read', async () => {
    const [path] = filesWith({
      'good.log': record(1),
      'a.out': readFileSync(process.execPath).subarray(0, 20_000),
      'old logs.lz4': Buffer.from('\x04\x22\x4d\x18\0\x04', 'latin1'),
      'cut.gz': gzipSync(record(2)).subarray(0, -4),
    });
    const args = ['--no-merge', 'nope.log', 'a.out', 'old logs.lz4', 'good.log', 'cut.gz'];
    const { stdout, stderr, status } = await runLogview(args, { cwd: dirname(path) });
    expect(stdout).toBe(record(1) + record(2));
    expect(stderr.split('\n')).toEqual([
      'logview: cannot read nope.log: no such file or directory: check the name, or wait for it with --follow',
      'logview: a.out is a binary file: to read it anyway, use `logview < a.out`',
      "logview: old logs.lz4 is an lz4 archive: read it with `lz4 -dc 'old logs.lz4' | logview`",
      'logview: cannot read all of cut.gz: its gzip data is cut short',
      '',
    ]);
    expect(status).toBe(1);
  });

  test('carriage returns end lines too', async () => {
    const log = records(0, 3).replaceAll('\n', '\r');
    const options = { cwd: dirname(filesWith({ 'mac.log': log })[0]) };
    expect((await runLogview(['-o', 'json', 'mac.log'], options)).stdout.trim().split('\n')).toHaveLength(3);
    expect(await runLogview(['mac.log'], options)).toMatchObject({ stdout: log, stderr: '' });
  });

  test('a binary file is refused when following too, and so is one inside an archive', async () => {
    const binary = Buffer.from([1, 2, 3, 0, 5, 0, 0, 1, 200]);
    const { failures, batches } = await readAll(filesWith({ bin: binary, 'bin.gz': gzipSync(binary) }), {
      follow: true,
    });
    expect(failures).toEqual([
      expect.stringContaining('is a binary file'),
      expect.stringContaining('is a binary file'),
    ]);
    expect(batches).toEqual([]);
  });

  test('the output file is not read', async () => {
    const [path] = filesWith({ 'a.log': record(1), 'all.log': '' });
    const { stderr } = await runShell('logview *.log > all.log', { cwd: dirname(path) });
    expect(stderr).toContain('all.log is also the output');
    expect(readFileSync(`${dirname(path)}/all.log`, 'utf8')).toBe(record(1));
  });

  test('a long run of NULs from a truncation does not make a log binary', async () => {
    const log = '\0'.repeat(600_000) + records(0, 3);
    const { text, failures } = await readAll(filesWith({ 'app.log': log }));
    expect({ isWhole: text() === log, failures }).toEqual({ isWhole: true, failures: [] });
  });
});

describe('a source', () => {
  test('has a label only among several', async () => {
    const paths = filesWith({ 'a.log': record(1), 'b.log': record(2) });
    const labels = async (given: string[]) =>
      (await readAll(given)).batches.flatMap(({ sources }) => sources.map(({ label }) => label));
    expect(await labels(paths)).toEqual(['a.log', 'b.log']);
    expect(await labels([paths[0]])).toEqual([undefined]);
  });

  test("has its file's last change, which moves on as the file grows", async () => {
    const [path] = filesWith({ 'app.log': record(1) });
    utimesSync(path, 1000, 1000);
    const reading = startReading([path], { follow: true });
    await reading.reaches(record(1));
    expect(reading.batches[0].sources[0].modifiedAt).toBe(1_000_000);
    appendFileSync(path, record(2));
    await reading.reaches(record(2));
    expect(reading.batches.at(-1)!.sources[0].modifiedAt).toBeGreaterThan(Date.now() - 60_000);
  });

  test.each([
    { follow: false, tail: null },
    { follow: true, tail: null },
    { follow: true, tail: 10 },
  ])('can be read again at its offsets: %o', async (options) => {
    const [path] = filesWith({ 'app.log': records(0, 20_000) });
    const reading = startReading([path], options);
    await reading.reaches(record(19_999));
    if (options.follow) renameSync(path, `${path}.1`);
    else await reading.done;
    for (const { bytes, starts, count, offset, sources } of reading.batches) {
      expect(sources[0].reread!(offset!, starts[count]).equals(bytes.subarray(0, starts[count]))).toBe(true);
    }
  });

  test('cannot be read again when it was unpacked or transcoded', async () => {
    const paths = filesWith({ 'a.gz': gzipSync(record(1)), 'b.log': Buffer.from(record(2), 'utf16le') });
    const { batches, text } = await readAll(paths);
    expect(text()).toBe(records(1, 3));
    expect(batches.flatMap(({ sources }) => sources.map(({ reread }) => reread))).toEqual([undefined, undefined]);
  });

  test('is decoded by --encoding, and stays as it is in raw', async () => {
    const bytes = Buffer.from(record(1, '\xcf\xf0\xe8\xe2\xe5\xf2'), 'latin1');
    const [path] = filesWith({ 'app.log': bytes });
    expect((await readAll([path], { encoding: 'cp1251' })).records()[0].message).toBe('Привет');
    expect((await runLogview(['--encoding', 'cp1251', path])).stdoutBytes).toEqual(bytes);
  });
});

describe('a consumer that is behind', () => {
  test.each([1, 2])('holds back the reading of %i files, which shows progress and can be stopped', async (count) => {
    const log = records(0, 40_000);
    const reading = startReading(filesWith({ 'a.log': log, 'b.log': log }).slice(0, count));
    reading.holdUp();
    await until(() => reading.batches.length > 0);
    const { text, progress } = reading.input.status();
    expect(text).toBe('reading');
    expect(progress).toBeGreaterThan(0);
    expect(progress).toBeLessThan(0.6);
    reading.input.stop();
    await reading.done;
    expect(reading.text().length).toBeLessThan(log.length * count * 0.6);
    expect(reading.input.status()).toEqual({ text: 'ended' });
  });
});

test('a file that shrinks while it is read ends there, with a message', async () => {
  const log = records(0, 40_000);
  const [path] = filesWith({ 'app.log': log });
  const reading = startReading([path]);
  const resume = reading.holdUp();
  await until(() => reading.batches.length > 0);
  truncateSync(path, 100);
  resume();
  await reading.done;
  expect(log.startsWith(reading.text())).toBe(true);
  expect(reading.notes).toEqual([expect.stringContaining('was truncated while it was being read')]);
});

test('a stop hands over what a FIFO has sent, and does not wait for one that nobody writes to', async () => {
  const folder = scratch();
  await runShell('mkfifo live unused', { cwd: folder });
  const reading = startReading([`${folder}/live`, `${folder}/unused`]);
  void runShell('exec > live; printf "one\\nunfinished"; exec sleep 60', { cwd: folder });
  await reading.reaches('one\n');
  reading.input.stop();
  await reading.done;
  expect(reading.text()).toBe('one\nunfinished');
});

test('near the limit of open files, all are read or none is', async () => {
  const files = Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`${n}.log.gz`, gzipSync(record(n))]));
  const cwd = dirname(filesWith(files)[0]);
  const outcomes = new Set();
  for (const limit of [64, 118, 121, 126, 132, 138, 160]) {
    const { stdout, stderr, status } = await runShell(`ulimit -n ${limit}; logview -o json --tee t *.gz`, { cwd });
    if (status === 0) expect([stdout.split('\n').length, stderr]).toEqual([101, '']);
    else expect([stdout, stderr, status]).toEqual(['', expect.stringMatching(/^logview: .*`ulimit -n`.*\n$/), 2]);
    outcomes.add(status);
  }
  expect([...outcomes]).toEqual([2, 0]);
  expect((await runShell('ulimit -n 64; logview --no-merge *.gz | wc -l', { cwd })).stdout.trim()).toBe('100');
});
