import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { line, numbered } from '../store/feeding.ts';
import { jsonLines, PYTHON, scratch } from '../support/run.ts';
import { openTerminal, type TerminalOptions } from '../support/terminal.ts';
import { expectRestored, REPORT, SHOP } from './driving.ts';
import { KEYS } from './simulate.ts';

async function viewFile(text: string, script = 'logview app.log', options: TerminalOptions = {}) {
  const cwd = scratch();
  writeFileSync(join(cwd, 'app.log'), text);
  const terminal = openTerminal(`${script}; ${REPORT}`, { cwd, ...options });
  await terminal.waitFor(/^ [\d,]+\/[1-9]/m);
  return { ...terminal, cwd };
}

describe('a Python program', () => {
  test('in a pipe: levels, the text filter, and the flags for next time', async () => {
    const terminal = openTerminal(`${SHOP} exit 2>&1 | logview; ${REPORT}`, { env: { CI: 'true' } });
    await terminal.waitFor(/^ 4\/4 +ended/m);
    expect(terminal.screen()).toMatch(/ERROR +shop.billing +charge failed\n.*Traceback/);
    terminal.press('3');
    await terminal.waitFor(/^ 2\/4 +≥WARNING/m);
    terminal.press('/keyerror');
    await terminal.waitFor(/\/keyerror +text "keyerror"\s+1\/4/);
    const row = terminal.lines().findIndex((text) => text.includes('KeyError'));
    const cell = terminal.emulator.buffer.active.getLine(row)!.getCell(terminal.lines()[row].indexOf('KeyError'))!;
    expect(cell.isBgDefault()).toBe(false);
    terminal.press('\rq');
    await expectRestored(terminal, 0);
    expect(terminal.screen()).toContain('logview: for the same view next time: -l WARNING -q keyerror');
    expect(terminal.written()).not.toContain('\x1b[2J');
  });

  test('with --tree at 60 by 12: turning a logger off', async () => {
    const terminal = openTerminal(`${SHOP} exit 2>&1 | logview --tree`, { columns: 60, rows: 12 });
    await terminal.waitFor(/^ 4\/4/m);
    terminal.press('jjj ');
    await terminal.waitFor(/▌ +billing +1 ● =off[\s\S]*^ 3\/4/m);
    expect(terminal.screen()).not.toContain('Traceback');
  });

  test('with --split on a terminal: no viewer opens', async () => {
    const terminal = openTerminal(`${SHOP} exit 2>&1 | logview --split 2>/dev/null`);
    await terminal.exited();
    expect(terminal.screen()).toMatch(/select from orders\n.*ready as process \d+\n*$/);
  });

  test('attached: a level set in the tree brings out records that it was not producing', async () => {
    const terminal = openTerminal(`LEVEL=INFO logview --tree --attach -- ${SHOP} chatty`);
    await terminal.waitFor(/root → +3 ● +INFO[\s\S]* db +info/);
    terminal.press(`${KEYS.ctrlP}shop.db\r1`);
    await terminal.waitFor(/DEBUG +shop.db +polling/);
  });

  test('whose logs miss the pipe gets the hint, and what it wrote over the screen heals', async () => {
    const terminal = openTerminal(`(sleep 1; ${SHOP}) | logview`);
    await terminal.waitFor('python app.py 2>&1 | logview');
    await terminal.waitUntil(() => terminal.written().includes('ready as process'));
    await terminal.waitForGone(/ready as process|Traceback/);
  });

  test.runIf(process.platform === 'linux')('that only prints into the pipe gets the hint', async () => {
    const terminal = openTerminal('(echo hello; sleep 30) | logview', { columns: 80 });
    await terminal.waitFor(/hello[\s\S]*2>&1.*logview -- python app.py/);
  });

  test('connects to a bare listener by the lines in the empty pane', async () => {
    const terminal = openTerminal('logview --tree --listen tcp://127.0.0.1:0', { columns: 82 });
    await terminal.waitFor(/SocketHandler/);
    expect(terminal.emulator.modes.mouseTrackingMode).toBe('none');
    const advised = terminal
      .lines()
      .filter((row) => row.includes('logging.'))
      .map((row) => row.trim());
    const code = [...advised, 'logging.debug("over the wire")', 'input()'].join('\n');
    openTerminal(`"${PYTHON}" -c '${code}'`);
    await terminal.waitFor(/over the wire[\s\S]*1 client/);
  });
});

