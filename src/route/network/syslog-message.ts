import { hostname } from 'node:os';
import { DEFAULT_FORMATTER } from '../../python/logging/formatter.ts';
import { attributeReader, timeOf } from '../../python/logging/record-attributes.ts';
import { FACILITIES } from '../../python/python-names.ts';
import { countedLevel, SYSLOG_LEVELS } from '../../record/levels.ts';
import type { FieldValue, LogRecord } from '../../record/log-record.ts';
import { isoTime, valueToText } from '../../record/record-json.ts';

const CRITICAL_SEVERITY = 2;
const DEBUG_SEVERITY = 7;
const readProcess = attributeReader('process');
let ownHost: string | undefined;

function severityOf(levelno: number): number {
  const severity = SYSLOG_LEVELS.findIndex((level) => levelno >= level);
  return severity < 0 ? DEBUG_SEVERITY : Math.max(severity, CRITICAL_SEVERITY);
}

/** A header field is printable ASCII without spaces, so nothing in a log can shift the fields after it. */
function headerField(value: FieldValue | undefined, maxLength: number): string {
  if (value === undefined || value === null) return '-';
  return (
    valueToText(value)
      .slice(0, maxLength)
      .replace(/[^!-~]/g, '_') || '-'
  );
}

/** An RFC 5424 message of the facility `user`, with the logger as its application name. */
export function recordToSyslog(record: LogRecord): string {
  ownHost ??= hostname();
  return [
    `<${FACILITIES.indexOf('user') * 8 + severityOf(countedLevel(record.levelno))}>1`,
    isoTime(timeOf(record)),
    headerField(record.fields.get('hostname') ?? ownHost, 255),
    headerField(record.logger, 48),
    headerField(readProcess(record), 128),
    '- -',
    DEFAULT_FORMATTER(record),
  ].join(' ');
}
