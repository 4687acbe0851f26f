import { ANYWHERE, command, keyRow, NOT_TYPING, PANES } from '../keys.ts';
import { toggleHelp } from './help-page.ts';
import { toggleMessages } from './messages-page.ts';
import type { KeyCommand, Panel, SessionRequest } from './panel.ts';
import { selectedService } from './tree/tree-outline.ts';

function request(kind: SessionRequest, title?: string): KeyCommand {
  return command((state, screen) => ({ state, effect: { kind, service: selectedService(state, screen) } }), title);
}

/** The keys for the run as a whole. */
export const sessionKeys: Panel = {
  name: 'session',
  keys: [
    keyRow('Session', 'r', 'restart the command', PANES, { r: request('restart', 'Restart the command') }),
    keyRow('Session', 'm', 'free the mouse to select', NOT_TYPING, {
      m: command((state) => ({ ...state, usesMouse: !state.usesMouse }), 'Free the mouse for selecting text'),
    }),
    keyRow('Session', 'M', "logview's own messages", NOT_TYPING, {
      M: command(toggleMessages, "Show logview's messages"),
    }),
    keyRow('Session', 'Ctrl-C', 'interrupt the producer', ANYWHERE, { 'ctrl-c': request('interrupt') }),
    keyRow('Session', 'Ctrl-Z', 'suspend', ANYWHERE, { 'ctrl-z': request('suspend') }),
    keyRow('Session', '? q', 'help; quit', NOT_TYPING, {
      '?': command(toggleHelp, 'Help'),
      q: request('quit', 'Quit'),
    }),
  ],
  offers: ({ usesMouse }, { input }) => [
    ...(usesMouse ? [] : [['m', 'mouse back'] as const]),
    ...(input.canRestart ? [['r', 'restart'] as const] : []),
  ],
};
