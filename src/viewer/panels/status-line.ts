import { thresholdName } from '../../filter/level-spec.ts';
import { OFF } from '../../record/levels.ts';
import { ROOT_NAME } from '../../record/logger-table.ts';
import { formatTime } from '../../render/clock.ts';
import { exactCount } from '../../render/counts.ts';
import { harmlessLine } from '../../render/harmless.ts';
import { shortName } from '../../render/short-name.ts';
import { clip, joinLines, lineWidth, pad, type StyledLine, span, toAnsi } from '../../render/spans.ts';
import type { ViewerState } from '../state.ts';
import { ROW_CHOICES } from './log/pane-records.ts';
import { type Drawing, focusedPanel, type Hint, type Panel, type Screen } from './panel.ts';

const GAP = span('  ');
const LONGEST_NAME = 32;
const MOST_LEVELS_LISTED = 20;

/** Each active filter in a word or two, the text filter first. */
function activeFilters(state: ViewerState, { parser, options, styles }: Screen): StyledLine[] {
  const { filters, hiddenBefore, overlay } = state;
  const fitted = (name: string): string => shortName(harmlessLine(name.slice(-10 * LONGEST_NAME)), LONGEST_NAME);
  const parts: StyledLine[] = [];
  if (filters.query && overlay !== 'filter') parts.push([span(`/${harmlessLine(filters.query)}`, styles.accent)]);
  if (filters.mutes.length > 0) parts.push([span(`${filters.mutes.length} muted`, styles.accent)]);
  for (const name of filters.subtrees) parts.push([span('only ', styles.faint), span(fitted(name))]);
  const levels = [...filters.levels].sort(
    ([left], [right]) => Number(right === ROOT_NAME) - Number(left === ROOT_NAME),
  );
  for (const [name, level] of levels.slice(0, MOST_LEVELS_LISTED)) {
    const threshold = span(thresholdName(level, parser.levelNames), level === OFF ? styles.faint : styles.level(level));
    if (name !== ROOT_NAME || level === OFF) parts.push([span(`${fitted(name)}=`), threshold]);
    else if (level > 0) parts.push([span('≥'), threshold]);
  }
  for (const bound of ['since', 'until'] as const) {
    const time = filters[bound];
    if (time === null) continue;
    const text = formatTime(time, 'full', options.utc).replace(/(?: 00:00:00|:00)?\.\d+$/, '');
    parts.push([span(`${bound} `, styles.faint), span(text)]);
  }
  if (hiddenBefore > 0) parts.push([span('earlier hidden', styles.faint)]);
  const { fields } = ROW_CHOICES.of(state);
  if (!fields.includes('*') && fields.some((name) => !name.startsWith('+')))
    parts.push([span('only fields ', styles.faint), span(harmlessLine(fields.join(',').replaceAll('+', '')))]);
  return parts;
}

function activity(state: ViewerState, screen: Screen): StyledLine[] {
  const { selection, store, styles, input } = screen;
  const parts = screen.panels.flatMap((panel) => panel.status?.(state, screen) ?? []);
  const progress = Math.floor(selection.totals().progress * 100);
  if (selection.isSearching) parts.push([span(`searching ${progress}%`, styles.accent)]);
  if (selection.gaveUp) parts.push([span('regex too slow: not all searched', styles.warning)]);
  if (store.droppedCount > 0) parts.push([span(`${exactCount(store.droppedCount)} oldest dropped`, styles.warning)]);
  if (input.text) parts.push([span(harmlessLine(input.text), styles[input.tone === 'plain' ? 'faint' : input.tone])]);
  return parts;
}

function hintsFor(state: ViewerState, screen: Screen): Hint[] {
  if (screen.input.isLeaving) return [['Ctrl-C', 'leave now']];
  const offers = state.overlay ? [] : screen.panels.flatMap((panel) => panel.offers?.(state, screen) ?? []);
  return [...offers, ...(focusedPanel(state, screen).hints?.(state, screen) ?? [])];
}

/** As many hints as fit. Over a pane, the way to the help stays to the last. */
function fitHints(state: ViewerState, screen: Screen, room: number): StyledLine {
  const { styles } = screen;
  const wanted = hintsFor(state, screen);
  const always: Hint[] = state.overlay || screen.input.isLeaving ? [] : [['?', 'help']];
  for (let count = Math.min(wanted.length, 5); count >= 0; count--) {
    const hints = [...wanted.slice(0, count), ...always];
    const line = joinLines(
      hints.map(([key, action]) => [span(key, styles.strong), span(` ${action}`, styles.faint)]),
      GAP,
    );
    if (lineWidth(line) <= room) return line;
  }
  return [];
}

/** The count, the filters and the state of the input; then, in the room that is left, the keys that matter now. */
function draw(state: ViewerState, screen: Screen): Drawing {
  const { styles, selection, store } = screen;
  const { columns } = screen.layout;
  const count: StyledLine = [
    span(` ${exactCount(selection.totals().shown)}/${exactCount(store.recordCount)}`, styles.strong),
  ];
  const doing = joinLines(activity(state, screen), GAP);
  const filterRoom = Math.max(columns / 5, columns - lineWidth(count) - lineWidth(doing) - 13);
  const filters = clip(joinLines(activeFilters(state, screen), GAP), Math.floor(filterRoom));
  const left = clip(
    joinLines(
      [count, filters, doing].filter((part) => part.length > 0),
      GAP,
    ),
    columns - 1,
  );
  const hints = fitHints(state, screen, columns - lineWidth(left) - 3);
  return { rows: [toAnsi([...pad(left, columns - 1 - lineWidth(hints)), ...hints, span(' ')], styles.bar)] };
}

export const statusLine: Panel = { name: 'status', place: 'status', draw };
