import { Wakeup } from '../record/wakeup.ts';

const BUDGET_MS = 8;

// There is one event loop, so there is one budget, which all inputs share.
const turnOver = new Wakeup();
let turnStart: number | null = null;

/** Says that input is being worked on in this turn of the event loop. */
export function spendTurn(): void {
  if (turnStart !== null) return;
  turnStart = performance.now();
  setImmediate(() => {
    turnStart = null;
    turnOver.wake();
  });
}

/** A promise when input has kept the event loop for long enough: wait for it, and keys and timers get their turn. */
export function turnBacklog(): Promise<void> | undefined {
  return turnStart !== null && performance.now() - turnStart >= BUDGET_MS ? turnOver.next() : undefined;
}
