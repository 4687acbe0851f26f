import { describe, expect, test } from 'vitest';
import { pythonWith } from '../support/pythons.ts';
import { runAttached } from './support.ts';

const BASIC = 'import logging, os, sys\nlogging.basicConfig(level=logging.INFO)\nlog = logging.getLogger("shop.db")\n';

describe('records arrive whole', () => {
  test('with origin, extras and exception, whatever the format', async () => {
    const { records } = await runAttached(`import datetime, logging, os
logging.basicConfig(format="%(lineno)d")
def work():
    try: 1 / 0
    except ZeroDivisionError:
        logging.getLogger("shop.db").exception("é %s\\nnext", 1, extra={"pid": os.getpid(), "order": {"ids": (1, None)}, "day": datetime.date(2026, 3, 1)})
work()`);
    expect(records).toHaveLength(1);
    const [{ fields, exception, time }] = records;
    expect(records[0]).toMatchObject({ level: 'ERROR', levelno: 40, logger: 'shop.db', message: 'é 1\nnext' });
    expect(fields).toMatchObject({ lineno: 6, funcName: 'work', threadName: 'MainThread', process: fields.pid });
    expect(fields).toMatchObject({ order: { ids: [1, null] }, day: '2026-03-01' });
    expect(exception).toMatch(/^Traceback.*ZeroDivisionError: division by zero$/s);
    expect(Math.abs(Date.parse(time) - Date.now())).toBeLessThan(120_000);
  });

  test('with awkward extras', async () => {
    const { records, stdout } = await runAttached(`${BASIC}
class Broken:
    def __repr__(self): raise RuntimeError
loop = []; loop.append(loop)
log.info("\\udc80", extra={"broken": Broken(), "loop": loop, "nan": float("nan"), "big": 10**30, "keys": {1: b"x"}})`);
    expect(records[0].fields).toMatchObject({
      broken: '<unprintable Broken>',
      loop: ['…'],
      nan: 'nan',
      keys: { 1: "b'x'" },
    });
    expect(stdout).toContain(`"big":1${'0'.repeat(30)},`);
  });

  test('from loggers with no console handler', async () => {
    const { messages } = await runAttached(`import logging
log = logging.getLogger("audit"); log.propagate = False; log.addHandler(logging.FileHandler("audit.log"))
print("before"); log.warning("to the file"); print("after")`);
    expect(messages).toEqual(['before', 'to the file', 'after']);
  });

  test('with the members of a message that is an object', async () => {
    const { records } = await runAttached(`${BASIC}
log.info({"order": 1}); log.info('{"order": 2}'); log.info('{"level": "info", "event": "paid", "order": 3}')`);
    expect(records.map(({ message, fields }) => [message, fields.order])).toEqual([
      ["{'order': 1}", 1],
      ['{"order": 2}', 2],
      ['paid', 3],
    ]);
  });

  test('as filters have left them', async () => {
    const { records } = await runAttached(`${BASIC}
def redact(record):
    record.msg, record.request = "password ***", "r1"
    return True
logging.root.handlers[0].addFilter(redact)
log.info("password hunter2")`);
    expect(records).toMatchObject([{ message: 'password ***', fields: { request: 'r1' } }]);
  });
});

