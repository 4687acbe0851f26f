import { chmodSync, existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { noPermission } from '../../src/attach/python/refusals.ts';
import { NEW_PYTHON, pythonWith } from '../support/pythons.ts';
import {
  jsonLines,
  PYTHON,
  runLogview,
  runProcess,
  scratch,
  startLogview,
  startProcess,
  until,
} from '../support/run.ts';
import { openTerminal } from '../support/terminal.ts';
import { explainBroughtOut, HAS_GDB, holdsAgent, killAfterTest, MAY_TRACE, project } from './support.ts';

const PYTHONS = [HAS_GDB && PYTHON, MAY_TRACE && NEW_PYTHON].filter((python) => typeof python === 'string');

/** Answers each line on its stdin with all that an agent could leave behind. */
const TICKING = `import logging, os, select, sys, time
logging.basicConfig(level=logging.INFO, format="%(message)s")
log = logging.getLogger("shop.db")
def traces():
    owners = [logging.Logger, logging.Handler]
    return [len(os.listdir("/proc/self/task")), sorted(os.listdir("/proc/self/fd")), len(sys.meta_path), sorted(globals()),
            [name for name in [*sys.modules, *vars(sys)] if "logview" in name], [[id(each) for each in vars(owner).values()] for owner in owners]]
def run():
    before = traces()
    print("ready", os.getpid(), flush=True)
    while True:
        log.debug("tick %d", os.getpid())
        if select.select([0], [], [], 0.02)[0]:
            line = os.read(0, 99)
            if not line: return log.info("bye")
            print("clean" if traces() == before else "used", flush=True)
`;

async function startTarget(python: string, code: string, options: string[] = []) {
  const cwd = project({ 'app.py': code });
  const target = startProcess(python, [...options, 'app.py'], { cwd });
  await until(
    () => target.output().stdout.includes('ready'),
    () => target.output().stderr,
  );
  const isClean = async () => {
    const answers = target.output().stdout.length;
    target.child.stdin.write('\n');
    await until(() => target.output().stdout.length > answers);
    return target.output().stdout.endsWith('clean\n');
  };
  return { ...target, cwd, pid: Number(/ready (\d+)/.exec(target.output().stdout)![1]), isClean };
}

function attach(pid: number, env: NodeJS.ProcessEnv = {}) {
  const temporary = scratch();
  chmodSync(temporary, 0o755);
  const logview = startLogview(['--pid', `${pid}`, '-l', 'shop=debug,__main__=debug'], {
    env: { TMPDIR: temporary, ...env },
  });
  const shows = (text: string) =>
    until(
      () => logview.output().stdout.includes(text),
      () => `${text}: ${logview.output().stderr}`,
    );
  return { ...logview, temporary, shows };
}

describe.each(PYTHONS)('--pid with %s', (python) => {
  test('brings out records, leaves nothing behind however logview ends, and works again', async () => {
    const target = await startTarget(python, `${TICKING}run()`);
    for (const signal of ['SIGINT', 'SIGKILL'] as const) {
      const logview = attach(target.pid);
      await logview.shows('tick');
      expect(await target.isClean()).toBe(false);
      logview.child.kill(signal);
      await until(target.isClean);
      if (signal === 'SIGINT')
        expect([(await logview.finished).status, readdirSync(logview.temporary)]).toEqual([0, []]);
    }
    const last = attach(target.pid);
    await last.shows('tick');
    target.child.stdin.end();
    const { status, stdout, stderr } = await last.finished;
    expect([status, stderr]).toEqual([0, `logview: process ${target.pid} ended\n`]);
    expect(jsonLines(stdout).at(-1)).toMatchObject({ logger: 'shop.db', message: 'bye', source: `pid:${target.pid}` });
    expect(await target.finished).toMatchObject({ status: 0, stderr: 'bye\n' });
  });

  test('brings children, those forked later and those started later, and all let go though the parent never logs', async () => {
    const code = `import logging, os, subprocess, sys, time, warnings
warnings.simplefilter("error")
WORK = "import logging, os, time\\nwhile True: logging.getLogger('shop').debug('%s in %d', name, os.getpid()); time.sleep(0.02)"
def fork(name):
    if os.fork() == 0: exec(WORK, {"name": name})
fork("early"); print("ready", os.getpid(), flush=True)
while not os.path.exists("go"): time.sleep(0.02)
child = subprocess.Popen([sys.executable, "-c", "name = 'started'\\n" + WORK]); fork("late")
while True: time.sleep(0.02)`;
    const target = await startTarget(python, code);
    const logview = attach(target.pid);
    const pidOf = async (name: string) => {
      await logview.shows(`${name} in`);
      return killAfterTest([Number(new RegExp(`${name} in (\\d+)`).exec(logview.output().stdout)![1])])[0];
    };
    const pids = [target.pid, await pidOf('early')];
    await until(() => holdsAgent(target.pid));
    mkdirSync(join(target.cwd, 'go'));
    pids.push(await pidOf('late'), await pidOf('started'));
    logview.child.kill('SIGKILL');
    await until(() => !pids.some(holdsAgent));
    expect(target.output().stderr).toBe('');
  });

  test('waits for a program that sleeps, which comes to no harm if logview has left by then', async () => {
    const target = await startTarget(python, `${TICKING}print("ready", os.getpid(), flush=True); os.read(0, 1); run()`);
    const first = attach(target.pid);
    await until(() => first.output().stderr.includes(`waiting for process ${target.pid} to wake`));
    first.child.kill('SIGINT');
    await first.finished;
    target.child.stdin.write('\n');
    await until(() => readdirSync(first.temporary).length === 0 && /ready.*ready/s.test(target.output().stdout));
    await attach(target.pid).shows('tick');
    expect(target.output().stderr).toBe('');
  });

  test('has the very first record of a program that wakes', async () => {
    const target = await startTarget(
      python,
      `${TICKING}print("ready", os.getpid(), flush=True); os.read(0, 1); log.debug("first"); run()`,
    );
    const logview = attach(target.pid);
    await until(() => logview.output().stderr.includes('to wake'));
    target.child.stdin.write('\n');
    await until(() => logview.output().stderr.includes(`attached to process ${target.pid}`));
    await logview.shows('tick');
    expect(jsonLines(logview.output().stdout.split('\n')[0])).toMatchObject([{ message: 'first' }]);
  });

  test('calls that are waiting go on waiting', async () => {
    const code = `import os, select, signal, threading
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGUSR1])
def epoll():
    waiter = select.epoll(); waiter.register(0, select.EPOLLIN)
    return waiter.poll()
WAITS = [epoll, lambda: select.select([0], [], [])[0], lambda: signal.sigtimedwait([signal.SIGUSR1], 600)]
threads = [threading.Thread(target=lambda wait=wait: os.write(1, b"woken\\n" if wait() else b"early\\n")) for wait in WAITS]
for thread in threads: thread.start()
print("ready", os.getpid(), flush=True)
assert epoll()`;
    const target = await startTarget(python, code);
    const logview = attach(target.pid);
    await until(() => logview.output().stderr.includes('to wake'));
    expect(target.output().stdout).toBe(`ready ${target.pid}\n`);
    target.child.kill('SIGUSR1');
    target.child.stdin.end();
    const stdout = `ready ${target.pid}\n${'woken\n'.repeat(3)}`;
    expect(await target.finished).toMatchObject({ status: 0, stdout, stderr: '' });
  });

  test('says so if the program ends without waking', async () => {
    const target = await startTarget(python, 'import os; print("ready", os.getpid(), flush=True); os.read(0, 1)');
    const logview = attach(target.pid);
    await until(() => logview.output().stderr.includes('to wake'));
    target.child.kill();
    expect(await logview.finished).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('before logview got in'),
    });
    expect(readdirSync(logview.temporary)).toEqual([]);
  });

  test('Ctrl-C at any moment harms no program', async () => {
    const target = await startTarget(python, `${TICKING}run()`);
    for (const delay of [150, 300, 450, 700]) {
      const logview = attach(target.pid);
      await sleep(delay);
      logview.child.kill('SIGINT');
      await logview.finished;
      await until(target.isClean);
    }
    target.child.stdin.end();
    expect(await target.finished).toMatchObject({ status: 0, stderr: 'bye\n' });
  });

  test('refuses a process that another logview has', async () => {
    const target = await startTarget(python, `${TICKING}run()`);
    await attach(target.pid).shows('tick');
    const { status, stderr } = await attach(target.pid).finished;
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^logview: cannot attach to \d+: another logview is already/),
    ]);
  });
});

