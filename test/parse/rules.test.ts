// The three promises of inference, on logs that CPython writes.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lines, recordsOf, scanAll } from './scanning.ts';

const SEED = Number(process.env.SEED ?? 1);
const script = fileURLToPath(new URL('text/write_formats.py', import.meta.url));
const written = (cases): string[] =>
  JSON.parse(execFileSync('python3', [script], { input: JSON.stringify(cases), encoding: 'utf8', maxBuffer: 1e8 }));
const sample = (arbitrary, numRuns: number) => fc.sample(arbitrary, { seed: SEED, numRuns });

const format = fc.constantFrom(
  '%(levelname)s:%(name)s:%(message)s',
  '%(asctime)s %(name)s %(levelname)s %(message)s',
  '%(asctime)s - %(name)s - %(levelname)s - %(message)s',
  '%(asctime)s %(levelname)-8s [%(name)s] %(message)s',
  '%(asctime)s %(levelname)s %(name)s: %(message)s',
  '[%(asctime)s] %(name)s %(process)d %(levelname)s %(message)s',
  '%(levelname)s %(name)s: %(message)s',
);
const level = fc.constantFrom(10, 20, 30, 40, 50);
const logOf = (loggers, messages, minLength = 3) =>
  fc.record({
    format,
    datefmt: fc.constant(null),
    records: fc.array(fc.tuple(level, loggers, messages), { minLength, maxLength: 80, size: 'max' }),
  });
const usualLoggers = fc.constantFrom('shop.db', 'shop.api', 'root');
const usualMessages = fc.constantFrom('Order 17 accepted', 'cache warmed up', 'retry 2 of 5', 'GET /a 200');

const STAMP = '2026-03-01T12:00:00.123456789Z';
const prefixed = (prefix: string) => (line: string) => prefix + line;
const CARRIERS = {
  none: prefixed(''),
  compose: prefixed('web-1  | '),
  journalctl: prefixed('Mar 01 12:00:00 host shop[12]: '),
  honcho: prefixed('12:00:00 web.1    | '),
  Heroku: prefixed('2026-03-01T12:00:00.123456+00:00 app[web.1]: '),
  stern: prefixed('shop-6f7c9d5b84-k2x9p app '),
  kubectl: prefixed('[pod/web-5d9/app] '),
  pm2: prefixed('0|api      | '),
  turbo: prefixed('@shop/web:dev: '),
  awslogs: prefixed('/ecs/shop web/app/0f3a '),
  ros2: prefixed('[driver-2] '),
  torchrun: prefixed('[rank1]: '),
  Ray: prefixed('(Trainer pid=12) '),
  systemd: prefixed('<6>'),
  grep: prefixed('logs/app.log:'),
  'an unknown prefix': prefixed('<<node-7>> '),
  'an unknown prefix with a time': prefixed('12:00:00.5 job/17 > '),
  'compose around a container time': prefixed(`web-1  | ${STAMP} `),
  'json-file': (line) => JSON.stringify({ log: `${line}\n`, stream: 'stderr', time: STAMP }),
  'fluent-bit': (line) => JSON.stringify({ date: 1772366400.5, log: line }),
  Loki: (line) => JSON.stringify({ labels: { app: 'shop' }, line, timestamp: STAMP }),
  journal: (line) =>
    JSON.stringify({
      __REALTIME_TIMESTAMP: '1772366400000000',
      SYSLOG_IDENTIFIER: 'shop',
      PRIORITY: '6',
      MESSAGE: line,
    }),
};

const traceback = (frame: string) => [
  'Traceback (most recent call last):',
  `  File "/srv/shop/db.py", line 88, in ${frame}`,
  '    rows = fetch(order)',
  "KeyError: 'order'",
];
const UNHEADED_FAILURES = [
  traceback('<module>'),
  ['Task exception was never retrieved', 'future: <Task finished exception=KeyError()>', ...traceback('run')],
  ['Exception ignored in: <function Pool.__del__ at 0x7f>', ...traceback('__del__')],
  ['--- Logging error ---', ...traceback('emit')],
  ['Exception in thread Thread-1 (work):', ...traceback('run')],
];

