import type { Command } from '../keys.ts';
import { clamp, type Outcome, type OverlayOf, type ViewerState, withFilters } from '../state.ts';
import type { TerminalEvent } from '../terminal/key-decoder.ts';
import { type Editor, edit, editorWith, insert } from '../text/line-editor.ts';
import type { World } from './panel.ts';
import { revealLogger } from './tree/tree-panel.ts';

export type Typed = Extract<TerminalEvent, { kind: 'key' | 'paste' }>;

const HISTORY_LENGTH = 100;
const LIST_STEPS = new Map([
  ['up', -1],
  ['ctrl-p', -1],
  ['shift-tab', -1],
  ['down', 1],
  ['ctrl-n', 1],
  ['tab', 1],
]);

function keyOf(typed: Typed): string {
  return typed.kind === 'key' ? typed.key : '';
}

function apply(editor: Editor, typed: Typed): Editor {
  return typed.kind === 'key' ? edit(editor, typed.key) : insert(editor, typed.text);
}

function closed(state: ViewerState): ViewerState {
  return { ...state, overlay: null };
}

function withQuery(state: ViewerState, query: string): ViewerState {
  return query === state.filters.query ? state : withFilters(state, { query });
}

/** Makes a query the text filter, and the newest entry of the history. */
export function keepQuery(state: ViewerState, query: string): ViewerState {
  const history = query ? [query, ...state.history.filter((old) => old !== query)] : state.history;
  return { ...closed(withQuery(state, query)), history: history.slice(0, HISTORY_LENGTH) };
}

export function openFilter(state: ViewerState): ViewerState {
  const before = state.filters.query;
  const recalled = before && state.history[0] === before ? 0 : -1;
  return { ...state, overlay: { kind: 'filter', editor: editorWith(before, true), before, recalled } };
}

export function typeInFilter(state: ViewerState, prompt: OverlayOf<'filter'>, typed: Typed): ViewerState {
  const key = keyOf(typed);
  if (key === 'enter') return keepQuery(state, prompt.editor.text.trim());
  if (key === 'escape') return closed(withQuery(state, prompt.before));
  const step = key.endsWith('tab') ? 0 : (LIST_STEPS.get(key) ?? 0);
  const recalled = clamp(prompt.recalled - step, -1, state.history.length - 1);
  const editor = recalled === prompt.recalled ? apply(prompt.editor, typed) : editorWith(state.history[recalled] ?? '');
  return { ...withQuery(state, editor.text.trim()), overlay: { ...prompt, editor, recalled } };
}

export function typeInPalette(
  state: ViewerState,
  world: World,
  palette: OverlayOf<'palette'>,
  typed: Typed,
): { state: ViewerState; chosen?: Command } {
  const key = keyOf(typed);
  if (key === 'escape') return { state: closed(state) };
  const step = LIST_STEPS.get(key);
  if (key !== 'enter' && step === undefined) {
    return { state: { ...state, overlay: { ...palette, editor: apply(palette.editor, typed), selected: 0 } } };
  }
  const choices = world.choicesFor(palette.editor.text);
  if (step !== undefined) {
    return {
      state: { ...state, overlay: { ...palette, selected: clamp(palette.selected + step, 0, choices.length - 1) } },
    };
  }
  const choice = choices[palette.selected];
  if (!choice) return { state };
  if (choice.kind === 'command') return { state: closed(state), chosen: choice.command };
  return { state: revealLogger(closed(state), world, choice.id) };
}

export function typeInSave(state: ViewerState, prompt: OverlayOf<'save'>, typed: Typed): Outcome {
  const key = keyOf(typed);
  const path = prompt.editor.text.trim();
  if (key === 'escape') return { state: closed(state) };
  if (key === 'enter' && path) return { state: closed(state), effect: { kind: 'save', path, overwrite: false } };
  return { state: { ...state, overlay: { ...prompt, editor: apply(prompt.editor, typed) } } };
}

/** The file that the user named exists. */
export function askToOverwrite(state: ViewerState, path: string): ViewerState {
  return { ...state, overlay: { kind: 'overwrite', path } };
}

/** Only `y` overwrites; any other key is a no. */
export function answerOverwrite(state: ViewerState, { path }: OverlayOf<'overwrite'>, typed: Typed): Outcome {
  const agrees = keyOf(typed).toLowerCase() === 'y';
  return {
    state: closed(state),
    effect: agrees ? { kind: 'save', path, overwrite: true } : { kind: 'say', text: `not saved: ${path} is unchanged` },
  };
}
