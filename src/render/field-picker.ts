/** Which of a record's fields stand on its row. */
import { ExactNumber, type Fields, type FieldValue, type LogRecord } from '../record/log-record.ts';
import { valueToText } from '../record/record-json.ts';
import { statusesIn } from './message-values.ts';

/** `--fields` and `--hide-fields`. A name covers the fields nested in it, and `*` covers all. */
export interface FieldChoice {
  /** Only these are shown; but one written `+name` is shown beside the usual ones. */
  readonly fields: readonly string[];
  readonly hideFields: readonly string[];
}

export const USUAL_FIELDS: FieldChoice = { fields: [], hideFields: [] };

// A record from a socket or an attached program has all of these, and on one row they would bury its extras.
// `color_message` is uvicorn's second copy of the message.
const ORIGIN_ATTRIBUTES = new Set(
  'color_message funcName lineno pathname process processName stack_info taskName thread threadName'.split(' '),
);
// An attached record lacks these, so there they are values that the program has bound.
const PYTHON_ATTRIBUTES = new Set([
  ...ORIGIN_ATTRIBUTES,
  ...'args created filename module msecs msg relativeCreated'.split(' '),
]);
const NO_ATTRIBUTES: ReadonlySet<string> = new Set();
// `<socket.socket fd=4>` and `<Cart object at 0x7f…>`, but not `<User: ann>` or `<function pay at 0x7f…>`.
const BARE_REPR = /^<(?:\w+(?:\.\w+)+(?: .*)?|\S+ object at 0x[\da-f]+)>$/is;
// Django's `<WSGIRequest: GET '/pay?id=7'>`, and its path.
const REQUEST_REPR = /^<\w*Request: [A-Z]+ '([^'?]*).*>$/s;
const DJANGO_TIME = /^\d\d\/\S+\/\d{4} \d\d:\d\d:\d\d(?:,\d+)?$/;
const REQUEST_KEY = /(?:^|\.)(?:method|path|protocol)$/;
const STATUS_KEY = /(?:^|\.)status(?:_code)?$/;
const ACCESS_KEY = /(?:^|\.)(?:http_version|client|user|size|bytes)$/;
const WORD_CHARACTER = /[\p{L}\p{N}_]/u;
// A shorter value may be in the message by chance, as the 7 of `user=7` is in `retry 7`.
const DISTINCT_FROM_LENGTH = 5;
const LONGEST_COMPARED = 2000;

/** The keys that hold only what Python puts into every record. */
export function attributesAmong(fields: Fields): ReadonlySet<string> {
  if (!(fields.has('pathname') && fields.has('lineno') && fields.has('threadName'))) return NO_ATTRIBUTES;
  return fields.has('processName') && !fields.has('relativeCreated') ? ORIGIN_ATTRIBUTES : PYTHON_ATTRIBUTES;
}

/** Whether `text` is in the message, and not as a part of a longer word, number or path. */
function standsIn(message: string, text: string): boolean {
  const joins = (near = '', far = ''): boolean =>
    WORD_CHARACTER.test(near) || (near !== '' && './-'.includes(near) && WORD_CHARACTER.test(far));
  for (let at = message.indexOf(text); at >= 0; at = message.indexOf(text, at + 1)) {
    const end = at + text.length;
    if (!joins(message[at - 1], message[at - 2]) && !joins(message[end], message[end + 1])) return true;
  }
  return false;
}

function repeatsMessage(path: string, text: string, whole: string): boolean {
  const message = whole.slice(0, LONGEST_COMPARED);
  if (text === '' || !message.includes(text)) return false;
  const isDistinct = text.length >= DISTINCT_FROM_LENGTH && text !== 'false';
  if (isDistinct || (REQUEST_KEY.test(path) && message.includes('/'))) return standsIn(message, text);
  if (STATUS_KEY.test(path) && statusesIn(message).includes(text)) return true;
  if (ACCESS_KEY.test(path) && message.includes(' HTTP/') && statusesIn(message).length > 0)
    return standsIn(message, text);
  return ['=', ': ', ' '].some((between) => standsIn(message, path + between + text));
}

function saysNothingNew(path: string, value: FieldValue, { message, time }: LogRecord): boolean {
  // Django's `server_time` is the record's time once more.
  if (value === null || (path === 'server_time' && time !== null && DJANGO_TIME.test(String(value)))) return true;
  if (typeof value === 'object') return value instanceof ExactNumber && repeatsMessage(path, value.digits, message);
  const text = String(value);
  if (text.startsWith('<') && text.length < LONGEST_COMPARED) {
    const requested = REQUEST_REPR.exec(text)?.[1];
    if (requested ? standsIn(message.slice(0, LONGEST_COMPARED), requested) : BARE_REPR.test(text)) return true;
  }
  return repeatsMessage(path, text, message);
}

export class FieldPicker {
  private readonly chosen = new Map<string, boolean>();
  private readonly others: boolean | undefined;

  /**
   * `pinned` are shown whatever the choice is. `tidies` leaves out, unless chosen, what tells the reader nothing.
   * `isSought` says whether a text filter matches some text: a field that alone explains its row is then kept.
   */
  constructor(
    { fields, hideFields }: FieldChoice,
    private readonly pinned: readonly string[],
    private readonly tidies: boolean,
    private readonly isSought: ((text: string) => boolean) | null = null,
  ) {
    for (const name of fields) this.chosen.set(name.replace(/^\+/, ''), true);
    for (const name of hideFields) this.chosen.set(name, false);
    this.others = this.chosen.get('*') ?? (fields.some((name) => !name.startsWith('+')) ? false : undefined);
  }

  /** What the user has decided for a field; undefined when that is left to each record. The longest name counts. */
  choiceFor(path: string): boolean | undefined {
    if (this.pinned.some((name) => nestsIn(path, name) || nestsIn(name, path))) return true;
    for (let end = this.chosen.size > 0 ? path.length : 0; end > 0; end = path.lastIndexOf('.', end - 1)) {
      const choice = this.chosen.get(path.slice(0, end));
      if (choice !== undefined) return choice;
    }
    return this.others;
  }

  shows(path: string, value: FieldValue, isAttribute: boolean, record: LogRecord): boolean {
    const choice = this.choiceFor(path);
    if (choice !== undefined) return choice;
    if (!isAttribute && !(this.tidies && saysNothingNew(path, value, record))) return true;
    if (this.isSought === null) return false;
    return this.isSought(valueToText(value)) && !this.isSought(record.message);
  }
}

function nestsIn(path: string, outer: string): boolean {
  return path.startsWith(outer) && (path.length === outer.length || path[outer.length] === '.');
}

/** The choice with one field shown or hidden, and the others as they were. */
export function withField({ fields, hideFields }: FieldChoice, path: string, isShown: boolean): FieldChoice {
  if (!isShown)
    return { fields: fields.filter((name) => name !== `+${path}`), hideFields: [...new Set([...hideFields, path])] };
  const isListed = fields.includes(path) || fields.includes(`+${path}`);
  return {
    fields: isListed ? fields : [...fields, `+${path}`],
    hideFields: hideFields.filter((name) => name !== path),
  };
}