const LIBRARIES = {
  loguru: 'from loguru import logger as log; log.remove(); log.add(sys.stderr, level="INFO")',
  structlog:
    'import structlog; structlog.configure(wrapper_class=structlog.make_filtering_bound_logger(20)); log = structlog.get_logger().bind()',
  gevent:
    'import gevent.monkey, gc; gc.freeze(); gevent.monkey.patch_all(); import logging; log = logging.getLogger("shop")',
  eventlet: 'import eventlet; eventlet.monkey_patch(); import logging; log = logging.getLogger("shop")',
};

for (const [library, setUp] of Object.entries(LIBRARIES)) {
  const python = pythonWith(library);
  test.skipIf(!python || !HAS_GDB)(
    `--pid enters and leaves a program that uses ${library} (needs it and gdb)`,
    async () => {
      const code = `import os, sys, time\n${setUp}\nprint("ready", os.getpid(), flush=True)\nwhile True: log.debug("tick"); time.sleep(0.02)`;
      const target = await startTarget(python!, code);
      const logview = attach(target.pid);
      await logview.shows('tick');
      logview.child.kill('SIGINT');
      expect((await logview.finished).stderr).toBe('');
      await until(() => !holdsAgent(target.pid));
      expect(target.output()).toMatchObject({ stdout: `ready ${target.pid}\n`, stderr: '' });
    },
  );
}

