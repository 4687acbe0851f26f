/** Stands for a value. */
export const VALUE = '<*>';
/** Stands for any run of words. Only a pattern has it. */
export const ANY_WORDS = '<**>';
/** The token for a colon with no space after it, as in `cache:users`, which may be within one value. */
export const JOINT = '\x01';

/** Parts two tokens of a shape that had no space between them. */
const GLUE = '\0';
const MAX_TOKENS = 80;
/** A list is the same list whatever its length. */
const MAX_VALUES_IN_A_ROW = 4;

const [SPACE, BREAK, LETTER, DIGIT, SIGN, IDEOGRAPH] = [0, 1, 2, 3, 4, 5];
const ASCII_KINDS = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (code <= 32) return SPACE;
  if ('=,;()[]{}<>|"`'.includes(character)) return BREAK;
  return /\d/.test(character) ? DIGIT : /[a-z]/i.test(character) ? LETTER : SIGN;
});

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}', '<': '>' };
const LITERALS = new Set('true false null True False None TRUE FALSE NULL nil undefined NaN localhost'.split(' '));
const CALENDAR_WORD =
  /(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? +)?(?:Jan|Feb|Mar|Apr|May|Ju[nl]|Aug|Sep|Oct|Nov|Dec)(?:uary|ruary|ch|il|e|y|ust|tember|ober|ember)?(?= +\d)|(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?=,? +\d)/y;
