import type { ConsoleStream } from '../../output/console.ts';
import type { Fields, FieldValue, LogRecord } from '../../record/log-record.ts';
import { harmless } from '../../render/harmless.ts';
import type { ConfigNode } from '../config/config-node.ts';
import { type HandlerClass, type HandlerPlan, terminatorOf } from './handler.ts';

function harmlessValue(value: FieldValue): FieldValue {
  if (typeof value === 'string') return harmless(value);
  if (Array.isArray(value)) return value.map(harmlessValue);
  return value instanceof Map ? harmlessFields(value) : value;
}

function harmlessFields(fields: Fields): Fields {
  return new Map([...fields].map(([key, value]) => [harmless(key), harmlessValue(value)]));
}

/** Cleaning the record rather than the formatted line lets the formatter's own colours through. */
function harmlessRecord(record: LogRecord): LogRecord {
  const { level, logger, message, exception, fields } = record;
  return {
    ...record,
    level: level && harmless(level),
    logger: logger && harmless(logger),
    message: harmless(message),
    exception: exception && harmless(exception),
    fields: harmlessFields(fields),
  };
}

export function consolePlan(stream: ConsoleStream, terminator = '\n'): HandlerPlan {
  return {
    target: stream,
    open: ({ outlets: { console }, format }) => ({
      emit(entry) {
        if (!console || !entry.isShown) return;
        const safe = console.isTerminal(stream) ? { ...entry, record: harmlessRecord(entry.record) } : entry;
        console.writeOwnText(stream, format(safe) + terminator);
      },
    }),
  };
}

/** For a handler whose place cannot be known without running Python. */
export function standInPlan(terminator = '\n'): HandlerPlan {
  return { ...consolePlan('stderr', terminator), isStandIn: true };
}

/** Null for a stream of the program's own. */
function streamOf(node: ConfigNode): ConsoleStream | null {
  if (node.isAbsent) return 'stderr';
  const name = typeof node.value === 'string' ? node.value.replace(/__(std\w+?)__/, '$1') : node.quoted;
  if (/^ext:\/\/(?!sys\.)\w+\./.test(name)) {
    node.warn(`logview does not know ${name} and runs no Python: this handler writes to stderr instead`, name);
    return null;
  }
  const streams = ['ext://sys.stdout', 'ext://sys.stderr'];
  const likely = streams.find((stream) => stream !== name && stream.endsWith(name.slice(-6)));
  if (likely) node.fail(`${node.quoted} is not a stream: did you mean "${likely}"?`);
  return node.choice(streams, 'a stream', name) === streams[0] ? 'stdout' : 'stderr';
}

export const STREAM_HANDLER: HandlerClass = {
  parameters: ['stream'],
  properties: ['terminator'],
  plan(node) {
    const stream = streamOf(node.get('stream'));
    return stream ? consolePlan(stream, terminatorOf(node)) : standInPlan(terminatorOf(node));
  },
};