describe('each record shows once', () => {
  test('in order with prints and a crash', async () => {
    const { messages, records, status } = await runAttached(`${BASIC}
for n in range(300):
    print("print", n); log.info("record %d", n); print("aside", n, file=sys.stderr)
raise KeyError("x")`);
    const expected = Array.from({ length: 300 }, (_, n) => [`print ${n}`, `record ${n}`, `aside ${n}`]).flat();
    expect(messages).toEqual([...expected, "KeyError: 'x'"]);
    expect([records.at(-1).level, status]).toEqual(['ERROR', 1]);
  });

  test.each([
    ['lastResort', 'logging.root.handlers.clear()'],
    ['two console handlers', 'log.addHandler(logging.StreamHandler(sys.stdout))'],
    ['a handler on /dev/stderr', 'log.addHandler(logging.FileHandler("/dev/stderr"))'],
    ['another terminator', 'logging.root.handlers[0].terminator = "\\r"'],
    [
      'a stream around stdout',
      'import codecs; log.addHandler(logging.StreamHandler(codecs.getwriter("utf-8")(sys.stdout.buffer)))',
    ],
    [
      'a handler that prints',
      'class Printer(logging.Handler):\n  def emit(self, record): print(">>", self.format(record))\nlog.addHandler(Printer())',
    ],
    [
      'a formatter that colours the record',
      `class Colour(logging.Formatter):
  def format(self, record):
    record.levelname = "\\033[31m" + record.levelname
    return super().format(record) + "\\033[0m"
logging.root.handlers[0].setFormatter(Colour("%(levelname)s %(message)s"))`,
    ],
    [
      'a queue',
      `import atexit, logging.handlers as h, queue
q = queue.Queue(); listener = h.QueueListener(q, *logging.root.handlers); logging.root.handlers[:] = [h.QueueHandler(q)]
listener.start(); atexit.register(listener.stop)`,
    ],
    [
      'a buffer',
      'import logging.handlers as h; logging.root.handlers[:] = [h.MemoryHandler(9, target=logging.root.handlers[0])]',
    ],
    ['a frozen clock', 'import time; time.time = lambda: 1e9; time.time_ns = lambda: 10**18'],
    ['a reloaded logging module', 'import importlib; importlib.reload(logging); log = logging.getLogger("shop.db")'],
  ])('with %s', async (_name, setUp) => {
    const { records } = await runAttached(
      `${BASIC}${setUp}\nfor _ in "12": log.warning("same\\nagain")\nprint("same")`,
    );
    const shown = records.map(({ level, message }) => `${level} ${message}`);
    expect(shown).toEqual(['WARNING same\nagain', 'WARNING same\nagain', 'null same']);
  });

  const withRich = pythonWith('rich');
  test.skipIf(!withRich)("with rich's handler (needs rich)", async () => {
    const code = `import logging, rich.logging
logging.basicConfig(handlers=[rich.logging.RichHandler(markup=True)])
logging.warning("[bold]hello[/] " + "word " * 40); print("end")`;
    expect((await runAttached(code, [], withRich)).messages).toEqual([`[bold]hello[/] ${'word '.repeat(40)}`, 'end']);
  });

  test('large records from threads in forked processes', async () => {
    const { messages } = await runAttached(`${BASIC}
import threading
child = os.fork()
def work(name):
    for n in range(40): log.info("%s %d\\n%s", name, n, "x" * 1000 + "\\n" * (n % 2)); quiet.info("%s %d %s", name, n, "y" * 20000)
quiet = logging.getLogger("quiet"); quiet.propagate = False
threads = [threading.Thread(target=work, args=(f"{os.getpid()}-{n}",)) for n in range(3)]
for thread in threads: thread.start()
for thread in threads: thread.join()
if child: os.wait()`);
    expect([messages.length, new Set(messages).size]).toEqual([480, 480]);
    expect(messages.filter((message) => !/^\d+-\d \d+(\nx{1000}\n?| y{20000})$/.test(message))).toEqual([]);
  });

  test('through a tee, which gets nothing of logview', async () => {
    const { messages } = await runAttached(`${BASIC}
import subprocess
tee = subprocess.Popen(["tee", "copy.txt"], stdin=subprocess.PIPE)
os.dup2(tee.stdin.fileno(), 2)
log.info("hello")
os.dup2(1, 2); tee.stdin.close(); tee.wait()
print(open("copy.txt").read() == "INFO:shop.db:hello\\n")`);
    expect(messages).toEqual(['hello', 'True']);
  });

  test('a print after a record does not continue an earlier warning', async () => {
    const { records } = await runAttached(
      `${BASIC}import warnings\nwarnings.warn("old")\nlog.info("record")\nprint("alone")`,
    );
    expect(records.map(({ level }) => level)).toEqual(['WARNING', 'INFO', null]);
    expect(records[2]).toMatchObject({ message: 'alone', line: 3 });
  });

  test('what is printed beside a record stays', async () => {
    const { messages, stdout } = await runAttached(`${BASIC}
class Noisy:
    def __str__(self): print("value asked for"); return "value"
logging.root.handlers[0].setStream(sys.stdout)
print("working... ", end=""); log.info("step"); print("done")
log.info("%s", Noisy())
log.info("%d", "not a number")`);
    expect(messages.slice(0, 4)).toEqual(['step', 'working... done', 'value asked for', 'value']);
    expect(stdout).toContain('--- Logging error ---');
    expect(messages.at(-1)).toBe("'%d' % ('not a number',)");
  });
});

describe('levels', () => {
  const ALL = 'for name in ["shop", "shop.db", "shop.db.pool", "shop.dbx"]: logging.getLogger(name).debug(name)';

  test.each([
    ['shop.db=debug', ['shop.db', 'shop.db.pool']],
    ['debug,shop.db=off,shop.db.pool=debug', ['shop', 'shop.db.pool', 'shop.dbx']],
    ['shop.db=info', []],
  ])('-l %s applies from the first record', async (levels, expected) => {
    expect((await runAttached(`import logging\n${ALL}`, ['-l', levels])).messages).toEqual(expected);
  });

  test.each([
    'logging.disable()',
    'log.setLevel(logging.ERROR)',
    'import logging.config; logging.config.dictConfig({"version": 1})',
    'log = logging.LoggerAdapter(log, {})',
  ])('an override survives %s', async (change) => {
    expect((await runAttached(`${BASIC}${change}\nlog.debug("seen")`, ['-l', 'shop=debug'])).messages).toEqual([
      'seen',
    ]);
  });

  test.each(['fork', 'spawn', 'forkserver'])('workers made by %s have them', async (method) => {
    const code = `${BASIC}
import multiprocessing
def work(n): log.debug("debug %d", n); log.info("info %d", n)
if __name__ == "__main__":
    workers = [multiprocessing.get_context("${method}").Process(target=work, args=(n,)) for n in range(2)]
    for worker in workers: worker.start()
    for worker in workers: worker.join()`;
    const { messages, stderr } = await runAttached(code, ['-l', 'shop=debug']);
    expect([messages.sort(), stderr]).toEqual([['debug 0', 'debug 1', 'info 0', 'info 1'], '']);
  });
});
