import type { Parser } from '../parse/parser.ts';
import { type Batch, OVERFLOW } from '../record/batch.ts';
import type { LogRecord } from '../record/log-record.ts';
import type { Outlets } from './outlets/outlets.ts';

/** Takes the records of a batch from `from` up to, but without, `to`. */
export type WriteRecords = (batch: Batch, from: number, to: number) => void;

/** How a file or a socket gets its lines. */
export type LineForm = 'raw' | 'json';

/** Where `--tee` or a `--route` sends records, checked but not yet open. */
export interface Destination {
  /** The same for two spellings of one place. */
  readonly key: string;
  /** The socket that it sends to, as `tcp://HOST:PORT` or `udp://HOST:PORT`. */
  readonly socket?: string;
  open(outlets: Outlets, parser: Parser): WriteRecords;
}

/** For a destination that takes decoded records. Bytes past the size limit are for raw destinations only. */
export function decoding(parser: Parser, write: (record: LogRecord) => void): WriteRecords {
  return (batch, from, to) => {
    for (let index = from; index < to; index++) {
      if (!(batch.flags[index]! & OVERFLOW)) write(parser.decode(batch, index));
    }
  };
}
