import { ERROR } from '../../record/levels.ts';
import type { Emitter, HandledRecord, Handler, HandlerClass } from './handler.ts';
import { standInPlan } from './stream-handler.ts';

export const NULL_HANDLER: HandlerClass = {
  parameters: ['level'],
  plan: () => ({ target: '', forwardsTo: [], open: () => ({ emit: () => {} }) }),
};

function memoryEmitter(target: Handler, capacity: number, flushLevel: number, flushOnClose: boolean): Emitter {
  let held: HandledRecord[] = [];
  let records = 0;
  let isClosed = false;
  const flush = (): void => {
    for (const entry of held) target.handle(entry);
    [held, records] = [[], 0];
  };
  return {
    emit(entry) {
      held.push(entry);
      if (!entry.isLate) records++;
      // Late lines whose record has been flushed follow it at once.
      if (records === 0 || records >= capacity || entry.levelno >= flushLevel || isClosed) flush();
    },
    close() {
      isClosed = flushOnClose;
      if (flushOnClose) flush();
    },
  };
}

export const MEMORY_HANDLER: HandlerClass = {
  parameters: ['capacity', 'flushLevel', 'target', 'flushOnClose'],
  plan(node) {
    const capacity = node.get('capacity').number();
    const flushLevel = node.get('flushLevel').given?.level() ?? ERROR;
    const flushOnClose = node.get('flushOnClose').given?.flag() ?? true;
    const target = node.get('target').given?.definitionIn('handlers');
    if (!target) {
      node.warn('this MemoryHandler has no target, so it writes nothing: name a handler under target');
      return NULL_HANDLER.plan(node);
    }
    return {
      target: `a buffer for ${target.key}`,
      forwardsTo: [target],
      open: ({ targets }) => memoryEmitter(targets[0]!, capacity, flushLevel, flushOnClose),
    };
  },
};

/** As `QueueHandler.prepare` does: the formatted text, traces included, becomes the message. */
function prepared(entry: HandledRecord, message: string): HandledRecord {
  const fields = new Map(entry.record.fields);
  fields.delete('stack_info');
  return { ...entry, record: { ...entry.record, message, exception: null, fields } };
}

export const QUEUE_HANDLER: HandlerClass = {
  parameters: ['queue', 'handlers', 'listener', 'respect_handler_level'],
  plan(node) {
    const forwardsTo = node
      .get('handlers')
      .items()
      .map((item) => item.definitionIn('handlers'));
    if (forwardsTo.length === 0) {
      node.warn(
        "this QueueHandler's listener is set up in code, so it writes to stderr instead: list its handlers here",
      );
      return standInPlan();
    }
    const respectsLevels = node.get('respect_handler_level').flag();
    return {
      target: `a queue for ${forwardsTo.map((target) => target.key).join(', ')}`,
      forwardsTo,
      respectsLevels,
      open: ({ format, targets }) => ({
        emit(entry) {
          const queued = prepared(entry, format(entry));
          for (const target of targets) if (!respectsLevels || entry.levelno >= target.level) target.handle(queued);
        },
      }),
    };
  },
};
