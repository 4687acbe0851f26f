import { setTimeout as sleep } from 'node:timers/promises';
import type { ProcessFamily } from './process-family.ts';

const POLL_MS = 40;
/** How long a program gets for its shutdown after SIGINT, and after SIGTERM. */
const INTERRUPT_GRACE_MS = 3000;
const TERMINATE_GRACE_MS = 2000;
/** How long those that outlive the program get before SIGTERM. A shell's background jobs ignore SIGINT. */
const STRAGGLER_GRACE_MS = 500;
const KILL_GRACE_MS = 1000;
const EXIT_GRACE_MS = 500;

/** Waits for a family that has been asked to end, and insists when it does not: SIGTERM, then SIGKILL. */
export async function insistOnEnd(family: ProcessFamily, childExit: Promise<unknown>): Promise<void> {
  let deadline = performance.now() + INTERRUPT_GRACE_MS;
  void childExit.then(() => {
    deadline = Math.min(deadline, performance.now() + STRAGGLER_GRACE_MS);
  });
  if (await endsBy(family, () => deadline)) return;
  for (const [signal, graceMs] of [
    ['SIGTERM', TERMINATE_GRACE_MS],
    ['SIGKILL', KILL_GRACE_MS],
  ] as const) {
    family.signal(signal);
    const end = performance.now() + graceMs;
    if (await endsBy(family, () => end)) return;
  }
}

async function endsBy(family: ProcessFamily, deadline: () => number): Promise<boolean> {
  while (family.isAlive()) {
    if (performance.now() > deadline()) return false;
    await sleep(POLL_MS);
  }
  return true;
}

/** For when logview is exiting, and its event loop will not run again. */
export function endAtOnce(family: ProcessFamily): void {
  family.signal('SIGTERM');
  const deadline = performance.now() + EXIT_GRACE_MS;
  const neverChanges = new Int32Array(new SharedArrayBuffer(4));
  while (family.hasMembers() && performance.now() < deadline) Atomics.wait(neverChanges, 0, 0, POLL_MS / 4);
  family.signal('SIGKILL');
}
