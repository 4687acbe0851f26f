import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Deferral, Outbox } from '../../src/route/outlets/outbox.ts';

const MIB = 1024 * 1024;

function outboxWith(send, persists = false) {
  const [notes, failures] = [[], []];
  const reporter = { note: (text) => notes.push(text), fail: (text) => failures.push(text) };
  return { outbox: new Outbox('there', { batchSize: 1, persists, send, close: () => {} }, reporter), notes, failures };
}

async function close(outbox) {
  const closed = outbox.close();
  await vi.runAllTimersAsync();
  await closed;
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('a receiver that takes nothing holds the input up only once, and every loss is counted', async () => {
  const { outbox, notes, failures } = outboxWith(() => new Promise(() => {}));
  for (let index = 0; index < 4; index++) outbox.push(index, MIB);
  const backlog = outbox.backlog();
  expect(backlog).toBeInstanceOf(Promise);
  await vi.advanceTimersByTimeAsync(2000);
  await backlog;
  for (let index = 4; index < 100; index++) outbox.push(index, MIB);
  expect(outbox.backlog()).toBeUndefined();
  await vi.advanceTimersByTimeAsync(60_000);
  await close(outbox);
  expect(notes).toEqual([expect.stringContaining('it does not keep up')]);
  expect(failures).toEqual(['100 records were dropped on the way to there']);
});

test('the queue is bounded, and keeps the oldest in order through an outage', async () => {
  const sent = [];
  let isUp = false;
  const { outbox, failures } = outboxWith(async (messages) => {
    if (!isUp) throw new Error('down');
    sent.push(...messages);
  });
  for (let index = 0; index < 100; index++) outbox.push(index, MIB);
  await vi.advanceTimersByTimeAsync(60_000);
  isUp = true;
  await close(outbox);
  expect(sent).toEqual([...Array(16).keys()]);
  expect(failures).toEqual(['84 records were dropped on the way to there']);
});

test('a slow receiver gets everything at exit, and a short outage goes unmentioned', async () => {
  let attempts = 0;
  const { outbox, notes, failures } = outboxWith(async () => {
    if (++attempts === 1) throw new Error('down');
    await new Promise((resolve) => setTimeout(resolve, 400));
  });
  for (let index = 0; index < 50; index++) outbox.push(index, 10);
  await vi.advanceTimersByTimeAsync(2000);
  await close(outbox);
  expect([attempts, notes, failures]).toEqual([51, [], []]);
});

test('a pause that is asked for is kept at exit too, and the input waits rather than overflow', async () => {
  const times = [];
  const { outbox, failures } = outboxWith(async () => {
    if (times.push(Date.now()) <= 2) throw new Deferral('busy', 20_000);
  });
  for (let index = 0; index < 4; index++) outbox.push(index, MIB);
  await vi.advanceTimersByTimeAsync(10);
  let isHeld = true;
  outbox.backlog().then(() => {
    isHeld = false;
  });
  await vi.advanceTimersByTimeAsync(19_000);
  expect(isHeld).toBe(true);
  await close(outbox);
  expect([times[1] - times[0], times[2] - times[1], times.length, failures]).toEqual([20_000, 20_000, 6, []]);
});

test.each([
  ['is down', () => new Error('down'), 5000],
  ['stays busy', () => new Deferral('busy', 0), 15_000],
  ['asks for an hour', () => new Deferral('busy', 3_600_000), 0],
])('at exit, a collector that %s is tried ever more seldom, and given up in time', async (_, trouble, patience) => {
  const times = [];
  const { outbox, failures } = outboxWith(() => times.push(Date.now()) && Promise.reject(trouble()), true);
  const start = Date.now();
  outbox.push(0, 10);
  const closedAt = outbox.close().then(() => Date.now());
  await vi.runAllTimersAsync();
  expect((await closedAt) - start - patience).toSatisfy((late) => late >= 0 && late < 10);
  const gaps = times.slice(1, 6).map((time, index) => time - times[index]);
  expect(gaps).toEqual(gaps.toSorted((a, b) => a - b));
  expect(failures).toEqual([expect.stringContaining('1 record was dropped')]);
});

test('after a signal, a long pause is not waited for', async () => {
  const { outbox, failures } = outboxWith(() => Promise.reject(new Deferral('busy', 30_000)), true);
  const start = Date.now();
  outbox.push(0, 10);
  const closedAt = outbox.close().then(() => Date.now());
  await vi.advanceTimersByTimeAsync(1000);
  outbox.hurry();
  await vi.runAllTimersAsync();
  expect([(await closedAt) - start < 1100, failures.length]).toEqual([true, 1]);
});
