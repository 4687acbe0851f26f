import { describe, expect, test } from 'vitest';
import { pythonsWith } from '../support/pythons.ts';
import { until } from '../support/run.ts';
import { project, runAttached, runBothWays, startAttached } from './support.ts';

const START = `import asyncio, itertools, logging, logging.handlers, queue, sys, structlog, warnings
warnings.simplefilter("ignore")
from structlog import processors as p, stdlib
count = itertools.count()
def mask(logger, method, entries):
    entries["n"] = next(count)
    if "password" in entries: entries["password"] = "***"
    return entries
site = p.CallsiteParameterAdder([p.CallsiteParameter.FUNC_NAME, p.CallsiteParameter.LINENO])
common = [structlog.contextvars.merge_contextvars, p.add_log_level, site, mask]
def native(renderer, factory):
    structlog.configure([*common, p.format_exc_info, renderer], structlog.make_filtering_bound_logger(20), logger_factory=factory, cache_logger_on_first_use=True)
def over_logging(*last, first=stdlib.filter_by_level):
    logging.basicConfig(level=20, format="%(funcName)s:%(lineno)d %(message)s")
    structlog.configure([first, stdlib.add_logger_name, stdlib.PositionalArgumentsFormatter(), *common, *last], stdlib.BoundLogger, logger_factory=stdlib.LoggerFactory())
def with_formatter():
    over_logging(stdlib.ProcessorFormatter.wrap_for_formatter)
    logging.root.handlers[0].setFormatter(stdlib.ProcessorFormatter(p.JSONRenderer(default=type), foreign_pre_chain=common))
`;
const WORK = `
log = structlog.get_logger("__main__").bind(user=7)
structlog.contextvars.bind_contextvars(request_id="r1")
log.debug("low %d", 1, password="secret"); log.log(10, "lower")
log.info("kept %d", 2, password="secret")
try: 1 / 0
except ZeroDivisionError: log.exception("failed")
print("end")`;

const SETUPS = [
  ['its own console', 'native(structlog.dev.ConsoleRenderer(colors=True), structlog.PrintLoggerFactory())'],
  ['its own writer', 'native(p.JSONRenderer(), structlog.WriteLoggerFactory())'],
  ['bytes', 'native(lambda *call: p.JSONRenderer()(*call).encode(), structlog.BytesLoggerFactory())'],
  ['its own filter over logging', 'logging.basicConfig(level=0); native(p.JSONRenderer(), stdlib.LoggerFactory())'],
  ['JSON over logging', 'over_logging(p.format_exc_info, p.JSONRenderer())'],
  ['text over logging', 'over_logging(p.format_exc_info, structlog.dev.ConsoleRenderer(colors=False))'],
  ['keywords for logging', 'common.remove(site); over_logging(stdlib.render_to_log_kwargs)'],
  [
    'a context for each thread',
    'native(p.JSONRenderer(), structlog.PrintLoggerFactory()); structlog.configure(context_class=structlog.threadlocal.wrap_dict(dict))',
  ],
  ['a formatter', 'with_formatter()'],
];

describe.each(pythonsWith('structlog'))('structlog in %s', (python) => {
  test.each(SETUPS)('with %s, each record shows once, whole and redacted', async (_name, setUp) => {
    const { records, stderr } = await runAttached(`${START}${setUp}${WORK}`, [], python);
    expect(stderr).toBe('');
    expect(records).toMatchObject([
      { level: 'INFO', logger: '__main__', message: 'kept 2', fields: { user: 7, request_id: 'r1', password: '***' } },
      { level: 'ERROR', message: 'failed', exception: expect.stringMatching(/^Traceback.*by zero$/s) },
      { message: 'end' },
    ]);
    expect(Object.keys(records[1].fields).join()).not.toMatch(/level|exc|logger|event/);
  });

  test.each(SETUPS)('with %s, a level brings out records, and the program writes the same', async (_name, setUp) => {
    const files = { 'app.py': `${START}${setUp}${WORK}` };
    const { alone, attached, records } = await runBothWays(files, `${python} app.py`, ['-l', '__main__=debug']);
    expect([attached, alone.status]).toEqual([alone, 0]);
    expect(records.map(({ message }) => message)).toEqual(['low 1', 'lower', 'kept 2', 'failed']);
    expect(records[0]).toMatchObject({ level: 'DEBUG', fields: { user: 7, request_id: 'r1', funcName: '<module>' } });
  });

  test('a renamed event is the message', async () => {
    const code = `${START}for key in ("msg", "text"):
    structlog.configure([p.EventRenamer(key), p.JSONRenderer()]); structlog.get_logger().info("sent", message="inner")`;
    const expected = { message: 'sent', fields: { message: 'inner' } };
    expect((await runAttached(code, [], python)).records).toMatchObject([expected, expected]);
  });

  test('async methods', async () => {
    const code = `${START}${SETUPS[1][1]}
async def work():
    log = structlog.get_logger()
    await log.adebug("one"); await log.alog(10, "two"); await log.ainfo("three")
asyncio.run(work())`;
    const { records } = await runAttached(code, ['-l', '__main__=debug'], python);
    expect(records.map(({ message, logger }) => `${logger} ${message}`)).toEqual(
      ['one', 'two', 'three'].map((word) => `__main__ ${word}`),
    );
  });

  test("a formatter's values reach the records of logging itself", async () => {
    const code = `${START}with_formatter()\nstructlog.contextvars.bind_contextvars(request_id="r1")\nlogging.getLogger("web").info("plain %d", 1)`;
    const { records } = await runAttached(code, ['-q', 'request_id=r1'], python);
    expect(records).toMatchObject([{ logger: 'web', message: 'plain 1' }]);
  });

  test('behind a queue, and behind a handler that passes records on to it', async () => {
    const code = `${START}over_logging(p.JSONRenderer())
q = queue.Queue(); listener = logging.handlers.QueueListener(q, *logging.root.handlers)
logging.root.handlers[:] = [logging.handlers.QueueHandler(q)]; listener.start()
for n in range(50): structlog.get_logger("a").info("queued")
listener.stop(); structlog.reset_defaults()
class Pass(logging.Handler):
    def emit(self, record): structlog.get_logger().warning(record.getMessage(), passed=True)
logging.root.handlers[:] = [Pass()]; logging.getLogger("b").warning("on")`;
    const { messages, records } = await runAttached(code, [], python);
    expect(messages).toEqual([...Array(50).fill('queued'), 'on']);
    expect(records.at(-1)).toMatchObject({ logger: 'b', fields: { passed: true } });
  });

  test('its modules are in the tree, and its records are explained', async () => {
    const cwd = project({
      'silent.py': 'import structlog\nlog = structlog.get_logger()',
      'app.py': `${START}import silent, time\n${SETUPS[1][1]}\nlog = structlog.get_logger()\nlog.info("is %d", 1)\nwhile True: log.debug("low"); time.sleep(0.02)`,
    });
    const { program, records, formats } = startAttached([python, `${cwd}/app.py`]);
    await until(() => program.setup()?.loggers.get('silent')?.level === 20);
    program.setLevels(new Map([['__main__', 10]]));
    await until(() => records.length > 1);
    expect(formats[0]).toBe('is %d');
    expect(records.slice(0, 2).flatMap((record) => program.explainRecord(record))).toEqual([
      'The handler structlog on __main__ wrote it to stdout.',
      "Only logview has this record: it is below the program's own level, INFO, which is set on structlog's wrapper_class.",
    ]);
  });
});
