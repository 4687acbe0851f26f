import {
  appendFileSync,
  closeSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PYTHON, scratch, startLogview, startProcess, until } from '../../support/run.ts';
import { filesWith, record, records, startReading } from './reading.ts';

async function following(content: string) {
  const [path] = filesWith({ 'app.log': content });
  const reading = startReading([path], { follow: true });
  await reading.says('following');
  return { path, ...reading };
}

function shiftBackups(path: string, backups = 9) {
  for (let number = backups - 1; number > 0; number--) {
    if (existsSync(`${path}.${number}`)) renameSync(`${path}.${number}`, `${path}.${number + 1}`);
  }
}

function rotate(path: string, content: string, backups?: number) {
  shiftBackups(path, backups);
  renameSync(path, `${path}.1`);
  writeFileSync(path, content);
}

function copyAndTruncate(path: string, content: string) {
  shiftBackups(path);
  copyFileSync(path, `${path}.1`);
  writeFileSync(path, content);
}

// The changes in one test are made without giving way to the event loop, so they all fall between two looks.
describe('a followed file', () => {
  test('may grow by half lines', async () => {
    const { path, reaches, records: read } = await following(record(1) + record(2).slice(0, 30));
    await reaches(record(1));
    appendFileSync(path, record(2).slice(30));
    await reaches(record(2));
    expect(read().map(({ message }) => message)).toEqual(['at 1', 'at 2']);
  });

  test.each([rotate, copyAndTruncate])('loses nothing when %o happens several times', async (turnOver) => {
    const { path, reaches, text, notes } = await following(record(0));
    for (let second = 1; second < 30; second += 10) {
      appendFileSync(path, record(second));
      turnOver(path, records(second + 1, second + 3));
      turnOver(path, records(second + 3, second + 4));
      turnOver(path, records(second + 4, second + 10));
      await reaches(record(second + 9));
    }
    expect({ text: text(), notes }).toEqual({ text: records(0, 31), notes: [] });
  });

  test('finds backups that are named by date', async () => {
    const { path, reaches, text } = await following(record(0));
    for (const day of [1, 2, 3]) {
      renameSync(path, join(dirname(path), `app.2026-03-0${day}_00-00-00.log`));
      writeFileSync(path, record(day));
    }
    await reaches(record(3));
    expect(text()).toBe(records(0, 4));
  });

  test('says so when backups were deleted before it saw them', async () => {
    const { path, reaches, text, notes } = await following(record(0));
    for (const second of [1, 2, 3, 4]) rotate(path, record(second), 2);
    await reaches(record(4));
    expect(text()).toBe(record(0) + records(2, 5));
    expect(notes).toEqual([expect.stringContaining('records may be missing')]);
  });

  test('is still read after a rename, while its writer holds on to it', async () => {
    const { path, reaches } = await following(record(0));
    rotate(path, '');
    for (const [index, name] of [`${path}.1`, path, `${path}.1`, path].entries()) {
      appendFileSync(name, record(index + 1));
      await reaches(records(0, index + 2));
    }
  });

  test('starts again when it was truncated and has grown past the old position', async () => {
    const { path, reaches, text, records: read } = await following(records(0, 2));
    writeFileSync(path, records(2, 9));
    await reaches(record(8));
    expect(text()).toBe(records(0, 9));
    expect(read()[2].line).toBe(1);
  });

  test('skips the hole left by a writer that does not append, and reads old records again from the copy', async () => {
    const { path, reaches, text, batches } = await following(records(0, 2));
    const writer = openSync(path, 'r+');
    copyFileSync(path, `${path}.1`);
    truncateSync(path);
    writeSync(writer, record(2), records(0, 2).length);
    closeSync(writer);
    await reaches(record(2));
    expect(text()).toBe(records(0, 3));
    expect(batches[0].sources[0].reread!(0, 1000).toString()).toBe(records(0, 2));
  });

  test('is waited for when it is not there yet, and again after it is deleted', async () => {
    const path = join(scratch(), 'logs', 'app.log');
    const { says, reaches, notes, failures } = startReading([path], { follow: true });
    await says(`waiting for ${path}`);
    mkdirSync(dirname(path));
    writeFileSync(path, record(0));
    await reaches(record(0));
    await says('following');
    rmSync(path);
    await says(`waiting for ${path}`);
    writeFileSync(path, record(1));
    await reaches(records(0, 2));
    expect(notes).toEqual([`${path} does not exist yet: waiting for it`, `${path} is gone: waiting for it`]);
    expect(failures).toEqual([]);
  });

  test('may be a link that is pointed elsewhere', async () => {
    const [first, second] = filesWith({ monday: record(0), tuesday: record(1) });
    const link = join(scratch(), 'current');
    symlinkSync(first, link);
    const { reaches } = startReading([link], { follow: true });
    await reaches(record(0));
    rmSync(link);
    symlinkSync(second, link);
    await reaches(records(0, 2));
  });

  test('keeps generations open for a consumer that is behind, and closes them afterwards', async (context) => {
    if (!existsSync('/proc/self/fd')) context.skip('descriptors are counted in /proc');
    const descriptors = () => readdirSync('/proc/self/fd').length;
    const { path, reaches, text, holdUp } = await following(record(0));
    await reaches(record(0));
    const before = descriptors();
    const resume = holdUp();
    appendFileSync(path, records(1, 3));
    for (let second = 3; second < 12; second++) {
      const held = descriptors();
      rotate(path, record(second), 1);
      await until(() => descriptors() > held);
    }
    resume();
    await reaches(record(11));
    expect(text()).toBe(records(0, 12));
    await until(() => descriptors() <= before + 2);
  });
});

describe("against CPython's RotatingFileHandler", () => {
  const TOTAL = 1500;
  const WRITER = `
import logging, logging.handlers, sys, time
handler = logging.handlers.RotatingFileHandler("app.log", maxBytes=4000, backupCount=40)
logging.basicConfig(handlers=[handler], level="INFO", format="%(asctime)s %(levelname)s %(name)s: record %(message)s")
for number in range(${TOTAL}):
    logging.info("%d", number)
    if number == int(sys.argv[1]):
        print(flush=True)
        input()
    time.sleep(0.001)
`;

  test.each([
    { name: 'app.log', startAt: 0, files: ['app.log'], isSuspended: false },
    { name: 'app.log*', startAt: 200, files: ['app.log', 'app.log.1', 'app.log.2'], isSuspended: false },
    { name: 'app.log, suspended meanwhile', startAt: 0, files: ['app.log'], isSuspended: true },
  ])('$name: no record is lost or repeated', async ({ startAt, files, isSuspended }) => {
    const cwd = scratch();
    const writer = startProcess(PYTHON, ['-c', WRITER, String(startAt)], { cwd });
    await until(() => writer.output().stdout);
    expect(readdirSync(cwd).sort()).toEqual(files);
    const { child, output } = startLogview(['-f', ...files], { cwd });
    await until(() => output().stdout.includes(`record ${startAt}\n`));
    if (isSuspended) child.kill('SIGSTOP');
    writer.child.stdin.end('\n');
    await writer.finished;
    child.kill('SIGCONT');
    await until(() => output().stdout.includes(`record ${TOTAL - 1}\n`));
    expect(output().stdout.match(/\d+$/gm)!.map(Number)).toEqual([...Array(TOTAL).keys()]);
    expect(output().stderr).toBe('');
  });
});
