import type { Parser } from '../parse/parser.ts';
import { delayOptimiser } from '../process/v8-flags.ts';
import type { Batch } from '../record/batch.ts';
import type { Source } from '../record/source.ts';
import { IdleTimer } from './idle-timer.ts';
import type { Consumer, Feed, FeedOptions, Intake } from './input.ts';
import { inBranches } from './service-branches.ts';

// Short enough that a held record is still out within the promised 50 ms.
export const HOLD_MS = 40;
const PROMPT_MS = 250;
// A C program's buffered output stops in mid-line at multiples of this; that is no prompt.
const STDIO_BLOCK_BYTES = 4096;
const LONG_LOG_BYTES = 8192;

/** Joins inputs to a consumer through the parser. */
export function createIntake(parser: Parser, consumer: Consumer): Intake {
  return {
    parser,
    wholeRecords: consumer.wholeRecords,
    open: (source, options = {}) => openFeed(parser, consumer, source, options),
    deliver: (batch) => consumer.deliver(batch),
    backlog: () => consumer.backlog(),
    note: (message) => consumer.note(message),
    fail: (message) => consumer.fail(message),
  };
}

function openFeed(parser: Parser, consumer: Consumer, source: Source, options: FeedOptions): Feed {
  const emit = options.emit ?? ((batch: Batch) => consumer.deliver(batch));
  const hasBranches = consumer.hasBranches || source.service !== undefined;
  const scanner = parser.createScanner(source, {
    wholeRecords: options.wholeRecords ?? consumer.wholeRecords,
    emit: hasBranches ? (batch) => emit(inBranches(batch, source, parser.loggers)) : emit,
  });
  const backlog = (): Promise<void> | undefined => consumer.backlog();
  const hold = new IdleTimer(HOLD_MS, backlog, () => scanner.flush());
  const prompt = new IdleTimer(PROMPT_MS, backlog, () => scanner.flushUnfinishedLine());
  return {
    write(chunk) {
      if (chunk.length >= LONG_LOG_BYTES) delayOptimiser();
      scanner.write(chunk);
      if (!options.neverIdle) hold.restart();
      if (options.mayPrompt && chunk.length % STDIO_BLOCK_BYTES !== 0) prompt.restart();
      else prompt.cancel();
    },
    writeFramed: (frames) => scanner.writeFramed(frames),
    writeRecords: (records) => scanner.writeRecords(records),
    flush: () => scanner.flush(),
    end() {
      hold.cancel();
      prompt.cancel();
      scanner.end();
    },
  };
}
