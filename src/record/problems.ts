import { getSystemErrorMap } from 'node:util';

/** A wrong option, query or configuration: one line for the user, and exit status 2. */
export class UsageError extends Error {}

/** Where one-line messages go: stderr in a stream, the status line in the viewer. Word them `what: what to do`. */
export interface Reporter {
  note(message: string): void;
  /** An input could not be read or a destination could not be written: exit status 1. */
  fail(message: string): void;
}

/** The cause in a few words, as in `no such file or directory`. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof AggregateError && error.errors.length > 0) return describeError(error.errors[0]);
  const { errno } = error as NodeJS.ErrnoException;
  const isSystemCall = errno !== undefined && 'syscall' in error;
  return (isSystemCall ? getSystemErrorMap().get(errno)?.[1] : undefined) ?? error.message.split('\n')[0]!;
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
