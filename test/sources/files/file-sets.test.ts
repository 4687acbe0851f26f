import { appendFileSync, copyFileSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { runLogview, runShell, scratch } from '../../support/run.ts';
import { openTerminal } from '../../support/terminal.ts';
import { filesWith, readAll, record, records, startReading } from './reading.ts';

const BINARY = Buffer.from(Array.from({ length: 4000 }, (_, index) => index % 7));

function logFolder() {
  const [first] = filesWith({
    'app.log': record(4),
    'app.log.1': record(2),
    'app.log.2.gz': gzipSync(record(0)),
    worker: record(1) + record(3),
    'app.pid': '77\n',
    'README.md': '# Logs\n',
    'state.json': '{\n  "a": 1\n}\n',
    'wtmp.1.gz': gzipSync(BINARY),
    '.hidden': 'x\n',
  });
  mkdirSync(join(dirname(first), 'old'));
  writeFileSync(join(dirname(first), 'old/db.log'), record(5));
  return dirname(first);
}

test("a folder's logs are merged, and the rest gets one note", async () => {
  const { text, notes, failures } = await readAll([logFolder()]);
  expect([text(), failures]).toEqual([records(0, 5), []]);
  expect(notes).toEqual([
    'skipped what is not a log (README.md, app.pid, old/, state.json, wtmp.1.gz): name one to have it read',
  ]);
});

test.each([
  [['--no-merge', 'app.log*'], record(0) + record(2) + record(4)],
  [['**/*.log'], records(4, 6)],
  [['app.log', '*.log', 'o?d'], records(4, 6)],
  [['*.md'], '# Logs\n'],
])('%j', async (args, expected) => {
  expect(await runLogview(args, { cwd: logFolder() })).toMatchObject({ stdout: expected, stderr: '', status: 0 });
});

test('a name that exists is no glob, and a glob that matches nothing fails', async () => {
  const [path] = filesWith({ 'a[1].log': record(1), 'a1.log': record(2) });
  const { stdout, stderr, status } = await runLogview(['a[1].log', '*.txt'], { cwd: dirname(path) });
  expect([stdout, status]).toEqual([record(1), 1]);
  expect(stderr).toBe('logview: no log matches *.txt: check the name, or wait for one with --follow\n');
});

test('logview never reads what it writes', async () => {
  const cwd = logFolder();
  for (const set of ['.', '*.log']) {
    expect(await runLogview([set, '--tee', 'all.log'], { cwd })).toMatchObject({
      status: 2,
      stderr: 'logview: all.log would be read as one of the inputs: write to another folder\n',
    });
  }
  expect((await runShell('logview . >all.log 2>/dev/null && cat all.log', { cwd })).stdout).toBe(records(0, 5));
});

test('when following, new logs join whole, and what rotation makes is not read again', async () => {
  const folder = scratch();
  const at = (name: string) => join(folder, name);
  const reading = startReading([folder], { follow: true, tail: 1 });
  await reading.says('following');
  writeFileSync(at('app.log'), records(0, 2));
  await reading.reaches(records(0, 2));
  for (const name of ['app.log.old', 'app-2026-03-01.log']) copyFileSync(at('app.log'), at(name));
  writeFileSync(at('app.log.2.gz'), gzipSync(records(0, 2)));
  renameSync(at('app.log'), at('yesterday'));
  writeFileSync(at('app.log'), record(2));
  await reading.reaches(record(2));
  writeFileSync(at('core'), BINARY);
  writeFileSync(at('restored.log.gz'), gzipSync(record(3)));
  await reading.reaches(record(3));
  writeFileSync(at('worker.log'), record(4));
  await reading.reaches(record(4));
  appendFileSync(at('worker.log'), record(5));
  await reading.reaches(record(5));
  expect([reading.text(), reading.failures]).toEqual([records(0, 6), []]);
});

test.runIf(process.platform === 'linux')('<(command) is labelled by a word of the command', async () => {
  const cwd = dirname(filesWith({ 'web.log': record(1), 'db.log': record(2) })[0]);
  // Each writer goes on until logview has written, which it does after it has looked.
  writeFileSync(join(cwd, 'feed'), 'cat "$1"; until [ -s out ]; do sleep 0.1; done');
  const { stdout } = await runShell('logview -o pretty <(sh feed web.log) <(sh feed db.log) >out; cat out', { cwd });
  expect(stdout).toMatch(/^web\.log .*at 1\ndb\.log .*at 2\n$/);
});

test.runIf(process.platform === 'linux')('leaving the viewer names the programs behind <(…) that go on', async () => {
  const cwd = scratch();
  for (const folder of ['a', 'b']) {
    mkdirSync(join(cwd, folder));
    writeFileSync(join(cwd, folder, 'app.log'), `from ${folder}\n`);
  }
  const terminal = openTerminal('logview <(exec tail -f a/app.log) <(exec tail -f b/app.log); cat', { cwd });
  await terminal.waitFor(/a\/app.log +from a/);
  terminal.press('q');
  await terminal.waitFor(/is still running: kill \d+ \d+ stops it/);
});
