import { exactCount } from '../../../render/counts.ts';
import { type StyledLine, span } from '../../../render/spans.ts';
import { command, keyRow, moveCommand, NOT_TYPING, PANES, SIDEWAYS, WHEEL_LINES } from '../../keys.ts';
import { type ViewerState, withLog } from '../../state.ts';
import { openDetail } from '../detail/detail-panel.ts';
import { marksOf } from '../marks.ts';
import type { Drawing, Hint, Panel, Screen } from '../panel.ts';
import { drawEmptyPane, seekMisses } from './empty-pane.ts';
import { gapCell } from './gaps.ts';
import { anchorAt, jumpToError, moveInLog, scrollLog, settleLog, toggleContext } from './log-moves.ts';
import { logRows } from './log-rows.ts';
import { linesAt, placementOf, ROW_CHOICES, recordsOf } from './pane-records.ts';

function draw(state: ViewerState, screen: Screen): Drawing {
  const { columns, treeWidth, paneRows } = screen.layout;
  const placement = placementOf(state, screen);
  if (!placement) return drawEmptyPane(state, screen);
  const marks = marksOf(state, screen);
  const rows = logRows(
    {
      placement,
      width: columns - treeWidth,
      height: paneRows,
      scrolledColumns: state.log.scrolledColumns,
      emphasisesSelection: state.focus === 'log' && state.log.anchor !== null,
      linesOf: (position) => linesAt(state, screen, position),
      isFilteredOut: (position) => !screen.selection.has(position),
      isMarked: (position) => marks.includes(position),
      gutterOf: (position) =>
        ROW_CHOICES.of(state).gaps ? gapCell(recordsOf(state, screen), screen, state.filters, position) : [],
    },
    screen.styles,
  );
  return { rows };
}

/** A click selects a record, and a second one opens it. */
function click(state: ViewerState, screen: Screen, _column: number, row: number): ViewerState {
  const record = placementOf(state, screen)?.visible.find((placed) => row < placed.row + placed.height);
  if (!record) return { ...state, focus: 'log' };
  const isSelected = state.focus === 'log' && record.position === state.log.anchor?.position;
  return isSelected ? openDetail(state, record.position) : anchorAt({ ...state, focus: 'log' }, screen, record);
}

function toggleWrapping(state: ViewerState): ViewerState {
  return ROW_CHOICES.with(withLog(state, { scrolledColumns: 0 }), { wraps: !ROW_CHOICES.of(state).wraps });
}

function hints({ log }: ViewerState): Hint[] {
  return Object.entries(
    log.anchor
      ? { Enter: 'open', e: 'error', c: 'context', '/': 'filter' }
      : { '/': 'filter', '1-5': 'level', Tab: 'tree', q: 'quit' },
  );
}

function status({ log }: ViewerState, { selection, styles }: Screen): StyledLine[] {
  const waiting = log.anchor ? selection.totals().shown - selection.countBefore(log.unseenFrom) : 0;
  return [
    ...(log.context ? [[span('context', styles.accent)]] : []),
    ...(waiting > 0 ? [[span(`↓ ${exactCount(waiting)} new`, styles.accent)]] : []),
  ];
}

const [up, down, first, last] = [moveCommand('up'), moveCommand('down'), moveCommand('first'), moveCommand('last')];

/** The records that pass the filters. */
export const logPane: Panel = {
  name: 'log',
  place: 'main',
  keys: [
    keyRow('Move', '↑ ↓ j k', 'up, down', NOT_TYPING, { up, k: up, down, j: down }),
    keyRow('Move', 'PgUp PgDn', 'a page up, down', NOT_TYPING, {
      'page-up': moveCommand('page-up'),
      'page-down': moveCommand('page-down'),
    }),
    keyRow('Move', 'g Home', 'the oldest record', NOT_TYPING, { g: first, home: first }),
    keyRow('Move', 'G End', 'the newest, and follow', NOT_TYPING, { G: last, end: last }),
    keyRow('Move', 'e E', 'next, previous error', PANES, {
      e: command((state, screen) => jumpToError(state, screen, 1), 'Next error'),
      E: command((state, screen) => jumpToError(state, screen, -1), 'Previous error'),
    }),
    keyRow('Move', '← →', 'scroll sideways', ['log'], SIDEWAYS),
    keyRow('Read', 'c', 'its unfiltered neighbours', PANES, {
      c: command(toggleContext, 'Show the record among its neighbours'),
    }),
    keyRow('Read', 'w z', 'wrap lines; fold traces', PANES, {
      w: command(toggleWrapping, 'Wrap long lines'),
      z: command((state) => ROW_CHOICES.with(state, { folds: !ROW_CHOICES.of(state).folds }), 'Fold stack traces'),
    }),
    keyRow('Investigate', 'd', 'gaps between records', PANES, {
      d: command(
        (state) => ROW_CHOICES.with(state, { gaps: !ROW_CHOICES.of(state).gaps }),
        'Show the gap before each record',
      ),
    }),
  ],
  draw,
  work: seekMisses,
  click,
  move: moveInLog,
  wheel: (state, screen, direction) => scrollLog(state, screen, direction * WHEEL_LINES),
  settle: settleLog,
  hints,
  offers: ({ log }) => (log.context ? [['c', 'back']] : log.anchor ? [['G', 'follow']] : []),
  status,
};
