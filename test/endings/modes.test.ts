import { existsSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { LOGVIEW, PROJECT, PYTHON, scratch, until } from '../support/run.ts';
import { openTerminal } from '../support/terminal.ts';
import { isAlive } from '../viewer/driving.ts';

const APP = `${PYTHON} "${join(PROJECT, 'test/endings/numbered.py')}"`;
const CONFIG = `
version: 1
formatters: {f: {format: '%(levelname)s:%(name)s:%(message)s'}}
handlers:
  file: {class: logging.FileHandler, filename: kept, mode: w, formatter: f}
  out: {class: logging.StreamHandler, stream: 'ext://sys.stdout', formatter: f}
root: {level: INFO, handlers: [file, out]}`;

/** In a script, `run` turns its subshell into logview, and OUT is where its stdout goes. Every mode but the first two writes to `kept`. */
const MODES = [
  { mode: '-p', script: `${APP} | run -p OUT` },
  { mode: '--split', script: `${APP} | run --split OUT 2>high` },
  { mode: '--tee', script: `${APP} | run --tee kept OUT` },
  { mode: '--follow', script: `${APP} | run -f --tee kept OUT` },
  { mode: '--route', script: `${APP} | run --route '/record \\d+/ -> kept' OUT` },
  { mode: '--config', script: `${APP} | run --config logging.yaml OUT` },
  { mode: '--listen', script: `${APP} socket & (run --listen unix://$PWD/socket --tee kept OUT)`, listens: true },
  { mode: 'a command', script: `(run --tee kept OUT -- ${APP})`, runsApp: true },
  { mode: 'the viewer', script: `${APP} | run --tee kept`, isViewer: true },
  { mode: 'the viewer with a command', script: `(run --tee kept -- ${APP})`, isViewer: true, runsApp: true },
];

async function start({ script, listens, runsApp, isViewer }, stdout = '>out') {
  const cwd = scratch();
  const at = (name) => join(cwd, name);
  const read = (name) => (existsSync(at(name)) ? readFileSync(at(name), 'utf8') : '');
  const waitForNumber = async (name) => {
    await until(
      () => read(name),
      () => `${name} on:\n${terminal.screen()}`,
    );
    return Number(read(name));
  };
  writeFileSync(at('logging.yaml'), CONFIG);
  // The job's shell outlives the signals, to tell the status.
  const job = `trap : HUP INT TERM; ${script.replace('OUT', stdout)}; echo $? >status`;
  const terminal = openTerminal(
    `run() { echo $BASHPID >pid; exec "${process.execPath}" "${LOGVIEW}" "$@"; }; set -m; ( ${job} ); kill %1; sleep 60`,
    { cwd },
  );
  const [logview, app] = [await waitForNumber('pid'), await waitForNumber('producer')];
  onTestFinished(() => {
    for (const pid of [logview, app]) if (isAlive(pid)) process.kill(pid, 'SIGKILL');
  });
  const grows = (...names) =>
    until(() => names.some((name) => statSync(at(name), { throwIfNoEntry: false })?.size > 10_000));
  await grows('kept', 'high', 'out');
  const finishApp = async () => {
    writeFileSync(at('finish'), '');
    return waitForNumber('count');
  };
  return {
    terminal,
    at,
    read,
    grows,
    logview,
    /** A socket's client is not waited for, so it finishes before logview is ended. */
    prepare: () => listens && finishApp(),
    signal(signal) {
      process.kill(logview, signal);
      if (!listens && !runsApp) process.kill(app, signal);
    },
    async finish() {
      const count = await finishApp();
      if (listens) process.kill(logview, 'SIGTERM');
      if (!isViewer) return;
      await until(() => read('kept').includes(`record ${count} `));
      await terminal.waitFor(/ended|exited 0/);
      terminal.press('q');
    },
    async outcome() {
      const status = await waitForNumber('status');
      await until(() => !isAlive(app));
      expect(read('count'), 'the program got through its shutdown').not.toBe('');
      const records = Array.from({ length: Number(read('count')) }, (_, index) => index + 1).map(
        (number) => `${number % 3 ? 'INFO' : 'ERROR'}:app:record ${number} ${'.'.repeat(number % 90)}\n`,
      );
      return { status, records };
    },
  };
}

/** Names the first record that is lost, doubled or torn, without printing thousands. */
function expectRecords(text, records) {
  const lines = text.split(/(?<=\n)/);
  const fault = records.findIndex((record, index) => record !== lines[index]);
  expect({ line: lines[fault], lines: lines.length }).toEqual({ line: records[fault], lines: records.length });
}

describe.for(MODES)('$mode', (mode) => {
  const keeps = mode.script.includes('kept') || mode.mode === '--config';
  const splits = mode.mode === '--split';

  async function expectWhole(run, status, { hasStdout = !mode.isViewer } = {}) {
    const { records, ...outcome } = await run.outcome();
    const isHigh = (record) => splits && record.startsWith('ERROR');
    if (keeps) expectRecords(run.read('kept.1') + run.read('kept'), records);
    if (splits) expectRecords(run.read('high'), records.filter(isHigh));
    if (hasStdout) {
      expectRecords(
        run.read('out'),
        records.filter((record) => !isHigh(record)),
      );
    }
    expect(outcome.status).toBe(status);
  }

  test('the input ends', async () => {
    const run = await start(mode);
    await run.finish();
    await expectWhole(run, 0);
  });

  test.for([
    ['SIGTERM', 143],
    ['SIGINT', 130],
    ['SIGHUP', 129],
  ])('%s', async ([signal, status]) => {
    const run = await start(mode);
    await run.prepare();
    run.signal(signal);
    await expectWhole(run, mode.isViewer ? status : 0);
  });

  test('the terminal is closed', async () => {
    const printsThere = keeps || splits;
    const run = await start(mode, printsThere ? '-p' : '>out');
    await run.prepare();
    run.terminal.pty.destroy();
    await expectWhole(run, 129, { hasStdout: !printsThere });
  });

  test('Ctrl-Z, then kill %1', async () => {
    const run = await start(mode);
    await run.prepare();
    run.terminal.press('\x1a');
    await expectWhole(run, mode.isViewer ? 143 : 0);
  });

  test('SIGUSR1, after the file was moved', async () => {
    const run = await start(mode);
    if (keeps) renameSync(run.at('kept'), run.at('kept.1'));
    process.kill(run.logview, 'SIGUSR1');
    if (keeps) await run.grows('kept');
    await run.finish();
    await expectWhole(run, 0);
    expect(run.terminal.written()).not.toContain('Debugger');
  });

  test.runIf(!mode.isViewer && (keeps || splits))("stdout's reader leaves", async () => {
    const run = await start(mode, '> >(head -1 >first; echo >left)');
    await until(() => run.read('left'));
    await run.finish();
    await expectWhole(run, 0, { hasStdout: false });
  });

  test.runIf(mode.mode === '--tee' || mode.runsApp)('SIGTERM, with a FIFO that nobody reads', async () => {
    const run = await start({ ...mode, script: `mkfifo fifo; ${mode.script.replace('--tee', '--tee fifo --tee')}` });
    await run.terminal.waitFor('waiting for a program to read from fifo');
    run.signal('SIGTERM');
    await expectWhole(run, mode.isViewer ? 143 : 1);
    await run.terminal.waitFor(/gave up waiting for a reader of fifo: [\d,]+ lines were not written there/);
  });
});
