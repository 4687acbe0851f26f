import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runLogview, runProcess, scratch, startLogview, until } from '../../support/run.ts';
import { send, startListening } from './listening.ts';

const FAILURE = `
try: 1 / 0
except ZeroDivisionError: log.exception('order %d for %s', 7, 'Zoë', extra={'shop': 'north'})`;

test.each([
  ['SocketHandler(HOST, PORT)', 'tcp'],
  ['DatagramHandler(HOST, UDP)', 'udp'],
  ["HTTPHandler(f'{HOST}:{PORT}', '/log')", 'tcp'],
  ["HTTPHandler(f'{HOST}:{PORT}', '/log?key=1', 'POST')", 'tcp'],
])('receives a whole record from %s', async (handler, scheme) => {
  const logview = await startListening();
  await logview.logFrom(handler, FAILURE);
  const { status, messages, records } = await logview.stop();
  expect([status, messages]).toEqual([0, []]);
  expect(records()).toMatchObject([
    {
      level: 'ERROR',
      levelno: 40,
      logger: 'shop.db',
      message: 'order 7 for Zoë',
      exception: expect.stringMatching(/ZeroDivisionError: division by zero$/),
      fields: { shop: 'north', funcName: '<module>', threadName: 'MainThread', process: expect.any(Number) },
      source: expect.stringMatching(`^${scheme}://127.0.0.1:\\d+$`),
      line: 1,
    },
  ]);
});

test.each(['SocketHandler(HOST, PORT)', "HTTPHandler(f'{HOST}:{PORT}', '/')"])(
  'a format prints the records of %s as Python itself does',
  async (handler) => {
    const format = '%(asctime)s %(msecs)d %(levelname)s %(name)s %(module)s:%(lineno)d %(thread)d %(n)s %(message)s';
    const logview = await startListening(['--listen', '0', '-o', format]);
    const expected = await logview.logFrom(
      handler,
      `import sys
console = logging.StreamHandler(sys.stdout); console.setFormatter(logging.Formatter('${format}')); log.addHandler(console)
logging.addLevelName(35, 'AUDIT')
for n in range(200): log.log([10, 35, 42][n % 3], 'step %03d', n, extra={'n': n / 2}, stack_info=n == 9)`,
    );
    expect((await logview.stop()).stdout).toBe(expected);
  },
);

test.each(['SysLogHandler((HOST, UDP))', 'SysLogHandler((HOST, PORT), socktype=socket.SOCK_STREAM)'])(
  'a traceback from %s stays in its record',
  async (handler) => {
    const logview = await startListening();
    await logview.logFrom(handler, `${FAILURE}\nlog.debug('done')`);
    expect((await logview.stop()).records()).toMatchObject([
      { level: 'ERROR', message: 'order 7 for Zoë', exception: expect.stringContaining('ZeroDivisionError'), line: 1 },
      { level: 'DEBUG', message: 'done', line: 2 },
    ]);
  },
);

const hasLogger = spawnSync('logger', ['--version'], { encoding: 'utf8' }).stdout?.includes('util-linux');

test.skipIf(!hasLogger)("takes every form of util-linux's logger (skipped without it)", async () => {
  const logview = await startListening(['--listen', '0', '-o', 'json']);
  const udp = /udp:\/\/.*:(\d+)/.exec(logview.output().stderr)![1];
  const ways = [`-d -P ${udp}`, `-T -P ${logview.port}`, `-T --octet-count -P ${logview.port}`];
  for (const options of ways.flatMap((way) => [`${way} --rfc3164`, `${way} --rfc5424`])) {
    await runProcess('logger', ['-n', '127.0.0.1', '-p', 'user.warning', ...options.split(' ')], { input: 'a\nb\n' });
  }
  const seen = (await logview.stop()).records().map(({ level, message }) => `${level} ${message}`);
  expect(seen.toSorted()).toEqual([...Array(6).fill('WARNING a'), ...Array(6).fill('WARNING b')]);
});

