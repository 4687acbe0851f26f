export const MOVES = ['up', 'down', 'page-up', 'page-down', 'first', 'last', 'left', 'right'] as const;
export type Move = (typeof MOVES)[number];

export const LEVEL_COMMANDS = ['debug', 'info', 'warning', 'error', 'critical', 'inherit', 'raise', 'lower'] as const;
export type LevelCommand = (typeof LEVEL_COMMANDS)[number];

export type Command =
  | Move
  | LevelCommand
  | 'switch-pane'
  | 'toggle-tree'
  | 'toggle-logger'
  | 'isolate'
  | 'palette'
  | 'filter'
  | 'escape'
  | 'hide-history'
  | 'clear-filters'
  | 'next-error'
  | 'previous-error'
  | 'open'
  | 'context'
  | 'explain'
  | 'wrap'
  | 'fold'
  | 'copy'
  | 'save'
  | 'mouse'
  | 'next-field'
  | 'filter-on-field'
  | 'messages'
  | 'help'
  | 'restart'
  | 'interrupt'
  | 'suspend'
  | 'quit';

/** Who has the keys: a pane, the whole record, a dialog with text to read, or a prompt. */
export type KeyContext = 'log' | 'tree' | 'detail' | 'page' | 'prompt';

export interface KeyRow {
  /** As the help screen and the manual spell the keys. */
  readonly label: string;
  readonly help: string;
  readonly contexts: readonly KeyContext[];
  readonly keys: Readonly<Record<string, Command>>;
}

const PANES: readonly KeyContext[] = ['log', 'tree'];
const RECORDS: readonly KeyContext[] = [...PANES, 'detail'];
const NOT_TYPING: readonly KeyContext[] = [...RECORDS, 'page'];
const ANYWHERE: readonly KeyContext[] = [...NOT_TYPING, 'prompt'];
const SIDEWAYS: KeyRow['keys'] = { left: 'left', right: 'right', h: 'left', l: 'right' };

function row(label: string, help: string, contexts: readonly KeyContext[], keys: KeyRow['keys']): KeyRow {
  return { label, help, contexts, keys };
}

