/** A key by its name: a character as it is, or `up`, `enter`, `space`, `ctrl-p`, `alt-b` and the like. */
export type TerminalEvent =
  | { readonly kind: 'key'; readonly key: string }
  | { readonly kind: 'paste'; readonly text: string }
  | { readonly kind: 'click'; readonly column: number; readonly row: number }
  | { readonly kind: 'wheel'; readonly column: number; readonly row: number; readonly direction: 1 | -1 };

/** The terminal's answer when asked for its background colour. */
export interface BackgroundReport {
  readonly kind: 'background';
  readonly isLight: boolean;
}

export type Decoded = TerminalEvent | BackgroundReport;

const ESCAPE = '\x1b';
const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';
// From a terminal that does not know the newer encoding: three bytes follow, each 32 above its number.
const OLD_MOUSE_START = '\x1b[M';
const CHARACTER = /^(?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|.)/s;
const UNFINISHED_CHARACTER = /^(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/;
const SEQUENCE = /^\x1b(?:\[(\[?[0-?]*)[ -/]*([@-~])|O([A-Z]))/;
const UNFINISHED_SEQUENCE = /^\x1b(?:\[\[?[0-?]*[ -/]*|O|\]1{0,2}|\]11;[ -~]{0,60}\x1b?)?$/;
const BACKGROUND_START = '\x1b]11;';
const BACKGROUND = /^\x1b\]11;([ -~]{0,60})(?:\x07|\x1b\\)/;

const CONTROL_KEYS = new Map([
  ['\r', 'enter'],
  ['\n', 'enter'],
  ['\t', 'tab'],
  [' ', 'space'],
  ['\x7f', 'backspace'],
  ['\b', 'backspace'],
  [ESCAPE, 'escape'],
]);
const BY_LETTER = new Map(
  Object.entries({ A: 'up', B: 'down', C: 'right', D: 'left', H: 'home', F: 'end', M: 'enter', Z: 'shift-tab' }),
);
const BY_NUMBER = new Map(
  Object.entries({ 1: 'home', 3: 'delete', 4: 'end', 5: 'page-up', 6: 'page-down', 7: 'home', 8: 'end' }),
);
// Any other character after an escape is a key of its own: someone pressed Esc and typed on quickly.
const WITH_ALT = new Map(Object.entries({ b: 'alt-b', f: 'alt-f', d: 'alt-d', '\x7f': 'alt-backspace' }));

/** Turns what a terminal sends into events, however it is cut into chunks. */
export class KeyDecoder {
  /** One character a byte, since an old mouse report is not UTF-8. */
  private pending = '';

  /** Whether the text so far ends in what may be the Esc key or the start of a sequence. Only a pause can tell. */
  get isWaiting(): boolean {
    return this.pending !== '';
  }

  /** Whether it is in the middle of a paste, a character or a report, whose rest must not be taken for keys. */
  get expectsMore(): boolean {
    const { pending } = this;
    const starts = [PASTE_START, BACKGROUND_START, OLD_MOUSE_START];
    return starts.some((start) => pending.startsWith(start)) || UNFINISHED_CHARACTER.test(pending);
  }

  write(chunk: Buffer | string): Decoded[] {
    this.pending += Buffer.from(chunk).toString('latin1');
    const events: Decoded[] = [];
    for (let next = readEvent(this.pending); next; next = readEvent(this.pending)) {
      this.pending = this.pending.slice(next.length);
      if (next.event) events.push(next.event);
    }
    return events;
  }

  /** Nothing more came. */
  flush(): TerminalEvent[] {
    const { pending } = this;
    this.pending = '';
    if (pending.startsWith(PASTE_START)) return [{ kind: 'paste', text: fromUtf8(pending.slice(PASTE_START.length)) }];
    return pending === ESCAPE ? [{ kind: 'key', key: 'escape' }] : [];
  }
}

const fromUtf8 = (bytes: string): string => Buffer.from(bytes, 'latin1').toString();

function readEvent(text: string): { event: Decoded | null; length: number } | null {
  if (text === '' || UNFINISHED_SEQUENCE.test(text) || UNFINISHED_CHARACTER.test(text)) return null;
  if (text.startsWith(OLD_MOUSE_START)) {
    const length = OLD_MOUSE_START.length + 3;
    if (text.length < length) return null;
    return { event: mouseEvent([...text.slice(length - 3, length)].map((byte) => byte.charCodeAt(0) - 32)), length };
  }
  if (text.startsWith(PASTE_START)) {
    const end = text.indexOf(PASTE_END);
    if (end < 0) return null;
    return {
      event: { kind: 'paste', text: fromUtf8(text.slice(PASTE_START.length, end)) },
      length: end + PASTE_END.length,
    };
  }
  const background = BACKGROUND.exec(text);
  if (background) return { event: backgroundReport(background[1]!), length: background[0].length };
  const sequence = SEQUENCE.exec(text);
  if (sequence) {
    const [whole, parameters = '', final = sequence[3]!] = sequence;
    // Only the keypad's Enter, `ESC O M`, ends as a mouse report does.
    const isPress = final === 'M' && parameters.startsWith('<');
    const isKey = !parameters.startsWith('<') && (final !== 'M' || parameters === '');
    const press = isPress ? mouseEvent(parameters.slice(1).split(';').map(Number)) : null;
    const event = isKey ? specialKey(parameters, final) : press;
    return { event, length: whole.length };
  }
  const withAlt = text[0] === ESCAPE ? WITH_ALT.get(text[1]!) : undefined;
  if (withAlt) return { event: { kind: 'key', key: withAlt }, length: 2 };
  const [character] = CHARACTER.exec(text)!;
  return { event: { kind: 'key', key: nameOf(fromUtf8(character)) }, length: character.length };
}

function nameOf(character: string): string {
  const code = character.charCodeAt(0);
  const withControl = code < 0x20 ? `ctrl-${String.fromCharCode(code + 0x40).toLowerCase()}` : undefined;
  return CONTROL_KEYS.get(character) ?? withControl ?? character;
}

function specialKey(parameters: string, final: string): TerminalEvent | null {
  const [number = '', modifiers = '1'] = parameters.split(';');
  const key = final === '~' ? BY_NUMBER.get(number) : BY_LETTER.get(final);
  // The Linux console's function keys, `ESC [ [ A`, only look like arrows.
  if (!key || number.startsWith('[')) return null;
  const byWord = Number(modifiers) > 2 && (key === 'left' || key === 'right');
  return { kind: 'key', key: byWord ? `ctrl-${key}` : key };
}

/** Each channel has one to four hex digits. */
function backgroundReport(color: string): BackgroundReport | null {
  const channels = /^rgba?:([\da-f]{1,4})\/([\da-f]{1,4})\/([\da-f]{1,4})/i.exec(color)?.slice(1);
  if (!channels) return null;
  const [red = 0, green = 0, blue = 0] = channels.map((hex) => Number.parseInt(hex, 16) / (16 ** hex.length - 1));
  return { kind: 'background', isLight: 0.299 * red + 0.587 * green + 0.114 * blue > 0.5 };
}

function mouseEvent([code = -1, x = 1, y = 1]: readonly number[]): TerminalEvent | null {
  const place = { column: x - 1, row: y - 1 };
  const button = code & ~0b11100;
  // The old encoding has no number for a place beyond 223.
  if (x < 1 || y < 1) return null;
  if (button === 0) return { kind: 'click', ...place };
  if (button === 64 || button === 65) return { kind: 'wheel', ...place, direction: button === 64 ? -1 : 1 };
  return null;
}
