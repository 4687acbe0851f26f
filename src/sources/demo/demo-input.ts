import { setTimeout as sleep } from 'node:timers/promises';
import type { Input } from '../input.ts';
import { demoRequest } from './demo-log.ts';

// Enough history that the first screen and the tree are full at once.
const EARLIER_REQUESTS = 60;
const MEAN_PAUSE_MS = 600;

/** `--demo`: the log of a made-up web shop, for as long as anyone reads it. */
export function createDemoInput(): Input {
  const stopped = new AbortController();
  return {
    async read(intake) {
      const feed = intake.open({ name: 'demo' });
      const write = (time: number): void => feed.write(Buffer.from(demoRequest(time, Math.random)));
      for (let ago = EARLIER_REQUESTS; ago > 0; ago--) write(Date.now() - ago * MEAN_PAUSE_MS);
      while (!stopped.signal.aborted) {
        write(Date.now());
        await intake.backlog();
        await sleep((0.5 + Math.random()) * MEAN_PAUSE_MS, undefined, { signal: stopped.signal }).catch(() => {});
      }
      feed.end();
    },
    stop: () => stopped.abort(),
    status: () => ({ text: 'demo' }),
  };
}
