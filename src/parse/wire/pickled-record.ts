import { readPickle } from '../../python/pickle/read-pickle.ts';
import { PickleError } from '../../python/pickle/values.ts';
import { pythonRepr } from '../../python/python-value.ts';
import type { LogRecord } from '../../record/log-record.ts';
import { WireError } from './framer.ts';
import { recordFromAttributes } from './python-record.ts';
import { mergeArguments } from './unformatted-attributes.ts';

/** The record in a frame from SocketHandler or DatagramHandler. Throws WireError. */
export function readPickledRecord(pickle: Buffer, source: string, line: number): LogRecord {
  try {
    const attributes = readPickle(pickle);
    if (!(attributes instanceof Map)) throw new PickleError("it is not a dict of a record's attributes");
    // The stock handlers send None, but a `makePickle` of one's own may not.
    const args = attributes.get('args');
    if (args) mergeArguments(attributes, pythonRepr(args));
    return recordFromAttributes(attributes, source, line);
  } catch (error) {
    if (!(error instanceof PickleError)) throw error;
    throw new WireError(`sent a pickle that was refused (${error.message})`, 'that record is lost');
  }
}
