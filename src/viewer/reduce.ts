import type { Filters } from '../filter/filters.ts';
import { type Command, commandFor, type KeyContext, LEVEL_COMMANDS, MOVES, type Move } from './keys.ts';
import { filterOnField, moveInDetail, openDetail, scrollPage, selectNextField } from './panels/detail/detail-panel.ts';
import {
  answerOverwrite,
  openFilter,
  type Typed,
  typeInFilter,
  typeInPalette,
  typeInSave,
} from './panels/filter-prompt.ts';
import { follow, jumpToError, moveInLog, placementOf, settleLog, toggleContext } from './panels/log/log-moves.ts';
import type { World } from './panels/panel.ts';
import { changeLevel, toggleLogger } from './panels/tree/level-keys.ts';
import { moveInTree, settleTree, toggleIsolation } from './panels/tree/tree-panel.ts';
import { click, turnWheel } from './state/mouse.ts';
import { type Outcome, type OverlayOf, type Page, say, type ViewerState, withFilters, withLog } from './state.ts';
import type { TerminalEvent } from './terminal/key-decoder.ts';
import { editorWith } from './text/line-editor.ts';

const NO_FILTERS: Filters = { levels: new Map(), subtrees: [], query: '', since: null, until: null };

function keyContextOf({ overlay, focus }: ViewerState): KeyContext {
  if (!overlay) return focus;
  return overlay.kind === 'detail' || overlay.kind === 'page' ? overlay.kind : 'prompt';
}

/** The next state after something that the user did. Pure: whatever else has to happen comes back as an effect. */
export function reduce(state: ViewerState, event: TerminalEvent, world: World): Outcome {
  if (event.kind === 'wheel') return { state: turnWheel(state, world, event) };
  if (event.kind === 'click') return { state: click(state, world, event) };
  const context = keyContextOf(state);
  const command = event.kind === 'key' ? commandFor(event.key, context) : undefined;
  if (command) return run(state, world, command);
  if (context === 'prompt') return type(state, world, event);
  // Pasted text is never taken for keys: over a pane, it is something to look for.
  return event.kind === 'paste' && !state.overlay ? type(openFilter(state), world, event) : { state };
}

/** Brings scroll positions into line with the records, the loggers and the screen as they are now. */
export function settle(state: ViewerState, world: World): ViewerState {
  return settleTree(settleLog(state, world), world);
}

function type(state: ViewerState, world: World, typed: Typed): Outcome {
  const { overlay } = state;
  switch (overlay?.kind) {
    case 'filter':
      return { state: typeInFilter(state, overlay, typed) };
    case 'save':
      return typeInSave(state, overlay, typed);
    case 'overwrite':
      return answerOverwrite(state, overlay, typed);
    case 'palette': {
      const next = typeInPalette(state, world, overlay, typed);
      return next.chosen ? run(next.state, world, next.chosen) : next;
    }
    default:
      return { state };
  }
}

function run(state: ViewerState, world: World, command: Command): Outcome {
  const result = ACTIONS[command](state, world);
  return 'state' in result ? result : { state: result };
}

type Action = (state: ViewerState, world: World) => ViewerState | Outcome;

function forEach<Name extends Command>(names: readonly Name[], action: (name: Name) => Action): Record<Name, Action> {
  return Object.fromEntries(names.map((name) => [name, action(name)])) as Record<Name, Action>;
}

const ACTIONS: Record<Command, Action> = {
  ...forEach(MOVES, (name) => (state, world) => move(state, world, name)),
  ...forEach(LEVEL_COMMANDS, (name) => (state, world) => changeLevel(state, world, name)),
  ...forEach(['restart', 'interrupt', 'suspend', 'quit'], (kind) => (state) => ({ state, effect: { kind } })),
  ...forEach(['help', 'messages'], (name) => (state) => togglePage(state, { name })),
  'switch-pane': (state) => ({ ...state, focus: state.focus === 'log' ? 'tree' : 'log' }),
  'toggle-tree': (state, world) => ({ ...state, focus: 'log', showsTree: world.layout.treeWidth === 0 }),
  'toggle-logger': toggleLogger,
  isolate: toggleIsolation,
  filter: openFilter,
  palette: (state) => ({ ...state, overlay: { kind: 'palette', editor: editorWith(''), selected: 0 } }),
  save: (state) => ({ ...state, overlay: { kind: 'save', editor: editorWith('') } }),
  escape: closeOrClear,
  'hide-history': toggleHistory,
  'clear-filters': (state) => ({ ...withFilters(state, NO_FILTERS), hiddenBefore: 0 }),
  'next-error': (state, world) => jumpToError(state, world, 1),
  'previous-error': (state, world) => jumpToError(state, world, -1),
  context: toggleContext,
  open: onSelectedRecord(openDetail),
  copy: onSelectedRecord((state, position) => ({ state, effect: { kind: 'copy', position } })),
  explain,
  wrap: (state) => ({ ...withLog(state, { scrolledColumns: 0 }), wraps: !state.wraps }),
  fold: (state) => ({ ...state, folds: !state.folds }),
  mouse: (state) => ({ ...state, usesMouse: !state.usesMouse }),
  'next-field': inDetail(selectNextField),
  'filter-on-field': inDetail(filterOnField),
};

function selectedPosition(state: ViewerState, world: World): number | undefined {
  return state.overlay?.kind === 'detail' ? state.overlay.position : placementOf(state, world)?.selected.position;
}

function onSelectedRecord(action: (state: ViewerState, position: number) => ViewerState | Outcome): Action {
  return (state, world) => {
    const position = selectedPosition(state, world);
    return position === undefined ? say(state, 'no record is selected') : action(state, position);
  };
}

function inDetail(
  action: (state: ViewerState, world: World, detail: OverlayOf<'detail'>) => ViewerState | Outcome,
): Action {
  return (state, world) => (state.overlay?.kind === 'detail' ? action(state, world, state.overlay) : state);
}

function explain(state: ViewerState, world: World): ViewerState {
  const position = keyContextOf(state) === 'tree' ? undefined : selectedPosition(state, world);
  const subject = position === undefined ? { logger: state.tree.selected } : { position };
  return togglePage(state, { name: 'explain', subject });
}

function toggleHistory(state: ViewerState, world: World): ViewerState {
  if (state.hiddenBefore > 0) return { ...state, hiddenBefore: 0 };
  return { ...withLog(state, { anchor: null, context: null }), hiddenBefore: world.records.end };
}

function move(state: ViewerState, world: World, direction: Move): ViewerState {
  const { overlay } = state;
  if (overlay?.kind === 'page') return scrollPage(state, world, overlay, direction);
  if (overlay?.kind === 'detail') return moveInDetail(state, world, overlay, direction);
  if (state.focus === 'log') return moveInLog(state, world, direction);
  return moveInTree(direction === 'last' ? follow(state) : state, world, direction);
}

function togglePage(state: ViewerState, page: Page): ViewerState {
  const isOpen = state.overlay?.kind === 'page' && state.overlay.page.name === page.name;
  return { ...state, overlay: isOpen ? null : { kind: 'page', page, top: 0 } };
}

function closeOrClear(state: ViewerState, world: World): ViewerState {
  if (state.overlay) return { ...state, overlay: null };
  if (state.log.context) return toggleContext(state, world);
  return state.filters.query ? withFilters(state, { query: '' }) : state;
}
