import { DEFAULT_FORMATTER, type Formatter } from '../../python/logging/formatter.ts';
import type { LogRecord } from '../../record/log-record.ts';
import type { ConfigNode } from '../config/config-node.ts';
import type { Outlets } from '../outlets/outlets.ts';
import type { WrittenFile } from '../protect-inputs.ts';

/** A record on its way through handlers. */
export interface HandledRecord {
  readonly record: LogRecord;
  readonly logger: string;
  readonly levelno: number;
  /** False when the user's filters hide it, which only the console heeds. */
  readonly isShown: boolean;
  /** More lines of a record that has already gone out. */
  readonly isLate: boolean;
}

export type EntryFormat = (entry: HandledRecord) => string;

/** An open handler. As in Python, `handle` applies its filters, and the caller its level. */
export interface Handler {
  readonly level: number;
  handle(entry: HandledRecord): void;
  close(): void;
}

/** The part of a handler that differs from class to class. */
export interface Emitter {
  emit(entry: HandledRecord): void;
  close?(): void;
}

/** A handler's checked arguments. */
export interface HandlerPlan {
  /** Where it writes, in a word or two. */
  readonly target: string;
  /** Whether Python would write somewhere else, which only its own code knows. */
  readonly isStandIn?: boolean;
  readonly file?: WrittenFile;
  /** The socket that it sends to, as `tcp://HOST:PORT`, `udp://HOST:PORT` or `unix://PATH`. */
  readonly socket?: string;
  /** The definitions of the handlers that it passes records on to; `open` gets them as `targets`. */
  readonly forwardsTo?: readonly ConfigNode[];
  readonly respectsLevels?: boolean;
  open(context: { outlets: Outlets; format: EntryFormat; targets: readonly Handler[] }): Emitter;
}

export interface HandlerClass {
  /** The constructor's, in order. */
  readonly parameters: readonly string[];
  /** What can be set under the key `.`. */
  readonly properties?: readonly string[];
  plan(node: ConfigNode): HandlerPlan;
}

/** Late lines stay as they are: their record already has its header. */
export function lineFormat(format: Formatter): EntryFormat {
  return ({ record, isLate }) =>
    isLate ? [record.message, record.exception].filter(Boolean).join('\n') : format(record);
}

export const DEFAULT_FORMAT: EntryFormat = lineFormat(DEFAULT_FORMATTER);

export function terminatorOf(node: ConfigNode): string {
  return node.get('.').get('terminator').given?.text() ?? '\n';
}
