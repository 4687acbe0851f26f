/** Finds what is worth a colour inside a message, and gives it one. */
import { ERROR, INFO, WARNING } from '../record/levels.ts';
import { PLAIN, type Style, type Theme } from './theme.ts';

type ValueKind = 'number' | 'place' | 'id' | 'quoted' | 'method' | 'status';

/** Is told of each value, from left to right. */
type OnValue = (kind: ValueKind, start: number, end: number) => void;

const METHOD = '(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|CONNECT|TRACE)';
// A sentence's punctuation is not part of the URL or the path before it.
const REST_OF_PLACE = String.raw`[^\s"'<>]*[^\s"'<>.,;:!?)\]}]`;
// The end of a word, which a combining mark is not.
const END = String.raw`(?![\w\u0300-\u036f\u20d0-\u20ff\ufe0f])`;
// In `line 12 ms=3`, the word is a key.
const UNIT = '(?:%|[nµμum]s|s|secs?|seconds?|min|minutes?|hours?|days?|[kKMGT]i?B|bytes)(?!=)';
const HEX = String.raw`[\da-f]{1,4}`;
const IPV6 = `(?:(?:${HEX}(?::${HEX}){0,6})?::${HEX}(?::${HEX}){0,6}|${HEX}(?::${HEX}){7})`;

const KINDS: ReadonlyArray<readonly [ValueKind | 'protocol', string]> = [
  // Neither a request, an answer nor the key of an object: their parts say more.
  ['quoted', String.raw`"(?!${METHOD} |HTTP/)(?:[^"\\]|\\.){0,200}"(?![\w:])|'(?:[^'\\]|\\.|\b'\b){0,200}'(?![\w:])`],
  ['method', `${METHOD}(?= +(?:["']?/|\\*|https?:))`],
  ['protocol', String.raw`HTTP(?:/\d(?:\.\d)?)?\b`],
  [
    'place',
    String.raw`(?:[a-z][a-z\d+]{1,20}://|(?:~|\.\.?)?/(?=[\w.~?{])|[A-Z]:\\)${REST_OF_PLACE}|/(?<=${METHOD} /)`,
  ],
  ['place', String.raw`\d{1,3}(?:\.\d{1,3}){3}(?::\d{1,5})?${END}`],
  ['place', String.raw`(?:\[${IPV6}\]|localhost):\d{1,5}${END}|(?<!:)(?=[a-f:]{0,9}\d)${IPV6}${END}`],
  // A relative path is told from `and/or` by its extension.
  ['place', String.raw`[\w.-]{1,60}(?:/[\w.-]{1,60}){1,12}\.[a-z][a-z\d]{0,4}(?::\d+){0,2}${END}`],
  ['id', String.raw`(?:[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-[\da-fA-F]{12}|0x[\da-fA-F]+)${END}`],
  // Hashes and generated keys: long enough, and with letters and digits mixed.
  ['id', String.raw`(?=\d{0,20}[a-f])(?=[a-f]{0,20}\d)[\da-f]{7,128}${END}`],
  ['id', String.raw`(?=\w{0,40}?\d[A-Za-z]{1,9}\d)\w{12,80}${END}`],
  // A key in quotes is no number.
  ['number', String.raw`-?\d+(?:(?:[-.,:/Tdhm]|e[-+]?)\d+){0,8}(?: ?${UNIT}|[mhdZ])?${END}(?!["']:)`],
];

// The look behind keeps the search out of the middle of words, names and versions; the look ahead passes
// over a plain word without trying each kind.
const VALUE = new RegExp(
  String.raw`(?<![\w./<-])(?![a-z]*(?: |$))(?:${KINDS.map(([, source]) => `(${source})`).join('|')})`,
  'g',
);
const COULD_HAVE_VALUE = /[\d/\\"']/;
const STATUS = /^[1-5]\d\d$/;
const ENDS_REQUEST = /^"? ?(?:[-=]>|-|→)? ?$/;
// As Tornado and Gin write it.
const STATUS_THEN_REQUEST = new RegExp(String.raw`^\d{3} (?:\|(?:[^|]{0,60}\|){2} )?${METHOD} `);
const NAMES_STATUS = /status(?:[_ ]?code)?["']?[ :=]{1,2}$/i;
// More than a row shows; and it bounds the time that a huge line takes.
const LONGEST_EXAMINED = 2000;

export function findValues(line: string, onValue: OnValue): void {
  const text = line.length > LONGEST_EXAMINED ? line.slice(0, line.lastIndexOf(' ', LONGEST_EXAMINED) + 1) : line;
  if (!COULD_HAVE_VALUE.test(text)) return;
  let previous = '';
  let requestEnd = -1;
  VALUE.lastIndex = 0;
  for (let match = VALUE.exec(text); match; match = VALUE.exec(text)) {
    let group = KINDS.length;
    while (match[group] === undefined) group--;
    const kind = KINDS[group - 1]![0];
    const [start, end] = [match.index, VALUE.lastIndex];
    if (kind === 'protocol' || (kind === 'place' && previous === 'method')) requestEnd = end;
    if (kind === 'number' && STATUS.test(match[0]) && isStatusAt(text, start, requestEnd))
      onValue('status', start, end);
    else if (kind !== 'protocol') onValue(kind, start, end);
    previous = kind;
  }
}

/** A number of three digits is a status next to a request, or after the word. */
function isStatusAt(text: string, start: number, requestEnd: number): boolean {
  if (requestEnd >= 0 && ENDS_REQUEST.test(text.slice(requestEnd, start))) return true;
  if (start === 0) return STATUS_THEN_REQUEST.test(text);
  return NAMES_STATUS.test(text.slice(Math.max(0, start - 16), start));
}

/** The HTTP statuses that a message states. */
export function statusesIn(message: string): string[] {
  const statuses: string[] = [];
  findValues(message, (kind, start, end) => kind === 'status' && statuses.push(message.slice(start, end)));
  return statuses;
}

function styleOfValue(kind: ValueKind, firstCharacter: string, theme: Theme): Style {
  if (kind === 'method') return theme.strong;
  if (kind !== 'status') return theme.values[kind];
  if (firstCharacter >= '4') return theme.message(firstCharacter === '5' ? ERROR : WARNING);
  return firstCharacter === '2' ? theme.level(INFO) : theme.key;
}

/** Writes a harmless line of a message in pieces. A warning or an error keeps its colour, and its values are bold. */
export function writeMessageLine(
  line: string,
  style: Style,
  theme: Theme,
  pen: { write(text: string, style: Style): void },
): void {
  let done = 0;
  if (theme.colorLevel > 0) {
    const bold =
      style === PLAIN ? null : { open: style.open + theme.strong.open, close: theme.strong.close + style.close };
    findValues(line, (kind, start, end) => {
      pen.write(line.slice(done, start), style);
      pen.write(line.slice(start, end), bold ?? styleOfValue(kind, line[start]!, theme));
      done = end;
    });
  }
  pen.write(done === 0 ? line : line.slice(done), style);
}
