import { commandFor } from './keys.ts';
import { filterPrompt, openFilter } from './panels/filter-prompt.ts';
import { focusedPanel, type Outcome, type Panel, type PanelPlace, type Screen } from './panels/panel.ts';
import { closed, type ViewerState } from './state.ts';
import type { TerminalEvent } from './terminal/key-decoder.ts';

/** The next state after something that the user did. Pure: whatever else has to happen comes back as an effect. */
export function reduce(state: ViewerState, event: TerminalEvent, screen: Screen): Outcome {
  const result = answer(state, event, screen) ?? state;
  return 'state' in result ? result : { state: result };
}

/** Brings scroll positions into line with the records, the loggers and the screen as they are now. */
export function settle(state: ViewerState, screen: Screen): ViewerState {
  return screen.panels.reduce((settled, panel) => panel.settle?.(settled, screen) ?? settled, state);
}

function answer(state: ViewerState, event: TerminalEvent, screen: Screen): ViewerState | Outcome | undefined {
  const focused = focusedPanel(state, screen);
  if (event.kind === 'wheel') {
    const coversPanes = focused.place === 'panes' || focused.place === 'dialog';
    const panel = coversPanes ? focused : panelAt(event.column, 0, screen);
    return panel?.wheel?.(state, screen, event.direction);
  }
  if (event.kind === 'click') {
    const panel = state.overlay ? focused : panelAt(event.column, event.row, screen);
    return (
      panel?.click?.(state, screen, event.column, event.row) ?? (panel?.place === 'dialog' ? closed(state) : state)
    );
  }
  const command = event.kind === 'key' ? commandFor(event.key, focused, screen.panels) : undefined;
  if (command) return command.run(state, screen);
  if (focused.type) return focused.type(state, screen, event);
  // Pasted text is never taken for keys: over a pane, it is something to look for.
  return event.kind === 'paste' && !state.overlay ? filterPrompt.type(openFilter(state), screen, event) : state;
}

function panelAt(column: number, row: number, { layout, panels }: Screen): Panel | undefined {
  const inPanes: PanelPlace = column < layout.treeWidth ? 'side' : 'main';
  const place = row < layout.paneRows ? inPanes : row === layout.rows - 2 ? 'strip' : 'status';
  return panels.find((panel) => panel.place === place);
}
