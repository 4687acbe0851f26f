import { expect, onTestFinished, test, vi } from 'vitest';
import { createParser, DEFAULT_PARSE_OPTIONS } from '../../../src/parse/create-parser.ts';
import { createIntake } from '../../../src/sources/intake.ts';
import { adviceFor, announcementsOf } from '../../../src/sources/listen/advice.ts';
import { createListenInput } from '../../../src/sources/listen/listen-input.ts';
import { frameOf } from '../../support/pickles.ts';
import { runPython, until } from '../../support/run.ts';
import { connectTo } from './listening.ts';

async function listen(address: string) {
  const [notes, delivered]: string[][] = [[], []];
  const input = createListenInput([address], { showOtherWays: false, encoding: null });
  const reading = input.read(
    createIntake(createParser(DEFAULT_PARSE_OPTIONS), {
      wholeRecords: true,
      deliver: ({ bytes, starts, count }) => delivered.push(bytes.toString('utf8', starts[0], starts[count])),
      backlog: () => undefined,
      note: (note) => notes.push(note),
      fail: (failure) => notes.push(failure),
    }),
  );
  onTestFinished(() => {
    vi.useRealTimers();
    input.stop();
    return reading;
  });
  await until(() => notes.length > 0);
  return { input, notes, delivered, port: Number(notes[0].split(':').at(-1)) };
}

test.each(['tcp://127.0.0.1:0', 'udp://127.0.0.1:0'])(
  'the two lines of advice for %s connect to it',
  async (address) => {
    const { input, delivered } = await listen(address);
    const code = input.status().advice.filter((line) => line.startsWith('  '));
    expect(code.length).toBe(2);
    await runPython([...code.map((line) => line.trim()), 'logging.debug("it works")'].join('\n'));
    await until(() => delivered.length > 0);
    expect(JSON.parse(delivered[0]).message).toBe('it works');
  },
);

test('the advice names a reachable host, and the other ways when asked', () => {
  const advice = adviceFor([{ transport: 'tcp', host: '0.0.0.0', port: 1 }], [], true).join('\n');
  expect(advice).toContain('SocketHandler("127.0.0.1", 1)');
  expect(advice).toMatch(/-- python app\.py\n.*2>&1 \| logview/);
});

test('a host other than loopback gets one warning', () => {
  const warnings = (host: string) =>
    announcementsOf(['tcp', 'udp'].map((transport) => ({ transport, host, port: 1 }))).slice(2);
  expect(warnings('0.0.0.0')).toEqual([expect.stringContaining('no authentication')]);
  expect([...warnings('127.0.0.1'), ...warnings('::1')]).toEqual([]);
});

test('the status counts clients as they come and go', async () => {
  const { input, port } = await listen('tcp://127.0.0.1:0');
  expect(input.status().text).toBe('listening, 0 clients');
  const [first] = [await connectTo(port), await connectTo(port)];
  await until(() => input.status().text === '2 clients');
  first.end();
  await until(() => input.status().text === '1 client');
});

test('a client that stalls inside a frame is dropped, and a quiet one is not', async () => {
  const { input, notes, port, delivered } = await listen('tcp://127.0.0.1:0');
  const [quiet, stalled] = [await connectTo(port), await connectTo(port)];
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  quiet.write(frameOf('one'));
  stalled.write(Buffer.concat([frameOf('two'), frameOf('never').subarray(0, 9)]));
  await until(() => delivered.length === 2);
  vi.advanceTimersByTime(30_000);
  await until(() => input.status().text === '1 client, 1 refused');
  expect(notes.slice(1)).toEqual([expect.stringContaining('stalled for 30 s')]);
  expect(quiet.destroyed).toBe(false);
});
