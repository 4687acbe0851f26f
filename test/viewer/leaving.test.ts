import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { LOGVIEW, scratch, until } from '../support/run.ts';
import { openTerminal } from '../support/terminal.ts';
import { expectRestored, isAlive, REPORT, SHOP, shopProcess } from './driving.ts';
import { KEYS } from './simulate.ts';

// An interactive shell would not get the pipeline's interrupt; a script has to be told to outlive it.
const OUTLIVE = 'trap : INT;';
const NODE = `"${process.execPath}"`;

describe('in a pipeline', () => {
  test('Ctrl-C reaches the producer, and its last words are printed on the restored screen', async () => {
    const terminal = openTerminal(`${OUTLIVE} ${SHOP} 2>&1 | logview; ${REPORT}`);
    await shopProcess(terminal);
    terminal.press(KEYS.ctrlC);
    await expectRestored(terminal, 0);
    expect(terminal.screen()).toMatch(/^[\d:.]+ INFO +shop +closed the till\nstatus/);
  });

  test('a second Ctrl-C leaves a producer that will not stop', async () => {
    const terminal = openTerminal(`${OUTLIVE} ${SHOP} stubborn 2>&1 | { logview; ${REPORT}; }`);
    await shopProcess(terminal);
    terminal.press(KEYS.ctrlC);
    await terminal.waitFor(/not stopping[\s\S]*Ctrl-C leave now/);
    terminal.press(KEYS.ctrlC);
    await expectRestored(terminal, 0);
  });

  test('q says that it leaves the producer running', async () => {
    const terminal = openTerminal(`${SHOP} 2>&1 | { logview; ${REPORT}; }`);
    const pid = await shopProcess(terminal);
    terminal.press('q');
    await expectRestored(terminal, 0);
    expect([terminal.lines()[0], isAlive(pid)]).toEqual([expect.stringMatching(/^logview: .*still running/), true]);
  });

  test('keys still work after a Node producer has reset the terminal on its way out', async () => {
    const cwd = scratch();
    const producer = `console.log('ERROR:app:from node'); setInterval(() => require('fs').existsSync('go') && process.exit(), 20)`;
    const terminal = openTerminal(`${NODE} -e "${producer}" | { sleep 0.3; logview; }; ${REPORT}`, { cwd });
    await terminal.waitFor('from node');
    writeFileSync(join(cwd, 'go'), '');
    await terminal.waitFor('ended');
    terminal.press('5');
    await terminal.waitFor(/^ 0\/1/m);
    terminal.press(KEYS.ctrlC);
    await expectRestored(terminal, 0);
  });
});

describe('with a command', () => {
  test('the exit status is shown, r restarts, and logview exits with it', async () => {
    const terminal = openTerminal(`logview -- ${SHOP} exit; ${REPORT}`);
    await terminal.waitFor('add --attach');
    await terminal.waitFor(/^ 4\/4 +exited 3 .*r restart/m);
    terminal.press('r');
    await terminal.waitFor(/^ 8\/8 +exited 3/m);
    terminal.press('q');
    await expectRestored(terminal, 3);
  });

  test.each([
    ['q', 'q'],
    ['Ctrl-C', KEYS.ctrlC],
  ])('%s stops it and all that it started, and prints its last words', async (_, key) => {
    const terminal = openTerminal(`logview -- bash -c '${SHOP}; true'; ${REPORT}`);
    const pid = await shopProcess(terminal);
    terminal.press(key);
    await expectRestored(terminal, 0);
    expect([terminal.lines()[0], isAlive(pid)]).toEqual([expect.stringContaining('closed the till'), false]);
  });

  test('a second Ctrl-C kills one that will not stop', async () => {
    const terminal = openTerminal(`logview -- ${SHOP} stubborn; ${REPORT}`);
    const pid = await shopProcess(terminal);
    terminal.press(KEYS.ctrlC);
    await terminal.waitFor('not stopping');
    terminal.press(KEYS.ctrlC);
    await expectRestored(terminal, 137);
    expect(isAlive(pid)).toBe(false);
  });
});

test.each([
  ['logview package.json/inner.log', 'inner.log', 1],
  ['logview -- no-such-program', 'command not found', 127],
])('%s leaves at once with the message', async (command, message, status) => {
  const terminal = openTerminal(command);
  expect(await terminal.exited()).toBe(status);
  expect(terminal.screen().trim()).toMatch(new RegExp(`^logview: .*${message}.*$`));
});

describe('the terminal is restored', () => {
  async function viewShop(nodeFlags = '') {
    const cwd = scratch();
    const viewer = `echo $BASHPID >pid; exec ${NODE} ${nodeFlags} "${LOGVIEW}" --tee copy.log -- ${SHOP}`;
    const terminal = openTerminal(`(${viewer}); ${REPORT}`, { cwd });
    const shop = await shopProcess(terminal);
    return { terminal, shop, cwd, viewer: Number(readFileSync(join(cwd, 'pid'), 'utf8')) };
  }

  test.each([
    ['SIGTERM', 143],
    ['SIGINT', 130],
  ])('on %s', async (signal, status) => {
    const { terminal, viewer, shop } = await viewShop();
    process.kill(viewer, signal);
    await expectRestored(terminal, status);
    expect(isAlive(shop)).toBe(false);
  });

  test('on a crash, with one line about it', async () => {
    const { terminal, viewer, shop } = await viewShop(
      `--import 'data:text/javascript,process.on("SIGURG",()=>{throw Error("boom")})'`,
    );
    process.kill(viewer, 'SIGURG');
    await expectRestored(terminal, 1);
    expect(terminal.screen()).toMatch(/^logview: .*boom.*\nstatus/);
    await until(() => !isAlive(shop));
  });

  test('on Ctrl-Z, and taken again by fg', async () => {
    const terminal = openTerminal(`set -m; ${SHOP} 2>&1 | logview; ${REPORT}; read; fg`);
    await terminal.waitFor(/^ 4\/4/m);
    terminal.press(KEYS.ctrlZ);
    await expectRestored(terminal, 148);
    terminal.press('\r');
    await terminal.waitFor(/^ 4\/4/m);
    terminal.press('3');
    await terminal.waitFor(/^ 2\/4/m);
  });

  test('or, when it hangs up, the command is stopped and the routes get its last words', async () => {
    const { terminal, viewer, shop, cwd } = await viewShop();
    terminal.pty.kill('SIGKILL');
    await until(() => !isAlive(viewer) && !isAlive(shop));
    expect(readFileSync(join(cwd, 'copy.log'), 'utf8')).toContain('closed the till');
  });
});
