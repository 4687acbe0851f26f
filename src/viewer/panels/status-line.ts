import { thresholdName } from '../../filter/level-spec.ts';
import { type LevelNames, OFF } from '../../record/levels.ts';
import { ROOT_NAME } from '../../record/logger-table.ts';
import { formatTime } from '../../render/clock.ts';
import { exactCount } from '../../render/counts.ts';
import { harmlessLine } from '../../render/harmless.ts';
import { shortName } from '../../render/short-name.ts';
import type { ViewerState } from '../state.ts';
import { clip, joinLines, type Line, lineWidth, pad, span } from '../text/spans.ts';
import type { Look } from '../text/styles.ts';

export type Tone = 'plain' | 'warning' | 'failure';

export interface InputSummary {
  readonly text: string;
  readonly tone: Tone;
  readonly advice: readonly string[];
  /** Whether the command has exited, so that `r` is the key to offer. */
  readonly canRestart: boolean;
  /** Whether the viewer only waits for its producer's last words. */
  readonly isLeaving: boolean;
}

export interface StatusFacts {
  readonly shown: number;
  readonly total: number;
  readonly dropped: number;
  /** Shown records that arrived since the user scrolled away. */
  readonly waiting: number;
  /** From 0 to 1; 1 when there is nothing left to search. */
  readonly searchProgress: number;
  readonly searchGaveUp: boolean;
  readonly input: InputSummary;
  readonly levelNames: LevelNames;
  readonly utc: boolean;
}

type Hint = readonly [key: string, action: string];

const GAP = span('  ');
const LONGEST_NAME = 32;
const MOST_LEVELS_LISTED = 20;

function hintsFor(state: ViewerState, { input }: StatusFacts): Hint[] {
  if (input.isLeaving) return [['Ctrl-C', 'leave now']];
  switch (state.overlay?.kind) {
    case 'filter':
      return [
        ['Enter', 'keep'],
        ['Esc', 'drop'],
        ['↑', 'history'],
      ];
    case 'palette':
      return [
        ['Enter', 'choose'],
        ['Esc', 'close'],
      ];
    case 'save':
      return [
        ['Enter', 'save'],
        ['Esc', 'cancel'],
      ];
    case 'overwrite':
      return [
        ['y', 'overwrite'],
        ['n', 'cancel'],
      ];
    case 'page':
      return [
        ['Esc', 'close'],
        ['↑↓', 'scroll'],
      ];
    case 'detail':
      return [
        ['Esc', 'close'],
        ['Tab', 'next field'],
        ['f', 'filter on it'],
        ['←→', 'records'],
        ['y', 'copy'],
      ];
    default:
      return [...urgentHints(state, input), ...paneHints(state)];
  }
}

function urgentHints({ log, filters, usesMouse }: ViewerState, input: InputSummary): Hint[] {
  const candidates: Array<[boolean, Hint]> = [
    [log.context !== null, ['c', 'back']],
    [!usesMouse, ['m', 'mouse back']],
    [input.canRestart, ['r', 'restart']],
    [log.anchor !== null && !log.context, ['G', 'follow']],
    [filters.query !== '' && !log.context, ['Esc', 'clear']],
  ];
  return candidates.filter(([applies]) => applies).map(([, hint]) => hint);
}

function paneHints({ focus, log }: ViewerState): Hint[] {
  if (focus === 'tree')
    return [
      ['1-5', 'level'],
      ['Space', 'off'],
      ['Enter', 'only this'],
      ['x', 'why'],
      ['Tab', 'log'],
    ];
  if (log.anchor)
    return [
      ['Enter', 'open'],
      ['e', 'error'],
      ['c', 'context'],
      ['/', 'filter'],
    ];
  return [
    ['/', 'filter'],
    ['1-5', 'level'],
    ['Tab', 'tree'],
    ['q', 'quit'],
  ];
}

