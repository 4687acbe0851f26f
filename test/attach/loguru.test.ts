import { describe, expect, test } from 'vitest';
import { pythonsWith } from '../support/pythons.ts';
import { runLogview, until } from '../support/run.ts';
import { project, runAttached, runBothWays, startAttached } from './support.ts';

const START = 'import logging, sys\nfrom loguru import logger\nlogger.remove()\n';
const INTERCEPT = `class Intercept(logging.Handler):
    def emit(self, record): logger.opt(depth=6, exception=record.exc_info).log(record.levelname, record.getMessage())
logging.basicConfig(handlers=[Intercept()], level=0)
`;

describe.each(pythonsWith('loguru'))('loguru in %s', (python) => {
  test('records arrive whole, with bound values as fields', async () => {
    const { records, stderr } = await runAttached(
      `from loguru import logger
with logger.contextualize(request_id="r1"): logger.bind(user=7).success("order {} of {who}", 12, who="Ana")
try: 1 / 0
except ZeroDivisionError: logger.exception("failed")
print("end")`,
      [],
      python,
    );
    expect(stderr).toBe('');
    expect(records).toMatchObject([
      { level: 'SUCCESS', levelno: 25, logger: '__main__', message: 'order 12 of Ana' },
      { level: 'ERROR', exception: expect.stringMatching(/^Traceback.*by zero$/s), fields: { lineno: 4 } },
      { message: 'end' },
    ]);
    expect(records[0].fields).toMatchObject({ request_id: 'r1', user: 7, who: 'Ana' });
  });

  test('a bound value shows in the row, whatever its name', async () => {
    const code = 'from loguru import logger; logger.info("saved", filename="a.txt")';
    const { stdout } = await runLogview(['--attach', '-o', 'pretty', '--', python, '-c', code]);
    expect(stdout).toMatch(/saved +filename=a\.txt\n$/);
  });

  test.each([
    ['two sinks', 'logger.add(sys.stderr); logger.add(sys.stdout, serialize=True)'],
    ['a file', 'logger.add("app.log")'],
    ['a queue', 'logger.add(sys.stderr, enqueue=True)'],
    ['a queue with a filter', 'logger.add(sys.stderr, enqueue=True, filter=lambda record: True)'],
    ['a function', 'logger.add(print, colorize=True)'],
    ['a handler of logging', 'logger.add(logging.StreamHandler())'],
    ['a logger of logging', 'logger.add(lambda text: logging.warning(text.record["message"]))'],
    ['logging in front', `logger.add(sys.stderr)\n${INTERCEPT}log = logging.getLogger("a")`],
    ['logging in front of a queue', `logger.add(sys.stderr, enqueue=True)\n${INTERCEPT}log = logging.getLogger("a")`],
  ])('each record shows once with %s', async (_name, setUp) => {
    const code = `${START}log = logger\n${setUp}\nfor _ in "12": log.warning("same\\nagain")\nlogger.complete(); print("same")`;
    expect((await runAttached(code, [], python)).messages).toEqual(['same\nagain', 'same\nagain', 'same']);
  });

  test('a level brings out what it drops, and the program writes the same', async () => {
    const files = {
      'lib.py': 'from loguru import logger\ndef work(): logger.error("from a disabled library")',
      'app.py': `${START}import itertools, lib
count = itertools.count()
logger.configure(patcher=lambda record: record["extra"].update(n=next(count)))
print(logger.add(sys.stderr, level="INFO", format="{name}:{function}:{line} {extra} {message}{exception}", diagnose=False))
logger.add("app.log", level="INFO", format="{message}", filter={"": "ERROR"}, diagnose=False)
logger.disable("lib")
${INTERCEPT}
logger.debug("low {}", 1); logger.debug("{x}", 1); logger.log(7, "seven"); lib.work()
logger.opt(lazy=True).debug("lazy {}", lambda: logger.error("from an argument") or 2)
logger.info("kept"); logging.getLogger("a").info("passed on"); logging.getLogger("a").debug("passed on, and low")
@logger.catch(message="caught")
def fail(): raise KeyError("k")
fail()`,
    };
    const { alone, attached, records } = await runBothWays(files, `${python} app.py`, ['-l', 'trace']);
    expect(attached).toEqual(alone);
    expect(alone['stderr.txt']).toContain("{'n': 0} kept");
    expect(records.map(({ message }) => message)).toEqual([
      ...['low 1', '{x}', 'seven', 'from a disabled library', 'lazy 2', 'kept', 'passed on', 'passed on, and low'],
      'caught',
    ]);
  });

  test("what a sink's filter refuses stays hidden until a level asks for it", async () => {
    const code = `${START}logger.add(sys.stderr, filter={"": "INFO"})\nlogger.debug("low"); logger.info("kept")`;
    expect((await runAttached(code, [], python)).messages).toEqual(['kept']);
    expect((await runAttached(code, ['-l', '__main__=debug'], python)).messages).toEqual(['low', 'kept']);
  });

  test('its modules are in the tree, and its records are explained', async () => {
    const cwd = project({
      'silent.py': 'from loguru import logger',
      'app.py': `${START}import silent, time\nlogger.add(sys.stderr, level="INFO")\nlogger.info("{} is 5%", 1)\nwhile True: logger.debug("low"); time.sleep(0.02)`,
    });
    const { program, records, formats } = startAttached([python, `${cwd}/app.py`]);
    await until(() => program.setup()?.loggers.get('silent')?.level === 20);
    program.setLevels(new Map([['__main__', 10]]));
    await until(() => records.length > 1);
    expect(formats[0]).toBe('%s is 5%%');
    expect(records.slice(0, 2).flatMap((record) => program.explainRecord(record))).toEqual([
      'The handler loguru#1 on __main__ wrote it to stderr.',
      "Only logview has this record: it is below the program's own level, INFO, which is set on loguru's sinks.",
    ]);
  });
});

test('a version with other private parts is read as text, and logview says so', async () => {
  const cwd = project({
    'loguru.py':
      '__version__ = "9.0"\nclass Logger:\n  _core = None\n  def _log(self, text): print("WARNING:shop:" + text)\nlogger = Logger()',
    'app.py': 'from loguru import logger\nlogger._log("hello")',
  });
  const { ended, records, notes } = startAttached(['python3', `${cwd}/app.py`]);
  await ended;
  expect(records).toMatchObject([{ level: 'WARNING', message: 'hello' }]);
  expect(notes).toEqual([
    'loguru 9.0 is not attached, so only its text can be read: its Logger._log is not as expected',
  ]);
});