describe('a file', () => {
  test('is followed, and redrawn on a resize', async () => {
    const terminal = await viewFile(numbered(100).join(''));
    appendFileSync(join(terminal.cwd, 'app.log'), line('INFO', 'late', 'appended'));
    await terminal.waitFor(/▾ root[\s\S]*appended/);
    terminal.resize(70, 12);
    await terminal.waitUntil(() => /^ 101\/101/.test(terminal.lines()[11]) && /appended/.test(terminal.lines()[9]));
    expect(terminal.screen()).not.toContain('root');
  });

  test('that shrinks and vanishes leaves what was read', async () => {
    const terminal = await viewFile(numbered(100).join(''));
    writeFileSync(join(terminal.cwd, 'app.log'), line('INFO', 'shop', 'anew'));
    await terminal.waitFor('anew');
    rmSync(join(terminal.cwd, 'app.log'));
    terminal.press('g');
    await terminal.waitFor('event 0;');
  });

  test('is copied record by record, and gives the mouse back', async () => {
    const terminal = await viewFile(line('INFO', 'shop', 'Zürich \x1b[2J'));
    terminal.press('y');
    await terminal.waitFor('copied the record');
    const copied = Buffer.from(/\x1b\]52;c;(.*?)\x07/.exec(terminal.written())![1], 'base64').toString();
    expect(copied).toBe(line('INFO', 'shop', 'Zürich \\x1b[2J').trimEnd());
    expect(terminal.emulator.modes.mouseTrackingMode).toBe('vt200');
    terminal.press('m');
    await terminal.waitUntil(() => terminal.emulator.modes.mouseTrackingMode === 'none');
  });

  test('is saved as shown, raw or as JSON, and never overwritten unasked', async () => {
    const terminal = await viewFile(numbered(10).join(''));
    const read = (name: string) => readFileSync(join(terminal.cwd, name), 'utf8');
    terminal.press('4sout.jsonl\r');
    await terminal.waitFor('saved 2 records to out.jsonl');
    expect(jsonLines(read('out.jsonl')).map(({ message }) => message)).toEqual(['event 4;', 'event 9;']);
    terminal.press('sout.log\r');
    await terminal.waitFor('saved 2 records to out.log');
    for (const [answer, outcome, count] of [
      ['n', 'not saved', 2],
      ['y', 'saved 10 records', 10],
    ] as const) {
      terminal.press('0sout.log\r');
      await terminal.waitFor('Overwrite out.log?');
      terminal.press(answer);
      await terminal.waitFor(outcome);
      expect(read('out.log').split('\n')).toHaveLength(count + 1);
    }
    expect(read('out.log')).toBe(read('app.log'));
    terminal.press('sabsent/out.log\r');
    await terminal.waitFor('cannot save to absent/out.log: no such file or directory');
  });

  test('has no colour under NO_COLOR, the help included', async () => {
    const terminal = await viewFile(numbered(10).join(''), 'logview app.log', { env: { NO_COLOR: '1' } });
    terminal.press('k3/event\r?');
    await terminal.waitFor('inherit; one step');
    expect(terminal.written()).not.toMatch(/\x1b\[(?:[349]\d|10\d)(?:;[\d;]*)?m/);
  });

  test('takes the light theme when the terminal says that its background is white', async () => {
    const terminal = await viewFile(numbered(10).join(''));
    const barColor = () => terminal.emulator.buffer.active.getLine(29)!.getCell(1)!.getBgColor();
    await terminal.waitUntil(() => terminal.written().includes('\x1b]11;?') && barColor() === 236);
    terminal.press('\x1b]11;rgb:ffff/ffff/ffff\x07');
    await terminal.waitUntil(() => barColor() === 254);
    await terminal.waitFor(/^ 10\/10 +following/m);
  });

  test('asks nothing about the background under --theme', async () => {
    const terminal = await viewFile(numbered(10).join(''), 'logview --theme dark app.log');
    terminal.press('q');
    await expectRestored(terminal, 0);
    expect(terminal.written()).not.toContain('\x1b]11');
  });

  test('x says which layers and which layout a record was read by', async () => {
    const terminal = await viewFile('web-1  | 12:00:00 INFO shop.db: ready\n');
    terminal.press('x');
    await terminal.waitFor(/How it was read[\s\S]*docker compose/);
    expect(terminal.screen()).toContain("--format '%(asctime)s %(levelname)s %(name)s: %(message)s'");
    terminal.press('qq');
  });

  test('starts at the levels of a configuration, below those of --level, and x explains by it', async () => {
    const config = {
      version: 1,
      handlers: { file: { class: 'logging.FileHandler', filename: 'routed.log' } },
      root: { level: 'ERROR', handlers: ['file'] },
      loggers: { shop: { level: 'WARNING' }, urllib3: { level: 'ERROR', propagate: false } },
    };
    const terminal = await viewFile(
      numbered(15).join(''),
      `echo '${JSON.stringify(config)}' >c.json; logview -c c.json -l urllib3=debug app.log`,
    );
    await terminal.waitFor(/root → .*=ERROR[\s\S]*shop .*=WARNING[\s\S]*urllib3 ⊘ .*=DEBUG[\s\S]*^ 9\/15/m);
    terminal.press('x');
    await terminal.waitFor('urllib3 has propagate set to false');
    terminal.press('q');
    await expectRestored(terminal, 0);
    expect(terminal.screen()).not.toContain('next time');
    expect(readFileSync(join(terminal.cwd, 'routed.log'), 'utf8')).toBe('event 3;\nevent 4;\nevent 9;\nevent 13;\n');
  });

  test('that cannot be read beside a good one is reported in the viewer, and again afterwards', async () => {
    const terminal = await viewFile(numbered(3).join(''), 'logview app.log app.log/inner.log');
    await terminal.waitFor(/› .*inner.log/);
    terminal.press('q');
    await expectRestored(terminal, 1);
    expect(terminal.screen()).toMatch(/^logview: .*inner.log/);
  });

  test('streamed into a temporary folder that takes no more costs history, not the viewer', async () => {
    const script = 'ulimit -f 1000; for copy in {1..45}; do cat app.log; done | logview';
    const terminal = await viewFile(line('INFO', 'shop', 'x'.repeat(5000)).repeat(200), script);
    await terminal.waitFor(/cannot keep older records in [\s\S]*oldest dropped +ended/);
    terminal.press('g');
    await terminal.waitFor(/▌.* INFO +shop x{20}[\s\S]*G follow/);
  });

  test('streamed past --keep loses its oldest records, and says so', async () => {
    const terminal = await viewFile(numbered(5000).join(''), 'cat app.log | logview --keep 50k');
    await terminal.waitFor(/event 4999;[\s\S]*oldest dropped +ended/);
  });
});
