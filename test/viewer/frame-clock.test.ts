import { afterEach, expect, test, vi } from 'vitest';
import { FrameClock } from '../../src/viewer/frame-clock.ts';

afterEach(() => vi.useRealTimers());

test('a frame that is wanted sooner does not wait for one that was put off', () => {
  vi.useFakeTimers();
  const draw = vi.fn();
  const clock = new FrameClock(draw);
  clock.now();
  clock.soon(400);
  clock.soon(40);
  clock.soon(400);
  vi.advanceTimersByTime(40);
  expect(draw).toHaveBeenCalledTimes(2);
  vi.advanceTimersByTime(1000);
  expect(draw).toHaveBeenCalledTimes(2);
});
