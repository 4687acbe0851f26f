import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runLogview, until } from '../support/run.ts';
import { enterScratch, openRouter, read, record, route, saveConfig, withHandler } from './support/in-process.ts';
import { HOST, httpReceiver, mailReceiver, pythonReceiver, tcpReceiver, udpReceiver } from './support/receivers.ts';

const failure = record('ERROR', 'shop.db', '100% café', {
  exception: 'KeyError: 1',
  fields: { lineno: 88, extra: 'EXTRA' },
}).replace('"EXTRA"', '[1, -3000000000, 12345678901234567890, 1.0, true, null, {"k": "☕"}]');
const started = record('INFO', 'shop', 'started');
const injection = record('ERROR', 'a\r\nBcc: x@example.org', 'hi\r\nX-Injected: 1\r\n.\r\nRCPT TO:<x@example.org>');

function handlerConfig(name, settings) {
  const formatters = { f: { format: '%(name)s: %(message)s' } };
  return saveConfig(withHandler({ class: `logging.handlers.${name}`, formatter: 'f', ...settings }, { formatters }));
}

describe('handlers', () => {
  test.each([
    ['SocketHandler', 'tcp'],
    ['DatagramHandler', 'udp'],
  ])('%s sends pickles that makeLogRecord reads', async (name, kind) => {
    enterScratch();
    const { port, received } = await pythonReceiver(kind);
    expect((await route({ config: handlerConfig(name, { host: HOST, port }) }, failure + started)).failures).toEqual(
      [],
    );
    expect(await received(2)).toEqual([
      {
        text: '2026-03-01 12:00:00,123 ERROR shop.db:88 100% café\nKeyError: 1',
        extra: "[1, -3000000000, 12345678901234567890, 1.0, True, None, {'k': '☕'}]",
      },
      { text: '2026-03-01 12:00:00,123 INFO shop:0 started', extra: 'None' },
    ]);
  });

  test.each(['GET', 'POST'])('HTTPHandler sends a form by %s, and a log cannot add a header', async (method) => {
    enterScratch();
    const { port, received } = await pythonReceiver('http');
    const config = handlerConfig('HTTPHandler', {
      host: `${HOST}:${port}`,
      url: '/log?v=1',
      method,
      credentials: ['u', 'p'],
    });
    expect((await route({ config }, failure + injection)).failures).toEqual([]);
    const [first, second] = await received(2);
    expect(first).toMatchObject({ method, path: '/log', headers: { Authorization: 'Basic dTpw' } });
    expect(first.form).toMatchObject({
      name: 'shop.db',
      msg: '100% café',
      levelno: '40',
      created: '1772366400.123',
      exc_text: 'KeyError: 1',
    });
    expect(second.form.msg).toContain('\r\nX-Injected: 1');
    expect(Object.keys(second.headers)).toEqual(Object.keys(first.headers));
  });

  test('SMTPHandler sends a mail for each record, and a log cannot add a header', async () => {
    const cwd = enterScratch();
    const { port, mails } = await mailReceiver();
    const toaddrs = ['a@example.org', 'b@example.org'];
    const settings = {
      mailhost: [HOST, port],
      fromaddr: 'shop@example.org',
      toaddrs,
      subject: 'Trouble',
      credentials: ['u', 'p'],
    };
    const result = await runLogview(['-c', handlerConfig('SMTPHandler', settings)], {
      input: started + injection,
      cwd,
    });
    expect(result).toMatchObject({ status: 0, stderr: '' });
    expect(mails).toMatchObject([{ user: 'u:p', to: toaddrs, body: 'shop: started\r\n' }, { to: toaddrs }]);
    expect(mails[1].head).toMatch(/^Subject: Trouble\r$/m);
    expect(mails[1].head).not.toMatch(/Injected|Bcc/);
    expect(mails[1].body).toContain('X-Injected: 1\r\n.\r\nRCPT TO');
  });

  test('SMTPHandler gives no password to a server whose certificate is not trusted', async () => {
    enterScratch();
    const { port, mails } = await mailReceiver();
    const settings = {
      mailhost: [HOST, port],
      fromaddr: 'a@example.org',
      toaddrs: 'b@example.org',
      subject: 's',
      credentials: ['u', 'p'],
      secure: [],
    };
    expect((await route({ config: handlerConfig('SMTPHandler', settings) }, started)).failures).toEqual([
      expect.stringContaining('certificate'),
    ]);
    expect(mails).toEqual([]);
  });

  test('SysLogHandler over UDP, TCP and a Unix socket', async () => {
    const path = join(enterScratch(), 'syslog');
    const [udp, tcp, unix] = await Promise.all([udpReceiver(), tcpReceiver(), pythonReceiver('unix', path)]);
    const send = (settings) => route({ config: handlerConfig('SysLogHandler', settings) }, failure + started);
    await send({ address: [HOST, udp.port], facility: 'local0', '.': { ident: 'app ', append_nul: false } });
    await send({ address: [HOST, tcp.port], socktype: 'ext://socket.SOCK_STREAM' });
    await send({ address: path });
    await until(() => udp.messages.length === 2 && tcp.text().endsWith('started\0'));
    const expected = ['<11>shop.db: 100% café\nKeyError: 1\0', '<14>shop: started\0'];
    expect(udp.messages).toEqual(['<131>app shop.db: 100% café\nKeyError: 1', '<134>app shop: started']);
    expect(tcp.text()).toBe(expected.join(''));
    expect(await unix.received(2)).toEqual(expected);
  });
});

