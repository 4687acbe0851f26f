import type { LevelSettings } from '../../../record/levels.ts';
import { CRITICAL, DEBUG, ERROR, INFO, levelName, OFF, TRACE, WARNING } from '../../../record/levels.ts';
import { ROOT } from '../../../record/logger-table.ts';
import { effectiveLevel } from '../../../record/logger-tree.ts';
import { command, keyRow, PANES } from '../../keys.ts';
import { Slice, type ViewerState, withFilters } from '../../state.ts';
import type { Action, KeyCommand, Panel, Screen } from '../panel.ts';
import { TREE } from './tree-outline.ts';
import { loggerFactsOf } from './tree-rows.ts';

const STEPS = [TRACE, DEBUG, INFO, WARNING, ERROR, CRITICAL];

/** What loggers were set to when they were turned off. */
const BEFORE_OFF = new Slice<{ levels: LevelSettings }>({ levels: new Map() });

/** The settings that turn the configured levels into `levels`. */
export function levelsBeyond(configured: LevelSettings, levels: LevelSettings): LevelSettings {
  const beyond = new Map([...levels].filter(([name, level]) => configured.get(name) !== level));
  for (const name of configured.keys()) {
    // A flag cannot take a configured level away, but it can name the one that is inherited instead.
    if (!levels.has(name)) beyond.set(name, effectiveLevel(levels, name).level || (name === 'root' ? 0 : 1));
  }
  return beyond;
}

function withLevel(state: ViewerState, name: string, level: number | undefined): ViewerState {
  const levels = new Map(state.filters.levels);
  if (level === undefined) levels.delete(name);
  else levels.set(name, level);
  return withFilters(state, { levels });
}

/** The effective level inside the attached program, when there is one. */
function programLevelOf(state: ViewerState, screen: Screen, id: number): number | null {
  return loggerFactsOf(state, screen).programLevels.of(id)?.level ?? null;
}

/** The keys act on the selected logger in the tree, and on root in the log pane. */
function targetOf(state: ViewerState, { parser }: Screen): { id: number; name: string } {
  const id = state.focus === 'tree' ? TREE.of(state).selected : ROOT;
  return { id, name: parser.loggers.keyOf(id) };
}

function setLevel(level: number | undefined): KeyCommand {
  const title = level === undefined ? 'Inherit the level again' : `Set the level to ${levelName(level)}`;
  return command((state, screen) => withLevel(state, targetOf(state, screen).name, level), title);
}

function stepLevel(direction: 1 | -1): Action {
  return (state, screen) => {
    const { id, name } = targetOf(state, screen);
    // With nothing set, everything shows: for most programs that is the same as DEBUG.
    const current = effectiveLevel(state.filters.levels, name).level || programLevelOf(state, screen, id) || null;
    const level =
      direction > 0 ? STEPS.find((step) => step > (current ?? DEBUG)) : STEPS.findLast((step) => step < (current ?? 0));
    return level === undefined ? state : withLevel(state, name, level);
  };
}

/** Turns the selected logger off, or on again at the level that it had. */
export function toggleLogger(state: ViewerState, screen: Screen): ViewerState {
  const { id, name } = targetOf(state, screen);
  const { levels } = state.filters;
  const levelsBeforeOff = new Map(BEFORE_OFF.of(state).levels);
  if (effectiveLevel(levels, name).level !== OFF) {
    if (levels.has(name)) levelsBeforeOff.set(name, levels.get(name)!);
    else levelsBeforeOff.delete(name);
    return BEFORE_OFF.with(withLevel(state, name, OFF), { levels: levelsBeforeOff });
  }
  const restored = withLevel(state, name, levelsBeforeOff.get(name));
  if (effectiveLevel(restored.filters.levels, name).level !== OFF) return restored;
  // An ancestor is off, so this logger needs a level of its own: the one that it would have otherwise.
  const allOn = new Map(
    [...levels].flatMap(([key, level]) => {
      const on = level === OFF ? levelsBeforeOff.get(key) : level;
      return on === undefined ? [] : [[key, on] as const];
    }),
  );
  return withLevel(state, name, effectiveLevel(allOn, name).level || programLevelOf(state, screen, id) || DEBUG);
}

export const levelKeys: Panel = {
  name: 'levels',
  keys: [
    keyRow('Filter', '1…5', 'level DEBUG … CRITICAL', PANES, {
      1: setLevel(DEBUG),
      2: setLevel(INFO),
      3: setLevel(WARNING),
      4: setLevel(ERROR),
      5: setLevel(CRITICAL),
    }),
    keyRow('Filter', '0 + -', 'inherit; one step up, down', PANES, {
      0: setLevel(undefined),
      '+': command(stepLevel(1)),
      '=': command(stepLevel(1)),
      '-': command(stepLevel(-1)),
    }),
  ],
};
