/** What a piece of a client's bytes is: one whole message, or for `lines` any piece of a stream of text. */
export type MessageKind = 'pickle' | 'form' | 'syslog' | 'lines';

export interface MessageSink {
  /** The bytes are not changed afterwards. */
  message(kind: MessageKind, bytes: Buffer): void;
  /** An HTTP response for the client. After the last one, the connection is ended. */
  reply(text: string, isLast?: boolean): void;
}

/** Cuts one connection's bytes into messages. `write` and `end` throw WireError, after which it is not used again. */
export interface Framer {
  write(chunk: Buffer): void;
  /** The client has paused: lets go of a message that could have gone on. */
  idle(): void;
  end(): void;
  /** The size of the message that has begun and not ended. */
  readonly unfinishedBytes: number;
  /** Whether that message is useless without its rest, unlike half a line of text. */
  readonly awaitsRest: boolean;
}

/** What a client did wrong, worded to follow its name. It quotes nothing, so that repeats can be counted. */
export class WireError extends Error {
  constructor(
    message: string,
    readonly remedy: string,
  ) {
    super(message);
  }
}

export function tooLarge(what: string): WireError {
  return new WireError(`sent ${what} of more than 16 MiB`, 'log smaller records');
}

export function cutShort(what: string): WireError {
  return new WireError(`stopped in the middle of ${what}`, 'that record is lost');
}

export function notALog(): WireError {
  return new WireError('sent bytes that are no log record', 'send pickled records, syslog, HTTP or lines of text');
}
