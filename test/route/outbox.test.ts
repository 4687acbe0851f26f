import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Outbox } from '../../src/route/outlets/outbox.ts';

const MIB = 1024 * 1024;

function outboxWith(send) {
  const [notes, failures] = [[], []];
  const reporter = { note: (text) => notes.push(text), fail: (text) => failures.push(text) };
  return { outbox: new Outbox('there', { batchSize: 1, send, close: () => {} }, reporter), notes, failures };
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