describe('routes', () => {
  test('tcp:// and udp:// get whole lines', async () => {
    const [tcp, udp] = await Promise.all([tcpReceiver(), udpReceiver()]);
    await route(
      { routes: [`-> tcp://${HOST}:${tcp.port}`, `-> udp://${HOST}:${udp.port}`] },
      'INFO:a:one\n more\nINFO:a:two',
    );
    await until(() => udp.messages.length === 2 && tcp.text().endsWith('two\n'));
    expect(udp.messages).toEqual(['INFO:a:one\n more\n', 'INFO:a:two\n']);
    expect(tcp.text()).toBe(udp.messages.join(''));
  });

  test('syslog:// sends RFC 5424, with a length before it over TCP', async () => {
    const [tcp, udp] = await Promise.all([tcpReceiver(), udpReceiver()]);
    const input = record('WARNING', 'shop db', 'é', { fields: { hostname: 'web-1', pid: 7 } });
    await route({ routes: [`-> syslog://${HOST}:${udp.port}`, `-> syslog+tcp://${HOST}:${tcp.port}`] }, input);
    await until(() => udp.messages.length > 0 && tcp.text());
    const message = '<12>1 2026-03-01T12:00:00.123Z web-1 shop_db 7 - - é';
    expect([udp.messages, tcp.text()]).toEqual([[message], `${Buffer.byteLength(message)} ${message}`]);
  });

  test('otlp+http:// sends an ExportLogsServiceRequest', async () => {
    const { port, requests } = await httpReceiver();
    const traced = record('INFO', 'shop.db', 'x', { fields: { trace_id: 'ab'.repeat(16) } });
    const env = { OTEL_SERVICE_NAME: 'shop', OTEL_EXPORTER_OTLP_HEADERS: 'x-key=a%20b' };
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    onTestFinished(() => void vi.unstubAllEnvs());
    await route({ routes: [`-> otlp+http://${HOST}:${port}`] }, failure + traced + started);
    expect(requests).toMatchObject([
      { url: '/v1/logs', headers: { 'content-type': 'application/json', 'x-key': 'a b' } },
    ]);
    const [{ resource, scopeLogs }] = JSON.parse(requests[0].body).resourceLogs;
    expect(resource.attributes).toEqual([{ key: 'service.name', value: { stringValue: 'shop' } }]);
    expect(scopeLogs).toMatchObject([
      { scope: { name: 'shop.db' }, logRecords: [{}, { traceId: 'ab'.repeat(16) }] },
      { scope: { name: 'shop' }, logRecords: [{ severityNumber: 9 }] },
    ]);
    const values = [
      { intValue: '1' },
      { intValue: '-3000000000' },
      { stringValue: '12345678901234567890' },
      { doubleValue: 1 },
      { boolValue: true },
      {},
      { kvlistValue: { values: [{ key: 'k', value: { stringValue: '☕' } }] } },
    ];
    expect(scopeLogs[0].logRecords[0]).toEqual({
      timeUnixNano: '1772366400123000000',
      observedTimeUnixNano: expect.stringMatching(/^\d{19}$/),
      severityNumber: 17,
      severityText: 'ERROR',
      body: { stringValue: '100% café' },
      attributes: [
        { key: 'lineno', value: { intValue: '88' } },
        { key: 'extra', value: { arrayValue: { values } } },
        { key: 'exception.stacktrace', value: { stringValue: 'KeyError: 1' } },
      ],
    });
  });

  test.each([
    [[503, ''], 2, []],
    [[429, ''], 2, []],
    [[500, ''], 1, [expect.stringContaining('2 records were dropped')]],
    [[400, ''], 1, [expect.stringMatching(/400 Bad Request: 2 records were dropped/)]],
    [
      [200, '{"partialSuccess":{"rejectedLogRecords":"1","errorMessage":"too old"}}'],
      1,
      [expect.stringMatching(/too old: 1 record was/)],
    ],
  ])('a collector that answers %j', async (answer, attempts, failures) => {
    const { port, requests } = await httpReceiver([answer]);
    expect(await route({ routes: [`-> otlp+http://${HOST}:${port}`] }, started + started)).toMatchObject({ failures });
    expect(requests).toHaveLength(attempts);
  });
});

