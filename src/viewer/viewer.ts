import { importCached } from '../process/v8-flags.ts';
import { configuredLevels } from '../record/logging-setup.ts';
import { createTheme, type Theme, type ThemeName } from '../render/theme.ts';
import type { Criteria } from '../store/judge.ts';
import type { RecordStore } from '../store/record-store.ts';
import { Selection } from '../store/selection.ts';
import { composeFrame } from './compose-frame.ts';
import { FrameClock } from './frame-clock.ts';
import type { InkDrawer } from './ink-drawer.tsx';
import type { Notices } from './notices.ts';
import { filterPrompt } from './panels/filter-prompt.ts';
import { follow } from './panels/log/log-moves.ts';
import { type Contents, type Effect, focusedPanel, type Screen, type SessionRequest } from './panels/panel.ts';
import { viewOf } from './panels/saved-views.ts';
import { reduce, settle } from './reduce.ts';
import type { InputSummary } from './running-inputs.ts';
import { createContents, screenOf, startPanels } from './screen.ts';
import { closed, initialState, type ViewerState } from './state.ts';
import type { TerminalEvent } from './terminal/key-decoder.ts';
import type { Terminal } from './terminal/terminal.ts';
import type { SavedView, ViewerOptions } from './viewer-options.ts';

/** What the viewer needs from the run around it. */
export interface Surroundings {
  readonly terminal: Pick<Terminal, 'size' | 'paint' | 'copy' | 'useMouse'>;
  readonly store: RecordStore;
  readonly notices: Notices;
  input(): InputSummary;
  request(request: SessionRequest, service: string | null): void;
}

// A changed filter gets a longer first slice, so that its first frame is usually a full screen.
const FIRST_SLICE_MS = 30;
const SLICE_MS = 8;
const SEARCHING_FRAME_GAP_MS = 80;

/** Keeps the screen in step with the keys and the records. */
export class Viewer {
  private state: ViewerState;
  private readonly selection: Selection;
  private contents: Contents;
  private readonly clock = new FrameClock(() => this.draw());
  private createInk: ((contents: Contents) => InkDrawer) | undefined;
  private loadingInk: Promise<void> | undefined;
  private nextSlice: NodeJS.Immediate | undefined;
  private tasks: Promise<unknown> = Promise.resolve();
  private hasNewCriteria = true;
  /** The version of the store that the last slice of filtering saw. */
  private filteredVersion = -1;
  private isClosed = false;

  constructor(
    private readonly options: ViewerOptions,
    private readonly around: Surroundings,
  ) {
    const levels = new Map([...configuredLevels(options.configured), ...options.filters.levels]);
    this.state = initialState({ ...options.filters, levels });
    this.selection = new Selection(around.store, options.parser, this.criteria);
    this.contents = createContents(options, this.selection, around.notices);
    this.state = startPanels(this.state, this.contents);
  }

  get view(): SavedView {
    return viewOf(this.state, this.options);
  }

  get theme(): Theme {
    return this.contents.options.theme;
  }

  get hasFreedMouse(): boolean {
    return !this.state.usesMouse;
  }

  handle(events: readonly TerminalEvent[]): void {
    this.around.notices.acknowledge();
    for (const event of events) {
      if (this.isClosed) return;
      // Typed ahead, a move must find the records that the filter before it leaves; a further letter need not.
      if (!focusedPanel(this.state, this.contents).type) this.catchUp();
      const screen = this.screen();
      const { state, effect } = reduce(settle(this.state, screen), event, screen);
      this.setState(state);
      if (effect) this.perform(effect);
    }
    this.drawNow();
  }

  drawNow(): void {
    this.clock.now();
  }

  drawSoon(gapMs?: number): void {
    this.clock.soon(gapMs);
  }

  useTheme(name: ThemeName): void {
    if (name === this.theme.name) return;
    const theme = createTheme(name, this.theme.colorLevel);
    this.contents = createContents({ ...this.options, theme }, this.selection, this.around.notices);
    this.drawNow();
  }

