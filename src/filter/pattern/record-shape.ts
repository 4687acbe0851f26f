import type { LogRecord } from '../../record/log-record.ts';
import type { Source } from '../../record/source.ts';
import { failureSite } from './failure-site.ts';
import { VALUE } from './message-shape.ts';
import { shapeOfMessage } from './shape-memo.ts';

/** Opens a shape that is a whole pattern already, and is not to be compared with others. No message's shape has it. */
const SETTLED = '\n';
const MAX_SETTLED_LENGTH = 1000;
const MAX_REMEMBERED_TRACES = 200;
const MAX_REMEMBERED_LENGTH = 20_000;
const PLACEHOLDER = /%(?:\([^)]*\))?[-+#0-9.]*[a-zA-Z]/g;

// A program that fails mostly fails the same way again.
const sites = new Map<string, string | null>();

function siteOf(exception: string): string | null {
  let site = sites.get(exception);
  if (site === undefined) {
    site = failureSite(exception);
    if (sites.size >= MAX_REMEMBERED_TRACES) sites.clear();
    if (exception.length <= MAX_REMEMBERED_LENGTH) sites.set(exception, site);
  }
  return site;
}

export function settledShape(pattern: string): string {
  return SETTLED + pattern.slice(0, MAX_SETTLED_LENGTH);
}

/** The pattern of a shape that is settled, else null. */
export function settledPattern(shape: string): string | null {
  return shape.startsWith(SETTLED) ? shape.slice(1) : null;
}

/** What a record is grouped by: where it failed, else the format string of its call, else its message's shape. */
export function shapeOfRecord({ exception, message, fields, line }: LogRecord, source: Source): string {
  const site = exception === null ? null : siteOf(exception);
  if (site !== null) return settledShape(site);
  const format = source.formatOf?.(line);
  // A format string such as "%s" says nothing.
  if (format && /\p{L}/u.test(format.replace(PLACEHOLDER, ''))) return settledShape(format);
  const keys = (): string => [...fields.keys()].map((key) => `${key}=${VALUE}`).join(' ');
  return shapeOfMessage(message) || shapeOfMessage(exception ?? keys());
}