test.each([
  ['seconds', () => '1'],
  ['a date', () => new Date(Date.now() + 2000).toUTCString()],
])("a collector's Retry-After in %s is heeded, at the end of input too", async (_, retryAfter) => {
  const times = [];
  const server = createServer((request, response) => {
    const isBusy = times.push(Date.now()) < 4;
    request.resume();
    response.writeHead(isBusy ? 429 : 200, isBusy ? { 'Retry-After': retryAfter() } : {}).end();
  });
  await once(server.listen(0, HOST), 'listening');
  onTestFinished(() => void server.close());
  const { failures } = await route({ routes: [`-> otlp+http://${HOST}:${server.address().port}`] }, started);
  expect([failures, times.length]).toEqual([[], 4]);
  expect(Math.min(...times.slice(1).map((time, index) => time - times[index]))).toBeGreaterThan(950);
});

describe('a server that fails', () => {
  test.each([
    ['tcp', tcpReceiver],
    ['udp', udpReceiver],
    ['otlp+http', tcpReceiver],
  ])('over %s is reported with a count, while the others carry on', async (scheme, receiver) => {
    enterScratch();
    const { port, stop } = await receiver();
    await stop();
    const { failures } = await route(
      { tees: ['all.log'], routes: [`-> ${scheme}://${HOST}:${port}`] },
      started.repeat(3),
    );
    expect(failures).toEqual([
      `cannot send to ${scheme}://${HOST}:${port}: connection refused: 3 records were dropped`,
    ]);
    expect(read('all.log')).toBe(started.repeat(3));
  });

  test('gets what was queued once it is back', async () => {
    const { port, stop } = await tcpReceiver();
    await stop();
    const run = await openRouter({ routes: [`-> tcp://${HOST}:${port}`] });
    run.feed(started);
    await until(() => run.seen.notes.length > 0);
    const second = await tcpReceiver({ port });
    run.feed(failure);
    await until(() => second.text() === started + failure);
    expect(await run.finish()).toMatchObject({ notes: [expect.stringContaining('still trying')], failures: [] });
  });

  test('gives exit status 1', async () => {
    const { port, stop } = await tcpReceiver();
    await stop();
    expect(await runLogview(['--route', `-> tcp://${HOST}:${port}`], { input: started })).toMatchObject({
      status: 1,
      stdout: started,
    });
  });
});

test('a healthy server loses nothing of an input larger than the queue', async () => {
  const { port, text } = await tcpReceiver();
  const input = record('INFO', 'shop', 'x'.repeat(4000)).repeat(6000);
  expect(await runLogview(['--route', `-> tcp://${HOST}:${port}`, '-l', 'off'], { input })).toMatchObject({
    status: 0,
    stderr: '',
  });
  await until(() => text().length === input.length);
});
