import { hasTerminal } from '../process/own-terminal.ts';
import type { Input } from './input.ts';

/** For when the records are being kept somewhere, which would otherwise pass for complete. */
export const LEFT_UNREAD = 'stopped before the input was read to its end: the destinations lack the rest';

const LAST_WORDS_MS = 10_000;
// Without a terminal nobody can press Ctrl-C again, and the producer may not have been interrupted at all.
const INTERRUPT_LAST_WORDS_MS = 3000;

/**
 * Ends the inputs after a signal. A pipe is read on for a while: its writer was probably signalled too, and would lose
 * its last records, and die of a broken pipe in its shutdown. Answers whether one is; `onTimeUp` should then stop it.
 */
export function windDown(inputs: readonly Input[], onTimeUp: () => void, isInterrupt = false): boolean {
  let readsOn = false;
  for (const input of inputs) {
    if (!input.stopAllButPipes) input.stop();
    else if (input.stopAllButPipes(inputs.length === 1)) readsOn = true;
  }
  if (!readsOn) return false;
  if (!isInterrupt) setTimeout(onTimeUp, LAST_WORDS_MS);
  else if (!hasTerminal()) setTimeout(onTimeUp, INTERRUPT_LAST_WORDS_MS);
  return true;
}