  /** Closes whatever is open and goes to the newest record. */
  showNewest(): void {
    this.setState(closed(follow(this.state)));
  }

  /** Ink takes longer to load than a file takes to show, so it comes when it is needed or there is time. */
  loadInk(): void {
    this.loadingInk ??= importCached(() => import('./ink-drawer.tsx')).then(({ createInkDrawer }) => {
      this.createInk = ({ styles }) => createInkDrawer(styles);
      this.drawNow();
    });
  }

  /** Resolves when every effect has finished, such as the saving of a file. */
  async close(): Promise<void> {
    this.isClosed = true;
    this.clock.cancel();
    clearImmediate(this.nextSlice);
    await this.tasks;
  }

  private get criteria(): Criteria {
    return { filters: this.state.filters, from: this.state.hiddenBefore };
  }

  private screen(): Screen {
    const { state, contents, around, createInk } = this;
    return screenOf(state, contents, around.terminal.size, around.input(), createInk ? contents.keep(createInk) : null);
  }

  private setState(state: ViewerState): void {
    const before = this.state;
    this.state = state;
    this.hasNewCriteria ||= state.filters !== before.filters || state.hiddenBefore !== before.hiddenBefore;
    if (state.filters.levels !== before.filters.levels) this.options.program?.setLevels(this.view.filters.levels);
    const [newest] = filterPrompt.historyOf(state);
    if (newest === undefined || newest === filterPrompt.historyOf(before)[0]) return;
    this.tasks = Promise.all([this.tasks, this.options.history.add(newest, (text) => this.around.notices.note(text))]);
  }

  /** Keys and frames both need the records near the selection judged: by the newest filters, and with the newcomers. */
  private catchUp(): void {
    if (this.hasNewCriteria) {
      this.hasNewCriteria = false;
      this.selection.setCriteria(this.criteria);
      this.filterFor(FIRST_SLICE_MS);
    } else if (this.filteredVersion !== this.around.store.version) this.filterFor(SLICE_MS / 2);
  }

  /** Answers whether the filtering is done. If not, it goes on between keys. */
  private filterFor(milliseconds: number): boolean {
    this.filteredVersion = this.around.store.version;
    return this.selection.work(this.state.log.anchor?.position ?? null, milliseconds) || this.goOnLater();
  }

  /** Answers whether the panels have nothing left to work out. If they have, they go on between keys. */
  private letPanelsWork(): boolean {
    const { state, contents } = this;
    const done = contents.panels.map((panel) => panel.work?.(state, contents, SLICE_MS) ?? true);
    return done.every(Boolean) || this.goOnLater();
  }

  private goOnLater(): false {
    this.nextSlice ??= setImmediate(() => {
      this.nextSlice = undefined;
      if (this.filterFor(SLICE_MS) && this.letPanelsWork()) this.drawNow();
      else this.drawSoon(SEARCHING_FRAME_GAP_MS);
    });
    return false;
  }

  private draw(): void {
    if (this.isClosed) return;
    const { terminal, store } = this.around;
    this.catchUp();
    this.letPanelsWork();
    const screen = this.screen();
    this.state = settle(this.state, screen);
    // With nothing to scroll or click yet, the mouse is better used for copying the advice.
    terminal.useMouse(this.state.usesMouse && (store.end > 0 || screen.parser.loggers.size > 1));
    terminal.paint(composeFrame(this.state, screen));
    if (this.state.overlay || screen.layout.treeWidth > 0) this.loadInk();
  }

  private perform(effect: Effect): void {
    if (effect.kind === 'say') this.around.notices.answer(effect.text);
    else if (effect.kind !== 'do') this.around.request(effect.kind, effect.service ?? null);
    else {
      const task = effect.task({
        ...this.contents,
        isClosed: () => this.isClosed,
        copyToClipboard: (text) => this.around.terminal.copy(text),
        update: (change) => {
          this.setState(change(this.state));
          this.drawNow();
        },
      });
      this.tasks = Promise.all([this.tasks, task]);
    }
  }
}
