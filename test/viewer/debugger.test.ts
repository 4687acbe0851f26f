import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { LOGVIEW, PYTHON, scratch, until } from '../support/run.ts';
import { openTerminal } from '../support/terminal.ts';
import { expectRestored, isAlive, REPORT, type Terminal } from './driving.ts';
import { KEYS } from './simulate.ts';

const PRELUDE = `import getpass, logging, os, time
logging.basicConfig(level="INFO")
log = logging.getLogger("shop")
def wait_for(name):
    while not os.path.exists(name):
        time.sleep(0.02)
log.info("opening")
wait_for("go")
`;
const BREAKS = 'total = 41\nbreakpoint()\nlog.error("total is %d", total)\nwait_for("end")\n';

async function start(code: string, script: string) {
  const cwd = scratch();
  writeFileSync(join(cwd, 'app.py'), PRELUDE + code);
  const terminal = openTerminal(`trap : INT; ${script.replaceAll('APP', `"${PYTHON}" app.py`)}; ${REPORT}`, { cwd });
  await terminal.waitFor(/^ \d+\/[1-9]/m);
  const touch = (name: string) => writeFileSync(join(cwd, name), '');
  touch('go');
  return { ...terminal, cwd, touch };
}

const isOn = (terminal: Terminal, screen: string) =>
  terminal.waitUntil(() => terminal.emulator.buffer.active.type === screen, `the ${screen} screen`);

describe('in a pipeline', () => {
  test('the viewer steps aside for pdb, and comes back with the next record whole', async () => {
    const terminal = await start(BREAKS, 'APP 2>&1 | logview');
    await isOn(terminal, 'normal');
    await terminal.waitFor(/-> (?:log\.error|breakpoint).*\n\(Pdb\)/);
    terminal.press('p total + 1\r');
    await terminal.waitFor(/\(Pdb\) p total \+ 1\n42\n\(Pdb\)/);
    terminal.press(KEYS.ctrlC);
    await terminal.waitFor(/KeyboardInterrupt.*\n\(Pdb\)/);
    terminal.press('c\r');
    await isOn(terminal, 'alternate');
    terminal.press('4');
    await terminal.waitFor(/ERROR +shop +total is 41[\s\S]*^ 1\/\d+ +≥ERROR/m);
    // pdb has kept Ctrl-C for itself, and prompts again.
    terminal.press(KEYS.ctrlC);
    await isOn(terminal, 'normal');
    await terminal.waitFor(/Program interrupted[\s\S]*\(Pdb\)/);
    terminal.touch('end');
    terminal.press('c\r');
    await terminal.waitFor('ended');
    terminal.press('q');
    await expectRestored(terminal, 0);
  });

  test.runIf(process.platform === 'linux')('a prompt that is the first thing written is shown', async () => {
    const terminal = openTerminal(`"${PYTHON}" -c 'print(input("Your name").upper())' 2>&1 | logview`);
    await terminal.waitFor('Your name');
    terminal.press('ann\r');
    await terminal.waitFor(/ANN[\s\S]*ended/);
  });

  test('Ctrl-C at a prompt ends the program and logview', async () => {
    const terminal = await start('input("name? ")', 'APP 2>&1 | logview');
    await isOn(terminal, 'normal');
    await terminal.waitFor('name?');
    terminal.press(KEYS.ctrlC);
    await expectRestored(terminal, 0);
    expect(terminal.screen()).toContain('KeyboardInterrupt');
  });

  test.runIf(process.platform === 'linux')(
    'a read without a prompt is noticed, and a password is not shown',
    async () => {
      const code =
        'word = input()\nlog.info("got %s", word)\nwait_for("on")\nlog.info("length %d", len(getpass.getpass()))';
      const terminal = await start(code, 'APP 2>&1 | logview');
      await isOn(terminal, 'normal');
      terminal.press('plain\r');
      await isOn(terminal, 'alternate');
      await terminal.waitFor('got plain');
      terminal.touch('on');
      await terminal.waitFor('is not shown');
      terminal.press('hunter2\r');
      await terminal.waitFor(/length 7[\s\S]*ended/);
      terminal.press('q');
      await expectRestored(terminal, 0);
      expect(terminal.written()).not.toContain('hunter2');
    },
  );

  test.runIf(process.platform === 'linux')('a producer without a keyboard never takes the screen', async () => {
    const code = 'print("migrating: ", end="", flush=True)\ntime.sleep(1.5)\nprint("done")';
    const terminal = await start(code, 'APP 2>&1 </dev/null | logview');
    await terminal.waitFor(/migrating: done[\s\S]*ended/);
    expect(terminal.written()).not.toContain('\x1b[?1049l');
  });

  test.runIf(process.platform === 'linux')('there is no hint to add 2>&1 where it stands already', async () => {
    const terminal = openTerminal('(echo plain; sleep 3; echo last) 2>&1 | cat | logview');
    await terminal.waitFor(/last[\s\S]*ended/);
    expect(terminal.written()).not.toContain('2>&1');
  });
});

