import { stripVTControlCharacters } from 'node:util';
import type { Filters } from '../../src/filter/filters.ts';
import { createTheme } from '../../src/render/theme.ts';
import { Selection } from '../../src/store/selection.ts';
import { composeFrame } from '../../src/viewer/compose-frame.ts';
import { createInkDrawer } from '../../src/viewer/ink-drawer.tsx';
import { Notices } from '../../src/viewer/notices.ts';
import { placementOf } from '../../src/viewer/panels/log/pane-records.ts';
import type { Effect } from '../../src/viewer/panels/panel.ts';
import { TREE } from '../../src/viewer/panels/tree/tree-outline.ts';
import { reduce, settle } from '../../src/viewer/reduce.ts';
import { createContents, screenOf, startPanels } from '../../src/viewer/screen.ts';
import { initialState } from '../../src/viewer/state.ts';
import { KeyDecoder } from '../../src/viewer/terminal/key-decoder.ts';
import type { ViewerOptions } from '../../src/viewer/viewer-options.ts';
import { NO_FILTERS, openStore } from '../store/feeding.ts';

export const KEYS = {
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  pageUp: '\x1b[5~',
  pageDown: '\x1b[6~',
  escape: '\x1b',
  ctrlC: '\x03',
  ctrlL: '\x0c',
  ctrlP: '\x10',
  ctrlZ: '\x1a',
  click: (column: number, row: number) => `\x1b[<0;${column + 1};${row + 1}M\x1b[<0;${column + 1};${row + 1}m`,
  wheelUp: '\x1b[<64;60;2M',
  wheelDown: '\x1b[<65;60;2M',
  paste: (text: string) => `\x1b[200~${text}\x1b[201~`,
};

export const IDLE_INPUT = {
  text: 'reading',
  tone: 'plain',
  advice: ['No records yet.'],
  canRestart: false,
  isLeaving: false,
} as const;

export const NOTHING_SAVED = {
  filters: NO_FILTERS,
  display: { fields: [], hideFields: [], highlight: [] },
  timeSpellings: new Map(),
  views: { names: () => [] },
  history: { earlier: [], async add() {} },
};

interface Setting extends Partial<ViewerOptions> {
  columns?: number;
  rows?: number;
  filters?: Partial<Filters>;
}

/** The reducer and the screen over real records, with no terminal and no clock. */
export function simulate(log: string | string[], { columns = 80, rows = 12, filters, ...options }: Setting = {}) {
  const { store, parser, feed, feederOf } = openStore();
  feed([log].flat().join(''));
  let state = initialState({ ...NO_FILTERS, ...filters });
  const size = { columns, rows };
  const selection = new Selection(store, parser, { filters: state.filters, from: 0 });
  const theme = createTheme('dark', 2);
  const contents = createContents(
    { parser, commands: [], program: null, configured: null, theme, utc: true, ...NOTHING_SAVED, ...options },
    selection,
    new Notices(),
  );
  state = startPanels(state, contents);
  const ink = createInkDrawer(contents.styles);
  const effects: Effect[] = [];

  const look = () => {
    selection.setCriteria({ filters: state.filters, from: state.hiddenBefore });
    selection.work(0, Number.POSITIVE_INFINITY);
    for (const panel of contents.panels) while (panel.work?.(state, contents, 1000) === false);
    const view = screenOf(state, contents, size, IDLE_INPUT, ink);
    state = settle(state, view);
    return view;
  };
  const frame = () => {
    const view = look();
    return composeFrame(state, view);
  };
  const lines = () =>
    frame().map((pieces) =>
      pieces
        .reduce((row, { column, text }) => row.padEnd(column).slice(0, column) + stripVTControlCharacters(text), '')
        .trimEnd(),
    );
  return {
    size,
    effects,
    feed,
    feederOf,
    frame,
    lines,
    view: look,
    state: () => state,
    screen: () => lines().join('\n'),
    status: () => lines().at(-1)!,
    /** The numbers of the `numbered` records on screen. */
    events: () =>
      [
        ...lines()
          .join('\n')
          .matchAll(/event (\d+);/g),
      ].map(([, n]) => Number(n)),
    selected() {
      const view = look();
      return placementOf(state, view)?.selected.position;
    },
    selectedLogger: () => parser.loggers.nameOf(TREE.of(state).selected),
    levels: () => Object.fromEntries(state.filters.levels),
    press(...chunks: string[]) {
      const decoder = new KeyDecoder();
      for (const event of chunks.flatMap((chunk) => [...decoder.write(chunk), ...decoder.flush()])) {
        const view = look();
        const outcome = reduce(state, event, view);
        state = outcome.state;
        if (outcome.effect) effects.push(outcome.effect);
      }
    },
  };
}
