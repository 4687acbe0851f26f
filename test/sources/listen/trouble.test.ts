import { expect, test } from 'vitest';
import { MAX_CONNECTIONS, MAX_FRAME_BYTES } from '../../../src/record/limits.ts';
import { bytes, framed, frameOf } from '../../support/pickles.ts';
import { until } from '../../support/run.ts';
import { connectTo, send, startListening } from './listening.ts';

const messagesOf = (records) => records.map(({ message }) => message);

test('a bad client costs only its own connection, and repeats are counted', async () => {
  const logview = await startListening();
  const good = await connectTo(logview.port);
  good.write(frameOf('before'));
  await logview.waitForOutput('before');
  for (let repeat = 0; repeat < 3; repeat++) await send(logview.port, frameOf('cut').subarray(0, 9));
  await send(logview.port, Buffer.concat([frameOf('kept'), bytes('\x7f\xff\xff\xff')]));
  await send(logview.port, bytes('\x02\x9c\xe1\x00garbage'));
  (await connectTo(logview.port)).resetAndDestroy();
  good.write(frameOf('after'));
  const { status, messages, records } = await logview.stop();
  expect([status, messagesOf(records())]).toEqual([0, ['before', 'kept', 'after']]);
  expect(messages).toEqual([
    expect.stringMatching(/^logview: tcp:\S+ stopped in the middle of a frame: that record is lost$/),
    expect.stringContaining('sent a frame of more than 16 MiB, and was disconnected'),
    expect.stringContaining('no log record'),
    'logview: 3 times in all, a client stopped in the middle of a frame',
  ]);
});

test('a refused pickle costs only itself, and one of 200 levels is still a record', async () => {
  const logview = await startListening();
  const nested = (depth: number) =>
    framed(bytes(`(dVmsg\nVdeep\nsVx\n${']'.repeat(depth - 1)}${'a'.repeat(depth - 2)}s.`));
  await send(logview.port, Buffer.concat([nested(200), nested(201), frameOf('after')]));
  const { messages, records } = await logview.stop();
  expect(messagesOf(records())).toEqual(['deep', 'after']);
  expect(messages).toEqual([expect.stringContaining('nested more than 200 deep')]);
});

test('a frame of exactly 16 MiB is a record with its level', async () => {
  const logview = await startListening();
  const largest = frameOf('x'.repeat(MAX_FRAME_BYTES + 4 - frameOf('').length));
  await send(logview.port, Buffer.concat([largest, frameOf('after')]));
  const records = (await logview.stop()).records();
  expect(records.map(({ level, message }) => [level, message.slice(0, 5)])).toEqual([
    ['WARNING', 'xxxxx'],
    ['WARNING', 'after'],
  ]);
});

test('a web page cannot post a record', async () => {
  const logview = await startListening();
  const request = { method: 'POST', body: 'ERROR:app:forged\n', headers: { Origin: 'http://example.com' } };
  expect((await fetch(`http://127.0.0.1:${logview.port}/`, request)).status).toBe(403);
  expect(await logview.stop()).toMatchObject({ stdout: '', messages: [expect.stringContaining('browser')] });
});

test('the connection after the 1,024th is refused, until one closes', async ({ skip }) => {
  const limit = process.report.getReport().userLimits?.open_files.soft;
  skip(limit < 2 * MAX_CONNECTIONS, 'too few files may be open');
  const logview = await startListening();
  const open = [];
  while (open.length < MAX_CONNECTIONS) open.push(await connectTo(logview.port));
  await send(logview.port, frameOf('refused'));
  await new Promise((resolve) => open.at(-1).end(frameOf('last')).on('close', resolve));
  await send(logview.port, frameOf('admitted'));
  const { messages, records } = await logview.stop();
  expect(messagesOf(records())).toEqual(['last', 'admitted']);
  expect(messages).toEqual([expect.stringContaining('1,024 connections')]);
});

test('unfinished frames are bounded for all connections together', async () => {
  const logview = await startListening();
  const unfinished = framed(Buffer.alloc(MAX_FRAME_BYTES)).subarray(0, -10);
  for (let count = 0; count < 9; count++) (await connectTo(logview.port)).write(unfinished);
  await logview.waitForMessage('128 MiB of unfinished records');
  await send(logview.port, frameOf('fine'));
  expect(messagesOf((await logview.stop()).records())).toEqual(['fine']);
});

test.each(['SIGINT', 'SIGTERM'] as const)('%s writes what still waits in the kernel', async (signal) => {
  const logview = await startListening();
  logview.child.kill('SIGSTOP');
  await logview.logFrom(
    'DatagramHandler(HOST, UDP)',
    `for _ in range(50): log.info('datagram')
for _ in range(100):
    log.handlers = [SocketHandler(HOST, PORT)]
    for _ in range(5): log.info('frame')`,
  );
  (await connectTo(logview.port)).write('a line without its end');
  const { status, messages, records } = await logview.stop(signal);
  expect([status, messages, records().length]).toEqual([0, [], 551]);
});

test('a client that never stops does not keep logview from leaving', async () => {
  const logview = await startListening(['--listen', '0', '-g', 'first']);
  const socket = await connectTo(logview.port);
  const flood = Buffer.concat(Array(50).fill(frameOf('x'.repeat(2000))));
  const pour = (error?: Error | null) => error || socket.write(flood, pour);
  socket.write(frameOf('first'), pour);
  await logview.waitForOutput('first');
  expect((await logview.stop()).status).toBe(0);
});

test('behind a blocked output, 64 MiB are taken in before a client is slowed, and nothing is lost', async () => {
  const logview = await startListening(['--listen', '0']);
  logview.child.stdout.pause();
  const socket = await connectTo(logview.port);
  const frames = (from: number, count: number) =>
    Buffer.concat(Array.from({ length: count }, (_, index) => frameOf(`${from + index} `.padEnd(10_000, 'x'))));
  await new Promise((resolve) => socket.write(frames(1, 6000), resolve));
  expect(logview.output().stderr).not.toContain('slowed');
  socket.end(frames(6001, 3000));
  await logview.waitForMessage('being slowed');
  logview.child.stdout.resume();
  await until(() => socket.destroyed);
  const { messages, records } = await logview.stop();
  const numbers = records().map(({ message }) => Number.parseInt(message, 10));
  expect([messages.length, numbers]).toEqual([1, Array.from({ length: 9000 }, (_, index) => index + 1)]);
});
