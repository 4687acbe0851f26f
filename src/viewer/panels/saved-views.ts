import { filterFlags } from '../../filter/filter-flags.ts';
import type { LevelNames } from '../../record/levels.ts';
import { configuredLevels } from '../../record/logging-setup.ts';
import { describeError, UsageError } from '../../record/problems.ts';
import { harmlessLine } from '../../render/harmless.ts';
import { command, keyRow, PANES } from '../keys.ts';
import { closed, Slice, type ViewerState, withFilters } from '../state.ts';
import type { SavedView, TimeSpellings, ViewerOptions } from '../viewer-options.ts';
import { ROW_CHOICES } from './log/pane-records.ts';
import { type Outcome, type Panel, perform, type Screen, say } from './panel.ts';
import { TextPrompt } from './text-prompt.ts';
import { levelsBeyond } from './tree/level-keys.ts';

/** The view that was saved or brought back last. */
const LATEST = new Slice<{ name: string; timeSpellings: TimeSpellings }>({ name: '', timeSpellings: new Map() });

/** The view as flags would give it, beside the same `--config`. */
export function viewOf(state: ViewerState, options: ViewerOptions): SavedView {
  const { filters } = state;
  const levels = new Map(levelsBeyond(configuredLevels(options.configured), filters.levels));
  for (const [name, level] of options.filters.levels) if (filters.levels.get(name) === level) levels.set(name, level);
  return {
    filters: { ...filters, levels },
    display: ROW_CHOICES.of(state),
    timeSpellings: LATEST.of(state).timeSpellings,
  };
}

export function viewFlags(
  { filters, display, timeSpellings }: SavedView,
  levelNames: LevelNames,
): Array<[string, string]> {
  const flags = filterFlags({ ...filters, levels: new Map([...filters.levels].sort()) }, levelNames);
  for (const flag of flags) {
    const time = flag[0] === '--since' ? filters.since : flag[0] === '--until' ? filters.until : null;
    if (time !== null) flag[1] = timeSpellings.get(time) ?? flag[1];
  }
  // A `+` at the start would be for the whole list.
  const fields = display.fields.toSorted((left, right) => Number(left[0] === '+') - Number(right[0] === '+'));
  if (fields.length > 0) flags.push(['--fields', fields.join(',')]);
  if (display.hideFields.length > 0) flags.push(['--hide-fields', display.hideFields.join(',')]);
  for (const text of display.highlight) flags.push(['--highlight', text]);
  return flags;
}

function save(state: ViewerState, { options, parser }: Screen, name: string): Outcome {
  const flags = viewFlags(viewOf(state, options), parser.levelNames);
  return perform(LATEST.with(closed(state), { name }), async ({ notices, isClosed }) => {
    try {
      const path = await options.views.save(name, flags);
      notices.answer(`saved the view ${name} in ${path}: Ctrl-P or --view brings it back`);
    } catch (error) {
      const problem = `the view is not saved: ${describeError(error)}`;
      if (isClosed()) notices.fail(problem);
      else notices.answer(problem, 'failure');
    }
  });
}

function bringBack(state: ViewerState, { options }: Screen, name: string): Outcome {
  try {
    const { filters, display, timeSpellings, warning } = options.views.load(name);
    const levels = new Map([...configuredLevels(options.configured), ...filters.levels]);
    const filtered = withFilters({ ...state, hiddenBefore: 0 }, { ...filters, levels });
    const next = LATEST.with(ROW_CHOICES.with(filtered, display), { name, timeSpellings });
    if (warning) return perform(next, ({ notices }) => notices.answer(warning, 'failure'));
    return say(next, `this is the view ${name}`);
  } catch (error) {
    if (error instanceof UsageError) return perform(state, ({ notices }) => notices.answer(error.message, 'failure'));
    throw error;
  }
}

function remark(name: string, names: readonly string[]): string {
  if (names.includes(name)) return 'replaces the view of this name';
  return names.length > 0
    ? harmlessLine(`so far: ${names.join(', ')}`)
    : 'levels, filters, mutes, fields and highlights';
}

/** `S`: saves the view under a name. */
export const viewPrompt: TextPrompt = new TextPrompt({
  name: 'save-view',
  label: 'Save the view as: ',
  keys: [
    keyRow('Filter', 'S', 'save the view under a name', PANES, {
      S: command((state) => viewPrompt.open(state, LATEST.of(state).name), 'Save the view under a name'),
    }),
  ],
  hints: [
    ['Enter', 'save'],
    ['Esc', 'cancel'],
  ],
  remark: (text, { options }) => remark(text.trim(), options.views.names()),
  accept: (state, screen, text) => (text.trim() ? save(state, screen, text.trim()) : state),
});

/** The view at the start, and the saved ones in the palette. */
export const viewChoices: Panel = {
  name: 'views',
  start: (state, { options }) =>
    LATEST.with(ROW_CHOICES.with(state, options.display), {
      name: options.viewName ?? '',
      timeSpellings: options.timeSpellings,
    }),
  choices: ({ options }) =>
    options.views.names().map((name) => command((state, screen) => bringBack(state, screen, name), `View: ${name}`)),
};
