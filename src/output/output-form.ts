import type { Arguments } from '../cli/arguments.ts';
import type { Parser } from '../parse/parser.ts';
import type { ConsoleStream } from './console.ts';
import { isTerminal, type OutputForm } from './console.ts';
import { chooseForm, formatSlice } from './record-form.ts';
import type { SecondThread } from './second-thread.ts';

// A shorter run does not repay the hand-over, and a shorter input does not repay the thread's start.
const FEWEST_SHARED = 200;
const RECORDS_BEFORE_THREAD = 30_000;

/** How records are written to a stream. Much input at once is formatted for stdout on two cores. */
export async function createOutputForm(args: Arguments, stream: ConsoleStream, parser: Parser): Promise<OutputForm> {
  const form = await chooseForm(args, isTerminal(stream), parser);
  if (!form) return 'raw';
  let recordsToGo = stream === 'stdout' ? RECORDS_BEFORE_THREAD : Number.POSITIVE_INFINITY;
  let thread: SecondThread | undefined;
  const startThread = async (): Promise<void> => {
    const { canHaveSecondThread, SecondThread } = await import('./second-thread.ts');
    if (canHaveSecondThread()) thread = new SecondThread({ argv: args.argv, isTerminal: isTerminal(stream) }, form);
  };
  return (slice, write) => {
    const count = slice.to - slice.from;
    if (count >= FEWEST_SHARED && parser.isSelfContained(slice)) {
      if (thread?.canShare(slice)) return thread.share(slice, write);
      // Where no thread can be had, this one does it all.
      if (recordsToGo > 0 && recordsToGo <= count) startThread().catch(() => {});
      recordsToGo -= count;
    }
    formatSlice(form, slice, write);
    return null;
  };
}
