import { harmlessLine } from '../../render/harmless.ts';
import { command, keyRow, PANES } from '../keys.ts';
import { closed, type ViewerState } from '../state.ts';
import { ROW_CHOICES } from './log/pane-records.ts';
import { type Outcome, say } from './panel.ts';
import { TextPrompt } from './text-prompt.ts';

const CLEAR_ALL = '-';

function toggle(state: ViewerState, text: string): ViewerState | Outcome {
  const { highlight } = ROW_CHOICES.of(state);
  const next = closed(state);
  if (text === '') return next;
  if (text === CLEAR_ALL) return ROW_CHOICES.with(next, { highlight: [] });
  if (highlight.includes(text)) return ROW_CHOICES.with(next, { highlight: highlight.filter((each) => each !== text) });
  const added = ROW_CHOICES.with(highlightPrompt.remember(next, text), { highlight: [...highlight, text] });
  return say(added, `highlighting ${text}: H and the same text again removes it`);
}

function remark(text: string, highlight: readonly string[]): string {
  if (highlight.includes(text)) return 'Enter removes this highlight';
  if (text === CLEAR_ALL) return 'Enter removes every highlight';
  if (highlight.length === 0) return 'text to mark wherever it stands';
  return harmlessLine(`now: ${highlight.join(', ')}  (${CLEAR_ALL} removes all)`);
}

function open(state: ViewerState): ViewerState {
  return highlightPrompt.open(highlightPrompt.remember(state, ...ROW_CHOICES.of(state).highlight.toReversed()));
}

/** `H`: the user's own words, each in a colour, without hiding anything. */
export const highlightPrompt: TextPrompt = new TextPrompt({
  name: 'highlight',
  label: 'Highlight: ',
  keys: [keyRow('Read', 'H', 'highlight text, or undo', PANES, { H: command(open, 'Highlight text') })],
  hints: [
    ['Enter', 'add or remove'],
    ['Esc', 'cancel'],
    ['↑', 'earlier ones'],
  ],
  remark: (text, _screen, state) => remark(text.trim(), ROW_CHOICES.of(state).highlight),
  accept: (state, _screen, text) => toggle(state, text.trim()),
});
