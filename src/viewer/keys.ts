import { type Action, focusedPanel, type KeyCommand, type KeyRow, type Move, type Panel } from './panels/panel.ts';

export const PANES = ['log', 'tree'];
/** Wherever a record is selected. */
export const RECORDS = [...PANES, 'detail'];
export const NOT_TYPING = ['not-typing'];
export const ANYWHERE = ['anywhere'];

export const WHEEL_LINES = 3;

// These fill the first screen of the help. Any other section comes where the star is.
const SECTION_ORDER = ['Filter', 'Logger tree', 'Move', 'Read', 'Session', 'In the whole record', '*'];

export function keyRow(
  section: string,
  label: string,
  help: string,
  within: readonly string[],
  keys: KeyRow['keys'],
): KeyRow {
  return { section, label, help, within, keys };
}

/** With a title, Ctrl-P offers the command too. */
export function command(run: Action, title?: string): KeyCommand {
  return { run, title };
}

/** Hands a move to the panel that has the keys. */
export function moveCommand(move: Move): KeyCommand {
  return command((state, screen) => focusedPanel(state, screen).move?.(state, screen, move) ?? state);
}

export const SIDEWAYS: KeyRow['keys'] = {
  left: moveCommand('left'),
  right: moveCommand('right'),
  h: moveCommand('left'),
  l: moveCommand('right'),
};

/** How far an upward or downward move goes in a list with this many rows on screen. */
export function rowsFor(move: Exclude<Move, 'left' | 'right'>, height: number): number {
  const page = Math.max(1, height - 1);
  return { up: -1, down: 1, 'page-up': -page, 'page-down': page, first: -Infinity, last: Infinity }[move];
}

/** Every key of the viewer, by section of the help screen. */
export function keySections(panels: readonly Panel[]): Array<[section: string, rows: KeyRow[]]> {
  const rows = panels.flatMap(({ keys = [] }) => keys);
  const rankOf = (section: string): number => SECTION_ORDER.indexOf(SECTION_ORDER.includes(section) ? section : '*');
  return [...new Set(rows.map(({ section }) => section))]
    .sort((left, right) => rankOf(left) - rankOf(right))
    .map((section) => [section, rows.filter((row) => row.section === section)]);
}

export function commandFor(key: string, focused: Panel, panels: readonly Panel[]): KeyCommand | undefined {
  const rows = panels.flatMap(({ keys = [] }) => keys).filter(({ keys }) => Object.hasOwn(keys, key));
  const places = [focused.name, ...(focused.type ? [] : NOT_TYPING), ...ANYWHERE];
  return places.flatMap((place) => rows.filter(({ within }) => within.includes(place)))[0]?.keys[key];
}

/** A key as a person would write it: `w`, `Enter`, `Ctrl-L`. */
export function keyLabel(key: string): string {
  return key.length > 1 ? key.replace(/\b[a-z]/g, (letter) => letter.toUpperCase()) : key;
}