const REQUEST = /(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|CONNECT) /y;
const OBJECT_REPR = /<(?:[A-Za-z_][\w.]*[ :@]|(?:none|null|nil|unknown|empty)>)/y;
const LOCATION = /(?:[a-z][\w+.-]*:\/\/|[.~]{0,2}\/(?=[\w.~%?-])|[A-Z]:\\)[^\s"'<>()[\]{}]*/iy;
const BARE_VALUE = /[^\s,;()[\]{}]*/y;
/** `[red, green]`, `(id: 7, state: idle)`: items of one word each, so no sentence. */
const LIST = /[[(](?:(?:\w+: )?[^\s,=()[\]]+, ?)+(?:\w+: )?[^\s,=()[\]]+[\])]/y;
const NEXT_KEY = /[\w.-]+=/y;
/** `oauth2_login`, `s3.upload`: a name with a digit in it. */
const NAME_WITH_DIGIT = /^[A-Za-z_.]*[A-Za-z]\d[_.]?[A-Za-z]{3}[A-Za-z_.]*$/;
const VALUE_WITHOUT_DIGIT = /\/.*\/|\\|.@.|\/.*\.[a-z]|^(?:[a-f]{2}:){2}/i;
const LABEL = /^(?![a-f]{1,4}:[\da-f]*:|localhost:)(?:[A-Za-z_][A-Za-z_-]*:(?!:)|[A-Za-z_][A-Za-z_.]*:(?=[A-Za-z]))/;

function kindAt(text: string, index: number): number {
  const code = text.charCodeAt(index);
  if (code < 128) return ASCII_KINDS[code]!;
  return index >= text.length ? SPACE : code >= 0x2e80 ? IDEOGRAPH : LETTER;
}

function endOf(pattern: RegExp, text: string, index: number): number {
  pattern.lastIndex = index;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** Where the quotation that opens at `start` ends, or -1. */
function quotationEnd(text: string, start: number): number {
  const quote = text[start]!;
  for (let at = text.indexOf(quote, start + 1); at >= 0; at = text.indexOf(quote, at + 1)) {
    if (text[at - 1] !== '\\' && kindAt(text, at + 1) !== LETTER) return at + 1;
  }
  return -1;
}

/** Where the bracket that opens at `start` is closed, or -1. */
function groupEnd(text: string, start: number): number {
  const opener = text[start]!;
  const closer = CLOSERS[opener];
  for (let at = start, depth = 0; at < text.length; at++) {
    if (text[at] === opener) depth++;
    else if (text[at] === closer && --depth === 0) return at + 1;
  }
  return -1;
}

/** Takes a text apart from left to right. Each step adds tokens, and gives the place of the next. */
class ShapeReader {
  private shape = '';
  private tokens = 0;
  private last = '';
  private isSpaced = false;
  private valuesInARow = 0;
  /** The shape as it stood at the outermost bracket that has held no word yet. */
  private opened: { shape: string; tokens: number; depth: number } | null = null;

  constructor(
    private readonly text: string,
    private readonly isPattern: boolean,
  ) {}

  read(): string {
    const { text } = this;
    for (let at = 0; at < text.length && this.tokens < MAX_TOKENS; ) {
      const kind = kindAt(text, at);
      if (kind === SPACE) {
        this.isSpaced = true;
        at++;
      } else if (kind === BREAK || text[at] === "'") at = this.mark(at);
      else at = kind === IDEOGRAPH ? this.ideographs(at) : this.word(at);
    }
    return this.shape;
  }

  private add(token: string): void {
    this.shape += this.tokens++ === 0 ? token : (this.isSpaced ? ' ' : GLUE) + token;
    this.isSpaced = false;
    this.last = token;
  }

  private addWord(word: string): void {
    this.valuesInARow = 0;
    this.opened = null;
    this.add(word);
  }

  private addValue(end: number): number {
    if (++this.valuesInARow <= MAX_VALUES_IN_A_ROW || this.isPattern) this.add(VALUE);
    else if (this.last === ',') {
      [this.shape, this.last] = [this.shape.slice(0, -2), VALUE];
      this.tokens--;
    }
    return end;
  }

  private addMark(at: number): number {
    const mark = this.text[at]!;
    if (mark !== ',' || this.last !== VALUE) this.valuesInARow = 0;
    this.add(mark);
    return at + 1;
  }

  private mark(at: number): number {
    const { text } = this;
    const mark = text[at]!;
    if (mark === '=') return this.assignment(at);
    if (mark === '"' || mark === "'" || mark === '`') return this.quotation(at);
    if (text.startsWith(VALUE, at)) return this.addValue(at + VALUE.length);
    if (this.isPattern && text.startsWith(ANY_WORDS, at)) {
      this.add(ANY_WORDS);
      return at + ANY_WORDS.length;
    }
    const isObject = mark === '{' || (mark === '<' && endOf(OBJECT_REPR, text, at) > 0);
    const end = isObject ? groupEnd(text, at) : -1;
    if (end > 0 && !(mark === '{' && at === 0 && end === text.length)) return this.addValue(end);
    if (this.isPattern) return this.addMark(at);
    const listEnd = endOf(LIST, text, at);
    if (listEnd > 0) {
      this.addMark(at);
      this.addValue(listEnd - 1);
      return this.addMark(listEnd - 1);
    }
    if (mark === ')' || mark === ']') this.closeBracket(mark);
    this.addMark(at);
    if (mark === '(' || mark === '[') {
      this.opened ??= { shape: this.shape, tokens: this.tokens, depth: 0 };
      this.opened.depth++;
    }
    return at + 1;
  }

  /** Brackets without a word in them hold one value, be it an empty list or a list of pairs. */
  private closeBracket(closer: string): void {
    const { opened } = this;
    if (!opened || --opened.depth > 0) return;
    this.opened = null;
    if (closer === ')' && opened.tokens === this.tokens) return;
    [this.shape, this.tokens, this.isSpaced] = [opened.shape, opened.tokens, false];
    this.add(VALUE);
  }

  /** What is quoted is a value, unless it is the whole message or a request, whose method tells much. */
  private quotation(at: number): number {
    const { text } = this;
    const end = at > 0 && !this.isSpaced && /\w$|>$/.test(this.last) ? -1 : quotationEnd(text, at);
    const isWording = (at === 0 && end === text.length) || endOf(REQUEST, text, at + 1) > 0;
    return end < 0 || isWording ? this.addMark(at) : this.addValue(end);
  }

  private assignment(at: number): number {
    const { text } = this;
    const wasSpaced = this.isSpaced;
    const hasKey = /[\p{L}\d_\])]$|^<\*>$/u.test(this.last) && text[at + 1] !== '=' && text[at + 1] !== '>';
    let start = this.addMark(at);
    if (!hasKey) return start;
    if (text[start] === ' ') {
      if (!wasSpaced && endOf(NEXT_KEY, text, start + 1) > 0) return this.addValue(start);
      this.isSpaced = wasSpaced;
      while (text[start] === ' ') start++;
    }
    if (this.isPattern && text.startsWith(VALUE, start)) return start;
    if (text[start] === '"' || text[start] === "'") {
      const end = quotationEnd(text, start);
      if (end > 0) return this.addValue(end);
    }
    let end = text[start] === '<' ? Math.max(groupEnd(text, start), start) : start;
    for (;;) {
      end = endOf(BARE_VALUE, text, end);
      // A comma with no space after it is within the value, unless another key follows.
      const isList = text[end] === ',' && kindAt(text, end + 1) !== SPACE && endOf(NEXT_KEY, text, end + 1) < 0;
      const next = isList ? end + 1 : /[([{]/.test(text[end] ?? '') ? groupEnd(text, end) : -1;
      if (next < 0) return this.addValue(end);
      end = next;
    }
  }

  private colon(at: number): number {
    const joins = !this.isSpaced && (kindAt(this.text, at + 1) > BREAK || this.text.startsWith(VALUE, at + 1));
    if (!joins) return this.addMark(at);
    this.valuesInARow = 0;
    this.add(JOINT);
    return at + 1;
  }

  private ideographs(start: number): number {
    let end = start;
    while (kindAt(this.text, end) === IDEOGRAPH) end++;
    this.addWord(this.text.slice(start, end));
    return end;
  }

  private word(start: number): number {
    const { text } = this;
    let [end, kinds] = [start, 0];
    for (let kind = kindAt(text, end); kind >= LETTER && kind <= SIGN; kind = kindAt(text, ++end)) kinds |= 1 << kind;
    if (kinds === 1 << DIGIT) return this.addValue(end);
    if (kinds !== 1 << LETTER) return this.mixedWord(start, end);
    const first = text.charCodeAt(start);
    const dateEnd = first < 0x5b ? endOf(CALENDAR_WORD, text, start) : -1;
    if (dateEnd > 0) return this.addValue(dateEnd);
    const word = text.slice(start, end);
    if (LITERALS.has(word)) return this.addValue(end);
    this.addWord(word);
    return end;
  }

  private mixedWord(start: number, wholeEnd: number): number {
    const { text } = this;
    const locationEnd = endOf(LOCATION, text, start);
    let end = locationEnd > 0 ? locationEnd : wholeEnd;
    if (text[start] === ':' && text[start + 1] !== ':') return this.colon(start);
    while (end > start && ".:!?',;".includes(text[end - 1]!)) end--;
    if (end === start) return this.addMark(start);
    if (locationEnd > 0) return this.addValue(end);
    let word = text.slice(start, end);
    if (/^[bu]'/.test(word) && quotationEnd(text, start + 1) > 0) return this.addValue(quotationEnd(text, start + 1));
    const label = word.includes(':') ? LABEL.exec(word)?.[0] : undefined;
    if (label) word = label.slice(0, -1);
    const isValue = /\d/.test(word)
      ? !NAME_WITH_DIGIT.test(word)
      : VALUE_WITHOUT_DIGIT.test(word) || LITERALS.has(word);
    if (isValue) return this.addValue(start + word.length);
    this.addWord(word);
    return start + word.length;
  }
}

/**
 * A line with `<*>` for all that is plainly a value: numbers, ids, addresses, paths, quotations and
 * what follows `key=`. Messages of one shape are of one pattern.
 */
export function shapeOfLine(line: string): string {
  return new ShapeReader(line, false).read();
}

/** The reverse of `shapeText`. */
export function shapeOfPattern(pattern: string): string {
  return new ShapeReader(pattern, true).read();
}

export function shapeText(shape: string): string {
  return shape.replaceAll(GLUE, '').replaceAll(JOINT, ':');
}

export function tokensOfShape(shape: string): string[] {
  return shape === '' ? [] : shape.split(/[ \0]/);
}

/** A shape with other tokens in the same places. */
export function withTokens(shape: string, tokens: readonly string[]): string {
  const separators = shape.match(/[ \0]/g) ?? [];
  return tokens.map((token, index) => (separators[index - 1] ?? '') + token).join('');
}

/** A shape with one token in place of `count` of its own. */
export function spliceShape(shape: string, start: number, count: number, token: string): string {
  return shape
    .split(/([ \0])/)
    .toSpliced(2 * start, 2 * count - 1, token)
    .join('');
}