describe.each(['', '--attach'])('logview %s -- COMMAND', (flag) => {
  test('i talks to pdb, whatever the filters', async () => {
    const terminal = await start(BREAKS, `logview -l error --tee all.log ${flag} -- APP`);
    await terminal.waitFor(/waits for input: \(Pdb\).*i answer/);
    terminal.press('ip total + 1\r');
    await terminal.waitFor(/\(Pdb\) p total \+ 1\n 42\n \(Pdb\)/);
    terminal.press('total = 7\r');
    await terminal.waitFor(/total = 7\n \(Pdb\)/);
    terminal.press(`${KEYS.up}${KEYS.up}\r`);
    await terminal.waitFor(/\n 8\n \(Pdb\)/);
    terminal.press('c\r');
    await terminal.waitFor(/ERROR +shop +total is 7/);
    terminal.press(KEYS.escape);
    await terminal.waitForGone('Enter send');
    expect(terminal.screen()).not.toContain('waits for input');
    await until(() => readFileSync(join(terminal.cwd, 'all.log'), 'utf8').includes('(Pdb) \n42\n'));
  });

  test('quitting at a prompt ends the debugger without force', async () => {
    const terminal = await start(BREAKS, `logview ${flag} -- APP`);
    await terminal.waitFor('waits for input');
    terminal.press('q');
    await terminal.waitFor(/status (?:0|1|130)\n/);
  });

  test.runIf(process.platform === 'linux').each([
    ['input()', '\\(no prompt\\)'],
    ['input("Your name")', 'Your name'],
  ])('%s is seen to wait', async (call, shown) => {
    const terminal = await start(`log.info("got %s", ${call})\nwait_for("end")`, `logview ${flag} -- APP`);
    await terminal.waitFor(new RegExp(`waits for input: ${shown}`));
    terminal.press('iann\r');
    await terminal.waitFor('got ann');
    await terminal.waitForGone('waits for input');
  });

  test.runIf(process.platform === 'linux')("another thread's record is not taken for the prompt's end", async () => {
    const code = `import sys, threading
logging.root.handlers[0].setStream(sys.stdout)
threading.Thread(target=lambda: (wait_for("tick"), log.error("tick"))).start()
breakpoint()
wait_for("end")`;
    const terminal = await start(code, `logview -l error ${flag} -- APP`);
    await terminal.waitFor('waits for input: (Pdb)');
    terminal.touch('tick');
    await terminal.waitFor(/ERROR +shop +tick[\s\S]*waits for input: \(Pdb\)/);
  });

  test.runIf(process.platform === 'linux')('a prompt goes with the process that a reloader has ended', async () => {
    const code = `import subprocess, sys
worker = subprocess.Popen([sys.executable, "-c", "input('Your name')"])
wait_for("reload")
worker.kill()
wait_for("end")`;
    const terminal = await start(code, `logview ${flag} -- APP`);
    await terminal.waitFor('waits for input: Your name');
    terminal.touch('reload');
    await terminal.waitForGone('waits for input');
  });

  test.runIf(process.platform === 'linux')('a prompt whose answer was typed ahead does not stay', async () => {
    const code = 'input("next> ")\nwait_for("on")\nlog.info("got %s", input("next> "))\nwait_for("end")';
    const terminal = await start(code, `logview ${flag} -- APP`);
    await terminal.waitFor('waits for input');
    terminal.press('ione\rtwo\r');
    await terminal.waitFor(/^ two/m);
    terminal.touch('on');
    await terminal.waitFor('got two');
    await terminal.waitUntil(() => terminal.screen().match(/next>/g)?.length === 4);
    await terminal.waitForGone('waits for input');
  });

  test('what follows an answer keeps its order', async () => {
    const code = 'name = input("name: ")\nlog.info("hello %s", name)\nprint("printed")';
    const terminal = await start(code, `logview ${flag} -- APP`);
    await terminal.waitFor('waits for input');
    terminal.press('iann\r');
    await terminal.waitFor('exited 0');
    terminal.press(KEYS.escape);
    await terminal.waitForGone('Enter send');
    expect(terminal.screen()).toMatch(/name:[\s\S]*hello ann[\s\S]*printed/);
  });

  test('after Ctrl-D at a prompt, the next prompt works', async () => {
    const code = `while True:
    try:
        log.info("got %s", input("next> "))
        break
    except EOFError:
        log.info("no answer")
        wait_for("again")`;
    const terminal = await start(code, `logview ${flag} -- APP`);
    await terminal.waitFor('waits for input');
    terminal.press('i\x04');
    await terminal.waitFor('no answer');
    terminal.press('i');
    await terminal.waitFor('Enter send');
    await terminal.waitForGone('its input has ended');
    terminal.touch('again');
    await terminal.waitFor('waits for input');
    terminal.press('two\r');
    await terminal.waitFor('got two');
  });

  test('Ctrl-D ends the input, and a restart gives a new one', async () => {
    const terminal = await start('log.info("read %r", open(0).read())', `logview ${flag} -- APP`);
    terminal.press('ione\r\x04');
    await terminal.waitFor(/read 'one\\n'[\s\S]*exited 0/);
    terminal.press('r');
    await terminal.waitFor(/^ 3\/3/m);
    terminal.press('itwo\r\x04');
    await terminal.waitFor(/read 'two\\n'/);
  });
});

