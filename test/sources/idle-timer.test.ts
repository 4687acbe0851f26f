import { afterEach, expect, test, vi } from 'vitest';
import { IdleTimer } from '../../src/sources/idle-timer.ts';

afterEach(() => vi.useRealTimers());

test('a source that is kept waiting by a slow consumer is not idle', async () => {
  vi.useFakeTimers();
  let catchUp = () => {};
  let backlog: Promise<void> | undefined = new Promise((resolve) => {
    catchUp = resolve;
  });
  const onIdle = vi.fn();
  new IdleTimer(40, () => backlog, onIdle).restart();
  await vi.advanceTimersByTimeAsync(1000);
  expect(onIdle).not.toHaveBeenCalled();
  backlog = undefined;
  catchUp();
  await vi.advanceTimersByTimeAsync(50);
  expect(onIdle).toHaveBeenCalledOnce();
});
