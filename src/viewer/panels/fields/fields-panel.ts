import { bar } from '../../../render/charts.ts';
import { exactCount } from '../../../render/counts.ts';
import { harmlessLine } from '../../../render/harmless.ts';
import { clip, pad, type StyledLine, span, toAnsi } from '../../../render/spans.ts';
import { command, keyRow, PANES, rowsFor, SIDEWAYS, WHEEL_LINES } from '../../keys.ts';
import { clamp, closed, opened, topShowing, type ViewerState } from '../../state.ts';
import { counted, progressOf, titleRow } from '../counted-list.ts';
import { narrowQuery } from '../filter-prompt.ts';
import { paneRow } from '../log/log-rows.ts';
import type { Action, Drawing, KeyCommand, Move, Panel, Screen } from '../panel.ts';
import { countFields, FIELDS, type FieldBar, type FieldListRow, fieldListOf } from './field-list.ts';
import { isHidden, toggleField, toggleOnlyField } from './shown-fields.ts';

const NAME = 'fields';
const TITLE_ROWS = 1;
const LONGEST_LABEL = 300;

const heightOf = ({ layout }: Screen): number => Math.max(1, layout.paneRows - TITLE_ROWS);

function select(state: ViewerState, screen: Screen, choose: (selected: number) => number): ViewerState {
  const { rows, selected } = fieldListOf(state, screen);
  const row = clamp(choose(selected), 0, rows.length - 1);
  return FIELDS.with(state, { field: rows[row]?.field.name ?? null, label: rows[row]?.bar?.label ?? null, row });
}

function settle(state: ViewerState, screen: Screen): ViewerState {
  if (state.overlay !== NAME) return state;
  const { rows, selected } = fieldListOf(state, screen);
  return FIELDS.with(state, { top: topShowing(selected, FIELDS.of(state).top, heightOf(screen), rows.length) });
}

function expand(state: ViewerState, screen: Screen, wanted: boolean | 'other'): ViewerState {
  const { rows, selected } = fieldListOf(state, screen);
  const name = rows[selected]?.field.name;
  if (name === undefined) return state;
  const expanded = new Set(FIELDS.of(state).expanded);
  const was = expanded.delete(name);
  if (wanted === 'other' ? !was : wanted) expanded.add(name);
  return FIELDS.with(state, { expanded, field: name, label: null });
}

function move(state: ViewerState, screen: Screen, move: Move): ViewerState {
  if (move === 'left' || move === 'right') return expand(state, screen, move === 'right');
  return select(state, screen, (row) => row + rowsFor(move, heightOf(screen)));
}

/** Brings the next field to the top, so that its values are in view. */
function selectNextField(state: ViewerState, screen: Screen): ViewerState {
  const { rows, selected } = fieldListOf(state, screen);
  const next = Math.max(
    0,
    rows.findIndex((row, index) => index > selected && row.bar === null),
  );
  return FIELDS.with(
    select(state, screen, () => next),
    { top: next },
  );
}

function filterOnValue(state: ViewerState, screen: Screen): ViewerState {
  const { rows, selected } = fieldListOf(state, screen);
  const term = rows[selected]?.bar?.term;
  return term ? narrowQuery({ ...state, focus: 'log' }, screen, term) : expand(state, screen, 'other');
}

function onSelectedField(action: Action<[name: string]>): KeyCommand {
  return command((state, screen) => {
    const { rows, selected } = fieldListOf(state, screen);
    return rows[selected] ? action(state, screen, rows[selected].field.name) : state;
  });
}

function headingOf({ field }: FieldListRow, state: ViewerState, screen: Screen): StyledLine {
  const { strong, accent, faint } = screen.styles;
  const mark = isHidden(state, screen, field.name) ? '  hidden' : '';
  return [span(harmlessLine(field.name), strong), span(mark, accent), span(`  ${field.remark}`, faint)];
}

