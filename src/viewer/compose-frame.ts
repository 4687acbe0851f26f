import { focusedPanel, type PanelPlace, type Screen } from './panels/panel.ts';
import type { ViewerState } from './state.ts';
import type { Frame, FramePiece } from './terminal/painter.ts';

/** The whole screen: the tree beside the log pane, a row for the timeline or a prompt, a dialog, the status line. */
export function composeFrame(state: ViewerState, screen: Screen): Frame {
  const { rows, paneRows, treeWidth } = screen.layout;
  const frame: FramePiece[][] = Array.from({ length: rows }, () => []);
  const focused = focusedPanel(state, screen);
  const draw = (place: PanelPlace, left: number, top: number): void => {
    const panel = focused.place === place ? focused : screen.panels.find((each) => each.place === place);
    for (const { rows: texts, column = left, row = top } of [panel?.draw?.(state, screen) ?? []].flat()) {
      for (const [index, text] of texts.entries()) frame[row + index]?.push({ column, text });
    }
  };
  if (treeWidth > 0) draw('side', 0, 0);
  draw(focused.place === 'panes' ? 'panes' : 'main', treeWidth, 0);
  draw(focused.place === 'prompt' ? 'prompt' : 'strip', 0, paneRows);
  if (focused.place === 'dialog') draw('dialog', 0, 0);
  draw('status', 0, rows - 1);
  return frame;
}
