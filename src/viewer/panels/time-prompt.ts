import { instantInLog, readTypedTime, TIME_SPELLINGS } from '../../filter/typed-time.ts';
import type { Micros } from '../../record/log-record.ts';
import { formatTime } from '../../render/clock.ts';
import type { Direction, RecordSequence } from '../../store/record-store.ts';
import { command, keyRow, PANES } from '../keys.ts';
import { closed, type ViewerState } from '../state.ts';
import { jumpTo, selectedPosition } from './log/log-moves.ts';
import { recordsOf } from './log/pane-records.ts';
import { type Contents, type Outcome, type Screen, say } from './panel.ts';
import { TextPrompt } from './text-prompt.ts';

/** So many records without a time, such as a banner, are passed over. */
const MOST_UNTIMED = 100;

/** The nearest record that states a time, from a position on. */
export function timedNear(
  records: RecordSequence,
  { reader }: Contents,
  from: number,
  direction: Direction,
): { position: number; time: Micros } | null {
  let position = records.seek(from, direction);
  for (let tried = 0; position !== null && tried < MOST_UNTIMED; tried++) {
    const time = reader.entryAt(position)?.record.time ?? null;
    if (time !== null) return { position, time };
    position = records.seek(position + direction, direction);
  }
  return null;
}

/** The first record at a time or after it. It halves the log, and so takes it to be in order. */
function positionAt(time: Micros, screen: Screen): number {
  const { store } = screen;
  let [low, high] = [0, store.end];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const near = timedNear(store, screen, middle, -1) ?? timedNear(store, screen, middle, 1);
    if (near === null || near.time < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

function goToTime(state: ViewerState, screen: Screen, text: string): ViewerState | Outcome {
  const { store, options } = screen;
  const typed = readTypedTime(text);
  if (!typed) return text ? say(state, `"${text}" is not a time: write ${TIME_SPELLINGS}`) : state;
  const [first, last] = [timedNear(store, screen, 0, 1), timedNear(store, screen, store.end, -1)];
  if (!first || !last) return say(state, 'these records state no times');
  const here = timedNear(store, screen, selectedPosition(state, screen) ?? store.end, -1) ?? first;
  const log = { start: first.time, end: last.time };
  const time = instantInLog(typed, { now: Date.now(), utc: options.utc }, log, here.time);
  const records = recordsOf(state, screen);
  const wanted = positionAt(time, screen);
  const later = records.seek(wanted, 1);
  const position = later ?? records.seek(wanted, -1);
  if (position === null) return say(state, 'no record is shown');
  const moved = jumpTo({ ...state, focus: 'log' }, screen, position);
  const show = (micros: Micros): string => formatTime(micros, 'full', options.utc).slice(0, 19);
  if (time < log.start - 60e6 || time > log.end)
    return say(moved, `the log covers ${show(log.start)} to ${show(log.end)}`);
  return later === null ? say(moved, `no record from ${show(time)} on is shown`) : moved;
}

/** `T` goes to a time. */
export const timePrompt: TextPrompt = new TextPrompt({
  name: 'time',
  label: 'Go to time: ',
  keys: [
    keyRow('Investigate', 'T', 'go to a time', PANES, {
      T: command((state) => timePrompt.open(state), 'Go to a time'),
    }),
  ],
  hints: [
    ['Enter', 'go'],
    ['Esc', 'cancel'],
  ],
  remark: () => TIME_SPELLINGS,
  accept: (state, screen, text) => goToTime(timePrompt.remember(closed(state), text.trim()), screen, text.trim()),
});
