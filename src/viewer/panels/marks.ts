import { span } from '../../render/spans.ts';
import type { Direction } from '../../store/record-store.ts';
import { command, keyRow, PANES, RECORDS } from '../keys.ts';
import { Slice, type ViewerState } from '../state.ts';
import { jumpTo, onSelectedRecord, selectedPosition } from './log/log-moves.ts';
import { recordsOf } from './log/pane-records.ts';
import { type Contents, type Outcome, type Panel, type Screen, say } from './panel.ts';

const MARKS = new Slice<{ readonly positions: readonly number[] }>({ positions: [] });

/** The positions of the marked records that are still kept, in order. */
export function marksOf(state: ViewerState, { store }: Contents): readonly number[] {
  return MARKS.of(state).positions.filter((position) => store.blockAt(position));
}

function toggleMark(state: ViewerState, position: number, screen: Screen): ViewerState {
  const marks = marksOf(state, screen);
  const others = marks.filter((mark) => mark !== position);
  const positions = others.length < marks.length ? others : [...others, position].sort((left, right) => left - right);
  return MARKS.with(jumpTo(state, screen, position), { positions });
}

function goToMark(state: ViewerState, screen: Screen, direction: Direction): ViewerState | Outcome {
  const marks = marksOf(state, screen);
  const shown = marks.filter((mark) => recordsOf(state, screen).seek(mark, 1) === mark);
  if (marks.length === 0) return say(state, 'no record is marked: b marks one');
  if (shown.length === 0) return say(state, 'the filters hide every marked record: X clears them');
  const selected = selectedPosition(state, screen) ?? 0;
  const inOrder = direction > 0 ? shown : shown.toReversed();
  const next = inOrder.find((mark) => (mark - selected) * direction > 0);
  const moved = jumpTo({ ...state, focus: 'log' }, screen, next ?? inOrder[0]!);
  return next === undefined ? say(moved, `back at the ${direction > 0 ? 'first' : 'last'} mark`) : moved;
}

/** `b` marks records, to come back to and to take away. */
export const markKeys: Panel = {
  name: 'marks',
  keys: [
    keyRow('Investigate', 'b B', 'mark a record; unmark all', RECORDS, {
      b: command(onSelectedRecord(toggleMark), 'Mark the record, or unmark it'),
      B: command((state) => MARKS.with(state, { positions: [] }), 'Unmark every record'),
    }),
    keyRow('Investigate', '[ ]', 'previous, next mark', PANES, {
      '[': command((state, screen) => goToMark(state, screen, -1), 'Go to the previous mark'),
      ']': command((state, screen) => goToMark(state, screen, 1), 'Go to the next mark'),
    }),
  ],
  status(state, screen) {
    const { length } = marksOf(state, screen);
    return length > 0 ? [[span(`${length} marked`, screen.styles.warning)]] : [];
  },
};
