import type { FieldValue } from '../record/log-record.ts';
import type { LineValue } from './dialect.ts';
import { bareValue, parseJsonMembers, unescapeText } from './keyed/parse-json.ts';

/** What decoding makes of one value. Undefined if that value could change more of the record than its own place. */
export function readLineValue(form: LineValue['form'], text: string): FieldValue | undefined {
  // A syslog daemon's `#012` may be a newline, and a dash in a header is no field.
  if (text.includes('#0') || (form === 'text' && text === '-')) return undefined;
  if (form === 'json') return parseJsonMembers(`{"":${text}}`)?.values[0];
  if (form === 'bare') return bareValue(text);
  return form === 'escaped' && text.includes('\\') ? unescapeText(text) : text;
}
