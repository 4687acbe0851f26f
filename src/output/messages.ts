import { describeError } from '../record/problems.ts';
import { harmlessLine } from '../render/harmless.ts';
import { ByteSink, readerWentAway } from './byte-sink.ts';

/** A message may quote a file's name or a log, so it is kept to one harmless line. */
export function messageLine(message: string): string {
  return `logview: ${harmlessLine(message)}\n`;
}

export async function printToStderr(text: string): Promise<void> {
  const sink = new ByteSink(2, { onEnd() {} });
  sink.writeText(text);
  await sink.drain();
}

/** Prints a whole answer, such as the help, and gives the exit status for having done so. */
export async function printToStdout(text: string): Promise<number> {
  let failure: unknown;
  const sink = new ByteSink(1, {
    onEnd(error) {
      if (!readerWentAway(error)) failure = error;
    },
  });
  sink.writeText(text);
  await sink.drain();
  if (failure === undefined) return 0;
  await printToStderr(messageLine(`cannot write to stdout: ${describeError(failure)}`));
  return 1;
}
