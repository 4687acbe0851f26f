import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { jsonLines, PROJECT, PYTHON, runLogview, runProcess, startLogview, until } from '../support/run.ts';
import { killAfterTest, project, runAttached, startAttached } from './support.ts';

const PYENV = join(process.env.PYENV_ROOT ?? join(homedir(), '.pyenv'), 'versions');
const VERSIONS = existsSync(PYENV) ? readdirSync(PYENV).filter((name) => /^\d+\.\d+\.\d+$/.test(name)) : [];
const interpreter = (version: string) => join(PYENV, version, 'bin/python');
const isSupported = (version: string) => /^3\.(9|\d\d)\./.test(version);

const WRITES_FILES = `
import inspect, logging, logging.config, os, sys, threading, warnings
warnings.simplefilter("error")
class Counter:
    calls = 0
    def __str__(self):
        Counter.calls += 1
        return str(Counter.calls)
class Chatty:
    def __repr__(self):
        log.error("repr was called")
        return "chatty"
class Attributes(logging.Formatter):
    def format(self, record):
        caller = next(frame for frame in inspect.stack()[1:] if frame.filename != logging.__file__)
        return f"{super().format(record)} {caller.lineno} {sorted(vars(record))}"
def every_other(record, seen=[]):
    seen.append(record)
    return len(seen) % 2
log = logging.getLogger("shop.db")
log.debug("before any configuration")
logging.basicConfig(filename="basic.log", level="INFO", format="%(name)s %(funcName)s:%(lineno)d %(message)s")
log.addFilter(every_other)
for n in range(6):
    log.debug("debug %d", n)
    log.info("info %s", n, extra={"chatty": Chatty()})
log.removeFilter(every_other)
log.info("%s", Counter()); log.info("%s", Counter())
log.warning("with a stack", stack_info=True)
if os.fork() == 0:
    log.info("from the child"); log.debug("debug from the child"); os._exit(0)
os.wait()
logging.config.dictConfig({
    "version": 1, "formatters": {"all": {"()": Attributes}},
    "handlers": {"file": {"class": "logging.FileHandler", "filename": "dict.log", "formatter": "all"}},
    "root": {"level": "WARNING", "handlers": ["file"]},
})
log.error("from a disabled logger")
other = logging.getLogger("other")
other.info("too low")
try: {}["key"]
except KeyError: other.exception("failed")
other.warning("%s %s %s %d", log.level, other.getEffectiveLevel(), logging.root.handlers[0].name, threading.active_count())
sys.stderr = open("stderr.log", "w")
other.warning("%d", "a logging error")
sys.exit(7)
`;