/** Each active filter in a word or two, the text filter first. */
function activeFilters(
  { filters, hiddenBefore, overlay }: ViewerState,
  { levelNames, utc }: StatusFacts,
  look: Look,
): Line[] {
  const fitted = (name: string): string => shortName(harmlessLine(name.slice(-10 * LONGEST_NAME)), LONGEST_NAME);
  const parts: Line[] = [];
  if (filters.query && overlay?.kind !== 'filter') parts.push([span(`/${harmlessLine(filters.query)}`, look.accent)]);
  for (const name of filters.subtrees) parts.push([span('only ', look.faint), span(fitted(name))]);
  const levels = [...filters.levels].sort(
    ([left], [right]) => Number(right === ROOT_NAME) - Number(left === ROOT_NAME),
  );
  for (const [name, level] of levels.slice(0, MOST_LEVELS_LISTED)) {
    const threshold = span(thresholdName(level, levelNames), level === OFF ? look.faint : look.level(level));
    if (name !== ROOT_NAME || level === OFF) parts.push([span(`${fitted(name)}=`), threshold]);
    else if (level > 0) parts.push([span('≥'), threshold]);
  }
  for (const bound of ['since', 'until'] as const) {
    const time = filters[bound];
    if (time !== null) parts.push([span(`${bound} `, look.faint), span(formatTime(time, 'full', utc).slice(5, 19))]);
  }
  if (hiddenBefore > 0) parts.push([span('earlier hidden', look.faint)]);
  return parts;
}

function activity(state: ViewerState, facts: StatusFacts, look: Look): Line[] {
  const { text, tone } = facts.input;
  const parts: Line[] = [];
  if (state.log.context) parts.push([span('context', look.accent)]);
  if (facts.searchProgress < 1) parts.push([span(`searching ${Math.floor(facts.searchProgress * 100)}%`, look.accent)]);
  if (facts.searchGaveUp) parts.push([span('regex too slow: not all searched', look.warning)]);
  if (facts.waiting > 0) parts.push([span(`↓ ${exactCount(facts.waiting)} new`, look.accent)]);
  if (facts.dropped > 0) parts.push([span(`${exactCount(facts.dropped)} oldest dropped`, look.warning)]);
  if (text) parts.push([span(harmlessLine(text), tone === 'plain' ? look.faint : look[tone])]);
  return parts;
}

/** As many hints as fit. Over a pane, the way to the help stays to the last. */
function fitHints(state: ViewerState, facts: StatusFacts, room: number, look: Look): Line {
  const wanted = hintsFor(state, facts);
  const always: Hint[] = state.overlay || facts.input.isLeaving ? [] : [['?', 'help']];
  for (let count = Math.min(wanted.length, 5); count >= 0; count--) {
    const hints = [...wanted.slice(0, count), ...always];
    const line = joinLines(
      hints.map(([key, action]) => [span(key, look.strong), span(` ${action}`, look.faint)]),
      GAP,
    );
    if (lineWidth(line) <= room) return line;
  }
  return [];
}

/** The count, the filters and the state of the input; then, in the room that is left, the keys that matter now. */
export function statusLine(state: ViewerState, facts: StatusFacts, columns: number, look: Look): Line {
  const count: Line = [span(` ${exactCount(facts.shown)}/${exactCount(facts.total)}`, look.strong)];
  const doing = joinLines(activity(state, facts, look), GAP);
  const filterRoom = Math.max(columns / 5, columns - lineWidth(count) - lineWidth(doing) - 13);
  const filters = clip(joinLines(activeFilters(state, facts, look), GAP), Math.floor(filterRoom));
  const left = clip(
    joinLines(
      [count, filters, doing].filter((part) => part.length > 0),
      GAP,
    ),
    columns - 1,
  );
  const hints = fitHints(state, facts, columns - lineWidth(left) - 3, look);
  return [...pad(left, columns - 1 - lineWidth(hints)), ...hints, span(' ')];
}
