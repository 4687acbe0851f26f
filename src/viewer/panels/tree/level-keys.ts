import { effectiveLevel } from '../../../filter/level-gate.ts';
import type { LevelSettings } from '../../../record/level-settings.ts';
import { CRITICAL, DEBUG, ERROR, INFO, OFF, TRACE, WARNING } from '../../../record/levels.ts';
import { loggerKey, ROOT } from '../../../record/logger-table.ts';
import type { LoggingSetup } from '../../../record/logging-setup.ts';
import type { LevelCommand } from '../../keys.ts';
import { type ViewerState, withFilters } from '../../state.ts';
import type { World } from '../panel.ts';

const STEPS = [TRACE, DEBUG, INFO, WARNING, ERROR, CRITICAL];
const NAMED = { debug: DEBUG, info: INFO, warning: WARNING, error: ERROR, critical: CRITICAL, inherit: undefined };

/** A configuration's levels, as the viewer's starting ones. */
export function configuredLevels(setup: LoggingSetup | null): LevelSettings {
  const set = [...(setup?.loggers ?? [])].filter(([, logger]) => logger.level > 0);
  return new Map(set.map(([name, logger]) => [loggerKey(name), logger.level]));
}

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

/** Acts on the selected logger in the tree, and on root in the log pane. */
export function changeLevel(state: ViewerState, world: World, command: LevelCommand): ViewerState {
  const id = state.focus === 'tree' ? state.tree.selected : ROOT;
  const name = loggerKey(world.loggers.nameOf(id));
  if (command !== 'raise' && command !== 'lower') return withLevel(state, name, NAMED[command]);
  // With nothing set, everything shows: for most programs that is the same as DEBUG.
  const current = effectiveLevel(state.filters.levels, name).level || world.programLevelOf(id) || null;
  const level =
    command === 'raise'
      ? STEPS.find((step) => step > (current ?? DEBUG))
      : STEPS.findLast((step) => step < (current ?? 0));
  return level === undefined ? state : withLevel(state, name, level);
}

/** Turns the selected logger off, or on again at the level that it had. */
export function toggleLogger(state: ViewerState, world: World): ViewerState {
  const id = state.tree.selected;
  const name = loggerKey(world.loggers.nameOf(id));
  const { levels } = state.filters;
  const levelsBeforeOff = new Map(state.levelsBeforeOff);
  if (effectiveLevel(levels, name).level !== OFF) {
    if (levels.has(name)) levelsBeforeOff.set(name, levels.get(name)!);
    else levelsBeforeOff.delete(name);
    return { ...withLevel(state, name, OFF), levelsBeforeOff };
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
  return withLevel(state, name, effectiveLevel(allOn, name).level || world.programLevelOf(id) || DEBUG);
}