describe('the program is untouched', () => {
  const pythons = [PYTHON, ...VERSIONS.filter(isSupported).map(interpreter)];
  test.each(pythons)('the same files and exit status with %s', async (python) => {
    const outcome = async (run: (cwd: string) => ReturnType<typeof runProcess>) => {
      const cwd = project({ 'app.py': WRITES_FILES });
      const { status, stdout } = await run(cwd);
      const files = readdirSync(cwd).map((name) => readFileSync(join(cwd, name), 'utf8').replaceAll(cwd, ''));
      return { stdout, result: { status, files } };
    };
    const [alone, lowered, raised] = await Promise.all([
      outcome((cwd) => runProcess(python, ['app.py'], { cwd })),
      outcome((cwd) => runLogview(['--attach', '-l', 'debug', '--', python, 'app.py'], { cwd })),
      outcome((cwd) => runLogview(['--attach', '-l', 'critical,shop=off', '--', python, 'app.py'], { cwd })),
    ]);
    expect([alone.result.status, alone.result.files.length]).toEqual([7, 4]);
    expect(lowered.result).toEqual(alone.result);
    expect(raised.result).toEqual(alone.result);
    expect(lowered.stdout).toMatch(/before any configuration.*debug from the child.*from a disabled logger/s);
  });

  test('logging is not imported for a program that does not', async () => {
    expect((await runAttached('import sys; print("logging" in sys.modules)')).messages).toEqual(['False']);
  });

  test('no bytecode is written into the installed package', async () => {
    await runLogview(['--attach', '--', PYTHON, '-c', 'import logging'], { env: { PYTHONDONTWRITEBYTECODE: '' } });
    expect(readdirSync(join(PROJECT, 'dist/agent'), { recursive: true }).join()).not.toContain('__pycache__');
  });

  test('a program that waits for a signal gets it', async () => {
    const { messages } = await runAttached(`import logging, os, signal, time
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
os.kill(os.getpid(), signal.SIGTERM); time.sleep(0.2)
logging.warning("got %d", signal.sigwait([signal.SIGTERM]))`);
    expect(messages).toEqual(['got 15']);
  });

  test("nothing is written to a file that has taken the agent's descriptor", async () => {
    const { messages } = await runAttached(`import logging, os
os.closerange(3, 250)
mine = os.open("mine", os.O_WRONLY | os.O_CREAT)
for fd in range(mine + 1, 230): os.dup2(mine, fd)
logging.warning("still here")
print("size", os.path.getsize("mine"))`);
    expect(messages).toEqual(['still here', 'size 0']);
  });

  test('a stalled logview blocks neither its logging nor its prints, and counts what was lost', async () => {
    const done = join(project({}), 'done');
    let stall: Promise<void> | undefined = until(() => existsSync(done)).then(() => {
      stall = undefined;
    });
    const code = `import logging\nfor n in range(5000): logging.getLogger("a").debug("record" * 1000)\nprint("x" * 30000)\nopen("${done}", "w")`;
    const { ended, records, notes, command } = startAttached([PYTHON, '-c', code], { a: 10 }, () => stall);
    await ended;
    const lost = (5001 - records.length).toLocaleString('en');
    expect(notes.at(-1)).toContain(`records were lost (${lost}`);
    expect(command.status().text).toBe(`exited 0, attached, ${lost} lost`);
  });

  test('a dead logview neither kills it nor leaves its levels in force', async () => {
    const cwd = project({
      'app.py': `import logging, os, signal, time
signal.signal(signal.SIGPIPE, signal.SIG_DFL)
log = logging.getLogger("a")
print(os.getpid())
while log.isEnabledFor(logging.DEBUG): log.debug("tick"); time.sleep(0.01)
open("survived", "w")`,
    });
    const { child, output } = startLogview(['--attach', '-l', 'debug', '--', PYTHON, 'app.py'], {
      cwd,
      env: { TMPDIR: cwd },
    });
    await until(() => output().stdout.includes('tick'));
    killAfterTest([Number.parseInt(output().stdout, 10)]);
    child.kill('SIGKILL');
    await until(() => existsSync(join(cwd, 'survived')));
  });
});

describe('where it attaches', () => {
  test('in a virtual environment, through a console script', async () => {
    const cwd = project({});
    await runProcess(PYTHON, ['-m', 'venv', '--without-pip', 'env'], { cwd });
    writeFileSync(join(cwd, 'env/bin/tool'), `#!${cwd}/env/bin/python\nimport logging\nlogging.debug("inside")`, {
      mode: 0o755,
    });
    const { stdout } = await runLogview(['--attach', '-l', 'debug', '--', 'env/bin/tool'], { cwd });
    expect(jsonLines(stdout)).toMatchObject([{ level: 'DEBUG', message: 'inside' }]);
  });

  test.each(['-I', '-E', '-S'])('not under %s, and it says so', async (option) => {
    const { stdout, stderr, status } = await runLogview(['--attach', '--', PYTHON, option, '-c', 'print("runs")']);
    expect([stdout, status]).toEqual(['runs\n', 0]);
    expect(stderr).toBe(
      `logview: not attached: python ${option} skips logview's start-up hook: run it without ${option}\n`,
    );
  });

  test('not in another program, which still runs', async () => {
    const { ended, command, notes, text, program } = startAttached(['echo', 'runs']);
    await ended;
    expect([text(), command.status().text, program.setup()]).toEqual(['runs\n', 'exited 0, not attached', null]);
    expect(notes).toEqual([expect.stringContaining('PYTHONPATH')]);
  });

  const old = VERSIONS.filter((version) => !isSupported(version));
  test.skipIf(old.length === 0)('not in Python before 3.9 (needs one from pyenv)', async () => {
    for (const version of old) {
      const { messages, stderr, status } = await runAttached('import logging\nprint("runs")', [], interpreter(version));
      expect([messages, status]).toEqual([['runs'], 0]);
      expect(stderr).toContain(`not attached: Python ${version} is too old`);
    }
  });
});