test('lines pass through raw, from a socket or a POST', async () => {
  const logview = await startListening(['--listen', '0']);
  await send(logview.port, 'ERROR:app:one\r\n  more\n');
  await logview.waitForOutput('more');
  const body = '{"level":30,"msg":"two","n":1.0}\n';
  expect((await fetch(`http://127.0.0.1:${logview.port}/`, { method: 'POST', body })).status).toBe(200);
  expect((await logview.stop()).stdout).toBe(`ERROR:app:one\r\n  more\n${body}`);
});

test('many clients at once each keep their order and their own source', async () => {
  const logview = await startListening();
  await logview.logFrom(
    'logging.NullHandler()',
    `import threading
def work(name):
    own = logging.getLogger(name); own.addHandler(SocketHandler(HOST, PORT))
    for n in range(100): own.warning('%d', n + 1)
for n in range(40): threading.Thread(target=work, args=(f'worker{n}',)).start()`,
  );
  const records = (await logview.stop()).records();
  expect(records.length).toBe(4000);
  expect(records.filter(({ message, line }) => Number(message) !== line)).toEqual([]);
  expect(new Set(records.map(({ source }) => source)).size).toBe(40);
});

test('--encoding applies to text, and not to pickles', async () => {
  const logview = await startListening(['--listen', '0', '--encoding', 'koi8-r', '-o', 'json']);
  await send(logview.port, Buffer.from([0xc4, 0xc1, 0x0a]));
  await logview.logFrom('SocketHandler(HOST, PORT)', "log.info('нет')");
  expect((await logview.stop()).records().map(({ message }) => message)).toEqual(['да', 'нет']);
});

test("alone, --listen takes Python's default ports", async ({ skip }) => {
  const probe = startLogview(['--listen']);
  probe.child.stdin.end();
  await until(() => /udp:.*\n|cannot listen/.test(probe.output().stderr));
  skip(probe.output().stderr.includes('cannot listen'), 'the default ports are taken');
  expect(probe.output().stderr).toBe(
    'logview: listening on tcp://127.0.0.1:9020\nlogview: listening on udp://127.0.0.1:9021\n',
  );
});

test('a busy port is one message and exit status 1', async () => {
  const { port } = await startListening(['--listen', 'tcp://127.0.0.1:0']);
  const { status, stderr } = await runLogview(['--listen', String(port)]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^logview: cannot listen on tcp:\S+ \(address already in use\): .*\n$/);
});

describe('a Unix socket', () => {
  const listenOn = (path: string) => startListening(['--listen', `unix://${path}`, '-o', 'json']);

  test('is private, takes records, and is removed at exit', async () => {
    const path = join(scratch(), 's');
    const logview = await listenOn(path);
    expect(statSync(path).mode & 0o777).toBe(0o600);
    await logview.logFrom(`SocketHandler('${path}', None)`, "log.info('pickled')");
    await logview.logFrom(`SysLogHandler('${path}')`, "log.info('syslog')");
    expect((await logview.stop('SIGINT')).records().map(({ message }) => message)).toEqual(['pickled', 'syslog']);
    expect(existsSync(path)).toBe(false);
  });

  test('replaces what a killed run left, and not a live one', async () => {
    const path = join(scratch(), 's');
    await (await listenOn(path)).stop('SIGKILL');
    expect(existsSync(path)).toBe(true);
    const live = await listenOn(path);
    expect(await runLogview(['--listen', `unix://${path}`])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('in use'),
    });
    await live.logFrom(`SocketHandler('${path}', None)`, "log.info('still here')");
    expect(await live.stop()).toMatchObject({ messages: [], stdout: expect.stringContaining('still here') });
  });

  test('never replaces another file', async () => {
    const path = join(scratch(), 'app.log');
    writeFileSync(path, 'precious');
    const { status, stderr } = await runLogview(['--listen', `unix://${path}`]);
    expect([status, readFileSync(path, 'utf8')]).toEqual([1, 'precious']);
    expect(stderr).toContain('not a socket');
  });
});