function lineOf(
  { field, most }: FieldListRow,
  value: FieldBar,
  countWidth: number,
  { styles, layout }: Screen,
): StyledLine {
  const share = (value.count / field.records) * 100;
  const percent = share > 0 && share < 1 ? '<1' : share < 100 && share > 99 ? '>99' : String(Math.round(share));
  const barWidth = Math.min(Math.floor(layout.columns / 4), 30);
  const labelWidth = clamp(layout.columns - barWidth - countWidth - 14, 8, 50);
  const about = value.isEstimate ? (field.histogram?.includes(value) ? '~' : '≥') : '';
  return [
    span('  '),
    ...pad(clip([span(harmlessLine(value.label.slice(0, LONGEST_LABEL)))], labelWidth), labelWidth + 1),
    span((about + exactCount(value.count)).padStart(countWidth)),
    span(` ${percent.padStart(4)}%  `, styles.faint),
    span(bar(value.count, most, barWidth).trimEnd(), styles.accent),
  ];
}

function draw(state: ViewerState, screen: Screen): Drawing {
  const { styles, layout } = screen;
  const { run, rows, selected } = fieldListOf(state, screen);
  const { records, hasMore } = run.fold;
  const fields = counted(rows.filter((row) => !row.bar).length, 'field');
  const title = span(` ${hasMore ? 'The first ' : ''}${fields} in ${counted(records, 'record')} `, styles.strong);
  const { top } = FIELDS.of(state);
  const below = rows.length - top - heightOf(screen);
  const more = span(below > 0 ? ` ↓ ${exactCount(below)} more ` : '', styles.faint);
  const lines = rows.slice(top, top + heightOf(screen)).map((row, index) => {
    const line = row.bar ? lineOf(row, row.bar, exactCount(records).length + 1, screen) : headingOf(row, state, screen);
    return paneRow(line, top + index === selected ? 'filled' : 'none', layout.columns, styles);
  });
  const reason =
    records === 0 ? 'No record is shown.' : 'These records have no fields, such as key=value in a message.';
  if (rows.length === 0 && run.isDone) lines.push('', toAnsi(clip([span(`  ${reason}`)], layout.columns)));
  return { rows: [titleRow([title], [...progressOf(run, styles), more], layout.columns, styles), ...lines] };
}

const SECTION = 'In the fields';

/** `F`: the fields of the shown records, each with its frequent values or a histogram. */
export const fieldsPanel: Panel = {
  name: NAME,
  place: 'panes',
  keys: [
    keyRow('Investigate', 'F', 'fields and their values', [...PANES, NAME, 'patterns'], {
      F: command(
        (state) => (state.overlay === NAME ? closed(state) : opened(state, NAME)),
        'Show the fields and their values',
      ),
    }),
    keyRow(SECTION, 'Enter', 'filter on this value', [NAME], { enter: command(filterOnValue) }),
    keyRow(SECTION, 'Space o', 'hide or show it; only it', [NAME], {
      space: onSelectedField(toggleField),
      o: onSelectedField(toggleOnlyField),
    }),
    keyRow(SECTION, 'Tab', 'next field', [NAME], { tab: command(selectNextField) }),
    keyRow(SECTION, '← →', 'fewer, more values', [NAME], SIDEWAYS),
  ],
  draw,
  settle,
  move,
  work: (state, contents, milliseconds) => state.overlay !== NAME || countFields(state, contents, milliseconds),
  wheel: (state, screen, direction) => select(state, screen, (row) => row + direction * WHEEL_LINES),
  click(state, screen, _column, screenRow) {
    const row = FIELDS.of(state).top + screenRow - TITLE_ROWS;
    if (screenRow < TITLE_ROWS || screenRow >= screen.layout.paneRows) return state;
    return row === fieldListOf(state, screen).selected
      ? filterOnValue(state, screen)
      : select(state, screen, () => row);
  },
  hints: () => [
    ['Esc', 'close'],
    ['Enter', 'filter on it'],
    ['Space', 'hide or show'],
    ['Tab', 'next field'],
    ['→', 'more values'],
  ],
};
