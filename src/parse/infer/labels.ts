import { LOGGER } from '../layout/layout.ts';
import { isValue, type Token, type TokenType } from './token.ts';

/** Each role, the type of its value, and the words that announce it. */
const LABELS: ReadonlyArray<readonly [string, TokenType, string]> = [
  ['lineno', 'number', 'line lineno line_no linenumber line_number ln l'],
  ['process', 'number', 'pid process process_id processid proc p'],
  ['thread', 'number', 'tid thread thread_id threadid t'],
  ['threadName', 'word', 'thread threadname thread_name tid t'],
  ['processName', 'word', 'process processname process_name proc p'],
  [LOGGER, 'word', 'name logger loggername logger_name'],
  ['module', 'word', 'module mod'],
  ['funcName', 'word', 'func function funcname func_name fn method'],
  ['filename', 'word', 'file filename path pathname'],
  ['', 'level', 'level levelname loglevel log_level lvl severity'],
  ['', 'time', 'time timestamp asctime date datetime ts at'],
];

const ROLES = new Map(
  LABELS.flatMap(([role, type, words]) => words.split(' ').map((word) => [`${word} ${type}`, role] as const)),
);

export interface Label {
  readonly role: string;
  /** The index of the value that it announces. */
  readonly value: number;
  /** Whether it names an attribute of a record, not a field of the program's own. */
  readonly isAttribute: boolean;
}

/** The label that the token at `index` is, as in `pid=12`, `line 12` or `request_id=f3`. */
export function labelAt(tokens: readonly Token[], index: number): Label | null {
  const { type, kind, text, spacesAfter, depth } = tokens[index]!;
  if (type !== 'word' || kind !== 'plain') return null;
  const sign = /^[=:#]$/.test(tokens[index + 1]?.text ?? '') ? tokens[index + 1]!.text : '';
  const afterSign = index + (sign === '' ? 1 : 2);
  const value = tokens[afterSign]?.type === 'open' ? afterSign + 1 : afterSign;
  const target = tokens[value];
  if (target === undefined || !isValue(target)) return null;
  const role = ROLES.get(`${text.toLowerCase()} ${target.type}`);
  // Two plain words side by side are a phrase, and `name:` may be a logger called so.
  const isAnnounced =
    (target.kind !== 'plain' && (target.kind !== 'logger' || !/^(thread|process)/.test(role ?? ''))) ||
    sign === '=' ||
    depth > 0 ||
    (sign === ':' && index > 0);
  if (role !== undefined && isAnnounced) return { role, value, isAttribute: true };
  return sign === '=' && spacesAfter === 0 && target.type !== 'level'
    ? { role: text, value, isAttribute: false }
    : null;
}

/** Whether the token announces the message, as in `msg=` and `Message:`. */
export function isMessageLabel(token: Token | undefined): boolean {
  return token?.type === 'word' && /^(msg|message)$/i.test(token.text);
}
