import type { FieldValue, LogRecord } from '../record/log-record.ts';
import { isoTime, valueToText } from '../record/record-json.ts';
import type { Operator } from './query.ts';
import { eachRecord, type TermMatcher } from './search-block.ts';
import { escapeRegex, textPattern } from './text-pattern.ts';

const INTEGER = /^-?\d+$/;
const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const NUMBER_WITH_UNIT = /^([-+]?\d+(?:\.\d+)?) ?[a-zµ%]+$/i;

const RECORD_PARTS = new Map<string, (record: LogRecord) => FieldValue>([
  ['time', ({ time }) => (time === null ? null : isoTime(time))],
  ['level', ({ level }) => level],
  ['levelno', ({ levelno }) => levelno],
  ['logger', ({ logger }) => logger],
  ['message', ({ message }) => message],
  ['msg', ({ message }) => message],
  ['exception', ({ exception }) => exception],
  ['source', ({ source }) => source],
  ['line', ({ line }) => line],
]);

/** Whether the sign of a comparison satisfies the operator. NaN, for things that cannot be compared, is only unequal. */
export function satisfies(order: number, operator: Operator): boolean {
  if (order === 0) return operator === '=' || operator === '>=' || operator === '<=';
  if (order > 0) return operator === '!=' || operator === '>' || operator === '>=';
  return operator === '!=' || (order < 0 && (operator === '<' || operator === '<='));
}

function orderOf(found: string, wanted: string, allowsUnit: boolean): number {
  if (!NUMBER.test(wanted)) return found === wanted ? 0 : found < wanted ? -1 : 1;
  // Ids can be longer than a double is exact.
  if (INTEGER.test(found) && INTEGER.test(wanted) && wanted.length > 15) return Number(BigInt(found) - BigInt(wanted));
  const digits = NUMBER.test(found) ? found : allowsUnit ? NUMBER_WITH_UNIT.exec(found)?.[1] : undefined;
  return found === wanted ? 0 : Number(digits) - Number(wanted);
}

/** The values at a dotted path, whether the dots are nesting or part of a key. An array stands for its items. */
function valuesAt(value: FieldValue, path: string): FieldValue[] {
  if (Array.isArray(value)) {
    const [, position, rest = ''] = /^(\d+)(?:\.(.*))?$/.exec(path) ?? [];
    if (position !== undefined) return Number(position) < value.length ? valuesAt(value[Number(position)]!, rest) : [];
    return [...(path === '' ? [value] : []), ...value.flatMap((item) => valuesAt(item, path))];
  }
  if (path === '') return [value];
  if (!(value instanceof Map)) return [];
  for (let end = path.length; end > 0; end = path.lastIndexOf('.', end - 1)) {
    const member = value.get(path.slice(0, end));
    const found = member === undefined ? [] : valuesAt(member, path.slice(end + 1));
    if (found.length > 0) return found;
  }
  return [];
}

/** A record without the field matches no comparison, not even `!=`. */
export function matchField(path: string, operator: Operator, wanted: string): TermMatcher {
  const pair = new RegExp(`(?<![\\w.-])${escapeRegex(path)}=(?:"([^"]*)"|'([^']*)'|(\\S*))`, 'g');
  const part = RECORD_PARTS.get(path);
  const contained = textPattern(wanted);
  const holds = (found: string): boolean =>
    operator === '~' ? contained.test(found) : satisfies(orderOf(found, wanted, !/^!?=$/.test(operator)), operator);

  const textsOf = (record: LogRecord): string[] => {
    const values = valuesAt(record.fields, path);
    if (values.length > 0) return values.map(valueToText);
    const own = part?.(record) ?? null;
    const pairs = [...record.message.matchAll(pair)].flatMap(([, double, single, bare]) =>
      // In prose and in a URL, punctuation after a value may or may not belong to it.
      bare === undefined ? [(double ?? single)!] : [bare, bare.replace(/[,;&)\]}"].*|\.$/, '')],
    );
    return own === null ? pairs : [valueToText(own), ...pairs];
  };
  return eachRecord((block, index) => {
    const texts = textsOf(block.decode(index));
    return operator === '!=' ? texts.length > 0 && texts.every(holds) : texts.some(holds);
  });
}