test.skipIf(!HAS_GDB || process.getuid?.() !== 0 || !existsSync('/usr/bin/python3'))(
  "root enters another user's process",
  async () => {
    const target = await startTarget('/usr/bin/python3', `${TICKING}os.setgid(65534); os.setuid(65534); run()`);
    await attach(target.pid).shows('tick');
  },
);

describe.skipIf(process.platform !== 'linux')('a refusal names its cause and the way out', () => {
  const refusal = async (pid: number, env?: NodeJS.ProcessEnv) => {
    const { status, stderr } = await attach(pid, env).finished;
    expect(status).toBe(1);
    return stderr.replace(`logview: cannot attach to ${pid}: `, '');
  };

  test('no such process, and not Python', async () => {
    const { child, finished } = startProcess('sleep', ['60']);
    expect(await refusal(child.pid!)).toMatch(/^it is sleep, not Python: run logview --pid alone/);
    child.kill();
    await finished;
    expect(await refusal(child.pid!)).toMatch(/^there is no such process: /);
  });

  test('no gdb, and a stopped process', async () => {
    const { pid, child } = await startTarget(PYTHON, `${TICKING}run()`);
    const path = scratch();
    symlinkSync(process.execPath, join(path, 'node'));
    if ((await runProcess(PYTHON, ['-c', 'import sys; sys.remote_exec'])).status !== 0) {
      expect(await refusal(pid, { PATH: path })).toMatch(/gdb, which is not installed: install gdb/);
    }
    child.kill('SIGSTOP');
    expect(await refusal(pid)).toBe(`it is stopped: let it go on, with fg or kill -CONT ${pid}\n`);
  });

  test.skipIf(!NEW_PYTHON || !MAY_TRACE)('remote debugging turned off (needs Python 3.14)', async () => {
    const target = await startTarget(NEW_PYTHON!, `${TICKING}run()`, ['-X', 'disable-remote-debug']);
    expect(await refusal(target.pid)).toMatch(/^its remote debugging is turned off: start it without/);
    expect(await target.isClean()).toBe(true);
  });

  test('the ptrace scope', () => {
    expect(noPermission(3)).toMatch(/^kernel.yama.ptrace_scope is 3, .*--attach$/);
    expect(noPermission(1)).toMatch(process.getuid?.() === 0 ? /SYS_PTRACE/ : /ptrace_scope is 1, .*sudo/);
  });

  test.each([
    [['--pid', 'app.log'], 'takes a process'],
    [['--pid'], 'needs a number when there is no terminal'],
    [['--pid', '999999998', '999999999'], 'a --pid of its own'],
    [['--pid', '999999999', '--attach', '--', 'true'], 'use one of them'],
  ])('%s', async (args, message) => {
    expect(await runLogview(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

test.skipIf(PYTHONS.length === 0)(
  '--pid alone offers a choice, and the viewer then works as with --attach',
  async () => {
    const word = `picked${process.pid}x${Date.now()}`;
    const cwd = project({ [`${word}.py`]: `${TICKING}run()` });
    const target = startProcess(PYTHONS[0], [`${word}.py`], { cwd });
    await until(() => target.output().stdout.includes('ready'));
    const terminal = openTerminal('logview --tree --pid', { columns: 160 });
    await terminal.waitFor('Attach to');
    terminal.press(word);
    // Enter is pressed only once this test's own process is the only choice.
    await terminal.waitUntil(() => {
      const choices = terminal.lines().filter((line) => /^\W+\d+ {2}\S/.test(line));
      return choices.length === 1 && choices[0].includes(`${word}.py`) && terminal.screen().includes(`: ${word}`);
    });
    terminal.press('\r');
    await terminal.waitFor('shop');
    terminal.press('1');
    await terminal.waitFor('tick');
    await explainBroughtOut(terminal);
    terminal.press('q');
    expect(await terminal.exited()).toBe(0);
  },
);
