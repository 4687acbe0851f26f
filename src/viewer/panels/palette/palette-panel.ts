import { shortCount } from '../../../render/counts.ts';
import { harmlessLine } from '../../../render/harmless.ts';
import { command, keyLabel, keyRow, keySections, PANES } from '../../keys.ts';
import { rememberLast } from '../../remember-last.ts';
import { clamp, closed, opened, Slice, type ViewerState } from '../../state.ts';
import { type Editor, editorWith } from '../../text/line-editor.ts';
import type { Contents, Drawing, Outcome, Panel, Screen, Typed } from '../panel.ts';
import { keyOf, typeInto } from '../text-prompt.ts';
import { revealLogger } from '../tree/tree-panel.ts';
import { type Choice, findChoices } from './choices.ts';

const WIDTH = 64;
const MOST_ROWS = 12;
// Borders, the prompt and the status line.
const OTHER_ROWS = 4;
const STEPS = new Map(Object.entries({ up: -1, 'ctrl-p': -1, 'shift-tab': -1, down: 1, 'ctrl-n': 1, tab: 1 }));

const SEARCH = new Slice({ editor: editorWith(''), selected: 0 });

/** Every key's command that has a title. */
export function commandChoices(panels: readonly Panel[]): Choice[] {
  return keySections(panels)
    .flatMap(([, rows]) => rows.flatMap(({ keys }) => Object.entries(keys)))
    .flatMap(([key, { title, run }]) => (title ? [{ kind: 'command', title, remark: keyLabel(key), run }] : []));
}

function createFinder(contents: Contents): (search: Editor, loggerCount: number) => Choice[] {
  const { parser, panels } = contents;
  return rememberLast(({ text }: Editor, _loggerCount: number) => {
    const added = panels
      .flatMap((panel) => panel.choices?.(contents) ?? [])
      .map(({ title = '', run }): Choice => ({ kind: 'command', title, remark: '', run }));
    const found = findChoices(parser.loggers, [...added, ...commandChoices(panels)], text);
    // With nothing typed, they would be lost below the loggers.
    return text.trim() ? found : [...new Set([...added, ...found])];
  });
}

function choicesOf(state: ViewerState, screen: Screen): Choice[] {
  return screen.keep(createFinder)(SEARCH.of(state).editor, screen.parser.loggers.size);
}

function type(state: ViewerState, screen: Screen, typed: Typed): ViewerState | Outcome {
  const { editor, selected } = SEARCH.of(state);
  const key = keyOf(typed);
  const step = STEPS.get(key);
  if (key === 'escape') return closed(state);
  if (step) return SEARCH.with(state, { selected: clamp(selected + step, 0, choicesOf(state, screen).length - 1) });
  if (key !== 'enter') return SEARCH.with(state, { editor: typeInto(editor, typed), selected: 0 });
  const choice = choicesOf(state, screen)[selected];
  if (!choice) return state;
  return choice.kind === 'command' ? choice.run(closed(state), screen) : revealLogger(closed(state), screen, choice.id);
}

function draw(state: ViewerState, screen: Screen): Drawing {
  const { layout, store, ink } = screen;
  const choices = choicesOf(state, screen).map((choice) => ({
    title: harmlessLine(choice.title),
    remark:
      choice.kind === 'command'
        ? choice.remark
        : `logger ${shortCount(store.counts.subtree(choice.id).records).padStart(4)}`,
  }));
  const width = Math.min(layout.columns, WIDTH);
  const rows = clamp(layout.rows - OTHER_ROWS, 1, MOST_ROWS);
  return {
    rows: ink?.palette({ ...SEARCH.of(state), choices, rows }, width) ?? [],
    column: Math.floor((layout.columns - width) / 2),
    row: Math.max(0, Math.floor((layout.rows - rows - OTHER_ROWS) / 4)),
  };
}

/** Ctrl-P: finds a logger or a command by a few letters. */
export const palettePanel: Panel = {
  name: 'palette',
  place: 'dialog',
  keys: [
    keyRow('Logger tree', 'Ctrl-P', 'find logger, command, view', PANES, {
      'ctrl-p': command((state) => opened(SEARCH.with(state, { editor: editorWith(''), selected: 0 }), 'palette')),
    }),
  ],
  type,
  draw,
  hints: () => [
    ['Enter', 'choose'],
    ['Esc', 'close'],
  ],
};