test.each(Object.entries(CARRIERS))('a failure is never hidden, behind %s', (_, carry) => {
  const cases = sample(fc.record({ log: logOf(usualLoggers, usualMessages), at: fc.nat(), kind: fc.nat(5) }), 12);
  const logs = written(cases.map(({ log }) => log));
  cases.forEach(({ log, at, kind }, index) => {
    const failing = at % log.records.length;
    const isLogged = kind === 5;
    const failure = isLogged ? traceback('query') : UNHEADED_FAILURES[kind];
    const texts = logs[index].trimEnd().split('\n');
    const input = texts.flatMap((text, each) => (each === failing ? [text, ...failure] : [text])).map(carry);
    const loud = (each: number) => log.records[each][0] >= 40;
    const expected = texts.flatMap((text, each) => [
      ...(loud(each) ? [text] : []),
      ...(each === failing && (loud(each) || !isLogged) ? failure : []),
    ]);
    for (const wholeRecords of [true, false]) {
      const errors = scanAll(lines(...input), { wholeRecords }).rows.filter(({ counted }) => counted >= 40);
      expect(errors.map(({ raw }) => raw).join(''), log.format).toBe(lines(...expected.map(carry)));
    }
  });
});

const AWKWARD_MESSAGES = [
  'query took 5ms',
  'read 1200 rows',
  'ERROR count is 5',
  'saw WARNING: disk almost full',
  '2025-01-01 00:00:00 is the cut-off',
  'config.yaml not found',
  '12:30:45 was the last run',
  'args=(); alias=default',
  'connect() failed',
  'pool: exhausted',
  '[1/5] step',
  '200 OK',
  '0.25 - slow',
];

test('a message keeps its words, and lends the record no time or level', () => {
  const cases = sample(
    fc
      .subarray(AWKWARD_MESSAGES, { minLength: 1, maxLength: 4 })
      .chain((some) => logOf(usualLoggers, fc.constantFrom(...some))),
    200,
  );
  const wrong = written(cases).flatMap((text, index) => {
    const { format: used, records } = cases[index];
    const read = recordsOf(text);
    const at = records.findIndex(
      ([levelno, , message], each) =>
        read[each]?.levelno !== levelno ||
        !read[each].message.endsWith(message) ||
        (read[each].time !== null) !== used.includes('asctime'),
    );
    return at === -1 ? [] : [`${text.split('\n')[at]} read as ${read[at]?.level} ${read[at]?.message}`];
  });
  expect(wrong).toEqual([]);
});

const NOT_A_LOG = [
  '============================= test session starts ==============================',
  'tests/test_db.py::test_query PASSED                                      [ 50%]',
  'tests/test_db.py:12: AssertionError',
  'E       assert 1 == 2',
  '> /srv/shop/db.py(88)query()',
  "(Pdb) 'ERROR'",
  ' * Running on http://127.0.0.1:5000',
  'Django version 5.0, using settings shop.settings',
  'rootdir: /srv/shop',
];

test('output that is no log is shown as it is, and names no logger', () => {
  for (const texts of sample(fc.array(fc.constantFrom(...NOT_A_LOG), { minLength: 1, maxLength: 60 }), 100)) {
    const records = recordsOf(lines(...texts));
    expect(records.map(({ message }) => message).join('\n')).toBe(texts.join('\n'));
    expect(records.filter(({ logger, levelno }) => logger !== null || levelno !== null)).toEqual([]);
  }
});

const name = fc.oneof(
  fc.constantFrom(
    'billing',
    'app.conf',
    'example.db',
    'failed',
    'the',
    'not',
    'Starting',
    'log',
    'config',
    'a',
    'www.shop.com',
    'main.py',
  ),
  fc.stringMatching(/^[a-z_][a-zA-Z\d_]{0,11}(\.[a-z_][a-z\d_]{0,7}){0,2}$/),
);

test('neither the names of loggers nor the order of lines changes a level or a bound', () => {
  const cases = sample(
    fc.array(name, { minLength: 1, maxLength: 3 }).chain((names) => logOf(fc.constantFrom(...names), usualMessages, 6)),
    200,
  ).flatMap((log) => [log, { ...log, records: log.records.toReversed() }]);
  const wrong = written(cases).flatMap((text, index) => {
    const levels = recordsOf(text).map(({ levelno }) => levelno);
    const at = cases[index].records.findIndex(([levelno], each) => levels[each] !== levelno);
    return at === -1 ? [] : [text.split('\n')[at]];
  });
  expect(wrong).toEqual([]);
});