/** Every key of the viewer, by section of the help screen. */
export const KEY_TABLE: ReadonlyArray<readonly [section: string, rows: readonly KeyRow[]]> = [
  [
    'Filter',
    [
      row('1…5', 'level DEBUG … CRITICAL', PANES, { 1: 'debug', 2: 'info', 3: 'warning', 4: 'error', 5: 'critical' }),
      row('0 + -', 'inherit; one step up, down', PANES, { 0: 'inherit', '+': 'raise', '=': 'raise', '-': 'lower' }),
      row('/', 'filter as you type', PANES, { '/': 'filter' }),
      row('Esc', 'close, or clear the filter', NOT_TYPING, { escape: 'escape' }),
      row('Ctrl-L', 'hide all so far, or undo', PANES, { 'ctrl-l': 'hide-history' }),
      row('X', 'clear every filter', PANES, { X: 'clear-filters' }),
    ],
  ],
  [
    'Logger tree',
    [
      row('Tab t', 'switch pane; show the tree', PANES, {
        tab: 'switch-pane',
        'shift-tab': 'switch-pane',
        t: 'toggle-tree',
      }),
      row('Space', 'turn the logger off or on', ['tree'], { space: 'toggle-logger' }),
      row('Enter', 'only this subtree, or all', ['tree'], { enter: 'isolate' }),
      row('← →', 'collapse, expand', ['tree'], SIDEWAYS),
      row('Ctrl-P', 'find a logger or a command', PANES, { 'ctrl-p': 'palette' }),
    ],
  ],
  [
    'Move',
    [
      row('↑ ↓ j k', 'up, down', NOT_TYPING, { up: 'up', k: 'up', down: 'down', j: 'down' }),
      row('PgUp PgDn', 'a page up, down', NOT_TYPING, { 'page-up': 'page-up', 'page-down': 'page-down' }),
      row('g Home', 'the oldest record', NOT_TYPING, { g: 'first', home: 'first' }),
      row('G End', 'the newest, and follow', NOT_TYPING, { G: 'last', end: 'last' }),
      row('e E', 'next, previous error', PANES, { e: 'next-error', E: 'previous-error' }),
      row('← →', 'scroll sideways', ['log'], SIDEWAYS),
    ],
  ],
  [
    'Read',
    [
      row('Enter', 'the whole record', ['log'], { enter: 'open' }),
      row('c', 'its unfiltered neighbours', PANES, { c: 'context' }),
      row('x', 'explain a record or logger', RECORDS, { x: 'explain' }),
      row('w z', 'wrap lines; fold traces', PANES, { w: 'wrap', z: 'fold' }),
      row('y s', 'copy it; save what is shown', RECORDS, { y: 'copy', s: 'save' }),
      row('m', 'free the mouse to select', NOT_TYPING, { m: 'mouse' }),
    ],
  ],
  [
    'In the whole record',
    [
      row('Tab', 'next field', ['detail'], { tab: 'next-field' }),
      row('f Enter', "filter on the field's value", ['detail'], { f: 'filter-on-field', enter: 'filter-on-field' }),
      row('← →', 'previous, next record', ['detail'], SIDEWAYS),
    ],
  ],
  [
    'Session',
    [
      row('r', 'restart the command', PANES, { r: 'restart' }),
      row('M', "logview's own messages", NOT_TYPING, { M: 'messages' }),
      row('Ctrl-C', 'interrupt the producer', ANYWHERE, { 'ctrl-c': 'interrupt' }),
      row('Ctrl-Z', 'suspend', ANYWHERE, { 'ctrl-z': 'suspend' }),
      row('? q', 'help; quit', NOT_TYPING, { '?': 'help', q: 'quit' }),
    ],
  ],
];

const ROWS = KEY_TABLE.flatMap(([, rows]) => rows);

/** The commands that Ctrl-P offers. */
export const COMMAND_TITLES: ReadonlyArray<readonly [Command, string]> = [
  ['filter', 'Filter by text or query'],
  ['clear-filters', 'Clear every filter'],
  ['hide-history', 'Hide everything so far, or bring it back'],
  ['debug', 'Set the level to DEBUG'],
  ['info', 'Set the level to INFO'],
  ['warning', 'Set the level to WARNING'],
  ['error', 'Set the level to ERROR'],
  ['critical', 'Set the level to CRITICAL'],
  ['inherit', 'Inherit the level again'],
  ['next-error', 'Next error'],
  ['previous-error', 'Previous error'],
  ['open', 'Open the whole record'],
  ['context', 'Show the record among its neighbours'],
  ['explain', 'Explain the record or logger'],
  ['toggle-tree', 'Show or hide the tree'],
  ['wrap', 'Wrap long lines'],
  ['fold', 'Fold stack traces'],
  ['copy', 'Copy the record'],
  ['save', 'Save what is shown'],
  ['mouse', 'Free the mouse for selecting text'],
  ['messages', "Show logview's messages"],
  ['restart', 'Restart the command'],
  ['help', 'Help'],
  ['quit', 'Quit'],
];

export function commandFor(key: string, context: KeyContext): Command | undefined {
  return ROWS.find(({ contexts, keys }) => contexts.includes(context) && Object.hasOwn(keys, key))?.keys[key];
}

/** The first key for a command, as a person would write it: `w`, `Enter`, `Ctrl-L`. */
export function keyLabelOf(command: Command): string {
  const [key = ''] = ROWS.flatMap(({ keys }) => Object.entries(keys)).find(([, each]) => each === command) ?? [];
  return key.length > 1 ? key.replace(/\b[a-z]/g, (letter) => letter.toUpperCase()) : key;
}
