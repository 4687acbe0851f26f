const TURN_MS = 8;

let turnStart = 0;
let nextTurn: Promise<void> | undefined;

/** A promise when the event loop has been kept for long enough: wait for it, and keys and timers get their turn. */
export function pace(): Promise<void> | undefined {
  if (performance.now() - turnStart < TURN_MS) return undefined;
  nextTurn ??= new Promise((resolve) => {
    setImmediate(() => {
      turnStart = performance.now();
      nextTurn = undefined;
      resolve();
    });
  });
  return nextTurn;
}