const OUTLIVES = `import signal, time
signal.signal(signal.SIGINT, lambda *_: print("outlived", flush=True))
signal.signal(signal.SIGHUP, signal.SIG_IGN)
try:
    input("name? ")
except (EOFError, OSError):
    pass
`;

test.each([
  ['APP 2>&1 | LOGVIEW', ''],
  ['LOGVIEW -p -- APP', 'time.sleep(60)'],
])('a closed terminal ends logview, also after a Ctrl-C that the program outlived: %s', async (script, last) => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'app.py'), OUTLIVES + last);
  const logview = `sh -c 'echo $$ >pid; exec "$@"' sh "${process.execPath}" "${LOGVIEW}"`;
  const terminal = openTerminal(
    `trap : INT; ${script.replace('APP', `"${PYTHON}" app.py`).replace('LOGVIEW', () => logview)}`,
    { cwd },
  );
  await terminal.waitFor('name?');
  await isOn(terminal, 'normal');
  terminal.press(KEYS.ctrlC);
  await terminal.waitFor('outlived');
  const pid = Number(readFileSync(join(cwd, 'pid'), 'utf8'));
  expect(isAlive(pid)).toBe(true);
  terminal.pty.destroy();
  await until(() => !isAlive(pid));
});

const DJANGO_PYTHON = [PYTHON, '/usr/bin/python3'].find(
  (python) => spawnSync(python, ['-c', 'import django']).status === 0,
);
const SITE = `import sys
from django.conf import settings
from django.core.management import execute_from_command_line
from django.http import HttpResponse
from django.urls import path
settings.configure(DEBUG=True, ROOT_URLCONF=__name__, SECRET_KEY="x", ALLOWED_HOSTS=["*"])
def view(request):
    answer = ["before"]
    breakpoint()
    return HttpResponse(answer[0])
urlpatterns = [path("", view)]
execute_from_command_line(sys.argv)
`;

test.runIf(DJANGO_PYTHON).each([
  ['logview -- SERVER', 'i'],
  ['logview --attach -- SERVER', 'i'],
  ['SERVER 2>&1 | logview', ''],
])('pdb in a Django view under the autoreloader: %s', async (script, key) => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'site_.py'), SITE);
  const probe = createServer().listen(0, '127.0.0.1');
  await until(() => probe.listening);
  const { port } = probe.address() as AddressInfo;
  await new Promise((resolve) => probe.close(resolve));
  const terminal = openTerminal(script.replace('SERVER', `${DJANGO_PYTHON} site_.py runserver ${port}`), { cwd });
  await until(() => fetch(`http://127.0.0.1:${port}/up`).then(Boolean, () => false));
  const response = fetch(`http://127.0.0.1:${port}/`);
  await terminal.waitFor(key ? /waits for input/ : /waiting for you[\s\S]*\(Pdb\)/);
  terminal.press(`${key}answer[0] = request.method; print("set")\r`);
  await terminal.waitFor(/^ ?set\n ?\(Pdb\)/m);
  terminal.press('c\r');
  expect(await (await response).text()).toBe('GET');
  await isOn(terminal, 'alternate');
  await terminal.waitFor(/"GET \/ HTTP\/1.1" 200/);
});
